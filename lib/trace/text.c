#include "lib/trace/text.h"

#include <ctype.h>

#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/words.h"

enum {
    HOUR = 3600,
    DAY = 24 * HOUR,
    ESCAPE = 0x1B,
};

static const struct text_format *const formats[] = {&qualcomm_format, &mediatek_format, &sniffer_format,
                                                    &at_format};

const char *text_after(const char *line, const char *marker)
{
    const char *found = strstr(line, marker);
    return found ? found + strlen(marker) : NULL;
}

const char *skip_blanks(const char *text)
{
    return text + strspn(text, " \t");
}

int64_t take_number(const char **text)
{
    const size_t digits = strspn(*text, "0123456789");
    if (!digits || digits > 9)
        return -1;
    int64_t number = 0;
    for (size_t i = 0; i < digits; i++)
        number = number * 10 + (*(*text)++ - '0');
    return number;
}

struct bytes take_hex(struct text_log *text, const char **at)
{
    struct buf bytes = {.arena = &text->log->scratch};
    for (;;) {
        *at = skip_blanks(*at);
        const char *word = text_starts(*at, "0x") ? *at + 2 : *at;
        size_t digits = 0;
        while (hex_digit(word[digits]) >= 0)
            digits++;
        if (!digits || digits % 2 || isalnum((uint8_t)word[digits]))
            return buf_bytes(&bytes);
        for (size_t i = 0; i < digits; i += 2)
            buf_byte(&bytes, (uint8_t)(hex_digit(word[i]) * 16 + hex_digit(word[i + 1])));
        *at = word + digits;
    }
}

const char *hex_damage(const char *rest)
{
    return *skip_blanks(rest) ? "the bytes are cut short or are not hex" : NULL;
}

/* "10:00:01", then any fraction after a point, a comma or a colon. -1 if it is not that. */
static int64_t read_clock(const char *at)
{
    int64_t seconds = 0;
    for (size_t part = 0; part < 3; part++) {
        const char *start = at;
        const int64_t number = take_number(&at);
        if (at != start + 2 || number > (part ? 60 : 23) || (part < 2 && *at++ != ':'))
            return -1;
        seconds = seconds * 60 + number;
    }
    int64_t time = SECONDS(seconds);
    if (*at && strchr(".,:", *at))
        for (int64_t unit = SECONDS(1) / 10; isdigit((uint8_t) * ++at); unit /= 10)
            time += unit * (*at - '0');
    return time;
}

struct trace_event text_here(struct text_log *text, const char *line, const char *end)
{
    struct trace_event here = {.event.untimed = true, .slot = 1, .position = text->lines.number};
    int64_t time = -1;
    for (const char *at = line; time < 0 && at + 2 < end; at++)
        if (at[2] == ':' && (at == line || !isdigit((uint8_t)at[-1])))
            time = read_clock(at);
    if (time < 0)
        return here;
    /* The clock passes midnight, and lines that are a little out of order may pass it backwards. */
    if (time + SECONDS((int64_t)12 * HOUR) < text->time_of_day)
        text->midnight += SECONDS(DAY);
    else if (text->midnight && time > text->time_of_day + SECONDS((int64_t)23 * HOUR))
        text->midnight -= SECONDS(DAY);
    text->time_of_day = time;
    here.event = (struct event){.time = text->midnight + time};
    return here;
}

/* Without NUL bytes and colour codes, and with plain spaces for those that do not break. */
static const char *clean_line(struct arena *arena, struct bytes line)
{
    char *clean = arena_alloc(arena, line.len + 1), *end = clean;
    for (size_t i = 0; i < line.len; i++) {
        if (line.data[i] == ESCAPE && line.data[i + 1] == '[') {
            i += 2 + strspn((const char *)line.data + i + 2, "0123456789;");
        } else if (line.data[i] == 0xC2 && line.data[i + 1] == 0xA0) {
            *end++ = ' ';
            i++;
        } else if (line.data[i]) {
            *end++ = (char)line.data[i];
        }
    }
    *end = 0;
    return clean;
}

static void flush_formats(struct text_log *text)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        formats[i]->flush(text, text->states[i]);
}

static void offer_line(struct text_log *text, const char *line)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (text->format && text->format != formats[i])
            continue;
        const enum claim claim = formats[i]->line(text, text->states[i], line);
        if (claim == CLAIM_NONE)
            continue;
        text->recognised = true;
        text->format = claim == CLAIM_WHOLE ? formats[i] : text->format;
        return;
    }
    if (!text->first_foreign && *skip_blanks(line))
        text->first_foreign = text->lines.number;
}

