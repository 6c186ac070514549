/* Remote file management, in the compact and the expanded format (TS 102 226 clauses 5 and 7). */
#include "lib/card/remote.h"
#include "lib/cat/message.h"
#include "lib/coding/tlv.h"
#include "lib/ota/rfm.h"

enum {
    LONGEST_RESPONSE_DATA = 0x4000,
    LONGEST_ACTION = 252, /* With its tag and length, the command fits one FETCH. */
    ALL_DATA = 0xFFFF,
    ACTION_EARLY_RESPONSE = 0x82,
    CHAIN_FIRST = 0x01,
    CHAIN_FURTHER = 0x02,
    CHAIN_LAST = 0x03,
    CHAIN_FIRST_KEPT = 0x11,
    CHAIN_NO_PREVIOUS = 0x01,
    CHAIN_CANNOT = 0x03,
};

struct script_session {
    struct card *card;
    struct arena *arena;
    const struct remote_application *application;
    struct channel context; /* Its own selection, which the terminal never sees. */
    struct script_result result;
    size_t executed;
    /* The expanded format. */
    enum rfm_format format;
    struct buf responses;
    struct bytes last_response; /* The R-APDU that counts only if no command follows. */
    struct bytes error_action;
};

/* Table 7.1, as far as the card has the commands. PINs stay with the user. */
static bool is_allowed(uint8_t ins)
{
    static const uint8_t allowed[] = {INS_SELECT,        INS_UPDATE_BINARY, INS_UPDATE_RECORD,
                                      INS_SEARCH_RECORD, INS_INCREASE,      INS_DEACTIVATE_FILE,
                                      INS_ACTIVATE_FILE, INS_READ_BINARY,   INS_READ_RECORD,
                                      INS_SET_DATA,      INS_RETRIEVE_DATA};
    return memchr(allowed, ins, sizeof allowed);
}

/* Adds the response data to `out`. */
static uint16_t run_apdu(struct script_session *session, struct bytes wire, struct buf *out)
{
    struct exchange exchange = {session->card, &session->card->store, &session->context,
                                .whole = true, .remote = true,        .out = {.arena = session->arena}};
    struct apdu *apdu = &exchange.apdu;
    if (!apdu_parse(wire, apdu))
        return SW_WRONG_LENGTH;
    if (!is_allowed(apdu->ins))
        return apdu->cla & 0x30 ? SW_UNKNOWN_CLASS : SW_UNKNOWN_INSTRUCTION;
    if (apdu->ins == INS_SELECT && apdu->p1 == SELECT_BY_AID)
        return SW_INCORRECT_PARAMETERS;
    if (!apdu->le || apdu->le == LONGEST_LE)
        apdu->le = ALL_DATA;
    uint16_t status = exchange_run(&exchange);
    /* Clause 7.1: an object comes whole. */
    while (apdu->ins == INS_RETRIEVE_DATA && status_has_more_blocks(status)) {
        *apdu = (struct apdu){apdu->cla, apdu->ins, 0, BLOCK_NEXT, .le = ALL_DATA};
        status = exchange_run(&exchange);
    }
    const size_t room = LONGEST_RESPONSE_DATA - smaller(session->responses.len, LONGEST_RESPONSE_DATA);
    buf_add(out, bytes_slice(buf_bytes(&exchange.out), 0, room));
    return exchange.out.len > room ? SW_MORE_BLOCKS : status;
}

/* As over T=0, the data of a command that also sends some waits for GET RESPONSE. */
static void run_compact(struct script_session *session, struct rfm_reader *reader)
{
    struct buf data = {.arena = session->arena}, response = {.arena = session->arena};
    uint16_t status = SW_OK;
    bool has_read = false;
    for (struct rfm_item item; !has_read && !rfm_status_is_error(status) && rfm_next(reader, &item);) {
        session->executed++;
        has_read = rfm_reads_data(item.value);
        if (item.value.data[1] == INS_GET_RESPONSE) {
            const size_t le = item.value.data[APDU_HEADER_SIZE];
            status = data.len ? SW_OK : SW_CONDITIONS_OF_USE;
            data.len = le ? smaller(le, data.len) : data.len;
            continue;
        }
        data.len = 0;
        status = run_apdu(session, item.value, &data);
        if (!has_read && data.len && status == SW_OK)
            status = (uint16_t)(SW1_MORE_DATA << 8 | (data.len < LONGEST_LE ? data.len : 0));
    }
    if (reader->fault) {
        session->executed++;
        status = SW_WRONG_LENGTH;
    }
    buf_byte(&response, (uint8_t)session->executed);
    buf_number(&response, status, 2);
    buf_add(&response, bytes_slice(buf_bytes(&data), 0, has_read ? SIZE_MAX : 0));
    session->result.response = buf_bytes(&response);
    session->result.failed = rfm_status_is_error(status);
}

