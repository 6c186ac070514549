#include "lib/link/live.h"

#include "lib/base/words.h"
#include "lib/link/open.h"

static const struct {
    const char *name;
    struct terminal *(*open)(const char *argument, struct error *error);
} links[] = {
    {"exec", exec_terminal_open},
    {"vpcd", vpcd_terminal_open},
    {"at", at_terminal_open},
};

struct terminal *terminal_open(const char *spec, struct error *error)
{
    const size_t length = strcspn(spec, ":");
    for (size_t i = 0; i < COUNT_OF(links); i++)
        if (length == strlen(links[i].name) && text_starts(spec, links[i].name))
            return links[i].open(spec + length + (spec[length] == ':'), error);
    error_set(error,
              "unknown terminal '%s'; use ref, exec:COMMAND, vpcd[:HOST:PORT], at:[HOST:]PORT or trace:FILE",
              spec);
    return NULL;
}

void *live_new(size_t size, const struct terminal_ops *ops, uint32_t reach)
{
    struct arena arena = {0};
    struct live_terminal *live = arena_zero(&arena, size);
    live->terminal = (struct terminal){.ops = ops, .reach = reach};
    live->arena = arena;
    return live;
}

void live_begin(struct live_terminal *live, struct bench *bench)
{
    live->bench = bench;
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
