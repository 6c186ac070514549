#include "lib/trace/text/text.h"

#include "lib/base/clock.h"
#include "lib/base/words.h"
#include "lib/trace/text/format.h"

enum {
    ESCAPE = 0x1B,
    /* The trial ends with this many sound exchanges, this many bytes after the first, or this many findings.
     */
    ENOUGH_EXCHANGES = 100,
    ENOUGH_BYTES = 1024 * 1024,
    MOST_FINDINGS = 4096,
    PAUSE = 200 * 1000, /* Microseconds without input, after which what has come is shown. */
};

/* Of two that find as much, the earlier wins. The last takes any marks, so it gets only the lines that no
 * other claims as its own. */
static const struct text_format *const formats[] = {
    &json_format,       &qualcomm_format,   &mediatek_format, &shannon_format, &cardem_format,
    &tracer_xml_format, &tracer_csv_format, &at_format,       &sniffer_format, &dialogue_format};

struct reader {
    const struct text_format *format;
    void *state;
    struct log log;
    struct text_log view;
    const struct finding *counted; /* The last that the counts include. */
    size_t sound, exchanges, findings;
};

struct text {
    struct log *log;
    struct lines lines;
    struct arena line_arena;
    struct reader readers[COUNT_OF(formats)];
    struct reader *first, *end; /* Those still reading: all during the trial, and then one. */
    size_t trial_bytes;         /* Since the first sound exchange. */
    bool settled;               /* No line has come since the last pause. */
};

const char *text_format_names(struct arena *arena)
{
    struct buf names = {.arena = arena};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        buf_printf(&names, "%s%s", i ? ", " : "", formats[i]->name);
    return buf_text(&names);
}

static bool is_chosen(const struct text *text)
{
    return text->end == text->first + 1;
}

/* Without NUL bytes and colour codes, and with plain spaces for those that do not break. */
static const char *clean_line(struct arena *arena, struct bytes line)
{
    const char *const text = (const char *)line.data;
    if (strlen(text) == line.len && !strchr(text, ESCAPE) && !strchr(text, 0xC2))
        return text;
    char *clean = arena_alloc(arena, line.len + 1), *end = clean;
    for (size_t i = 0; i < line.len; i++) {
        if (line.data[i] == ESCAPE && line.data[i + 1] == '[') {
            i += 2 + strspn(text + i + 2, "0123456789;");
        } else if (line.data[i] == 0xC2 && line.data[i + 1] == 0xA0) {
            *end++ = ' ';
            i++;
        } else if (line.data[i]) {
            *end++ = text[i];
        }
    }
    *end = 0;
    return clean;
}

static void count_findings(struct reader *reader)
{
    const struct finding *finding = reader->counted ? reader->counted->next : reader->log.first;
    for (; finding; finding = finding->next) {
        const struct event *event = &finding->item.event;
        const bool is_exchange = event->kind == EVENT_EXCHANGE;
        reader->counted = finding;
        reader->findings += !finding->placed || reader->format == &json_format;
        reader->exchanges += event->apdu.len > 0;
        reader->sound += !finding->damage && (is_exchange ? event->reply.len > 0 : event->detail != NULL);
        if (is_exchange)
            unread_note_used(&reader->view.unread, event);
    }
}

static void offer_line(struct text *text, struct bytes raw)
{
    arena_reset(&text->line_arena);
    const char *line = clean_line(&text->line_arena, raw);
    struct bytes apdu = {0};
    bool owned = false, searched = false;
    for (struct reader *reader = text->first; reader < text->end; reader++) {
        reader->view.number = text->lines.number;
        reader->view.raw = raw;
        const bool withheld = owned && reader->format == &dialogue_format;
        const enum claim claim =
            withheld ? CLAIM_NONE : reader->format->line(&reader->view, reader->state, line);
        owned |= claim == CLAIM_WHOLE;
        count_findings(reader);
        if (claim != CLAIM_NONE)
            continue;
        apdu = searched ? apdu : apdu_in_line(&text->line_arena, line);
        searched = true;
        if (apdu.len)
            unread_suspect(&reader->view.unread, text->lines.number, apdu);
    }
}

/* At the end, or at a line that could not be read, which `gap` then describes. */
static void flush_readers(struct text *text, const struct error *gap)
{
    for (struct reader *reader = text->first; reader < text->end; reader++) {
        reader->format->flush(&reader->view, reader->state);
        count_findings(reader);
        if (gap) {
            log_error(&reader->log, text->lines.number, gap);
            reader->counted = reader->log.last;
        } else {
            unread_finish(&reader->view.unread);
        }
    }
}

