/* JSON Lines as stk writes them, or the same as jq prints it: spread over lines, or as one list. */
#include "lib/base/json.h"
#include "lib/base/file.h"
#include "lib/base/words.h"
#include "lib/trace/text/format.h"

struct json_log {
    struct buf text; /* Of a value that is not closed yet. */
    size_t first_line;
    int64_t depth;
    size_t foreign_line; /* The first before any event that is not one, or 0. */
    bool started;
    bool in_list; /* After a "[" on a line of its own. */
};

static bool read_slot(const struct value *value, struct trace_event *item, struct error *error)
{
    const struct value *slot = value_get(value, "slot");
    const int64_t number = !slot || slot->type == VALUE_NULL ? 1 : value_int(slot, 0);
    if (number < 1 || number > TRACE_SLOTS)
        return FAIL(error, "'slot' must be a number from 1 to %d", TRACE_SLOTS);
    item->slot = (uint32_t)number;
    return true;
}

static bool read_modem_note(struct arena *arena, const struct value *map, struct trace_event *item,
                            struct error *error)
{
    if (!map)
        return true;
    struct modem_note *note = ARENA_NEW(arena, struct modem_note);
    item->modem = note;
    note->error = value_get_text(map, "error");
    note->outline = value_get_true(map, "outline");
    note->answers_alone = value_get_true(map, "answers_alone");
    const struct value *path = value_get(map, "path");
    return !path || value_bytes(arena, path, &note->path, error) || FAIL_IN(error, "path");
}

/* Beside the event, a line of `stk trace` keeps what was wrong with the log that it came from. */
static void take_event(struct log *log, const struct value *value, struct trace_event *item)
{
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

static void take_item(struct log *log, const struct value *value, size_t line)
{
    struct trace_event item = {.event.untimed = true, .position = line};
    struct error error;
    if (event_from_value(&log->scratch, value, &item.event, &error) && read_slot(value, &item, &error) &&
        read_modem_note(&log->scratch, value_get(value, "modem"), &item, &error))
        take_event(log, value, &item);
    else
        log_loss(log, &item, arena_strdup(&log->scratch, error.message));
}

/* Until the first event, what is not one may be another program's JSON, and is no evidence of a recording. */
static bool may_be_foreign(const struct json_log *state, struct bytes json)
{
    static const char *const keys[] = {"\"t\":", "\"apdu\":", "\"reset\":", "\"start\":"};
    for (size_t i = 0; i < COUNT_OF(keys) && !state->started; i++)
        if (memmem(json.data, json.len, keys[i], strlen(keys[i])))
            return false;
    return !state->started;
}

static enum claim take_value(struct text_log *text, struct json_log *state, struct bytes json, size_t line)
{
    struct log *log = text->log;
    struct error error;
    /* Nothing empties the log's arena until it has a finding. */
    if (may_be_foreign(state, json)) {
        const struct value *tried = value_parse(text->line_arena, json, log->name, line, &error);
        struct event event;
        if (!tried || !event_from_value(text->line_arena, tried, &event, &error)) {
            state->foreign_line = state->foreign_line ? state->foreign_line : line;
            return CLAIM_NONE;
        }
    }
    if (!state->started && state->foreign_line)
        log_loss(log, &(struct trace_event){.event.untimed = true, .position = state->foreign_line},
                 "the recording starts with text that is not an event");
    state->started = true;
    const struct value *value = value_parse(&log->scratch, json, log->name, line, &error);
    if (!value)
        log_error(log, line, &error);
    else if (value->type != VALUE_LIST)
        take_item(log, value, line);
    VALUE_EACH (member, value_is(value, VALUE_LIST) ? value : NULL)
        take_item(log, member, line);
    return value ? CLAIM_WHOLE : CLAIM_SHARED;
}

static void flush(struct text_log *text, void *opaque)
{
    struct json_log *state = opaque;
    struct bytes json = buf_bytes(&state->text);
    if (state->in_list && json.len >= 2 && json.data[json.len - 2] == ',')
        json.len -= strlen(",\n");
    if (json.len)
        take_value(text, state, json, state->first_line);
    state->text.len = 0;
    state->depth = 0;
}

static int64_t depth_change(const char *at)
{
    int64_t change = 0;
    for (bool in_string = false; *at; at++) {
        if (in_string && *at == '\\' && at[1])
            at++;
        else if (*at == '"')
            in_string = !in_string;
        else if (!in_string)
            change += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
    }
    return change;
}

static enum claim take_line(struct text_log *text, void *opaque, const char *line)
{
    struct json_log *state = opaque;
    const char *start = skip_blanks(line);
    if (*line == '{')
        flush(text, state);
    /* A line of JSON Lines is parsed alone, so that one that is cut does not swallow those after it. */
    if (!state->in_list && (text_starts(line, "{\"") || text_starts(line, "[{\"")))
        return take_value(text, state, text->raw, text->number);
    if (!state->text.len && text_is(line, state->in_list ? "]" : "[")) {
        state->in_list = !state->in_list;
        return CLAIM_NONE;
    }
    if (!state->text.len && *start != '{') {
        if (!*start && strlen(line) == text->raw.len)
            return CLAIM_NONE;
        if (state->started)
            return take_value(text, state, text->raw, text->number);
        state->foreign_line = state->foreign_line ? state->foreign_line : text->number;
        return CLAIM_NONE;
    }
    state->text.arena = &text->log->lasting;
    state->first_line = state->text.len ? state->first_line : text->number;
    buf_add(&state->text, text->raw);
    buf_byte(&state->text, '\n');
    state->depth += depth_change(line);
    if (state->depth <= 0 || state->text.len > FILE_LIMIT)
        flush(text, state);
    /* Or the dialogue reader would take "apdu" and "reply" for its marks, and lose all else. */
    if (state->started && *start == '"')
        return CLAIM_WHOLE;
    return state->started || strchr(line, '"') ? CLAIM_SHARED : CLAIM_NONE;
}

const struct text_format json_format = {"json", sizeof(struct json_log), take_line, flush};
