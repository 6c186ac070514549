#include "lib/seq/play/card_part.h"

#include "lib/base/hash.h"
#include "lib/base/words.h"
#include "lib/cat/object.h"
#include "lib/seq/judge/subjects.h"
#include "lib/seq/plan/toolkit.h"
#include "lib/seq/play/instruction.h"

/* Without what the judge leaves to a card: comprehension bits, and the timer that a non-removable one
 * chooses. */
static uint64_t command_digest(struct bytes command)
{
    struct tlv whole, object;
    uint64_t digest = HASH_START;
    if (tlv_next(&(struct bytes){command.data, command.len}, TLV_BER, &whole) != TLV_OK)
        return hash_more(digest, command);
    while (tlv_next(&whole.value, TLV_COMPREHENSION, &object) == TLV_OK)
        if (object.tag != TAG_timer_identifier)
            digest = hash_more(hash_more(digest, BYTES((uint8_t)object.tag, (uint8_t)object.value.len)),
                               object.value);
    return hash_more(digest, whole.value);
}

/* Call control for a call, a string and each kind of connection are different questions to the card. */
static uint64_t reply_digest(const struct value *envelope, struct bytes data, uint16_t status)
{
    static const char *const requests[] = {"address",
                                           "ss_string",
                                           "ussd_string",
                                           "pdp_context_parameters",
                                           "eps_pdn_parameters",
                                           "pdu_session_parameters"};
    const char *type = value_get_text(envelope, "type"), *event = toolkit_event(envelope);
    uint64_t digest =
        hash_more(hash_more(HASH_START, bytes_of_text(type ? type : "")), bytes_of_text(event ? event : ""));
    for (size_t i = 0; i < COUNT_OF(requests) && text_is(type, "CALL CONTROL"); i++)
        digest = hash_more(digest, BYTES(cat_object(envelope, requests[i]) != NULL));
    /* A warning may come before or after its data. */
    return hash_more(hash_more(digest, data), BYTES(status == SW_TOOLKIT_BUSY));
}

static void add_move(struct buf *moves, struct card_move move)
{
    buf_add(moves, (struct bytes){(const uint8_t *)&move, sizeof move});
}

static struct card_part part_in(const struct buf *moves)
{
    return (struct card_part){(const struct card_move *)(void *)moves->data,
                              moves->len / sizeof(struct card_move)};
}

struct card_part card_part_of_sequence(struct arena *arena, const struct sequence *sequence)
{
    struct buf moves = {.arena = arena};
    for (const struct step *step = sequence->steps; step->kind != STEP_END; step++) {
        const struct step reply =
            step->kind == STEP_ENVELOPE && step[1].kind == STEP_REPLY ? step[1] : (struct step){0};
        const bool powers_on = step_is(step, STEP_USER, "power_on");
        if (step->kind == STEP_COMMAND)
            add_move(&moves, (struct card_move){MOVE_COMMAND, command_digest(step->bytes),
                                                !step->optional && !step->branch});
        else if (step->kind == STEP_ENVELOPE)
            add_move(&moves, (struct card_move){MOVE_REPLY, reply_digest(value_first(step->messages),
                                                                         reply.bytes, reply.status)});
        else if ((step->kind == STEP_RESET && step->branch <= 1) || (powers_on && step[1].kind != STEP_RESET))
            add_move(&moves, (struct card_move){MOVE_RESET});
    }
    struct card_part part = part_in(&moves);
    part.places = ARENA_ARRAY(arena, bool, part.count + 1);
    return part;
}

/* The data that follows in GET RESPONSE, if the reply has none. */
static struct bytes whole_reply(const struct event_log *log, size_t index)
{
    struct bytes reply = log->events[index].event.reply;
    while (!reply_data(reply).len && ++index < log->count &&
           instruction_of(&log->events[index].event) == INS_GET_RESPONSE)
        reply = log->events[index].event.reply;
    return reply;
}

struct card_part card_part_of_log(struct arena *arena, const struct event_log *log,
                                  const struct value *own_apns)
{
    struct buf moves = {.arena = arena};
    struct arena scratch = {0};
    for (size_t i = 0; i < log->count; i++) {
        const struct event *event = &log->events[i].event;
        struct apdu apdu;
        if (event->kind == EVENT_RESET)
            add_move(&moves, (struct card_move){MOVE_RESET, .event = i});
        if (event->kind != EVENT_EXCHANGE || !apdu_parse(event->apdu, &apdu) || !apdu_is_toolkit(&apdu) ||
            apdu_channel(apdu.cla))
            continue;
        if (apdu.ins == INS_FETCH && reply_data(event->reply).len)
            add_move(&moves,
                     (struct card_move){MOVE_COMMAND, command_digest(reply_data(event->reply)), .event = i});
        if (apdu.ins != INS_ENVELOPE)
            continue;
        arena_reset(&scratch);
        const struct value *envelope = cat_decode(&scratch, apdu.data, CAT_ENVELOPE),
                           *request = controlled_connection(envelope);
        const struct bytes reply = whole_reply(log, i);
        if (!connection_well_known(request, connection_name(request)) &&
            !apn_is_listed(own_apns, connection_name(request)))
            add_move(&moves, (struct card_move){
                                 MOVE_REPLY, reply_digest(envelope, reply_data(reply), reply_status(reply)),
                                 .event = i});
    }
    arena_free(&scratch);
    return part_in(&moves);
}

static bool same_move(const struct card_move *a, const struct card_move *b)
{
    return a->kind == b->kind && a->digest == b->digest;
}

/* `places` marks each move that could come next, since alternatives may begin alike. This adds those that
 * follow when a move that is not required is left out. */
static void pass_options(struct card_part part)
{
    for (size_t i = 0; i < part.count; i++)
        part.places[i + 1] |= part.places[i] && !part.moves[i].required;
}

/* False, with the places as they were, if the move cannot come next. */
static bool make_move(struct card_part part, const struct card_move *move)
{
    bool possible = false;
    for (size_t i = 0; i < part.count && !possible; i++)
        possible = part.places[i] && same_move(&part.moves[i], move);
    if (!possible)
        return false;
    for (size_t i = part.count; i > 0; i--)
        part.places[i] = part.places[i - 1] && same_move(&part.moves[i - 1], move);
    part.places[0] = false;
    pass_options(part);
    return true;
}

struct card_fit card_part_fit(struct card_part part, struct card_part logged, size_t from)
{
    struct card_fit fit = {from};
    size_t first = 0;
    for (; first < part.count && !same_move(&part.moves[first], &logged.moves[from]); first++) {
        if (part.moves[first].required)
            return fit;
        fit.leading_resets += part.moves[first].kind == MOVE_RESET;
    }
    if (first == part.count)
        return fit;
    memset(part.places, false, part.count + 1);
    part.places[0] = true;
    pass_options(part);
    for (size_t at = from; at < logged.count && memchr(part.places, true, part.count); at++) {
        if (make_move(part, &logged.moves[at])) {
            fit.used += logged.moves[at].kind != MOVE_RESET;
            fit.end = at + 1;
        } else if (logged.moves[at].kind != MOVE_REPLY) {
            break;
        }
    }
    fit.whole = part.places[part.count];
    return fit;
}
