/* The judge on the card interface: from APDUs to observations. */
#include "lib/base/build.h"
#include "lib/base/hex.h"
#include "lib/cat/message.h"
#include "lib/cat/profile.h"
#include "lib/coding/apdu.h"
#include "lib/seq/judge/internal.h"
#include "lib/seq/judge/timing.h"

enum {
    LISTED_BYTES = 5 + 16, /* A header and an AID. */
};

static bool judge_message(struct judge *judge, enum step_kind step, enum cat_kind kind, struct bytes bytes)
{
    const struct step *expected = judge_next(judge, STEP_COMMAND);
    if (judge->settings.non_removable && step == STEP_COMMAND && expected)
        timer_names_learn(&judge->timer_names, expected->bytes, bytes);
    const struct bytes meant = timer_names_apply(&judge->timer_names, &judge->scratch, step, bytes);
    return judge_observation(judge,
                             &(struct observation){step, bytes, cat_decode(&judge->scratch, meant, kind)});
}

static const char *header_fault(struct judge *judge, const struct apdu *apdu, struct bytes wire, bool whole)
{
    if (!whole)
        return arena_printf(&judge->scratch, "%s, whose length is wrong", hex_text(&judge->scratch, wire));
    /* TS 102 221 10.1.2 has them on the basic channel only; a log may also be a SIM's. */
    if (apdu->cla != CLASS_UICC && apdu->cla != CLASS_2G)
        return arena_printf(&judge->scratch, "class %02X", apdu->cla);
    return apdu->p1 || apdu->p2 ? arena_printf(&judge->scratch, "P1 %02X and P2 %02X", apdu->p1, apdu->p2)
                                : NULL;
}

void judge_command(struct judge *judge, const struct event *event)
{
    struct apdu apdu;
    const bool whole = apdu_parse(event->apdu, &apdu);
    if (!judge_tick(judge, event))
        return;
    const bool foreign = procedure_is_other_application(judge, &apdu);
    /* TS 102 221 14.6.2 */
    if (apdu.ins == INS_STATUS && !foreign)
        timing_note_poll(judge);
    if (apdu.ins != INS_GET_RESPONSE || judge->awaiting != INS_GET_RESPONSE)
        judge->awaiting = 0;
    judge->retried = judge->awaiting ? judge->retried : NULL;
    if (!apdu_is_toolkit(&apdu) || foreign)
        return;
    const char *fault = header_fault(judge, &apdu, event->apdu, whole);
    const size_t due = cursor_required(judge)->index;
    bool taken = false;
    if (fault && (judge->toolkit_begun || judge_next(judge, STEP_PROFILE) || judge_next(judge, STEP_COMMAND)))
        judge_fail(judge, due,
                   (struct mismatch){"apdu",
                                     arena_printf(&judge->scratch, "a well-formed %s", apdu_name(apdu.ins)),
                                     fault});
    else if (fault)
        return;
    else if (apdu.ins == INS_TERMINAL_PROFILE)
        taken = judge_message(judge, STEP_PROFILE, CAT_PROFILE, apdu.data);
    else if (apdu.ins == INS_ENVELOPE)
        taken = judge_message(judge, STEP_ENVELOPE, CAT_ENVELOPE, apdu.data);
    else if (apdu.ins == INS_TERMINAL_RESPONSE && !judge->foreign_command)
        taken = judge_message(judge, STEP_RESPONSE, CAT_RESPONSE, apdu.data);
    if (apdu.ins == INS_TERMINAL_PROFILE)
        judge->channels = profile_get(apdu.data, "channels");
    judge->foreign_command &= apdu.ins != INS_TERMINAL_RESPONSE;
    judge->awaiting = taken ? apdu.ins : 0;
}

static bool same_status(uint16_t expected, uint16_t got)
{
    return got == expected || (expected == SW_OK && got >> 8 == SW1_PROACTIVE);
}

