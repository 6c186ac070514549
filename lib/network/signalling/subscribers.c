#include "lib/network/signalling/subscribers.h"

#include "lib/base/words.h"
#include "lib/coding/apdu.h"
#include "lib/coding/codecs.h"
#include "lib/network/mapping/elements.h"

enum {
    EF_IMSI_SIZE = 9, /* TS 31.102 clause 4.2.2 */
    MOST_LISTED = 12,
};

static size_t count_of(const struct subscribers *subscribers)
{
    return subscribers->list.len / sizeof(struct subscriber *);
}

static struct subscriber *numbered(const struct subscribers *subscribers, int64_t number)
{
    const bool exists = number > 0 && (size_t)number <= count_of(subscribers);
    return exists ? ((struct subscriber **)(void *)subscribers->list.data)[number - 1] : NULL;
}

static struct subscriber *add(struct subscribers *subscribers)
{
    struct subscriber *subscriber = ARENA_NEW(subscribers->arena, struct subscriber);
    subscribers->list.arena = subscribers->arena;
    buf_add(&subscribers->list, (struct bytes){(const uint8_t *)&subscriber, sizeof subscriber});
    subscriber->number = (int64_t)count_of(subscribers);
    return subscriber;
}

struct subscriber *subscriber_now(struct subscriber *subscriber)
{
    while (subscriber && subscriber->same_as)
        subscriber = subscriber->same_as;
    return subscriber;
}

struct subscriber *subscriber_at(struct subscribers *subscribers, int64_t key)
{
    return subscriber_now(numbered(subscribers, memo_get(subscribers->memo, key)));
}

static int64_t imsi_key(const char *kind, const char *imsi)
{
    return KEY(kind, memo_hash(bytes_of_text(imsi)));
}

static struct subscriber *with_imsi(struct subscribers *subscribers, const char *imsi)
{
    struct subscriber *known = subscriber_at(subscribers, imsi_key("imsi", imsi));
    /* The memo may have forgotten it. */
    for (int64_t number = 1; !known && numbered(subscribers, number); number++)
        known = text_is(numbered(subscribers, number)->imsi, imsi) ? numbered(subscribers, number) : NULL;
    return known;
}

/* `supposed` is who the connection was taken for. If that has another IMSI, its temporary identity was stale.
 */
static struct subscriber *identify(struct subscribers *subscribers, struct subscriber *supposed,
                                   const char *imsi)
{
    struct subscriber *named = with_imsi(subscribers, imsi),
                      *unnamed = supposed && !supposed->imsi ? supposed : NULL;
    if (!named) {
        named = unnamed ? unnamed : add(subscribers);
        named->imsi = arena_strdup(subscribers->arena, imsi);
    } else if (unnamed) {
        unnamed->same_as = named;
        subscribers->active -= unnamed->messages && named->messages;
        named->messages += unnamed->messages;
        named->concealed |= unnamed->concealed;
        unnamed->messages = 0;
    }
    memo_put(subscribers->memo, imsi_key("imsi", imsi), named->number);
    return named;
}

/* 0 for any other field. After the radio's own fields, tshark's general one has the wrong bytes. */
static int64_t tmsi_in(const struct node *node)
{
    const bool own = node_is(node, "s1ap.m_TMSI") || node_is(node, "ngap.fiveG_TMSI");
    const bool general = node_is(node, "3gpp.tmsi") && !node_is(node - 1, "s1ap.m_TMSI") &&
                         !node_is(node - 1, "ngap.fiveG_TMSI");
    const int64_t tmsi = own || general ? node_number(node) : 0;
    return tmsi > 0 && tmsi < UINT32_MAX ? tmsi : 0;
}

