#include "lib/network/signalling/carrier.h"

#include "lib/network/mapping/elements.h"

enum {
    /* Q.713 table 1 */
    SCCP_CONNECTION_REQUEST = 1,
    SCCP_CONNECTION_CONFIRM = 2,
    /* TS 44.018 table 10.4.1 */
    RR_ASSIGNMENT_COMPLETE = 0x29,
    RR_HANDOVER_COMMAND = 0x2B,
    RR_HANDOVER_COMPLETE = 0x2C,
    RR_ASSIGNMENT_COMMAND = 0x2E,
    /* TS 44.006 clause 3.8: the control field without its poll bit */
    LAPDM_POLL = 0x10,
    LAPDM_SABM = 0x2F,
    LAPDM_UA = 0x63,
    LAPDM_MODULUS = 8,
    GSMTAP_ASSOCIATED_CHANNEL = 0x80,
    /* TS 48.018 table 11.3.26 */
    BSSGP_DL_UNITDATA = 0,
    BSSGP_UL_UNITDATA = 1,
    TLLI_FROM_P_TMSI = 0x3FFFFFFF, /* TS 23.003 clause 2.6 */
    /* A sequence number further on than this is of another association. */
    LONGEST_SKIP = 1 << 20,
};

/* S1AP (TS 36.413) and NGAP (TS 38.413) differ in their names and numbers alone. */
struct application_protocol {
    const char *radio;
    uint32_t sight;
    const char *procedure, *ran_identity, *core_identity, *tai, *plmn, *area, *cell;
    int64_t initial_message, uplink_transport, non_delivery, reroute, context_release; /* Procedure codes. */
};

static const struct application_protocol s1ap = {
    .radio = "e_utran",
    .sight = SIGHT_EPS,
    .procedure = "s1ap.procedureCode",
    .ran_identity = "s1ap.ENB_UE_S1AP_ID",
    .core_identity = "s1ap.MME_UE_S1AP_ID",
    .tai = "s1ap.TAI_element",
    .plmn = "s1ap.pLMNidentity",
    .area = "s1ap.tAC",
    .cell = "s1ap.CellIdentity",
    .initial_message = 12,
    .uplink_transport = 13,
    .non_delivery = 16,
    .reroute = 52,
    .context_release = 23,
};

static const struct application_protocol ngap = {
    .radio = "ng_ran",
    .sight = SIGHT_5GS,
    .procedure = "ngap.procedureCode",
    .ran_identity = "ngap.RAN_UE_NGAP_ID",
    .core_identity = "ngap.AMF_UE_NGAP_ID",
    .tai = "ngap.tAI_element",
    .plmn = "ngap.pLMNIdentity",
    .area = "ngap.tAC",
    .cell = "ngap.NRCellIdentity",
    .initial_message = 15,
    .uplink_transport = 46,
    .non_delivery = 19,
    .reroute = 36,
    .context_release = 41,
};

static int64_t new_connection(struct unpacker *unpacker, int64_t key)
{
    const int64_t connection = KEY("connection", key, (int64_t)unpacker->packet->number);
    memo_put(unpacker->memo, key, connection);
    return connection;
}

/* One that began before the capture did is new to us too. */
static int64_t connection_at(struct unpacker *unpacker, int64_t key)
{
    const int64_t connection = memo_get(unpacker->memo, key);
    return connection ? connection : new_connection(unpacker, key);
}

static void read_application(struct unpacker *unpacker, struct parcel *parcel,
                             const struct application_protocol *protocol)
{
    const struct nodes nodes = parcel->nodes;
    const int64_t procedure = nodes_number(nodes, protocol->procedure),
                  ran = nodes_number(nodes, protocol->ran_identity),
                  core = nodes_number(nodes, protocol->core_identity),
                  by_ran = KEY(protocol->ran_identity, unpacker->source ^ unpacker->destination, ran),
                  by_core = KEY(protocol->core_identity, core);
    parcel->sight = protocol->sight | SIGHT_SHORT_MESSAGES | SIGHT_CELL;
    parcel->leg = protocol->sight;
    parcel->cell.radio = protocol->radio;
    if (ran < 0)
        return;
    /* After a handover, only the core's identifier is the same. */
    if (procedure == protocol->initial_message)
        new_connection(unpacker, by_ran);
    else if (core >= 0 && !memo_get(unpacker->memo, by_ran))
        memo_put(unpacker->memo, by_ran, memo_get(unpacker->memo, by_core));
    parcel->connection = connection_at(unpacker, by_ran);
    if (core >= 0)
        memo_put(unpacker->memo, by_core, parcel->connection);
    if (procedure == protocol->context_release)
        memo_put(unpacker->memo, by_ran, 0);
    parcel->echo = procedure == protocol->non_delivery || procedure == protocol->reroute;
    parcel->way =
        procedure == protocol->initial_message || procedure == protocol->uplink_transport ? WAY_UP : WAY_DOWN;
    const struct nodes area = node_tree(nodes_find(nodes, protocol->tai));
    if (parcel->way == WAY_UP && area.first)
        cell_locate(unpacker->arena, &parcel->cell,
                    node_bytes(unpacker->arena, nodes_find(area, protocol->plmn)),
                    nodes_number(area, protocol->area), nodes_number(nodes, protocol->cell));
}

