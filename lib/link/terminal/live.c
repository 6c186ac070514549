#include "lib/link/terminal/live.h"

void *live_new(size_t size, const struct terminal_ops *ops, uint32_t reach)
{
    struct arena arena = {0};
    struct live_terminal *live = arena_zero(&arena, size);
    live->terminal = (struct terminal){.ops = ops, .observer.reach = reach};
    live->arena = arena;
    return live;
}

void live_begin(struct live_terminal *live, struct harness *harness)
{
    live->harness = harness;
    live->started = clock_now();
}

bool live_turn(struct live_terminal *live, int64_t *deadline)
{
    arena_reset(&live->scratch);
    *deadline = clock_after(live->started, *deadline);
    return clock_now() < *deadline;
}

int64_t live_now(const struct terminal *terminal)
{
    return clock_now() - ((const struct live_terminal *)terminal)->started;
}

bool live_deliver_nothing(struct terminal *terminal, enum event_kind kind, const struct value *detail,
                          struct error *error)
{
    (void)terminal, (void)detail;
    return FAIL(error, "this link cannot act as the %s", kind == EVENT_USER ? "user" : "network");
}

void live_close(struct terminal *terminal)
{
    struct live_terminal *live = (struct live_terminal *)terminal;
    terminal->ops->stop(terminal);
    arena_free(&live->scratch);
    struct arena arena = live->arena;
    arena_free(&arena);
}
