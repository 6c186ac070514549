#include "lib/network/signalling/user_plane.h"

#include "lib/base/build.h"
#include "lib/base/words.h"

enum {
    GTP_USER_DATA = 255, /* TS 29.281 table 6.1-1 */
    SIP_FIRST_FINAL = 200,
    SIP_UNAUTHORISED = 401,
    SIP_BUSY_HERE = 486,
};

static int64_t hash_of(struct arena *scratch, const struct node *node)
{
    return memo_hash(node_bytes(scratch, node));
}

#define IS_EITHER(node, first, second) (node_is(node, first) || node_is(node, second))

/* A tunnel's end is where packets go to: the core names the end for the uplink, and the radio the other. */
void user_plane_learn(struct subscribers *subscribers, struct arena *scratch, const struct parcel *parcel,
                      struct subscriber *subscriber)
{
    const bool by_radio = nodes_find(parcel->nodes, "s1ap.successfulOutcome_element") ||
                          nodes_find(parcel->nodes, "ngap.successfulOutcome_element");
    const struct node *ends[2] = {NULL, NULL};
    NODES_EACH (node, parcel->nodes) {
        if (parcel->way != WAY_UP &&
            (IS_EITHER(node, "nas_eps.esm.pdn_ipv4", "nas_5gs.sm.pdu_addr_inf_ipv4") ||
             node_is(node, "gsm_a.gm.sm.ip4_address"))) {
            memo_put(subscribers->memo, KEY("address", hash_of(scratch, node)), subscriber->number);
            subscriber->has_address = true;
        } else if (IS_EITHER(node, "s1ap.transportLayerAddressIPv4", "ngap.TransportLayerAddressIPv4")) {
            ends[0] = node;
        } else if (IS_EITHER(node, "s1ap.transportLayerAddressIPv6", "ngap.TransportLayerAddressIPv6")) {
            ends[1] = node;
        } else if (IS_EITHER(node, "s1ap.gTP_TEID", "ngap.gTP_TEID")) {
            for (size_t i = 0; i < COUNT_OF(ends); i++)
                if (ends[i])
                    memo_put(subscribers->memo,
                             KEY("tunnel", hash_of(scratch, ends[i]), hash_of(scratch, node),
                                 by_radio ? WAY_DOWN : WAY_UP),
                             subscriber->number);
        }
    }
}

/* Of the first IP header. */
static const struct node *address_in(struct nodes nodes, bool source)
{
    NODES_EACH (node, nodes)
        if (source ? IS_EITHER(node, "ip.src", "ipv6.src") : IS_EITHER(node, "ip.dst", "ipv6.dst"))
            return node;
    return NULL;
}

static bool find_owner(struct subscribers *subscribers, int64_t up, int64_t down, struct parcel *parcel,
                       struct traffic *traffic)
{
    struct subscriber *sender = subscriber_at(subscribers, up), *receiver = subscriber_at(subscribers, down);
    if (!sender == !receiver && (traffic->tunnelled || !sender))
        return false;
    traffic->subscriber = sender ? sender : receiver;
    parcel->way = sender ? WAY_UP : WAY_DOWN;
    return true;
}

/* tshark knows no protocol in it, and so puts its bytes under this name. */
static bool is_plain_data(const struct traffic *traffic)
{
    return nodes_find(traffic->nodes, "fake-field-wrapper") != NULL;
}

/* Without signalling, the terminal is the one that speaks first, in words that a terminal would use. */
static enum way guess_way(struct memo *memo, const struct traffic *traffic, int64_t source,
                          int64_t destination, const char *method)
{
    if (memo_get(memo, KEY("terminal", source)))
        return WAY_UP;
    if (memo_get(memo, KEY("terminal", destination)))
        return WAY_DOWN;
    if (!traffic->tunnelled && !is_plain_data(traffic) && !method)
        return WAY_EITHER;
    memo_put(memo, KEY("terminal", source), true);
    return WAY_UP;
}

static const char *method_of(struct arena *arena, struct nodes nodes)
{
    const char *http = node_text(arena, nodes_find(nodes, "http.request.method"));
    return text_is(http, "GET") ? http : node_text(arena, nodes_find(nodes, "sip.Method"));
}