static void read_s1ap(struct unpacker *unpacker, struct parcel *parcel)
{
    read_application(unpacker, parcel, &s1ap);
}

static void read_ngap(struct unpacker *unpacker, struct parcel *parcel)
{
    read_application(unpacker, parcel, &ngap);
}

/* The A and Iu interfaces. Each end knows a connection by a reference of its own, and the radio side is the
 * one that asks for connections. */
static void read_sccp(struct unpacker *unpacker, struct parcel *parcel)
{
    const struct nodes nodes = parcel->nodes;
    const bool iu = nodes_find(nodes, "ranap") != NULL;
    const int64_t type = nodes_number(nodes, "sccp.message_type"), local = nodes_number(nodes, "sccp.dlr"),
                  from = KEY("sccp", unpacker->origin, unpacker->target, nodes_number(nodes, "sccp.slr")),
                  to = KEY("sccp", unpacker->target, unpacker->origin, local);
    parcel->leg = KEY("sccp", unpacker->source ^ unpacker->destination);
    parcel->cell.radio = iu ? "utran" : "geran";
    if (nodes_find(nodes, "bssap"))
        parcel->sight = SIGHT_CIRCUIT | SIGHT_SHORT_MESSAGES | SIGHT_CELL;
    if (type == SCCP_CONNECTION_REQUEST) {
        parcel->connection = new_connection(unpacker, from);
        if (nodes_find(nodes, "gsm_a.dtap") && unpacker->origin != unpacker->target) {
            memo_put(unpacker->memo, KEY("way", unpacker->origin, unpacker->target), WAY_UP);
            memo_put(unpacker->memo, KEY("way", unpacker->target, unpacker->origin), WAY_DOWN);
        }
    } else if (local >= 0) {
        parcel->connection = connection_at(unpacker, to);
    }
    if (type == SCCP_CONNECTION_CONFIRM)
        memo_put(unpacker->memo, from, parcel->connection);
    parcel->way = (enum way)memo_get(unpacker->memo, KEY("way", unpacker->origin, unpacker->target));
    const struct node *area = nodes_find(nodes, "gsm_a.bssmap.cell_lac");
    if (area && type == SCCP_CONNECTION_REQUEST)
        cell_locate(unpacker->arena, &parcel->cell,
                    element_plmn(unpacker->arena, node_tree(node_parent(area))), node_number(area),
                    nodes_number(nodes, "gsm_a.bssmap.cell_ci"));
}

static void read_bssgp(struct unpacker *unpacker, struct parcel *parcel)
{
    const int64_t type = nodes_number(parcel->nodes, "bssgp.pdu_type"),
                  tlli = nodes_number(parcel->nodes, "gsm_a.rr.tlli");
    parcel->sight = SIGHT_GPRS;
    parcel->leg = SIGHT_GPRS;
    parcel->cell.radio = "geran";
    if (tlli < 0 || (type != BSSGP_DL_UNITDATA && type != BSSGP_UL_UNITDATA))
        return;
    parcel->way = type == BSSGP_UL_UNITDATA ? WAY_UP : WAY_DOWN;
    parcel->connection = connection_at(unpacker, KEY("tlli", tlli & TLLI_FROM_P_TMSI));
    /* The next TLLI is made of the P-TMSI that the network gives. */
    const int64_t next = nodes_number(parcel->nodes, "3gpp.tmsi");
    if (next >= 0 && parcel->way == WAY_DOWN)
        memo_put(unpacker->memo, KEY("tlli", next & TLLI_FROM_P_TMSI), parcel->connection);
}

/* tshark does not follow LAPDm from one connection to the next, and may take a first frame for a repetition.
 * So we count the frames too. */
