#include "lib/network/signalling/signalling.h"

#include "lib/base/build.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/network/signalling/user_plane.h"

/* The security header types of ciphered messages (TS 24.301 clause 9.3.1, TS 24.501 clause 9.3.1). */
enum {
    HEADER_CIPHERED = 2,
    HEADER_CIPHERED_WITH_NEW_CONTEXT = 4,
    HEADER_PARTLY_CIPHERED = 5,
    /* Where the capture lacks the choice of algorithm, this many readable ones show that it is the null one.
     */
    PROOF_OF_CLEAR = 3,
};

/* How long a message may take from one place in the capture to the next. */
static const int64_t time_in_transit = SECONDS(2);

static const char cut_packet[] = "the capture has only the beginning of a packet; take it with -s 0";

/* One parcel, as it is being read. */
struct visit {
    struct signalling *signalling;
    const struct packet *packet;
    struct parcel parcel;
    struct sighting sighting; /* What all its sightings have in common. */
    const char *over;         /* How a short message in it travels. */
};

void signalling_start(struct signalling *signalling)
{
    *signalling = (struct signalling){0};
    signalling->memo = memo_new(&signalling->arena);
    signalling->copies = memo_new(&signalling->arena);
    signalling->subscribers = (struct subscribers){&signalling->arena, signalling->memo};
    signalling->sessions = (struct sessions){signalling->memo, {.arena = &signalling->arena}};
}

void signalling_stop(struct signalling *signalling)
{
    arena_free(&signalling->queue.arena);
    arena_free(&signalling->scratch);
    arena_free(&signalling->arena);
}

void signalling_lose(struct signalling *signalling, int64_t from, int64_t to, size_t packet, const char *why)
{
    const struct sighting loss = {{EVENT_TIME, to}, packet, AUDIENCE_ALL, .lost = why, .lost_from = from};
    queue_add(&signalling->queue, &loss, 0);
}

static void lose(struct visit *visit, int64_t from, const char *why)
{
    struct sighting loss = visit->sighting;
    loss.lost = why;
    loss.lost_from = from;
    if (loss.audience == AUDIENCE_SUBSCRIBER && !loss.subscriber)
        loss.audience = AUDIENCE_ALL;
    queue_add(&visit->signalling->queue, &loss, visit->parcel.connection);
}

static void set_ciphering(struct visit *visit, enum ciphering ciphering)
{
    struct sighting change = visit->sighting;
    if (change.subscriber->ciphering == ciphering)
        return;
    change.ciphering = change.subscriber->ciphering = ciphering;
    queue_add(&visit->signalling->queue, &change, visit->parcel.connection);
}

/* A message is a copy unless it has now passed this place more often than any other. */
static bool is_copy(struct visit *visit, const struct reading *reading)
{
    struct memo *copies = visit->signalling->copies;
    const struct subscriber *subscriber = visit->sighting.subscriber;
    const int64_t now = visit->packet->time,
                  message =
                      KEY("message", memo_hash(bytes_of_text(value_json(reading->arena, reading->detail))),
                          reading->way, subscriber ? subscriber->number : 0);
    if (!memo_get(copies, message) || now - memo_get(copies, KEY("seen", message)) > time_in_transit)
        memo_put(copies, message, (int64_t)visit->packet->number);
    memo_put(copies, KEY("seen", message), now);
    const int64_t anywhere = KEY("anywhere", message, memo_get(copies, message)),
                  here = KEY("here", anywhere, visit->parcel.leg), count = memo_get(copies, here) + 1;
    memo_put(copies, here, count);
    if (count <= memo_get(copies, anywhere))
        return true;
    memo_put(copies, anywhere, count);
    return false;
}

static struct waiting *add_message(struct visit *visit, const struct reading *reading)
{
    if (is_copy(visit, reading))
        return NULL;
    struct sighting sighting = visit->sighting;
    sighting.event.kind = reading->way == WAY_UP ? EVENT_TO_NETWORK : EVENT_FROM_NETWORK;
    sighting.event.detail = reading->detail;
    return queue_add(&visit->signalling->queue, &sighting, visit->parcel.connection);
}

/* Where neither the carrier nor the type says: a transaction's flag is clear in what its originator sends
 * (TS 24.007 clause 11.2.3.1.3), and anything else answers the message before it. */