static bool finds_more(const struct reader *one, const struct reader *other)
{
    if (one->sound != other->sound)
        return one->sound > other->sound;
    if (one->exchanges != other->exchanges)
        return one->exchanges > other->exchanges;
    return one->findings > other->findings;
}

static struct reader *leader(const struct text *text)
{
    struct reader *best = text->first;
    for (struct reader *reader = best + 1; reader < text->end; reader++)
        best = finds_more(reader, best) ? reader : best;
    return best;
}

static void choose(struct text *text, struct reader *reader)
{
    text->first = reader;
    text->end = reader + 1;
}

static bool has_enough_evidence(struct text *text, size_t line_size)
{
    const struct reader *best = leader(text);
    text->trial_bytes += best->sound ? line_size + 1 : 0;
    for (const struct reader *reader = text->first; reader < text->end; reader++)
        if (reader->findings >= MOST_FINDINGS)
            return true;
    return best->sound >= ENOUGH_EXCHANGES || text->trial_bytes >= ENOUGH_BYTES;
}

/* A program that writes in blocks mostly pauses in the middle of a line. */
static bool input_pauses(const struct text *text)
{
    if (text->settled || (is_chosen(text) && !text->first->format->settle) ||
        lines_has_whole_line(&text->lines))
        return false;
    if (text->lines.output)
        writer_flush(text->lines.output);
    return !clock_wait(&(struct pollfd){.fd = text->lines.fd, .events = POLLIN}, 1,
                       clock_after(clock_now(), PAUSE));
}

/* A live log cannot wait for more evidence than it has. */
static void settle(struct text *text)
{
    text->settled = true;
    for (struct reader *reader = text->first; reader < text->end; reader++) {
        if (reader->format->settle)
            reader->format->settle(&reader->view, reader->state);
        count_findings(reader);
    }
    if (leader(text)->sound)
        choose(text, leader(text));
}

enum read_status text_step(struct text *text, struct error *error)
{
    text->first->counted = is_chosen(text) ? NULL : text->first->counted;
    while (!is_chosen(text) || !text->first->log.first) {
        if (input_pauses(text)) {
            settle(text);
            continue;
        }
        struct bytes raw = {0};
        const enum read_status status = lines_next(&text->lines, &raw, error);
        text->settled = false;
        if (status == READ_OK)
            offer_line(text, raw);
        else
            flush_readers(text, status == READ_BAD ? error : NULL);
        const bool ended = status == READ_END || status == READ_FAILED;
        if (!is_chosen(text) && (ended || has_enough_evidence(text, raw.len)))
            choose(text, leader(text));
        if (ended)
            return status;
    }
    return READ_OK;
}

/* One stray NUL near the start must not make it UTF-16. */
static bool may_be_utf16(struct bytes head)
{
    return head.len < 4 || head.data[0] >= 0xFE || (!head.data[0] && !head.data[2]) ||
           (!head.data[1] && !head.data[3]);
}

struct text *text_open(struct log *log, struct log_input *input, const char *format)
{
    struct text *text = ARENA_NEW(&log->lasting, struct text);
    text->log = log;
    text->first = text->readers;
    text->end = text->readers + COUNT_OF(formats);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        struct reader *reader = &text->readers[i];
        reader->format = formats[i];
        reader->state = arena_zero(&log->lasting, formats[i]->state_size);
        reader->log.name = log->name;
        reader->view.log = &reader->log;
        reader->view.unread.lines.arena = &reader->log.lasting;
        reader->view.line_arena = &text->line_arena;
        if (text_is(format, formats[i]->name))
            choose(text, reader);
    }
    if (format && !is_chosen(text))
        return NULL;
    lines_start(&text->lines, &log->lasting, log->name, input->fd, input->head);
    text->lines.source = &input->source;
    text->lines.output = input->output;
    if (!may_be_utf16(input->head))
        text->lines.encoding = ENCODING_UTF8;
    return text;
}

struct log *text_findings(const struct text *text)
{
    return is_chosen(text) ? &text->first->log : text->log;
}

const char *text_format_name(const struct text *text)
{
    return is_chosen(text) && text->first->findings ? text->first->format->name : NULL;
}

size_t text_line_count(const struct text *text)
{
    return text->lines.number;
}

struct unread_lines text_unread(const struct text *text)
{
    const struct unread *unread = &text->first->view.unread;
    return (struct unread_lines){unread->count, (const size_t *)(void *)unread->lines.data,
                                 unread->lines.len / sizeof(size_t)};
}

void text_close(struct text *text)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        log_free(&text->readers[i].log);
    arena_free(&text->line_arena);
}