static void count_frames(struct unpacker *unpacker, struct parcel *parcel, int64_t channel, int64_t control)
{
    struct memo *memo = unpacker->memo;
    const int64_t sapi = nodes_number(parcel->nodes, "lapdm.sapi"),
                  sent = nodes_number(parcel->nodes, "lapdm.control.n_s"),
                  counter = KEY("next frame", channel, sapi, parcel->way), due = memo_get(memo, counter) - 1,
                  last = KEY("last frame", channel), last_time = memo_get(memo, last);
    memo_put(memo, last, unpacker->packet->time);
    if (control == LAPDM_SABM) {
        memo_put(memo, KEY("next frame", channel, sapi, WAY_UP), 1);
        memo_put(memo, KEY("next frame", channel, sapi, WAY_DOWN), 1);
    }
    parcel->echo = control == LAPDM_UA || (sent >= 0 && due >= 0 && (sent + 1) % LAPDM_MODULUS == due);
    if (sent < 0 || parcel->echo)
        return;
    memo_put(memo, counter, (sent + 1) % LAPDM_MODULUS + 1);
    if (due >= 0 && sent != due) {
        parcel->lost = "frames of the air interface are missing";
        parcel->lost_from = last_time;
    } else if (nodes_number(parcel->nodes, "lapdm.m") == 0 && !nodes_find(parcel->nodes, "gsm_a.dtap")) {
        parcel->lost = "tshark did not dissect a frame of the air interface";
        parcel->lost_from = unpacker->packet->time;
    }
}

/* On the air a connection is the channel that it has just now. */
static void read_um(struct unpacker *unpacker, struct parcel *parcel)
{
    const struct nodes nodes = parcel->nodes;
    const int64_t timeslot = nodes_number(nodes, "gsmtap.ts"),
                  type = nodes_number(nodes, "gsm_a.dtap.msg_rr_type"),
                  control = nodes_number(nodes, "lapdm.control_field") & ~LAPDM_POLL,
                  channel = KEY("channel", nodes_number(nodes, "gsmtap.arfcn"), timeslot,
                                nodes_number(nodes, "gsmtap.sub_slot"),
                                nodes_number(nodes, "gsmtap.chan_type") & ~GSMTAP_ASSOCIATED_CHANNEL);
    parcel->sight = SIGHT_CIRCUIT | SIGHT_SHORT_MESSAGES;
    parcel->cell.radio = "geran";
    parcel->way = nodes_number(nodes, "gsmtap.uplink") == 1 ? WAY_UP : WAY_DOWN;
    if (control == LAPDM_SABM && nodes_number(nodes, "lapdm.length") > 0)
        new_connection(unpacker, channel);
    if (type == RR_ASSIGNMENT_COMPLETE || type == RR_HANDOVER_COMPLETE)
        memo_put(unpacker->memo, channel, memo_get(unpacker->memo, KEY("assigned", timeslot)));
    parcel->connection = connection_at(unpacker, channel);
    if (type == RR_ASSIGNMENT_COMMAND || type == RR_HANDOVER_COMMAND)
        memo_put(unpacker->memo, KEY("assigned", nodes_number(nodes, "gsm_a.rr.timeslot")),
                 parcel->connection);
    count_frames(unpacker, parcel, channel, control);
}

/* What a phone or a program logs of its own signalling names no connection, since it has just one. */
static void read_logged(struct unpacker *unpacker, struct parcel *parcel)
{
    (void)unpacker;
    parcel->connection = KEY("connection", 0);
    parcel->deciphered = true;
}

static void read_gsmtap(struct unpacker *unpacker, struct parcel *parcel)
{
    parcel->leg = KEY("gsmtap", nodes_number(parcel->nodes, "gsmtap.type"));
    if (nodes_find(parcel->nodes, "lapdm")) {
        read_um(unpacker, parcel);
        return;
    }
    read_logged(unpacker, parcel);
    /* Not every program sets the bit, so its absence says nothing. */
    parcel->way = nodes_number(parcel->nodes, "gsmtap.uplink") == 1 ? WAY_UP : WAY_EITHER;
    if (parcel->way == WAY_UP)
        memo_put(unpacker->memo, parcel->leg, true);
    else if (memo_get(unpacker->memo, parcel->leg))
        parcel->way = WAY_DOWN;
}

static void read_user_plane(struct unpacker *unpacker, struct parcel *parcel)
{
    parcel->user_plane = true;
    parcel->nodes = unpacker->packet->nodes;
    unpacker->rest.first = unpacker->rest.end;
}

static const struct carrier {
    const char *protocol;
    void (*read)(struct unpacker *unpacker, struct parcel *parcel);
    bool bare; /* It is a carrier only where no other has come before it. */
} carriers[] = {
    {"s1ap", read_s1ap},
    {"ngap", read_ngap},
    {"sccp", read_sccp},
    {"bssgp", read_bssgp},
    {"gsmtap", read_gsmtap},
    {"gtp", read_user_plane, true},
    {"sip", read_user_plane, true},
    {"nas-eps", read_logged, true},
    {"nas-5gs", read_logged, true},
    {"gsm_a.dtap", read_logged, true},
    {"gsm_a.rp", read_logged, true},
    {"mac-lte", read_logged, true},
    {"mac-nr", read_logged, true},
    {"lte_rrc", read_logged, true},
    {"nr-rrc", read_logged, true},
};

