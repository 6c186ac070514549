#include "lib/document/pdf.h"

#include "lib/base/clock.h"
#include "lib/document/page_layout.h"
#include "lib/link/io/child.h"

enum {
    MOST_WORDS = 4 * 1000 * 1000,
    MOST_PAGES = 20 * 1000,
    /* A scan may still have a stamp or a number on each page. */
    FEWEST_WORDS_A_PAGE = 5,
};

static const int64_t longest_silence = SECONDS(60);

struct pdf_reader {
    struct document *document;
    struct arena arena;
    struct buf words;
    size_t count, text_size;
    struct placed_word page;
};

/* Takes the next number in quotes. */
static float take_number(struct bytes *line)
{
    const uint8_t *quote = line->len ? memchr(line->data, '"', line->len) : NULL;
    bytes_take(line, quote ? (size_t)(quote - line->data) + 1 : line->len);
    float number = 0, scale = 0, sign = 1;
    for (struct bytes next; (next = bytes_take(line, 1)).len && *next.data != '"';) {
        const float digit = (float)(*next.data - '0');
        if (*next.data == '-')
            sign = 0;
        else if (*next.data == '.')
            scale = 1;
        else if (scale > 0)
            number += digit * (scale /= 10);
        else
            number = number * 10 + digit;
    }
    number *= sign;
    return number > PAGE_MOST_POINTS ? PAGE_MOST_POINTS : number > 0 ? number : 0;
}

static bool take_prefix(struct bytes *text, const char *prefix)
{
    const size_t length = strlen(prefix);
    return text->len >= length && memcmp(text->data, prefix, length) == 0 && bytes_take(text, length).len;
}

static const char *take_text(struct arena *arena, struct bytes line)
{
    static const struct {
        const char *name;
        char character;
    } entities[] = {{"&amp;", '&'}, {"&lt;", '<'}, {"&gt;", '>'}, {"&quot;", '"'}, {"&apos;", '\''}};
    struct buf text = {.arena = arena};
    while (line.len && *line.data != '<') {
        const char first = (char)*line.data;
        size_t i = first == '&' ? 0 : COUNT_OF(entities);
        while (i < COUNT_OF(entities) && !take_prefix(&line, entities[i].name))
            i++;
        bytes_take(&line, i == COUNT_OF(entities));
        buf_byte(&text, (uint8_t)(i < COUNT_OF(entities) ? entities[i].character : first));
    }
    return buf_text(&text);
}

/* Not with expat: pdftotext passes on control characters, which XML forbids. */
static bool read_line(struct pdf_reader *reader, struct bytes line, struct error *error)
{
    while (take_prefix(&line, " "))
        continue;
    if (take_prefix(&line, "<page ")) {
        reader->page.page_width = take_number(&line);
        reader->page.page_height = take_number(&line);
        reader->page.page++;
    } else if (take_prefix(&line, "<word ")) {
        struct placed_word word = reader->page;
        word.left = take_number(&line);
        word.top = take_number(&line);
        word.right = take_number(&line);
        word.bottom = take_number(&line);
        word.text = take_prefix(&line, ">") ? take_text(&reader->arena, line) : "";
        if (*word.text) {
            memcpy(buf_extend(&reader->words, sizeof word), &word, sizeof word);
            reader->count++;
            reader->text_size += line.len;
        }
    }
    if (reader->count > MOST_WORDS || reader->page.page > MOST_PAGES)
        return FAIL(error, "it has over %d pages or %d words, which no standard has; download it again",
                    MOST_PAGES, MOST_WORDS);
    return document_within_limits(reader->document, reader->text_size, error);
}

static bool lay_out(struct pdf_reader *reader, struct error *error)
{
    if (!reader->count || reader->count < (size_t)reader->page.page * FEWEST_WORDS_A_PAGE)
        return FAIL(error,
                    "this PDF has no text, only pictures of pages, as a scan has; download ETSI's own PDF "
                    "or 3GPP's Word files");
    page_layout_read(reader->document, (struct placed_word *)(void *)reader->words.data, reader->count);
    return document_within_limits(reader->document, 0, error);
}

static bool read_output(struct pdf_reader *reader, struct child *child, const struct progress *progress,
                        struct error *error)
{
    struct bytes line;
    enum link_status status;
    int64_t deadline = clock_after(clock_now(), longest_silence);
    while ((status = stream_line(&child->stream, "\n", deadline, &line, error)) == LINK_ACTIVE) {
        const uint32_t page = reader->page.page;
        if (!read_line(reader, line, error))
            return false;
        if (reader->page.page != page) {
            progress_report(progress, reader->page.page, "pages");
            deadline = clock_after(clock_now(), longest_silence);
        }
    }
    if (status == LINK_IDLE)
        return FAIL(error, "%s",
                    clock_interrupted() ? "interrupted" : "pdftotext took over a minute for one page");
    return child->stream.ended &&
           (child_succeeded(child, error) ||
            FAIL_IN(error, "the PDF is damaged, cut short or locked, so download it again"));
}

bool pdf_read(struct document *document, int fd, const struct progress *progress, struct error *error)
{
    /* -raw keeps the order in which the words were drawn. */
    const struct program pdftotext = {
        .words = (const char *const[]){"pdftotext", "-raw", "-bbox", "-enc", "UTF-8", "-", "-", NULL},
        .package = "poppler-utils",
        .input = &fd,
        .keep_errors = true,
    };
    struct child child;
    if (child_start_program(&child, &pdftotext, error) != CHILD_STARTED)
        return false;
    struct pdf_reader reader = {.document = document};
    reader.words.arena = &reader.arena;
    const bool read = read_output(&reader, &child, progress, error);
    child_stop(&child);
    const bool ok = read && lay_out(&reader, error);
    arena_free(&reader.arena);
    return ok;
}

bool pdf_read_words(struct document *document, struct bytes text, struct error *error)
{
    struct pdf_reader reader = {.document = document};
    reader.words.arena = &reader.arena;
    bool ok = true;
    while (ok && text.len) {
        const uint8_t *end = memchr(text.data, '\n', text.len);
        ok = read_line(&reader, bytes_take(&text, end ? (size_t)(end - text.data) + 1 : text.len), error);
    }
    ok = ok && lay_out(&reader, error);
    arena_free(&reader.arena);
    return ok;
}
