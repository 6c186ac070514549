/* Thales Universal Tracer: its XML file (.xti), and the table that is exported from it. */
#include "lib/base/words.h"
#include "lib/trace/text/format.h"

enum {
    MOST_ROW_LINES = 64,
};

enum item_type {
    ITEM_OTHER,
    ITEM_COMMAND,
    ITEM_RESPONSE,
    ITEM_RESET,
};

static enum item_type type_named(const char *name, size_t length)
{
    static const struct {
        const char *name;
        enum item_type type;
    } types[] = {{"apducommand", ITEM_COMMAND},
                 {"apduresponse", ITEM_RESPONSE},
                 {"coldreset", ITEM_RESET},
                 {"warmreset", ITEM_RESET},
                 {"atr", ITEM_RESET}};
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (length == strlen(types[i].name) && strncasecmp(name, types[i].name, length) == 0)
            return types[i].type;
    return ITEM_OTHER;
}

static void take_item(struct log *log, struct pending *exchange, enum item_type type,
                      const struct trace_event *at, struct bytes bytes, const char *damage)
{
    if (type == ITEM_RESET) {
        pending_end(log, exchange);
        log_reset(log, at, damage ? (struct bytes){0} : bytes);
        return;
    }
    if (type == ITEM_COMMAND)
        pending_start(log, exchange, at);
    else if (!exchange->open)
        pending_orphan(log, exchange, at);
    pending_add(exchange, type == ITEM_COMMAND ? &exchange->apdu : &exchange->reply, bytes);
    pending_spoil(exchange, damage || bytes.len ? damage : DAMAGE_NO_BYTES);
    if (type == ITEM_RESPONSE)
        pending_end(log, exchange);
}

/* ---- XML ---- */

struct tracer_xml {
    struct pending exchange;
    struct pending item; /* Its bytes are in `apdu`. */
    enum item_type type;
    bool in_item_tag; /* Its attributes may go on in the next line. */
};

static void end_item(struct log *log, struct tracer_xml *state)
{
    if (state->item.open && state->type != ITEM_OTHER)
        take_item(log, &state->exchange, state->type, &state->item.at, buf_bytes(&state->item.apdu),
                  state->item.damage);
    state->item.open = false;
}

static void take_time(struct text_log *text, struct tracer_xml *state, const char *start, const char *end)
{
    const struct trace_event here = text_here(text, start, end);
    if (!here.event.untimed)
        state->item.at.event = here.event;
}

static bool ends_with(const char *start, const char *end, const char *word)
{
    const size_t length = strlen(word);
    return (size_t)(end - start) >= length && memcmp(end - length, word, length) == 0;
}

/* `at` is the equals sign. Returns what follows the value. */
static const char *take_attribute(struct text_log *text, struct tracer_xml *state, const char *line,
                                  const char *at)
{
    const char quote = at[1], *value = at + 2, *end = strchrnul(value, quote);
    if (state->in_item_tag && ends_with(line, at, "type")) {
        state->type = type_named(value, (size_t)(end - value));
    } else if (state->in_item_tag && ends_with(line, at, "timestamp")) {
        take_time(text, state, value, end);
    } else if (ends_with(line, at, "rawhex")) {
        const bool is_first = !state->item.apdu.len;
        const struct bytes bytes = take_hex(text, &value);
        if (is_first)
            pending_add(&state->item, &state->item.apdu, bytes);
        if (is_first && *value != quote)
            pending_spoil(&state->item, DAMAGE_NOT_HEX);
    }
    return *end ? end + 1 : end;
}

/* `at` is the angle bracket. */
static void take_tag(struct text_log *text, struct tracer_xml *state, const char *at)
{
    state->in_item_tag = text_starts(at, "<traceitem");
    if (state->in_item_tag || text_starts(at, "</traceitem"))
        end_item(text->log, state);
    if (state->in_item_tag) {
        const struct trace_event here = text_here(text, at, at);
        pending_start(text->log, &state->item, &here);
        state->type = ITEM_OTHER;
    } else if (text_starts(at, "<formatted>")) {
        take_time(text, state, at, strchrnul(at + 1, '<'));
    }
}

static enum claim take_xml_line(struct text_log *text, void *opaque, const char *line)
{
    struct tracer_xml *state = opaque;
    if (!state->item.open && !strstr(line, "<traceitem"))
        return CLAIM_NONE;
    for (const char *at = line; *(at += strcspn(at, "<="));) {
        if (*at == '<')
            take_tag(text, state, at++);
        else if (state->item.open && (at[1] == '"' || at[1] == '\''))
            at = take_attribute(text, state, line, at);
        else
            at++;
    }
    /* An item of a type that we do not know may still hold an APDU. */
    return state->type == ITEM_OTHER && strstr(line, "rawhex") ? CLAIM_NONE : CLAIM_WHOLE;
}

