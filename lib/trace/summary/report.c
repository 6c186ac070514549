#include "lib/trace/summary/report.h"

struct report report_start(struct arena *arena, const struct trace_event *first, enum trace_outcome outcome)
{
    struct value *value = value_add_map(arena, NULL, NULL);
    entry_add_time(arena, value, &first->event);
    value_add_int(arena, value, "slot", first->slot);
    value_add_int(arena, value, "position", (int64_t)first->position);
    value_add_text(arena, value, "outcome", outcome_name(outcome));
    return (struct report){.first = *first, .outcome = outcome, .count = 1, .value = value, .words = ""};
}

struct trace_event place_of_entry(const struct trace_entry *entry)
{
    const struct trace_event *item = &entry->item;
    return (struct trace_event){.event = {.time = item->event.time, .untimed = item->event.untimed},
                                .position = item->position,
                                .slot = item->slot};
}

struct kept_text keep_text(const char *text)
{
    struct kept_text kept = {{0}};
    size_t length = text ? strnlen(text, sizeof kept.text - 1) : 0;
    while (length && (text[length] & 0xC0) == 0x80)
        length--;
    if (length)
        memcpy(kept.text, text, length);
    return kept;
}