static const struct carrier *carrier_of(const struct node *protocol)
{
    for (size_t i = 0; i < COUNT_OF(carriers); i++)
        if (node_is(protocol, carriers[i].protocol))
            return &carriers[i];
    return NULL;
}

static int64_t hash_of(struct unpacker *unpacker, struct nodes nodes, const char *name)
{
    return memo_hash(node_bytes(unpacker->arena, nodes_find(nodes, name)));
}

/* Returns whether it is a transport protocol. */
static bool note_route(struct unpacker *unpacker, const struct node *protocol)
{
    static const struct {
        const char *protocol, *source, *destination;
    } routes[] = {{"ip", "ip.src", "ip.dst"},
                  {"ipv6", "ipv6.src", "ipv6.dst"},
                  {"sctp", "sctp.srcport", "sctp.dstport"},
                  {"udp", "udp.srcport", "udp.dstport"},
                  {"tcp", "tcp.srcport", "tcp.dstport"},
                  {"exported_pdu", "exported_pdu.ipv4_src", "exported_pdu.ipv4_dst"}};
    const struct nodes tree = node_tree(protocol);
    if (node_is(protocol, "m3ua")) {
        unpacker->origin = nodes_number(tree, "m3ua.protocol_data_opc");
        unpacker->target = nodes_number(tree, "m3ua.protocol_data_dpc");
    }
    for (size_t i = 0; i < COUNT_OF(routes); i++) {
        if (!node_is(protocol, routes[i].protocol) || !nodes_find(tree, routes[i].source))
            continue;
        unpacker->source = KEY("end", unpacker->source, hash_of(unpacker, tree, routes[i].source));
        unpacker->destination =
            KEY("end", unpacker->destination, hash_of(unpacker, tree, routes[i].destination));
    }
    return node_is(protocol, "udp") || node_is(protocol, "tcp") || node_is(protocol, "sctp");
}

static bool ends_parcel(const struct node *protocol)
{
    const struct carrier *carrier = carrier_of(protocol);
    return (carrier && !carrier->bare) || node_is(protocol, "m3ua") || node_is(protocol, "sctp");
}

bool carrier_next(struct unpacker *unpacker, struct parcel *parcel)
{
    struct nodes *rest = &unpacker->rest;
    const bool first = rest->first == unpacker->packet->nodes.first;
    bool transported = !first;
    while (rest->first < rest->end) {
        const struct node *protocol = rest->first;
        const struct carrier *carrier = carrier_of(protocol);
        rest->first = node_tree(protocol).end;
        transported |= note_route(unpacker, protocol);
        /* NAS comes again on Abis and between the functions of a core, where no terminal sent it. */
        if (!carrier || (carrier->read == read_logged && transported && !node_is(protocol, "mac-lte") &&
                         !node_is(protocol, "mac-nr")))
            continue;
        while (rest->first < rest->end && !ends_parcel(rest->first))
            rest->first = node_tree(rest->first).end;
        *parcel = (struct parcel){.nodes = {protocol, rest->first}};
        carrier->read(unpacker, parcel);
        return true;
    }
    if (!first || !transported || nodes_find(unpacker->packet->nodes, "sctp"))
        return false;
    *parcel = (struct parcel){0};
    read_user_plane(unpacker, parcel);
    return true;
}

static bool is_signalling(const struct packet *packet)
{
    return nodes_find(packet->nodes, "s1ap") || nodes_find(packet->nodes, "ngap") ||
           nodes_find(packet->nodes, "m3ua");
}

bool carrier_skips(struct memo *memo, const struct packet *packet, int64_t *since)
{
    const struct node *tag = nodes_find(packet->nodes, "sctp.verification_tag");
    if (!tag)
        return false;
    const int64_t flow = KEY("flow", node_number(tag), nodes_number(packet->nodes, "sctp.srcport"),
                             nodes_number(packet->nodes, "sctp.dstport"));
    bool skips = false;
    *since = memo_get(memo, KEY("last chunk", flow));
    NODES_EACH (node, packet->nodes) {
        if (!node_is(node, "sctp.data_tsn_raw"))
            continue;
        const int64_t due = memo_get(memo, flow), number = node_number(node);
        const uint32_t ahead = (uint32_t)number - (uint32_t)due;
        if (due && ahead > UINT32_MAX - LONGEST_SKIP)
            continue; /* Sent again. */
        skips |= due && ahead && ahead < LONGEST_SKIP;
        memo_put(memo, flow, (int64_t)(uint32_t)number + 1);
        memo_put(memo, KEY("last chunk", flow), packet->time);
    }
    if (is_signalling(packet))
        memo_put(memo, KEY("signalling", flow), true);
    return skips && memo_get(memo, KEY("signalling", flow));
}
