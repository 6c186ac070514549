#include "lib/trace/entry.h"

const char *outcome_name(enum trace_outcome outcome)
{
    static const char *const names[] = {
        [OUTCOME_FINE] = "fine",         [OUTCOME_FAILED] = "failed", [OUTCOME_UNANSWERED] = "unanswered",
        [OUTCOME_UNPAIRED] = "unpaired", [OUTCOME_LOOP] = "loop",     [OUTCOME_REFUSED] = "refused",
        [OUTCOME_REJECTED] = "rejected", [OUTCOME_RESETS] = "resets", [OUTCOME_CHANNEL] = "channel"};
    return names[outcome];
}

void entry_add_time(struct arena *arena, struct value *line, const struct event *event)
{
    if (event->untimed)
        value_add(arena, line, "t", VALUE_NULL);
    else
        value_add_real(arena, line, "t", in_seconds(event->time));
}

static void add_event(struct arena *arena, struct value *line, const struct trace_event *item)
{
    const struct event *event = &item->event;
    entry_add_time(arena, line, event);
    if (event->kind == EVENT_TIME)
        return;
    value_add_int(arena, line, "slot", item->slot);
    event_add_members(arena, line, event);
}

static void add_file(struct arena *arena, struct value *line, const struct trace_entry *entry)
{
    if (entry->file)
        value_add_text(arena, line, "file", entry->file);
    if (entry->record >= 0)
        value_add_int(arena, line, "record", entry->record);
    if (entry->offset > 0)
        value_add_int(arena, line, "offset", entry->offset);
    VALUE_EACH (member, entry->contents)
        value_add_shared(arena, line, member->key, member);
}

static void add_toolkit(struct arena *arena, struct value *line, const struct trace_entry *entry)
{
    if (entry->pair)
        value_add_int(arena, line, "pair", (int64_t)entry->pair);
    if (entry->elapsed >= 0)
        value_add_real(arena, line, "elapsed", in_seconds(entry->elapsed));
    if (entry->message)
        value_add_shared(arena, line, "message", entry->message);
    if (entry->result)
        value_add_shared(arena, line, "result", entry->result);
}

static void add_modem_note(struct arena *arena, struct value *line, const struct modem_note *note)
{
    struct value *map = value_add_map(arena, line, "modem");
    if (note->error)
        value_add_text(arena, map, "error", note->error);
    if (note->path.len)
        value_add_bytes(arena, map, "path", note->path);
    if (note->outline)
        value_add_bool(arena, map, "outline", true);
    if (note->answers_alone)
        value_add_bool(arena, map, "answers_alone", true);
}

struct value *entry_to_value(struct arena *arena, const struct trace_entry *entry)
{
    struct value *line = value_add_map(arena, NULL, NULL);
    add_event(arena, line, &entry->item);
    if (entry->name)
        value_add_text(arena, line, "name", entry->name);
    if (entry->warning) {
        const struct bytes status = BYTES((uint8_t)(entry->warning >> 8), (uint8_t)entry->warning);
        value_add_bytes(arena, line, "warning", bytes_copy(arena, status));
    }
    if (entry->outcome != OUTCOME_FINE)
        value_add_text(arena, line, "outcome", outcome_name(entry->outcome));
    if (entry->cause)
        value_add_text(arena, line, "cause", entry->cause);
    add_file(arena, line, entry);
    add_toolkit(arena, line, entry);
    if (entry->meaning)
        value_add_shared(arena, line, "meaning", entry->meaning);
    if (entry->item.modem)
        add_modem_note(arena, line, entry->item.modem);
    if (entry->item.synthesised)
        value_add_bool(arena, line, "synthesised", true);
    if (entry->damage)
        value_add_text(arena, line, "damage", entry->damage);
    if (entry->after_damage)
        value_add_bool(arena, line, "after_damage", true);
    return line;
}
