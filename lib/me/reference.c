#include "lib/me/reference.h"

#include <stdlib.h>

#include "lib/base/clock.h"
#include "lib/event/vocabulary.h"
#include "lib/me/core/uicc.h"

/* A terminal takes a moment to come up, in which the harness can set up the network around it. */
#define BOOT_TIME SECONDS(0.25)

struct input {
    struct input *next;
    enum event_kind kind;
    const struct value *detail;
};

static const char *input_name(enum event_kind kind, const struct value *detail)
{
    const char *name = value_get_text(detail, event_name_key(kind));
    return name ? name : "";
}

static void dispatch(struct me *me)
{
    const struct input *input = me->inbox;
    me->inbox = input->next;
    for (const struct feature *const *feature = me_features; *feature; feature++)
        for (const struct me_input *row = (*feature)->inputs; row && row->name; row++)
            if (row->kind == input->kind &&
                (text_is(row->name, "*") || text_is(row->name, input_name(input->kind, input->detail))))
                row->handle(me, input->detail);
}

static bool deliver(struct terminal *terminal, enum event_kind kind, const struct value *detail,
                    struct error *error)
{
    struct me *me = (struct me *)terminal;
    struct suggestion suggestion = {.typed = input_name(kind, detail)};
    for (const struct feature *const *feature = me_features; *feature; feature++) {
        for (const struct me_input *row = (*feature)->inputs; row && row->name; row++) {
            if (row->kind != kind || !text_is(row->name, suggestion.typed))
                continue;
            struct input **link = &me->inbox;
            while (*link)
                link = &(*link)->next;
            *link = ARENA_NEW(&me->arena, struct input);
            **link = (struct input){NULL, kind, value_add_copy(&me->arena, NULL, NULL, detail)};
            return true;
        }
    }
    for (const struct feature *const *feature = me_features; *feature; feature++)
        for (const struct me_input *row = (*feature)->inputs; row && row->name; row++)
            if (row->kind == kind)
                suggestion_offer(&suggestion, row->name);
    return FAIL(error, "the reference terminal knows no %s '%s'%s",
                kind == EVENT_USER ? "action" : "network message", suggestion.typed,
                suggestion_hint(&me->arena, &suggestion));
}

static int64_t next_poll(const struct me *me)
{
    return me->on && me->poll_interval ? me->last_poll + me->poll_interval : INT64_MAX;
}

static bool must_fetch(const struct me *me)
{
    return me->pending && !me->command.message;
}

static bool alarm_is_due(const struct me *me)
{
    return me->alarms && me->alarms->time <= me->now;
}

int64_t reference_wakes_at(const struct terminal *terminal)
{
    const struct me *me = (const struct me *)terminal;
    if (!me->on && !me->switched_off)
        return BOOT_TIME;
    if (me->inbox || must_fetch(me))
        return me->now;
    return me->alarms && me->alarms->time <= next_poll(me) ? me->alarms->time : next_poll(me);
}

bool reference_is_at_rest(const struct terminal *terminal)
{
    const struct me *me = (const struct me *)terminal;
    return (me->on || me->switched_off) && !me->inbox && !must_fetch(me) && !alarm_is_due(me);
}

/* A real terminal uses the card for its own ends after most inputs, and so learns of a waiting command. */
static void take_input(struct me *me)
{
    dispatch(me);
    if (me->on && me->poll_interval && !me->pending && !me->command.message)
        uicc_status(me, STATUS_POLL);
}

static enum link_status run(struct terminal *terminal, int64_t deadline, struct error *error)
{
    (void)error;
    struct me *me = (struct me *)terminal;
    const int64_t wakes = reference_wakes_at(terminal),
                  until = wakes < deadline && terminal->virtual_time ? wakes : deadline;
    me->now = until > me->now ? until : me->now;
    if (wakes > me->now)
        return LINK_IDLE;
    arena_reset(&me->scratch);
    const bool cell_waits = me->inbox && text_is(input_name(me->inbox->kind, me->inbox->detail), "CELL");
    if (!me->on && !me->switched_off && !cell_waits) {
        uicc_power_on(me);
    } else if (me->inbox) {
        take_input(me);
    } else if (must_fetch(me)) {
        me_fetch(me);
    } else if (alarm_is_due(me)) {
        const struct alarm *alarm = me->alarms;
        me->alarms = alarm->next;
        alarm->ring(me, alarm->argument);
    } else {
        uicc_status(me, STATUS_POLL);
    }
    return LINK_ACTIVE;
}

