#include "lib/seq/campaign/slot.h"

#include <stddef.h>

#include "lib/base/build.h"
#include "lib/base/clock.h"

/* While the terminal restarts, the command and the operator are looked at this often. */
static const int64_t side_poll = SECONDS(0.01);
/* pcscd powers a new card up within half a second, and a host that is ended hangs up in that time. */
static const int64_t time_to_settle = SECONDS(1);

static struct slot *slot_of(struct harness *contacts)
{
    return (struct slot *)(void *)((char *)contacts - offsetof(struct slot, contacts));
}

static struct harness *served(const struct slot *slot)
{
    return slot->phase == SLOT_SERVING ? slot->run : NULL;
}

static void serve(struct slot *slot)
{
    slot->phase = SLOT_SERVING;
    slot->card = slot->next_card;
}

static void stop_asking(struct slot *slot)
{
    if (slot->asking)
        slot->operator_link->ops->withdraw(slot->operator_link);
    slot->asking = false;
}

/* With a command, an earlier reset is not the start-up: the command would cut that one short. */
static struct bytes reset(struct harness *contacts)
{
    struct slot *slot = slot_of(contacts);
    const bool due =
        slot->phase == SLOT_RESTARTING || (slot->phase == SLOT_WAITING && !slot->restart.command);
    if (slot->run && due && slot->link->fresh_start == FRESH_BY_RESET)
        serve(slot);
    return served(slot) ? slot->run->reset(slot->run) : card_reset(slot->card);
}

static struct bytes exchange(struct harness *contacts, struct bytes apdu)
{
    struct slot *slot = slot_of(contacts);
    if (!served(slot))
        return card_exchange(slot->card, apdu);
    /* Not at the reset, which may be the reader's own. */
    stop_asking(slot);
    return slot->run->exchange(slot->run, apdu);
}

static void report(struct harness *contacts, enum event_kind kind, const struct value *detail)
{
    struct slot *slot = slot_of(contacts);
    if (!slot->answer_with || kind != EVENT_TO_NETWORK) {
        if (served(slot))
            slot->run->report(slot->run, kind, detail);
        return;
    }
    const struct value *reply = slot->answer_with(&slot->scratch, detail);
    if (reply)
        value_add_copy(&slot->scratch, slot->replies, NULL, reply);
}

static size_t pending(struct harness *contacts)
{
    struct slot *slot = slot_of(contacts);
    return served(slot) ? slot->run->pending(slot->run) : 0;
}

static int64_t link_now(const struct slot *slot)
{
    return slot->link->ops->now(slot->link);
}

static int64_t now(const struct terminal *terminal)
{
    const struct slot *slot = (const struct slot *)terminal;
    return (terminal->virtual_time ? link_now(slot) : clock_now()) - slot->origin;
}

static enum link_status let_link_act(struct slot *slot, int64_t deadline, struct error *error)
{
    const int64_t left = deadline == NO_DEADLINE ? NO_DEADLINE : deadline - now(&slot->terminal);
    if (!slot->connected) {
        clock_wait(NULL, 0, clock_after(clock_now(), left));
        return LINK_IDLE;
    }
    const enum link_status status =
        slot->link->ops->run(slot->link, clock_after(link_now(slot), left), error);
    slot->connected = status != LINK_LOST;
    return status;
}

static bool start_link(struct slot *slot, struct error *error)
{
    slot->connected = slot->link->ops->start(slot->link, &slot->contacts, &slot->options, error);
    slot->terminal.observer = slot->link->observer;
    return slot->connected;
}

/* A terminal that stk starts itself is started anew, after the command has done whatever else is needed. */
static bool start_afresh(struct slot *slot, struct error *error)
{
    slot->link->ops->stop(slot->link);
    slot->not_restarted = slot->restart.command && !restart_run(&slot->restart, slot->boot_timeout, error);
    serve(slot);
    return !slot->not_restarted && start_link(slot, error);
}

/* The reader's power-up of a new card must not be taken for the restart. */
static bool insert_card(struct slot *slot, struct error *error)
{
    if (!start_link(slot, error))
        return false;
    const int64_t settled = now(&slot->terminal) + time_to_settle;
    while (slot->restart.command && let_link_act(slot, settled, error) == LINK_ACTIVE)
        continue;
    return slot->connected;
}

static bool start(struct terminal *terminal, struct harness *harness, const struct value *options,
                  struct error *error)
{
    struct slot *slot = (struct slot *)terminal;
    const enum fresh_start way = slot->link->fresh_start;
    bool ok = true;
    arena_reset(&slot->scratch);
    slot->replies = value_add_list(&slot->scratch, NULL, NULL);
    slot->options = *options;
    slot->not_restarted = false;
    slot->run = harness;
    if (slot->next_card) {
        slot->phase = SLOT_WAITING;
        slot->card = slot->card ? slot->card : slot->next_card;
        if (way == FRESH_BY_START)
            ok = start_afresh(slot, error);
        else if (way == FRESH_BY_RESET && !slot->connected)
            ok = insert_card(slot, error);
    }
    slot->origin = terminal->virtual_time ? link_now(slot) : clock_now();
    slot->run = ok ? harness : NULL;
    terminal->starting = slot->link->starting;
    return ok;
}

