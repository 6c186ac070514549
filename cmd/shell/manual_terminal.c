#include "cmd/shell/shell.h"

struct manual_terminal {
    struct terminal terminal; /* First, so that a terminal leads back to us. */
    int64_t now;
};

static bool start(struct terminal *terminal, struct harness *harness, const struct value *options,
                  struct error *error)
{
    (void)harness, (void)options, (void)error;
    ((struct manual_terminal *)terminal)->now = 0;
    return true;
}

static enum link_status run(struct terminal *terminal, int64_t deadline, struct error *error)
{
    (void)error;
    ((struct manual_terminal *)terminal)->now = deadline;
    return LINK_IDLE;
}

/* The person reads it in the step. */
static bool deliver(struct terminal *terminal, enum event_kind kind, const struct value *detail,
                    struct error *error)
{
    (void)terminal, (void)kind, (void)detail, (void)error;
    return true;
}

static int64_t now(const struct terminal *terminal)
{
    return ((const struct manual_terminal *)terminal)->now;
}

static void release_nothing(struct terminal *terminal)
{
    (void)terminal;
}

struct terminal *manual_terminal_open(struct arena *arena)
{
    static const struct terminal_ops ops = {.start = start,
                                            .run = run,
                                            .deliver = deliver,
                                            .now = now,
                                            .stop = release_nothing,
                                            .close = release_nothing};
    struct manual_terminal *manual = ARENA_NEW(arena, struct manual_terminal);
    manual->terminal = (struct terminal){&ops, {.reach = REACH_ALL}, .virtual_time = true};
    return &manual->terminal;
}
