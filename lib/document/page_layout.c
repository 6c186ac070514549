#include "lib/document/page_layout.h"

#include <ctype.h>
#include <string.h>

enum {
    MOST_COLUMNS = 32,
    FEWEST_COLUMNS = 3,
    LONGEST_KEY = 7,
    MOST_HEADING_WORDS = 120,
    LOOK_BACK = 500, /* Words. */
    USUAL_MARGIN = 72,
};

/* In heights of the word: a gap wider than two spaces, the space between paragraphs, and that after a table.
 */
static const float wide_gap = 0.7F, paragraph_gap = 0.6F, table_gap = 2.5F;
/* The share of a page, at its top and at its bottom, that may hold a running head or foot. */
static const float page_edge = 0.08F;

struct layout {
    struct document *document;
    struct arena scratch;
    const struct placed_word *words;
    size_t count;
    float margin;
    size_t headings, headings_end; /* Of the latest table. */
};

struct columns {
    size_t count;
    float left[MOST_COLUMNS], right[MOST_COLUMNS]; /* Of the headings. */
    float edge[MOST_COLUMNS];                      /* Where the column's text may begin. */
};

static float height(const struct placed_word *word)
{
    return word->bottom - word->top;
}

static float middle(const struct placed_word *word)
{
    return (word->top + word->bottom) / 2;
}

static bool starts_line(const struct layout *layout, size_t at)
{
    if (!at || at >= layout->count)
        return true;
    const struct placed_word *word = &layout->words[at], *before = word - 1;
    const bool level = (middle(word) > before->top && middle(word) < before->bottom) ||
                       (middle(before) > word->top && middle(before) < word->bottom);
    return word->page != before->page || !level || word->left < before->left;
}

/* A run is words with no more than spaces between them. */
static bool starts_run(const struct layout *layout, size_t at)
{
    if (starts_line(layout, at))
        return true;
    const struct placed_word *word = &layout->words[at], *before = word - 1;
    return word->left - before->right >
           wide_gap * (height(word) < height(before) ? height(word) : height(before));
}

static size_t end_of(const struct layout *layout, size_t at, bool (*starts)(const struct layout *, size_t))
{
    do
        at++;
    while (!starts(layout, at));
    return at;
}

/* Words that touch are one word in two fonts, and a line may break after a hyphen or a slash. */
static void add_word(const struct layout *layout, struct buf *text, size_t at)
{
    const struct placed_word *word = &layout->words[at];
    if (text->len && starts_line(layout, at)) {
        const uint8_t *end = text->data + text->len;
        if (text->len < 2 || (end[-1] != '-' && end[-1] != '/') || !isalnum(end[-2]) || *word->text == '>')
            buf_byte(text, ' ');
    } else if (text->len && word->left - word[-1].right > height(word) / 12) {
        buf_byte(text, starts_run(layout, at) ? '\t' : ' ');
    }
    buf_puts(text, word->text);
}

/* ---- Running heads ---- */

static bool at_page_edge(const struct placed_word *word)
{
    return middle(word) < page_edge * word->page_height || middle(word) > (1 - page_edge) * word->page_height;
}

/* A running head is a line at the edge of the page that begins with the same word, or with a number, on over
 * half of the pages. The height of the line tells it from the body, also on a page that is turned. */
