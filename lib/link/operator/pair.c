/* Two operators as one: each question goes to the one whose business it is. */
#include "lib/base/words.h"
#include "lib/link/operator/operator.h"

struct pair {
    struct operator_link link;
    struct operator_link *screen, *network;
    struct operator_link *asked; /* NULL if the open question has nobody. */
};

static bool start(struct operator_link *link, const struct value *sequence, struct error *error)
{
    const struct pair *pair = (struct pair *)link;
    return (!pair->screen || pair->screen->ops->start(pair->screen, sequence, error)) &&
           pair->network->ops->start(pair->network, sequence, error);
}

static bool ask(struct operator_link *link, const struct value *question, struct error *error)
{
    struct pair *pair = (struct pair *)link;
    const bool about_network = text_is(value_get_text(question, "from"), "network") ||
                               text_is(value_get_text(question, "to"), "network");
    pair->asked = about_network ? pair->network : pair->screen;
    link->unhurried = pair->asked && pair->asked->unhurried;
    return !pair->asked || pair->asked->ops->ask(pair->asked, question, error);
}

static bool poll_answer(struct operator_link *link, struct arena *arena, const struct value **answer,
                        struct error *error)
{
    const struct pair *pair = (struct pair *)link;
    if (pair->asked)
        return pair->asked->ops->poll(pair->asked, arena, answer, error);
    struct value *cannot_tell = value_add_map(arena, NULL, NULL);
    value_add_text(arena, cannot_tell, "by", "nobody");
    *answer = cannot_tell;
    return true;
}

static void withdraw(struct operator_link *link)
{
    const struct pair *pair = (struct pair *)link;
    if (pair->asked)
        pair->asked->ops->withdraw(pair->asked);
}

static void stop(struct operator_link *link)
{
    const struct pair *pair = (struct pair *)link;
    if (pair->screen)
        pair->screen->ops->stop(pair->screen);
    pair->network->ops->stop(pair->network);
}

static void close_both(struct operator_link *link)
{
    const struct pair *pair = (struct pair *)link;
    if (pair->screen)
        pair->screen->ops->close(pair->screen);
    pair->network->ops->close(pair->network);
}

struct operator_link *operator_pair(struct arena *arena, struct operator_link *screen,
                                    struct operator_link *network)
{
    static const struct operator_ops ops = {start, ask, poll_answer, withdraw, stop, close_both};
    struct pair *pair = ARENA_NEW(arena, struct pair);
    *pair = (struct pair){{&ops}, screen, network};
    return &pair->link;
}