struct subscriber *subscribers_follow(struct subscribers *subscribers, struct arena *scratch,
                                      const struct parcel *parcel, bool needed)
{
    const int64_t key = KEY("subscriber", parcel->connection);
    struct subscriber *subscriber = subscriber_at(subscribers, key);
    const char *imsi = node_text(scratch, nodes_find(parcel->nodes, "e212.imsi"));
    imsi = imsi ? imsi : element_suci_imsi(scratch, parcel->nodes);
    if (imsi)
        subscriber = identify(subscribers, subscriber, imsi);
    NODES_EACH (node, parcel->nodes) {
        const int64_t tmsi = tmsi_in(node);
        if (!tmsi)
            continue;
        subscriber = subscriber ? subscriber : subscriber_at(subscribers, KEY("tmsi", tmsi));
        subscriber = subscriber ? subscriber : add(subscribers);
        subscriber->tmsi = subscriber->tmsi ? subscriber->tmsi : tmsi;
        memo_put(subscribers->memo, KEY("tmsi", tmsi), subscriber->number);
    }
    subscriber = subscriber || !needed ? subscriber : add(subscribers);
    if (!subscriber)
        return NULL;
    const char *nai = node_text(scratch, nodes_find(parcel->nodes, "nas_5gs.mm.suci.nai"));
    subscriber->concealed |= nodes_number(parcel->nodes, "nas_5gs.mm.suci.scheme_id") > 0 ||
                             (nai && strstr(nai, ".schid") && !strstr(nai, ".schid0."));
    memo_put(subscribers->memo, key, subscriber->number);
    return subscriber;
}

void subscribers_count_message(struct subscribers *subscribers, struct subscriber *subscriber)
{
    subscribers->active += subscriber->messages++ == 0;
}

/* Other files have that size too, but only one that holds a subscriber's IMSI will ever be looked up. */
void subscribers_note_card(struct subscribers *subscribers, const struct event *exchange)
{
    const struct bytes contents = reply_data(exchange->reply);
    if (exchange->kind != EVENT_EXCHANGE || exchange->apdu.len < 2 ||
        exchange->apdu.data[1] != INS_READ_BINARY || contents.len != EF_IMSI_SIZE)
        return;
    struct arena arena = {0};
    struct reading reading = {.arena = &arena};
    const struct field *fields = FIELDS({"imsi", FIELD_HOOK, .prefix = PREFIX_BYTE, .codec = &imsi_codec});
    const char *imsi = value_get_text(element_decode(&reading, fields, contents), "imsi");
    if (imsi)
        memo_put(subscribers->memo, imsi_key("card", imsi), true);
    arena_free(&arena);
}

const char *subscriber_name(struct arena *arena, const struct subscriber *subscriber)
{
    if (subscriber->imsi)
        return subscriber->imsi;
    return subscriber->tmsi ? arena_printf(arena, "tmsi:%08X", (uint32_t)subscriber->tmsi)
                            : arena_printf(arena, "unnamed:%d", (int)subscriber->number);
}

static bool is_wanted(struct subscribers *subscribers, struct arena *arena,
                      const struct subscriber *subscriber, const char *names)
{
    const bool alone = subscribers->active == 1;
    if (names)
        return (alone && !subscriber->imsi) ||
               strcasestr(arena_printf(arena, ",%s,", names),
                          arena_printf(arena, ",%s,", subscriber_name(arena, subscriber)));
    return alone || subscriber->answers_card ||
           (subscriber->imsi && memo_get(subscribers->memo, imsi_key("card", subscriber->imsi)));
}

bool subscribers_choose(struct subscribers *subscribers, const char *names, struct error *error)
{
    struct arena arena = {0};
    struct buf list = {.arena = &arena};
    size_t listed = 0;
    struct subscriber *subscriber;
    for (int64_t number = 1; (subscriber = numbered(subscribers, number)); number++) {
        subscriber->chosen = subscriber->messages && is_wanted(subscribers, &arena, subscriber, names);
        if (subscriber->messages && listed++ < MOST_LISTED)
            buf_printf(&list, "%s%s (%zu message%s)", list.len ? ", " : "",
                       subscriber_name(&arena, subscriber), subscriber->messages,
                       plural(subscriber->messages));
    }
    if (listed > MOST_LISTED)
        buf_printf(&list, " and %zu more", listed - MOST_LISTED);
    const bool found = !listed || subscribers_next_chosen(subscribers, NULL);
    if (!found && names)
        error_set(error, "it has no subscriber %s, only %s", names, buf_text(&list));
    else if (!found)
        error_set(error, "it has %zu subscribers; choose one with --imsi: %s", listed, buf_text(&list));
    arena_free(&arena);
    return found;
}

struct subscriber *subscribers_next_chosen(const struct subscribers *subscribers,
                                           const struct subscriber *previous)
{
    struct subscriber *subscriber;
    for (int64_t number = previous ? previous->number + 1 : 1; (subscriber = numbered(subscribers, number));
         number++)
        if (subscriber->chosen)
            break;
    return subscriber;
}