static size_t drop_running_heads(struct arena *scratch, struct placed_word *words, size_t count)
{
    struct place {
        const char *text;
        uint32_t pages, last_page;
    } *places = ARENA_ARRAY(scratch, struct place, PAGE_MOST_POINTS + 1);
    uint32_t pages = 0;
    for (size_t i = 0; i < count; i++) {
        const struct placed_word *word = &words[i];
        struct place *place = &places[(size_t)middle(word)];
        pages = word->page;
        if (!at_page_edge(word) || place->last_page == word->page)
            continue;
        if (place->pages < 2 && (!place->text || strcmp(place->text, word->text) != 0))
            *place = (struct place){word->text, place->text && isdigit((unsigned char)*place->text) &&
                                                    isdigit((unsigned char)*word->text)};
        if (strcmp(place->text, word->text) == 0 ||
            (isdigit((unsigned char)*place->text) && isdigit((unsigned char)*word->text))) {
            place->pages++;
            place->last_page = word->page;
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t seen = places[(size_t)middle(&words[i])].pages;
        if (!at_page_edge(&words[i]) || seen < 2 || seen <= pages / 2)
            words[kept++] = words[i];
    }
    return kept;
}

/* ---- Tables ---- */

static bool in_first_column(const struct columns *columns, const struct placed_word *word)
{
    return word->left < columns->right[0] ||
           (isdigit((unsigned char)*word->text) && word->right < (columns->right[0] + columns->left[1]) / 2);
}

/* What numbers a row: "12", "8b", "3-5", a draft's "xx", or dots for rows that are left out. */
static bool is_key(const struct layout *layout, const struct columns *columns, size_t at)
{
    const struct placed_word *word = &layout->words[at];
    const size_t length = strlen(word->text);
    const bool alone = starts_line(layout, at + 1) || word[1].left > columns->right[0];
    if (!alone || !in_first_column(columns, word))
        return false;
    if (isdigit((unsigned char)*word->text))
        return length <= LONGEST_KEY && strchr(word->text, '.') == strrchr(word->text, '.');
    return length <= 2 || strspn(word->text, ".…") == length;
}

/* Reads a row of headings at `at`, and returns where the first numbered row begins; 0 if this is no table. */
static size_t read_headings(const struct layout *layout, size_t at, struct columns *columns)
{
    const size_t start = at;
    columns->count = 0;
    for (size_t end; at < layout->count && at - start < MOST_HEADING_WORDS; at = end) {
        end = end_of(layout, at, starts_run);
        const struct placed_word *first = &layout->words[at], *last = &layout->words[end - 1];
        const size_t count = columns->count;
        if (count >= FEWEST_COLUMNS && in_first_column(columns, first))
            return is_key(layout, columns, at) ? at : 0;
        if (count && first->left <= columns->right[count - 1]) {
            if (count == 1 || first->left <= columns->right[count - 2])
                return 0;
            columns->left[count - 1] =
                first->left < columns->left[count - 1] ? first->left : columns->left[count - 1];
            columns->right[count - 1] =
                last->right > columns->right[count - 1] ? last->right : columns->right[count - 1];
            continue;
        }
        if (count == MOST_COLUMNS || !isupper((unsigned char)first->text[0]) || strlen(first->text) < 3 ||
            strchr(last->text, ':'))
            return 0;
        columns->left[count] = first->left;
        columns->right[columns->count++] = last->right;
    }
    return 0;
}

/* On a new page the headings may come again, above the rest of a row. Returns where they end, or 0. */
static size_t repeated_headings(const struct layout *layout, size_t at)
{
    const size_t count = layout->headings_end - layout->headings;
    if (!count || count >= layout->count - at || layout->words[at].page == layout->words[at - 1].page)
        return 0;
    for (size_t i = 0; i < count; i++) {
        const struct placed_word *word = &layout->words[at + i],
                                 *first = &layout->words[layout->headings + i];
        if (strcmp(word->text, first->text) != 0 || (size_t)word->left != (size_t)first->left)
            return 0;
    }
    return at + count;
}

static bool lines_up(const struct layout *layout, size_t start, size_t at)
{
    for (size_t i = at; i > start && at - i < LOOK_BACK; i--) {
        const float distance = layout->words[i - 1].left - layout->words[at].left;
        if (distance > -1 && distance < 1 && starts_run(layout, i - 1))
            return true;
    }
    return false;
}

/* Text in the first column ends a table. So does text well below it that is in line with no cell, unless
 * another numbered row follows. */
static size_t table_end(const struct layout *layout, const struct columns *columns, size_t start)
{
    size_t at = start, apart = 0;
    for (float lowest = 0; at < layout->count; at++) {
        const struct placed_word *word = &layout->words[at];
        const bool new_page = word->page != word[-1].page, new_line = starts_line(layout, at);
        if (new_line && is_key(layout, columns, at))
            apart = 0;
        else if (new_line && in_first_column(columns, word))
            break;
        else if (!apart && !new_page && lowest > 0 && word->top - lowest > table_gap * height(word) &&
                 !lines_up(layout, start, at))
            apart = at;
        lowest = new_page || word->bottom > lowest ? word->bottom : lowest;
    }
    return apart ? apart : at;
}

/* A heading may be centred, so a column begins somewhere between its heading and the one before: at the first
 * place where a run begins and the fewest words lie across. */
static void find_edges(const struct layout *layout, struct columns *columns, size_t start, size_t end)
{
    uint32_t across[PAGE_MOST_POINTS + 1] = {0};
    for (size_t at = start; at < end; at++)
        for (size_t x = (size_t)layout->words[at].left + 2; x <= (size_t)layout->words[at].right; x++)
            across[x]++;
    columns->edge[0] = 0;
    for (size_t column = 1; column < columns->count; column++) {
        float best = columns->left[column];
        for (size_t at = start; at < end; at++) {
            const float x = layout->words[at].left;
            if (x > columns->right[column - 1] && x < columns->left[column] && starts_run(layout, at) &&
                (across[(size_t)x] < across[(size_t)best] ||
                 (across[(size_t)x] == across[(size_t)best] && x < best)))
                best = x;
        }
        columns->edge[column] = best - 1;
    }
}

static size_t column_of(const struct columns *columns, const struct placed_word *word)
{
    size_t column = columns->count - 1;
    while (column && word->left < columns->edge[column])
        column--;
    return column;
}

/* Adds the row that begins at `at`, and returns where it ends: where the words go back to an earlier column.
 */
static size_t add_row(struct layout *layout, struct block *table, const struct columns *columns, size_t at,
                      size_t end)
{
    struct buf texts[MOST_COLUMNS] = {0};
    struct bytes cells[MOST_COLUMNS];
    for (size_t i = 0; i < columns->count; i++)
        texts[i] = (struct buf){.arena = &layout->scratch};
    const size_t start = at, page = layout->words[at].page;
    for (size_t column = 0; at < end; at++) {
        const size_t next = column_of(columns, &layout->words[at]);
        if (at > start && starts_line(layout, at) &&
            (next < column || !next || layout->words[at].page != page))
            break;
        /* A cell that spans two columns runs on without a gap. */
        if (starts_run(layout, at) || (next > column && layout->words[at].left < columns->edge[next] + 2))
            column = next;
        add_word(layout, &texts[column], at);
    }
    for (size_t i = 0; i < columns->count; i++)
        cells[i] = buf_bytes(&texts[i]);
    document_add_row(layout->document, table, cells, columns->count, page);
    return at;
}

static size_t add_table(struct layout *layout, struct columns *columns, size_t at, size_t body)
{
    const size_t end = table_end(layout, columns, body);
    find_edges(layout, columns, body, end);
    struct block *table = document_add_table(layout->document, layout->words[at].page);
    layout->headings = at;
    layout->headings_end = body;
    while (at < body)
        at = add_row(layout, table, columns, at, body);
    while (at < end)
        at = add_row(layout, table, columns, at, end);
    return end;
}

/* ---- Paragraphs ---- */

/* Where most long lines begin. The right margin is taken to be as wide. */
static float find_margin(struct layout *layout)
{
    uint32_t *lines = ARENA_ARRAY(&layout->scratch, uint32_t, PAGE_MOST_POINTS + 1);
    size_t best = USUAL_MARGIN;
    for (size_t at = 0, end; at < layout->count; at = end) {
        end = end_of(layout, at, starts_run);
        const struct placed_word *word = &layout->words[at];
        if (layout->words[end - 1].right - word->left > word->page_width / 2 &&
            ++lines[(size_t)word->left] > lines[best])
            best = (size_t)word->left;
    }
    return (float)best;
}

/* Whether the line at `next` is there only because its first word did not fit on the one at `line`. */
static bool wraps(const struct layout *layout, size_t line, size_t next)
{
    size_t runs = 0;
    for (size_t at = line; at < next; at++)
        runs += starts_run(layout, at);
    const struct placed_word *word = &layout->words[next], *last = word - 1;
    const bool close = word->page != last->page ||
                       (word->top > last->top && word->top - last->bottom < paragraph_gap * height(word));
    const bool full =
        last->right + (word->right - word->left) + height(word) > last->page_width - layout->margin;
    const bool new_sentence =
        last->text[strlen(last->text) - 1] == '.' && !islower((unsigned char)*word->text);
    struct columns columns;
    return runs <= 2 && close && full && !new_sentence && !read_headings(layout, next, &columns);
}

static size_t add_paragraph(struct layout *layout, size_t at)
{
    struct buf text = {.arena = &layout->scratch};
    const size_t page = layout->words[at].page;
    size_t line;
    do {
        line = at;
        for (const size_t end = end_of(layout, at, starts_line); at < end; at++)
            add_word(layout, &text, at);
    } while (at < layout->count && wraps(layout, line, at));
    document_add_paragraph(layout->document, buf_bytes(&text), page);
    return at;
}

void page_layout_read(struct document *document, struct placed_word *words, size_t count)
{
    struct layout layout = {.document = document, .words = words};
    layout.count = drop_running_heads(&layout.scratch, words, count);
    layout.margin = find_margin(&layout);
    struct columns columns;
    for (size_t at = 0, body = 0; at < layout.count; arena_reset(&layout.scratch)) {
        body = body ? repeated_headings(&layout, at) : 0;
        body = body ? body : read_headings(&layout, at, &columns);
        at = body ? add_table(&layout, &columns, at, body) : add_paragraph(&layout, at);
    }
    arena_free(&layout.scratch);
}