static void flush_xml(struct text_log *text, void *opaque)
{
    struct tracer_xml *state = opaque;
    end_item(text->log, state);
    pending_end(text->log, &state->exchange);
}

const struct text_format tracer_xml_format = {"tracer-xml", sizeof(struct tracer_xml), take_xml_line,
                                              flush_xml};

/* ---- The table ---- */

struct tracer_csv {
    struct pending exchange;
    size_t hex_column; /* From 1, as the heading has it; 0 for the last one that is not empty. */
    struct buf row;    /* One whose quoted cell goes on in the next line. */
    size_t row_line;
};

struct cell {
    const char *text;
    size_t length;
};

/* Spreadsheets save with commas, semicolons or tabs; a row uses the one that stands first in it. */
static struct cell take_cell(const char **at, char separator)
{
    const char *start = *at + strspn(*at, " "), *end = start;
    for (bool quoted = false; *end && (quoted || *end != separator); end++)
        quoted ^= *end == '"';
    *at = *end ? end + 1 : NULL;
    start += strspn(start, "=\"'");
    while (end > start && (end[-1] == '"' || end[-1] == ' '))
        end--;
    return (struct cell){start, end > start ? (size_t)(end - start) : 0};
}

static enum claim take_row(struct text_log *text, struct tracer_csv *state, const char *row, size_t line)
{
    const char separator = row[strcspn(row, ",;\t")];
    enum item_type type = ITEM_OTHER;
    struct cell hex = {row, 0};
    size_t column = 0;
    for (const char *at = separator ? row : NULL; at;) {
        const struct cell cell = take_cell(&at, separator);
        column++;
        if (cell.length == strlen("Raw Hex") && strncasecmp(cell.text, "Raw Hex", cell.length) == 0)
            state->hex_column = column;
        if (state->hex_column ? column == state->hex_column : type != ITEM_OTHER && cell.length)
            hex = cell;
        type = type == ITEM_OTHER ? type_named(cell.text, cell.length) : type;
    }
    if (type == ITEM_OTHER || (type == ITEM_RESET && !state->hex_column && !strcasestr(row, "reset")))
        return CLAIM_NONE;
    struct trace_event here = text_here(text, row, row + strlen(row));
    here.position = line;
    const char *at = arena_copy(text->line_arena, hex.text, hex.length);
    const struct bytes bytes = take_hex(text, &at);
    take_item(text->log, &state->exchange, type, &here, bytes, hex_damage(at));
    return CLAIM_WHOLE;
}

/* As strcasestr(), which would be slow for every line of a log. `word` is in lower case. */
static bool has_word(const char *line, const char *word)
{
    const char first[] = {*word, (char)(*word & ~0x20), 0};
    for (; (line = strpbrk(line, first)); line++)
        if ((line[1] | 0x20) == word[1] && strncasecmp(line, word, strlen(word)) == 0)
            return true;
    return false;
}

static bool has_odd_quotes(const char *line)
{
    bool odd = false;
    for (; (line = strchr(line, '"')); line++)
        odd = !odd;
    return odd;
}

static void end_row(struct text_log *text, struct tracer_csv *state)
{
    if (state->row.len)
        take_row(text, state, buf_text(&state->row), state->row_line);
    state->row.len = 0;
}

static enum claim take_csv_line(struct text_log *text, void *opaque, const char *line)
{
    struct tracer_csv *state = opaque;
    const bool is_item = has_word(line, "apducommand") || has_word(line, "apduresponse");
    if (!is_item && !state->row.len && !state->hex_column && !has_word(line, "reset") &&
        !has_word(line, "raw hex"))
        return CLAIM_NONE;
    if (is_item)
        end_row(text, state);
    const bool odd = has_odd_quotes(line), goes_on = state->row.len > 0;
    if (!goes_on && !(odd && is_item))
        return take_row(text, state, line, text->number);
    state->row.arena = &text->log->lasting;
    state->row_line = goes_on ? state->row_line : text->number;
    buf_puts(&state->row, line);
    if (goes_on && (odd || text->number > state->row_line + MOST_ROW_LINES))
        end_row(text, state);
    return CLAIM_SHARED;
}

static void flush_csv(struct text_log *text, void *opaque)
{
    struct tracer_csv *state = opaque;
    end_row(text, state);
    pending_end(text->log, &state->exchange);
}

const struct text_format tracer_csv_format = {"tracer-csv", sizeof(struct tracer_csv), take_csv_line,
                                              flush_csv};