static enum way deduce_way(struct visit *visit, const struct protocol *protocol, const struct node *type)
{
    struct memo *memo = visit->signalling->memo;
    const struct nodes nodes = node_tree(message_of(type));
    const struct message_row *row = message_row_of(protocol, type, WAY_EITHER);
    const int64_t flag = nodes_number(nodes, "gsm_a.dtap.ti_flag"), connection = visit->parcel.connection,
                  incoming =
                      KEY(protocol->type_field, connection, nodes_number(nodes, "gsm_a.dtap.tio"), WAY_DOWN);
    /* The terminal's SETUP has the called number, and never the calling one. */
    const bool sets_up = row && text_is(row->name, "SETUP");
    if (sets_up || (row && row->effect == EFFECT_OPENS))
        memo_put(memo, incoming,
                 sets_up && (nodes_find(nodes, "gsm_a.dtap.clg_party_bcd_num") ||
                             !nodes_find(nodes, "gsm_a.dtap.cld_party_bcd_num")));
    if (row && row->way != WAY_EITHER && !sets_up)
        return row->way;
    if (flag >= 0)
        return flag == memo_get(memo, incoming) ? WAY_UP : WAY_DOWN;
    const bool answers = row && row->name && text_ends(row->name, "ACCEPT");
    return answers && memo_get(memo, KEY("last way", connection)) == WAY_UP ? WAY_DOWN : WAY_UP;
}

static void apply_effect(struct visit *visit, const struct message_row *row, const struct reading *reading)
{
    struct queue *queue = &visit->signalling->queue;
    const int64_t connection = visit->parcel.connection;
    const struct nodes nodes = node_tree(reading->message);
    if (reading->way == WAY_DOWN && row->effect != EFFECT_ASKS_WHO)
        queue_settle_subscriber(queue, connection);
    /* After a refusal the APN will not come. */
    if (row->effect == EFFECT_NAMES_APN || (reading->way == WAY_DOWN && value_get(reading->detail, "cause")))
        queue_settle_apn(queue, connection,
                         row->effect == EFFECT_NAMES_APN ? value_get_text(reading->detail, "apn") : NULL);
    if (row->effect != EFFECT_SETS_CIPHER)
        return;
    if (nodes_number(nodes, "nas_eps.emm.toc") <= 0 &&
        nodes_number(nodes, "nas_5gs.mm.nas_sec_algo_enc") <= 0)
        set_ciphering(visit, CIPHERING_NULL);
    else
        set_ciphering(visit, visit->parcel.deciphered ? CIPHERING_UNKNOWN : CIPHERING_ON);
    visit->sighting.subscriber->read_in_clear = 0;
}

static bool has_key(const struct message_row *row, const char *key)
{
    for (const struct source *source = row->sources; source && source->key; source++)
        if (text_is(source->key, key))
            return true;
    return false;
}

static void add_signalling(struct visit *visit, const struct message_row *row, struct reading *reading)
{
    if (has_key(row, "over"))
        value_set(reading->arena, reading->detail, TEXT("over", visit->over));
    struct waiting *waiting = add_message(visit, reading);
    if (!waiting)
        return;
    const char *plmn = visit->parcel.cell.plmn;
    struct arena *arena = &visit->signalling->queue.arena;
    if (has_key(row, "plmn") && *plmn)
        value_add_text(arena, waiting->detail, "plmn", arena_strdup(arena, plmn));
    waiting->for_subscriber = row->effect == EFFECT_IDENTIFIES && !value_get(waiting->detail, "imsi");
    waiting->for_apn =
        reading->way == WAY_UP && nodes_number(node_tree(reading->message), "nas_eps.esm.eit") == 1;
}

/* Returns whether the messages inside it count. */
static bool take_message(struct visit *visit, const struct protocol *protocol, const struct node *type,
                         struct nodes around)
{
    struct signalling *signalling = visit->signalling;
    const enum way way = visit->parcel.way ? visit->parcel.way : deduce_way(visit, protocol, type);
    const struct message_row *row = message_row_of(protocol, type, way);
    signalling->sight |=
        protocol->sight | (protocol->sight & (SIGHT_RADIOS ^ SIGHT_GPRS) ? SIGHT_SHORT_MESSAGES : 0);
    if (!row)
        return false;
    if (protocol->radio && !visit->sighting.cell.radio)
        visit->sighting.cell.radio = protocol->radio;
    struct reading reading = {&signalling->scratch, message_of(type), around, way};
    message_read(row, &reading);
    if (reading.unreadable) {
        lose(visit, visit->packet->time, "a message is malformed");
        return false;
    }
    memo_put(signalling->memo, KEY("last way", visit->parcel.connection), way);
    if (visit->sighting.subscriber)
        sessions_follow(&signalling->sessions, visit->sighting.subscriber, &reading,
                        row->effect == EFFECT_OPENS || row->effect == EFFECT_IDENTIFIES);
    if (row->name)
        add_signalling(visit, row, &reading);
    if (visit->sighting.subscriber)
        apply_effect(visit, row, &reading);
    return row->effect == EFFECT_WRAPS;
}

