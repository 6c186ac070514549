/* `stk me` as the child of the exec link (doc/terminals.md). */
#include "cmd/me/handset.h"
#include "lib/base/build.h"
#include "lib/base/clock.h"

/* The reply in the next line, if it is one. */
static const struct value *take_line(struct handset *handset)
{
    struct error error;
    const struct value *line = handset_parse(handset, handset_read(handset));
    if (line && !value_get(line, "reply") && !handset_take_event(handset, line, &error))
        handset_complain(handset, error.message);
    return value_get(line, "reply");
}

static struct bytes request(struct handset *handset, struct member member)
{
    struct bytes reply = {0};
    struct error error;
    const struct value *value = NULL;
    arena_reset(&handset->exchange_arena);
    if (!handset->ended)
        handset_write(handset, MAP_OF(&handset->exchange_arena, member));
    while (!handset->ended && !value)
        value = take_line(handset);
    if (value && !value_bytes(&handset->exchange_arena, value, &reply, &error)) {
        handset_complain(handset, error.message);
        handset->ended = true;
    }
    return handset->ended ? bytes_copy(&handset->exchange_arena, BYTES(0x6F, 0x00)) : reply;
}

static struct bytes reset(struct harness *harness)
{
    return request((struct handset *)harness, BOOL("reset", true));
}

static struct bytes exchange(struct harness *harness, struct bytes apdu)
{
    return request((struct handset *)harness, DATA("apdu", apdu));
}

static void observe(struct handset *handset, enum event_kind kind, const struct value *detail)
{
    if (!handset->ended)
        handset_write(handset, MAP_OF(&handset->line_arena,
                                      VALUE(kind == EVENT_DISPLAY ? "display" : "network", detail)));
}

void handset_serve_link(struct handset *handset)
{
    handset->observe = observe;
    writer_puts(&handset->cli->out, "{\"reach\":[\"display\",\"user\",\"network\"]}\n");
    writer_flush(&handset->cli->out);
    handset_start(handset);
    handset->harness.reset = reset;
    handset->harness.exchange = exchange;
    while (!handset->ended) {
        if (lines_ready(&handset->input)) {
            if (take_line(handset))
                handset_complain(handset, "a reply came that nothing asked for");
        } else if (!handset_act(handset)) {
            handset_wait(handset, NO_DEADLINE, true);
        }
    }
}