bool user_plane_place(struct subscribers *subscribers, struct arena *scratch, struct parcel *parcel,
                      struct traffic *traffic)
{
    const struct node *gtp = nodes_find(parcel->nodes, "gtp");
    *traffic = (struct traffic){
        NULL, gtp != NULL, {gtp ? node_tree(gtp).end : parcel->nodes.first, parcel->nodes.end}};
    if (gtp && nodes_number(node_tree(gtp), "gtp.message") != GTP_USER_DATA)
        return false;
    const int64_t source = hash_of(scratch, address_in(traffic->nodes, true)),
                  destination = hash_of(scratch, address_in(traffic->nodes, false)),
                  end = hash_of(scratch, address_in(parcel->nodes, false)),
                  tunnel = hash_of(scratch, nodes_find(node_tree(gtp), "gtp.teid"));
    parcel->leg = KEY("ip", hash_of(scratch, address_in(parcel->nodes, true)), end);
    if ((gtp && find_owner(subscribers, KEY("tunnel", end, tunnel, WAY_UP),
                           KEY("tunnel", end, tunnel, WAY_DOWN), parcel, traffic)) ||
        find_owner(subscribers, KEY("address", source), KEY("address", destination), parcel, traffic))
        return true;
    const char *shown = node_text(scratch, address_in(traffic->nodes, true)),
               *method = method_of(scratch, traffic->nodes);
    /* The functions of a core talk HTTP to one another on loopback. */
    if (shown && text_starts(shown, "127.") && !nodes_find(traffic->nodes, "sip"))
        return false;
    parcel->way = guess_way(subscribers->memo, traffic, source, destination, method);
    return parcel->way != WAY_EITHER;
}

static const struct message_row *sip_row(struct arena *arena, struct nodes nodes, enum way way)
{
    static const struct {
        const char *method;
        enum user_plane_row row;
    } requests[] = {{"REGISTER", USER_SIP_REGISTER},
                    {"SUBSCRIBE", USER_SIP_SUBSCRIBE},
                    {"NOTIFY", USER_SIP_NOTIFY},
                    {"INVITE", USER_INVITE},
                    {"INVITE", USER_SIP_INVITE}};
    const char *method = node_text(arena, nodes_find(nodes, "sip.CSeq.method"));
    const int64_t status = nodes_number(nodes, "sip.Status-Code");
    method = status < 0 ? method_of(arena, nodes) : method;
    for (size_t i = 0; i < COUNT_OF(requests) && status < 0; i++)
        if (text_is(method, requests[i].method) && user_plane_rows[requests[i].row].way == way)
            return &user_plane_rows[requests[i].row];
    if (way == WAY_DOWN && status == SIP_BUSY_HERE)
        return &user_plane_rows[USER_BUSY_HERE];
    /* Every registration is challenged first. */
    const bool concludes = status >= SIP_FIRST_FINAL && status != SIP_UNAUTHORISED;
    return way == WAY_DOWN && concludes && text_is(method, "REGISTER") ? &user_plane_rows[USER_SIP_RESPONSE]
                                                                       : NULL;
}

static bool read_data(const struct traffic *traffic, struct reading *reading)
{
    struct arena *arena = reading->arena;
    const bool up = reading->way == WAY_UP;
    const struct node *tcp = nodes_find(traffic->nodes, "tcp.payload"),
                      *payload = tcp ? tcp : nodes_find(traffic->nodes, "udp.payload");
    if (!payload || nodes_find(traffic->nodes, "icmp") || nodes_find(traffic->nodes, "icmpv6") ||
        (!traffic->subscriber && !traffic->tunnelled && !is_plain_data(traffic)))
        return false;
    const char *protocol = tcp ? "tcp" : "udp",
               *port = arena_printf(arena, "%s.%sport", protocol, up ? "dst" : "src");
    message_read(&user_plane_rows[USER_DATA], reading);
    reading->detail =
        MAP_OF(arena, ALL_OF(reading->detail), TEXT("protocol", protocol),
               TEXT("address", node_text(arena, address_in(traffic->nodes, !up))),
               INT("port", nodes_number(traffic->nodes, port)), DATA("data", node_bytes(arena, payload)));
    return true;
}

bool user_plane_read(const struct traffic *traffic, struct reading *reading)
{
    const struct node *sip = nodes_find(traffic->nodes, "sip"), *http = nodes_find(traffic->nodes, "http");
    if (nodes_find(traffic->nodes, "tcp.analysis.retransmission") ||
        nodes_find(traffic->nodes, "tcp.analysis.keep_alive"))
        return false;
    const bool gets = reading->way == WAY_UP && text_is(method_of(reading->arena, node_tree(http)), "GET");
    if (!sip && !gets)
        return read_data(traffic, reading);
    const struct message_row *row =
        sip ? sip_row(reading->arena, node_tree(sip), reading->way) : &user_plane_rows[USER_HTTP_GET];
    reading->message = sip ? sip : http;
    if (row)
        message_read(row, reading);
    return row != NULL;
}