/* The card's reply to a toolkit message that a step took. */
static void judge_answer(struct judge *judge, struct bytes reply)
{
    uint16_t status = reply_status(reply);
    const struct step *step = judge_next(judge, STEP_REPLY);
    const bool continued = judge->awaiting == INS_GET_RESPONSE;
    const bool data_follows =
        status_has_more(status) || (step && step->bytes.len && status == step->status && reply.len == 2);
    if (status >> 8 == SW1_WRONG_LE && continued)
        return;
    if (data_follows && !continued) {
        judge->first_status = status_has_more(status) ? 0 : status;
        judge->awaiting = INS_GET_RESPONSE;
        return;
    }
    judge->awaiting = 0;
    status = continued && judge->first_status ? judge->first_status : status;
    if (!same_status(step ? step->status : SW_OK, status) ||
        !bytes_equal(step ? step->bytes : (struct bytes){0}, reply_data(reply))) {
        judge_inconclusive(judge, judge->cursor, "the card did not play its part: it answered %s",
                           reply.len ? hex_text(&judge->scratch, reply) : "nothing");
    } else if (judge->retried) {
        judge->retried = NULL;
    } else if (step) {
        cursor_advance(judge, cursor_candidate(judge, step), MARK_PASS, judge->now);
        judge_settle(judge);
    }
}

static const char *access_of(uint8_t instruction)
{
    static const char *const accesses[256] = {
        [INS_SELECT] = "select",      [INS_READ_BINARY] = "read",     [INS_READ_RECORD] = "read",
        [INS_SEARCH_RECORD] = "read", [INS_UPDATE_BINARY] = "update", [INS_UPDATE_RECORD] = "update",
        [INS_INCREASE] = "update",
    };
    return accesses[instruction];
}

void judge_reply(struct judge *judge, const struct event *event)
{
    struct apdu apdu;
    const uint16_t status = reply_status(event->reply);
    if (judge->verdict != VERDICT_OPEN || !apdu_parse(event->apdu, &apdu))
        return;
    const bool foreign = procedure_is_other_application(judge, &apdu);
    struct location location;
    const struct ef_file *file = selection_follow(&judge->selection, event->apdu, event->reply, &location)
                                     ? location_file(&location)
                                     : NULL;
    if (foreign) {
        background_set_aside(
            judge,
            hex_text(&judge->scratch,
                     bytes_slice(event->apdu, 0, apdu.ins == INS_SELECT ? LISTED_BYTES : APDU_HEADER_SIZE)),
            "another application of the card");
        return;
    }
    if (status_is_success(status) || status_has_more(status))
        procedure_note_apdu(judge, &apdu, file);
    if (status == SW_OK || status >> 8 == SW1_PROACTIVE)
        judge->command_withheld = status == SW_OK && judge->channels >= 0 &&
                                  judge_next(judge, STEP_COMMAND) && !judge->command_signalled;
    judge->command_signalled =
        status >> 8 == SW1_PROACTIVE || (judge->command_signalled && apdu.ins != INS_FETCH);
    if (judge->awaiting) {
        judge_answer(judge, event->reply);
    } else if (!status_is_success(status) && !status_has_more(status)) {
        return;
    } else if (!apdu_is_toolkit(&apdu)) {
        const struct value *detail =
            MAP_OF(&judge->scratch, TEXT("name", apdu_name(apdu.ins)), TEXT("access", access_of(apdu.ins)),
                   TEXT("file", file ? file->path : NULL), INT("p1", apdu.p1), INT("p2", apdu.p2),
                   DATA("data", apdu.data));
        judge_observation(judge, &(struct observation){STEP_APDU, event->apdu, detail});
        judge_settle(judge);
    } else if (apdu.ins == INS_FETCH && event->reply.len > 2) {
        judge->foreign_command = !judge_message(judge, STEP_COMMAND, CAT_COMMAND, reply_data(event->reply));
        judge->fresh_card &= !judge->foreign_command;
    }
}