static void take_messages(struct visit *visit, struct nodes nodes)
{
    struct nodes around = nodes;
    for (const struct node *node = nodes.first; node < nodes.end;) {
        const struct protocol *protocol = protocol_of(node);
        const struct nodes message = node_tree(message_of(node));
        if (protocol && protocol->radio)
            visit->over = protocol->sight == SIGHT_EPS ? "sgs" : "nas";
        if (protocol && take_message(visit, protocol, node, node < around.end ? around : message))
            around = message;
        else if (protocol)
            node = message.end - 1;
        node++;
    }
}

static const struct node *first_type(struct nodes nodes)
{
    NODES_EACH (node, nodes)
        if (protocol_of(node))
            return node;
    return NULL;
}

static bool is_protected(struct nodes nodes)
{
    int64_t header = nodes_number(nodes, "nas_eps.security_header_type");
    header = header < 0 ? nodes_number(nodes, "nas_5gs.security_header_type") : header;
    return header == HEADER_CIPHERED || header == HEADER_CIPHERED_WITH_NEW_CONTEXT ||
           header == HEADER_PARTLY_CIPHERED;
}

/* tshark reads every protected message as if it were in clear, and noise may then look like one. */
static bool is_ciphered(const struct visit *visit, const struct node *type, bool malformed)
{
    const struct nodes nodes = visit->parcel.nodes;
    const enum ciphering known = visit->sighting.subscriber->ciphering;
    if (nodes_number(nodes, "llcgprs.e") == 1 && !type)
        return nodes_number(nodes, "llcgprs.sapi") == 1;
    if (!is_protected(nodes) || known != CIPHERING_UNKNOWN ||
        visit->sighting.subscriber->read_in_clear >= PROOF_OF_CLEAR)
        return is_protected(nodes) && known == CIPHERING_ON;
    return !type || (malformed && !visit->packet->cut) || nodes_find(nodes, "nas_eps.unknown_msg_type") ||
           nodes_find(nodes, "nas_5gs.mm.unknown_msg_type") ||
           nodes_find(nodes, "nas_5gs.sm.unknown_msg_type");
}

static void take_signalling(struct visit *visit)
{
    struct signalling *signalling = visit->signalling;
    const struct parcel *parcel = &visit->parcel;
    const struct nodes nodes = parcel->nodes;
    const struct node *type = first_type(nodes);
    const bool has_layer_3 = nodes_find(nodes, "gsm_a.dtap") || nodes_find(nodes, "nas-eps") ||
                             nodes_find(nodes, "nas-5gs") || nodes_number(nodes, "llcgprs.e") == 1,
               malformed = nodes_find(nodes, "_ws.malformed") != NULL;
    signalling->sight |= parcel->sight;
    if (type && protocol_of(type)->sight == SIGHT_BROADCAST) {
        visit->sighting.audience = AUDIENCE_ALL;
        visit->parcel.way = WAY_DOWN;
        take_messages(visit, nodes);
        return;
    }
    if (!parcel->connection || parcel->echo)
        return;
    const struct subscriber *known =
        subscriber_at(&signalling->subscribers, KEY("subscriber", parcel->connection));
    const bool hidden = known && known->ciphering == CIPHERING_ON && is_protected(nodes);
    struct parcel trusted = *parcel;
    trusted.nodes = hidden ? (struct nodes){0} : nodes;
    struct subscriber *subscriber =
        subscribers_follow(&signalling->subscribers, &signalling->scratch, &trusted, has_layer_3 || type);
    visit->sighting.subscriber = subscriber;
    if (parcel->lost)
        lose(visit, parcel->lost_from, parcel->lost);
    if (!subscriber)
        return;
    queue_assign(&signalling->queue, parcel->connection, subscriber);
    user_plane_learn(&signalling->subscribers, &signalling->scratch, parcel, subscriber);
    if (is_ciphered(visit, type, malformed))
        set_ciphering(visit, CIPHERING_ON);
    else if (has_layer_3 && (!type || malformed) && nodes_number(nodes, "llcgprs.sapi") <= 1)
        lose(visit, visit->packet->time, "tshark could not read a message");
    else
        take_messages(visit, nodes);
    subscriber->read_in_clear += is_protected(nodes) && subscriber->ciphering == CIPHERING_UNKNOWN;
}