static int64_t now(const struct terminal *terminal)
{
    const struct me *me = (const struct me *)terminal;
    return terminal->virtual_time ? me->now : clock_now() - me->started;
}

static void stop(struct terminal *terminal)
{
    struct me *me = (struct me *)terminal;
    arena_reset(&me->arena);
    *me = (struct me){me->terminal, me->fault, me->busy_seed, me->arena, me->scratch};
}

static bool start(struct terminal *terminal, struct harness *harness, const struct value *options,
                  struct error *error)
{
    (void)error;
    struct me *me = (struct me *)terminal;
    size_t count = 0;
    while (me_features[count])
        count++;
    stop(terminal);
    me->started = clock_now();
    me->harness = harness;
    me->options = options;
    me->states = ARENA_ARRAY(&me->arena, void *, count);
    return true;
}

static void close_reference(struct terminal *terminal)
{
    struct me *me = (struct me *)terminal;
    arena_free(&me->arena);
    arena_free(&me->scratch);
    free(me);
}

struct value *reference_faults(struct arena *arena)
{
#define FAULT_ROW(name, description) {#name, description},
    static const char *const rows[][2] = {FAULTS(FAULT_ROW)};
    struct value *faults = value_add_list(arena, NULL, NULL);
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        value_append(
            faults, NULL,
            MAP_OF(arena, TEXT("name", text_dashed(arena, rows[i][0])), TEXT("description", rows[i][1])));
    return faults;
}

struct terminal *reference_open(const char *fault, struct error *error)
{
    static const struct terminal_ops ops = {start, run, deliver, now, stop, close_reference};
    struct me *me = calloc(1, sizeof *me);
    if (!me)
        out_of_memory();
    me->terminal = (struct terminal){&ops, {.reach = REACH_ALL}, .virtual_time = true};
    if (!fault)
        return &me->terminal;
    const struct value *faults = reference_faults(&me->arena);
    VALUE_EACH (known, faults) {
        me->fault++;
        if (text_like(value_get_text(known, "name"), fault))
            return &me->terminal;
    }
    struct suggestion suggestion = {.typed = fault};
    VALUE_EACH (known, faults)
        suggestion_offer(&suggestion, value_get_text(known, "name"));
    error_set(error, "no fault is called '%s'%s", fault,
              suggestion.best ? suggestion_hint(&me->arena, &suggestion) : "; see 'stk seq faults'");
    close_reference(&me->terminal);
    return NULL;
}

struct terminal *reference_open_as(const char *argument, struct error *error)
{
    struct arena arena = {0};
    const char *fault = NULL, *part;
    int64_t seed = 0;
    bool ok = true, busy = false;
    for (char *rest = arena_strdup(&arena, argument); ok && *argument && (part = strsep(&rest, ",:"));) {
        if (text_starts(part, "fault="))
            fault = part + strlen("fault=");
        else if (text_starts(part, "seed="))
            ok = (text_number(part + strlen("seed="), &seed) && seed >= 0 && seed <= UINT32_MAX) ||
                 FAIL(error, "seed= takes a number from 0 to %u, not '%s'", UINT32_MAX,
                      part + strlen("seed="));
        else
            ok = text_is(part, "busy") ||
                 FAIL(error, "ref: takes busy, seed=N and fault=NAME, with commas between, not '%s'", part);
        busy |= !text_starts(part, "fault=");
    }
    struct terminal *terminal = ok ? reference_open(fault, error) : NULL;
    if (terminal)
        ((struct me *)terminal)->busy_seed = busy ? (uint64_t)seed + 1 : 0;
    arena_free(&arena);
    return terminal;
}