static bool read_slot(const struct value *value, struct trace_event *item, struct error *error)
{
    const struct value *slot = value_get(value, "slot");
    const int64_t number = !slot || slot->type == VALUE_NULL ? 1 : value_int(slot, 0);
    if (number < 1 || number > TRACE_SLOTS)
        return FAIL(error, "'slot' must be a number from 1 to %d", TRACE_SLOTS);
    item->slot = (uint32_t)number;
    return true;
}

/* Beside the event, a line of `stk trace` keeps what was wrong with the log that it came from. */
static void take_json(struct log *log, const struct value *value, struct trace_event *item)
{
    struct error error;
    if (!event_from_value(&log->scratch, value, &item->event, &error) || !read_slot(value, item, &error)) {
        log_loss(log, item, arena_strdup(&log->scratch, error.message));
        return;
    }
    log->partial |= value_get_true(value, "partial");
    item->synthesised = value_get_true(value, "synthesised");
    if (value_get_true(value, "after_damage"))
        log_loss(log, &(struct trace_event){.event = item->event, .position = item->position},
                 "the original log is damaged before this");
    const char *damage = value_get_text(value, "damage");
    if (damage || item->event.kind != EVENT_EXCHANGE)
        log_event(log, item, damage);
    else
        log_exchange(log, item, item->event.apdu, item->event.reply);
}

/* A line of JSON Lines is parsed alone, so that one that is cut does not swallow those after it. */
static enum read_status read_json(struct text_log *text, struct value **value, struct error *error)
{
    struct bytes line;
    enum read_status status;
    do
        status = lines_next(&text->lines, &line, error);
    while (status == READ_OK && !*skip_blanks((const char *)line.data) && !memchr(line.data, 0, line.len));
    if (status != READ_OK)
        return status;
    if (!text_starts((const char *)line.data, "{\"")) {
        lines_put_back(&text->lines);
        return value_read(&text->log->scratch, &text->lines, value, error);
    }
    *value = value_parse(&text->log->scratch, line, text->lines.name, text->lines.number, error);
    return *value ? READ_OK : READ_BAD;
}

static enum read_status step_json(struct text_log *text, struct error *error)
{
    struct value *value;
    const enum read_status status = read_json(text, &value, error);
    if (status == READ_OK)
        take_json(text->log, value,
                  &(struct trace_event){.event.untimed = true, .position = text->lines.number});
    return status;
}

static bool starts_json(const struct text_log *text, const char *line)
{
    line = skip_blanks(line);
    if (text->recognised || *line != '{')
        return false;
    const char next = *skip_blanks(line + 1);
    return next == '"' || (!next && !text->first_foreign);
}

static void switch_to_json(struct text_log *text)
{
    text->is_json = true;
    lines_put_back(&text->lines);
    if (text->first_foreign)
        log_loss(text->log, &(struct trace_event){.event.untimed = true, .position = text->first_foreign},
                 "the recording starts with text that is not an event");
}

static enum read_status end_text(struct text_log *text, struct error *error)
{
    flush_formats(text);
    if (text->recognised || !text->first_foreign)
        return READ_END;
    error_set(error, "%s: no APDUs found; 'stk trace --help' lists the formats that it reads",
              text->log->name);
    return READ_FAILED;
}

enum read_status text_log_step(struct text_log *text, struct error *error)
{
    if (text->is_json)
        return step_json(text, error);
    struct bytes raw;
    const enum read_status status = lines_next(&text->lines, &raw, error);
    if (status == READ_END)
        return end_text(text, error);
    if (status != READ_OK) {
        flush_formats(text);
        return status;
    }
    const char *line = clean_line(&text->log->scratch, raw);
    if (starts_json(text, line))
        switch_to_json(text);
    else
        offer_line(text, line);
    return READ_OK;
}

/* One stray NUL near the start must not make it UTF-16. */
static bool may_be_utf16(struct bytes head)
{
    return head.len < 4 || head.data[0] >= 0xFE || (!head.data[0] && !head.data[2]) ||
           (!head.data[1] && !head.data[3]);
}

void text_log_start(struct text_log *text, struct log *log, int fd, struct bytes head)
{
    *text = (struct text_log){.log = log, .states = ARENA_ARRAY(&log->lasting, void *, COUNT_OF(formats))};
    lines_start(&text->lines, &log->lasting, log->name, fd, head);
    if (!may_be_utf16(head))
        text->lines.encoding = ENCODING_UTF8;
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        text->states[i] = arena_zero(&log->lasting, formats[i]->state_size);
}
