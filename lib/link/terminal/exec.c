/* A child process as the terminal; doc/terminals.md has the protocol. */
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/link/io/child.h"
#include "lib/link/terminal/live.h"

static const int64_t time_for_first_line = SECONDS(10);

static const struct {
    const char *name;
    enum reach reach;
} reaches[] = {
    {"display", REACH_DISPLAY},
    {"user", REACH_USER},
    {"network", REACH_NETWORK},
};

struct exec_terminal {
    struct live_terminal live;
    const char *command;
    struct child child;
    struct arena first_arena;
    struct value *first; /* The line that start() read, if it was not about reach. */
    bool powered;
};

static enum reach reach_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(reaches); i++)
        if (text_is(reaches[i].name, name))
            return reaches[i].reach;
    return 0;
}

static bool read_reach(const struct value *line, uint32_t *reach, struct error *error)
{
    const struct value *names = value_get(line, "reach");
    bool sound = value_is(names, VALUE_LIST) && value_count(line) == 1;
    *reach = REACH_APDU;
    VALUE_EACH (name, names) {
        sound = sound && reach_named(value_text(name));
        *reach |= reach_named(value_text(name));
    }
    return sound || FAIL(error, "the terminal's 'reach' must be a list of \"display\", \"user\" and "
                                "\"network\", alone on its line");
}

static void stop(struct terminal *terminal)
{
    struct exec_terminal *exec = (struct exec_terminal *)terminal;
    child_stop(&exec->child);
    arena_free(&exec->first_arena);
    exec->first = NULL;
    exec->powered = false;
}

static bool greet(struct exec_terminal *exec, struct error *error)
{
    struct value *line = NULL;
    if (child_read(&exec->child, &exec->first_arena, clock_now() + time_for_first_line, &line, error) ==
        LINK_LOST)
        return false;
    exec->live.terminal.observer.reach = REACH_ALL;
    exec->live.terminal.observer.presumed = !value_get(line, "reach");
    if (value_get(line, "reach"))
        return read_reach(line, &exec->live.terminal.observer.reach, error);
    exec->first = line;
    return true;
}

static bool start(struct terminal *terminal, struct harness *harness, const struct value *options,
                  struct error *error)
{
    struct exec_terminal *exec = (struct exec_terminal *)terminal;
    stop(terminal);
    struct arena *arena = &exec->first_arena;
    const char *variable = arena_printf(arena, "STK_OPTIONS=%s", options ? value_json(arena, options) : "{}");
    if (!child_start(&exec->child, "the terminal", exec->command, variable, error) || !greet(exec, error)) {
        stop(terminal);
        return false;
    }
    live_begin(&exec->live, harness);
    return true;
}

static bool send_reply(struct exec_terminal *exec, struct bytes reply, struct error *error)
{
    struct value *line = value_add_map(&exec->live.scratch, NULL, NULL);
    value_add_bytes(&exec->live.scratch, line, "reply", reply);
    return child_write(&exec->child, line, error);
}

static bool read_request(struct exec_terminal *exec, const struct value *line, struct event *request,
                         struct error *error)
{
    static const char *const keys[] = {"apdu", "reset", "display", "network", "t", NULL};
    if (value_get(line, "reach"))
        return FAIL(error, "'reach' must come first, and at once");
    if (!value_check_keys(&exec->live.scratch, line, keys, error))
        return false;
    if (value_count(line) != (value_get(line, "t") ? 2 : 1))
        return FAIL(error, "it needs exactly one of 'apdu', 'reset', 'display' and 'network'");
    if (!event_from_value(&exec->live.scratch, line, request, error))
        return false;
    const char *reported = request->kind == EVENT_DISPLAY ? "display" : "network";
    return !request->detail || exec->live.terminal.observer.reach & reach_named(reported) ||
           FAIL(error, "'%s' is not in its 'reach'", reported);
}

static bool serve(struct exec_terminal *exec, const struct value *line, struct error *error)
{
    struct harness *harness = exec->live.harness;
    struct event request;
    if (!read_request(exec, line, &request, error))
        return FAIL_IN(error, "the terminal wrote a bad line");
    if (request.detail) {
        harness->report(harness, request.kind, request.detail);
        return true;
    }
    if (request.kind == EVENT_EXCHANGE && !exec->powered)
        harness->reset(harness);
    exec->powered = true;
    return send_reply(exec,
                      request.kind == EVENT_RESET ? harness->reset(harness)
                                                  : harness->exchange(harness, request.apdu),
                      error);
}

static enum link_status run(struct terminal *terminal, int64_t deadline, struct error *error)
{
    struct exec_terminal *exec = (struct exec_terminal *)terminal;
    if (!live_turn(&exec->live, &deadline))
        return LINK_IDLE;
    struct value *line = exec->first;
    exec->first = NULL;
    const enum link_status status =
        line ? LINK_ACTIVE : child_read(&exec->child, &exec->live.scratch, deadline, &line, error);
    return status != LINK_ACTIVE || serve(exec, line, error) ? status : LINK_LOST;
}

static bool deliver(struct terminal *terminal, enum event_kind kind, const struct value *detail,
                    struct error *error)
{
    struct exec_terminal *exec = (struct exec_terminal *)terminal;
    const char *key = kind == EVENT_USER ? "user" : "network";
    if (!(terminal->observer.reach & reach_named(key)))
        return live_deliver_nothing(terminal, kind, detail, error);
    struct value *line = value_add_map(&exec->live.scratch, NULL, NULL);
    value_add_shared(&exec->live.scratch, line, key, detail);
    return child_write(&exec->child, line, error);
}

static struct terminal *open_terminal(const char *command, struct error *error)
{
    static const struct terminal_ops ops = {
        .start = start, .run = run, .deliver = deliver, .now = live_now, .stop = stop, .close = live_close};
    if (!*command) {
        error_set(error, "exec: needs a command, such as 'exec:stk me'");
        return NULL;
    }
    struct exec_terminal *exec = live_new(sizeof *exec, &ops, REACH_ALL);
    exec->command = arena_strdup(&exec->live.arena, command);
    return &exec->live.terminal;
}

const struct link exec_terminal_link = {"exec:COMMAND", LINK_LIVE, .open_terminal = open_terminal};