/* tshark marks the segment after the gap, and takes the missing one, if it comes later, for a repetition. */
static void check_segment(struct visit *visit, struct nodes nodes)
{
    const int64_t stream = visit->parcel.way == WAY_UP ? nodes_number(nodes, "tcp.stream") : -1;
    if (stream < 0)
        return;
    struct memo *memo = visit->signalling->memo;
    const int64_t key = KEY("last segment", stream), before = memo_get(memo, key), now = visit->packet->time;
    memo_put(memo, key, now);
    if (nodes_find(nodes, "tcp.analysis.lost_segment"))
        lose(visit, before ? before : now, "a TCP segment of the terminal's is missing from the capture");
}

static void take_traffic(struct visit *visit)
{
    struct signalling *signalling = visit->signalling;
    struct traffic traffic;
    if (!user_plane_place(&signalling->subscribers, &signalling->scratch, &visit->parcel, &traffic))
        return;
    const struct node *sip = nodes_find(traffic.nodes, "sip");
    struct subscriber *subscriber = visit->sighting.subscriber = traffic.subscriber;
    if (subscriber) {
        subscriber->has_traffic = true;
        subscriber->has_sip |= sip != NULL;
    } else {
        visit->sighting.audience = traffic.tunnelled ? AUDIENCE_TUNNEL : AUDIENCE_ANY_HOST;
        *(traffic.tunnelled ? &signalling->has_tunnels : &signalling->has_hosts) = true;
    }
    struct reading reading = {.arena = &signalling->scratch, .way = visit->parcel.way};
    visit->over = "ims";
    check_segment(visit, traffic.nodes);
    if (visit->packet->cut)
        lose(visit, visit->packet->time, cut_packet);
    else if (nodes_number(node_tree(sip), "sip.resend") == 1)
        return;
    else if (user_plane_read(&traffic, &reading))
        add_message(visit, &reading);
    else
        take_messages(visit, node_tree(sip));
}

void signalling_take(struct signalling *signalling, const struct packet *packet)
{
    arena_reset(&signalling->scratch);
    int64_t since;
    if (carrier_skips(signalling->memo, packet, &since))
        signalling_lose(signalling, since, packet->time, packet->number,
                        "packets are missing from the capture");
    if (packet->cut && (nodes_find(packet->nodes, "sctp") || nodes_find(packet->nodes, "gsmtap") ||
                        nodes_find(packet->nodes, "exported_pdu"))) {
        signalling_lose(signalling, packet->time, packet->time, packet->number, cut_packet);
        return;
    }
    struct unpacker unpacker = {&signalling->scratch, signalling->memo, packet, packet->nodes};
    for (struct parcel parcel; carrier_next(&unpacker, &parcel);) {
        struct visit visit = {
            signalling, packet, parcel, {{EVENT_TIME, packet->time}, packet->number, .cell = parcel.cell}};
        if (parcel.user_plane)
            take_traffic(&visit);
        else
            take_signalling(&visit);
    }
}

const struct sighting *signalling_next(struct signalling *signalling, int64_t now)
{
    struct sighting *sighting = queue_take(&signalling->queue, now);
    if (sighting && sighting->subscriber && sighting->ciphering != CIPHERING_NULL)
        subscribers_count_message(&signalling->subscribers, subscriber_now(sighting->subscriber));
    return sighting;
}

bool signalling_concerns(const struct signalling *signalling, enum audience audience)
{
    const struct subscriber *chosen = subscribers_next_chosen(&signalling->subscribers, NULL);
    return audience == AUDIENCE_ALL || (signalling->subscribers.active <= 1 &&
                                        (audience == AUDIENCE_TUNNEL || !chosen || !chosen->has_address));
}

uint32_t signalling_sight(const struct signalling *signalling)
{
    uint32_t sight = signalling->sight | SIGHT_IDENTITY;
    if ((signalling->has_tunnels && signalling_concerns(signalling, AUDIENCE_TUNNEL)) ||
        (signalling->has_hosts && signalling_concerns(signalling, AUDIENCE_ANY_HOST)))
        sight |= SIGHT_USER_PLANE;
    for (const struct subscriber *chosen = NULL;
         (chosen = subscribers_next_chosen(&signalling->subscribers, chosen));) {
        sight |= chosen->has_traffic ? SIGHT_USER_PLANE : 0;
        sight &= chosen->concealed ? ~(uint32_t)SIGHT_IDENTITY : sight;
        /* Its short messages may go over IMS, where we do not see them. */
        sight &= chosen->has_ims && !chosen->has_sip ? ~(uint32_t)SIGHT_SHORT_MESSAGES : sight;
    }
    return sight;
}