static void ask_operator(struct slot *slot)
{
    struct arena *arena = &slot->scratch;
    struct value *question = MAP_OF(arena, INT("step", 0), TEXT("kind", "user"), TEXT("from", "user"),
                                    TEXT("to", "terminal"), TEXT("text", "Restarts the terminal"),
                                    VALUE("detail", MAP_OF(arena, TEXT("action", "restart"))));
    value_add_real(arena, question, "timeout", in_seconds(slot->boot_timeout));
    /* An operator who has gone is found out when they are polled. */
    struct error ignored;
    slot->operator_link->ops->ask(slot->operator_link, question, &ignored);
    slot->asking = true;
}

void slot_switch_on(struct terminal *terminal)
{
    struct slot *slot = (struct slot *)terminal;
    if (slot->phase == SLOT_SERVING)
        return;
    slot->phase = SLOT_RESTARTING;
    slot->restarted_at = 0;
    if (slot->restart.command)
        restart_begin(&slot->restart);
    else if (slot->operator_link && slot->connected)
        ask_operator(slot);
}

/* Whatever the answer, only the terminal itself shows that it has restarted. */
static bool hear_operator(struct slot *slot, struct error *error)
{
    const struct value *answer = NULL;
    if (slot->asking && !slot->operator_link->ops->poll(slot->operator_link, &slot->scratch, &answer, error))
        return false;
    slot->asking &= !answer;
    if (value_get_true(answer, "ok"))
        slot->restarted_at = clock_now();
    return true;
}

/* A host that has hung up is waited for. One that stays through its restart gets the next card. */
static enum link_status await_host(struct slot *slot, enum restart_state state, struct error *error)
{
    if (state == RESTART_DONE && !slot->restarted_at)
        slot->restarted_at = clock_now();
    const bool may_hang_up = slot->asking || state == RESTART_RUNNING ||
                             (slot->restarted_at && clock_now() < slot->restarted_at + time_to_settle);
    if (slot->connected && may_hang_up)
        return LINK_IDLE;
    stop_asking(slot);
    serve(slot);
    slot->link->patience = slot->boot_timeout;
    slot->not_restarted = !start_link(slot, error);
    return slot->not_restarted ? LINK_LOST : LINK_ACTIVE;
}

static enum link_status await_restart(struct slot *slot, int64_t deadline, struct error *error)
{
    const bool host = slot->link->fresh_start == FRESH_BY_HOST;
    const int64_t soon = now(&slot->terminal) + side_poll;
    const enum link_status status = let_link_act(slot, soon < deadline ? soon : deadline, error);
    if ((status == LINK_LOST && !host) || !hear_operator(slot, error))
        return LINK_LOST;
    if (slot->phase != SLOT_RESTARTING)
        return status == LINK_LOST ? LINK_ACTIVE : status;
    const enum restart_state state = restart_poll(&slot->restart, error);
    slot->not_restarted = state == RESTART_FAILED;
    return slot->not_restarted ? LINK_LOST : host ? await_host(slot, state, error) : status;
}

static enum link_status run(struct terminal *terminal, int64_t deadline, struct error *error)
{
    struct slot *slot = (struct slot *)terminal;
    struct error ignored;
    VALUE_EACH (reply, slot->replies)
        slot->link->ops->deliver(slot->link, EVENT_FROM_NETWORK, reply, &ignored);
    if (slot->replies->first)
        slot->replies = value_add_list(&slot->scratch, NULL, NULL);
    const enum link_status status = slot->phase == SLOT_SERVING && !slot->asking
                                        ? let_link_act(slot, deadline, error)
                                        : await_restart(slot, deadline, error);
    terminal->starting = slot->asking ? slot->operator_link->unhurried : served(slot) && slot->link->starting;
    return status;
}

static bool deliver(struct terminal *terminal, enum event_kind kind, const struct value *detail,
                    struct error *error)
{
    struct terminal *link = ((struct slot *)terminal)->link;
    return link->ops->deliver(link, kind, detail, error);
}

static void stop(struct terminal *terminal)
{
    struct slot *slot = (struct slot *)terminal;
    stop_asking(slot);
    slot->run = NULL;
    slot->options = (struct value){.type = VALUE_MAP};
    card_propose(slot->card, (struct bytes){0});
}

static void close_slot(struct terminal *terminal)
{
    struct slot *slot = (struct slot *)terminal;
    slot->link->ops->stop(slot->link);
    restart_end(&slot->restart);
    arena_free(&slot->scratch);
}

void slot_open(struct slot *slot, struct terminal *link, const char *command,
               struct operator_link *operator_link, int64_t boot_timeout)
{
    static const struct terminal_ops ops = {start, run, deliver, now, stop, close_slot};
    *slot = (struct slot){
        .terminal = {&ops, link->observer, link->virtual_time},
        .contacts = {reset, exchange, report, pending},
        .link = link,
        .restart = {command},
        .operator_link = operator_link,
        .boot_timeout = boot_timeout,
    };
}