/* After an early response, nothing more is added. */
static void finish_response(struct script_session *session)
{
    struct buf items = {.arena = session->arena}, count = {.arena = session->arena};
    if (session->result.early)
        return;
    /* An integer of ISO/IEC 8825-1, whose first bit is a sign. */
    buf_number(&count, session->executed, session->executed < 0x80 ? 1 : session->executed < 0x8000 ? 2 : 3);
    if (session->format == RFM_EXPANDED)
        tlv_put(&items, TAG_EXECUTED, buf_bytes(&count));
    buf_add(&items, buf_bytes(&session->responses));
    if (session->last_response.len)
        tlv_put(&items, TAG_R_APDU, session->last_response);
    session->result.response = rfm_wrap(session->arena, session->format, true, buf_bytes(&items));
}

/* One byte would name a record of EF.RMA, which the card does not have. */
static void queue_action(struct script_session *session, struct bytes objects)
{
    if (objects.len > 1 && objects.len <= LONGEST_ACTION)
        tlv_put(&session->result.actions, PROACTIVE_TAG, objects);
}

/* Each of these returns whether the script goes on. */

static bool abort_with(struct script_session *session, uint8_t tag, uint8_t code)
{
    session->last_response.len = 0;
    tlv_put(&session->responses, tag, BYTES(code));
    session->result.failed = true;
    return false;
}

static bool run_c_apdu(struct script_session *session, struct bytes wire)
{
    struct buf reply = {.arena = session->arena};
    struct apdu apdu;
    const bool wants_data = apdu_parse(wire, &apdu) && apdu.le;
    const uint16_t status = run_apdu(session, wire, &reply);
    reply.len = wants_data ? reply.len : 0;
    buf_number(&reply, status, 2);
    session->last_response = buf_bytes(&reply);
    if (wants_data || session->format == RFM_INDEFINITE) {
        tlv_put(&session->responses, TAG_R_APDU, session->last_response);
        session->last_response.len = 0;
    }
    session->result.failed = rfm_status_is_error(status);
    if (session->result.failed)
        queue_action(session, session->error_action);
    return !session->result.failed && session->responses.len < LONGEST_RESPONSE_DATA;
}

static bool chain(struct script_session *session, const struct remote_chain *previous, struct bytes value)
{
    const uint64_t code = bytes_number(value);
    const bool continues = code == CHAIN_FURTHER || code == CHAIN_LAST;
    if (value.len != 1)
        return abort_with(session, TAG_BAD_FORMAT, RFM_WRONG_LENGTH);
    if (session->executed != 1 || (!continues && code != CHAIN_FIRST && code != CHAIN_FIRST_KEPT))
        return abort_with(session, TAG_SCRIPT_CHAINING, CHAIN_CANNOT);
    if (continues && previous->application != session->application)
        return abort_with(session, TAG_SCRIPT_CHAINING, CHAIN_NO_PREVIOUS);
    if (continues)
        session->context = previous->context;
    if (code != CHAIN_LAST)
        session->card->remote.chain = (struct remote_chain){
            session->application, continues ? previous->outlasts_reset : code == CHAIN_FIRST_KEPT};
    return true;
}

static bool run_item(struct script_session *session, const struct remote_chain *previous,
                     const struct rfm_item *item)
{
    switch (item->tag) {
    case TAG_C_APDU:
        return run_c_apdu(session, item->value);
    case TAG_IMMEDIATE_ACTION:
        if (bytes_equal(item->value, BYTES(ACTION_EARLY_RESPONSE))) {
            finish_response(session);
            session->result.early = true;
        }
        queue_action(session, item->value);
        return true;
    case TAG_ERROR_ACTION:
        session->error_action = item->value;
        return true;
    case TAG_SCRIPT_CHAINING:
        return chain(session, previous, item->value);
    default:
        return abort_with(session, TAG_BAD_FORMAT, RFM_UNKNOWN_TAG);
    }
}

static void run_expanded(struct script_session *session, const struct remote_chain *previous,
                         struct rfm_reader *reader)
{
    bool goes_on = true;
    for (struct rfm_item item; goes_on && rfm_next(reader, &item);) {
        session->executed++;
        goes_on = run_item(session, previous, &item);
    }
    if (reader->fault) {
        session->executed++;
        abort_with(session, TAG_BAD_FORMAT, (uint8_t)reader->fault);
    }
    finish_response(session);
}

struct script_result remote_run_script(struct card *card, struct arena *scratch,
                                       const struct remote_application *application, struct bytes script)
{
    const file_index start = store_at_path(&card->store, application->directory);
    const struct remote_chain previous = card->remote.chain;
    struct rfm_reader reader = rfm_read(script);
    struct script_session session = {
        card,
        scratch,
        application,
        .context = {.open = true, .directory = start, .application = start == FILE_MF ? FILE_NONE : start},
        .result.actions.arena = scratch,
        .format = reader.format,
        .responses.arena = scratch};
    card->remote.chain = (struct remote_chain){0};
    if (reader.format == RFM_COMPACT)
        run_compact(&session, &reader);
    else
        run_expanded(&session, &previous, &reader);
    card->remote.chain.context = session.context;
    return session.result;
}
