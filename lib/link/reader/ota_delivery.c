#include "lib/link/reader/ota_delivery.h"

#include "lib/cat/message.h"
#include "lib/cat/object.h"
#include "lib/cat/summary.h"
#include "lib/coding/tlv.h"

enum {
    MOST_COMMANDS = 2 * MOST_PARTS, /* A card that asks for more is in a loop. */
    RESULT_OK = 0x00,
    RESULT_BEYOND_CAPABILITIES = 0x30,
};

static bool send_toolkit(struct courier *courier, struct arena *arena, struct apdu command,
                         struct bytes *data, struct error *error)
{
    struct bytes reply;
    command.cla = courier->is_2g ? CLASS_2G : CLASS_UICC;
    if (!reader_command(courier->reader, arena, &command, &reply, error))
        return false;
    if (reply_status(reply) == SW_UNKNOWN_CLASS && !courier->is_2g) {
        courier->is_2g = true;
        return send_toolkit(courier, arena, command, data, error);
    }
    courier->status = reply_status(reply);
    *data = reply_data(reply);
    return true;
}

/* TS 102 223 clause 5.2: profile download, SMS-PP data download with its 9E xx, command results, and SEND
 * SHORT MESSAGE. A modem has sent its own, and a second would restart the card's applets. */
static bool introduce(struct courier *courier, struct arena *arena, struct error *error)
{
    struct bytes unused;
    if (courier->introduced || courier->reader->shared)
        return true;
    courier->introduced = true;
    return send_toolkit(courier, arena,
                        (struct apdu){.ins = INS_TERMINAL_PROFILE, .data = BYTES(0x13, 0x01, 0x00, 0x02)},
                        &unused, error);
}

static bool has_proof(const struct delivery *delivery)
{
    const int64_t status = value_get_int(delivery->response, "status", OTA_OK);
    return delivery->response && status != OTA_FOLLOWS_BY_SUBMIT && status != OTA_MORE_TIME;
}

/* A command that sends part of the proof gets a good result. We carry out no other, and say so. */
static bool serve_command(struct courier *courier, struct arena *arena, struct delivery *delivery,
                          struct error *error)
{
    struct bytes command, objects = {0}, details = {0}, unused;
    struct ota_part part;
    if (!send_toolkit(courier, arena, (struct apdu){.ins = INS_FETCH, .le = status_length(courier->status)},
                      &command, error))
        return false;
    if (!command.len) { /* A modem may have fetched it first. */
        courier->status = SW_OK;
        return true;
    }
    const bool is_part = ota_part_of_message(command, &part);
    struct value *response = is_part ? opener_part(courier->opener, arena, &part) : NULL;
    if (response) {
        delivery->response = response;
        delivery->by_submit = true;
    }
    if (!is_part)
        value_add_text(arena, delivery->commands, NULL,
                       cat_summary(arena, cat_decode(arena, command, CAT_COMMAND)));
    struct buf answer = {.arena = arena};
    tlv_find(command, TLV_BER, PROACTIVE_TAG, &objects);
    tlv_find(objects, TLV_COMPREHENSION, TAG_command_details, &details);
    tlv_put(&answer, 0x80 | TAG_command_details, bytes_slice(details, 0, 3));
    buf_add(&answer,
            BYTES(0x82, 0x02, 0x82, 0x81, 0x83, 0x01, is_part ? RESULT_OK : RESULT_BEYOND_CAPABILITIES));
    return send_toolkit(courier, arena,
                        (struct apdu){.ins = INS_TERMINAL_RESPONSE, .data = buf_bytes(&answer)}, &unused,
                        error);
}

/* It stops at the proof, so that a test which the packet has just started is left for the real terminal. */
static bool serve_commands(struct courier *courier, struct arena *arena, struct delivery *delivery,
                           struct error *error)
{
    for (size_t count = 0; courier->status >> 8 == SW1_PROACTIVE && !has_proof(delivery); count++) {
        if (count == MOST_COMMANDS)
            return FAIL(error, "the card's proactive commands do not end");
        if (!serve_command(courier, arena, delivery, error))
            return false;
    }
    return true;
}

static bool send_envelope(struct courier *courier, struct arena *arena, struct bytes envelope,
                          struct delivery *delivery, struct error *error)
{
    const struct apdu command = {.ins = INS_ENVELOPE, .data = envelope, .le = LONGEST_LE};
    const uint16_t before = courier->status;
    struct bytes data;
    if (!send_toolkit(courier, arena, command, &data, error))
        return false;
    /* A card may be busy until its pending commands have been served. */
    if (courier->status == SW_TOOLKIT_BUSY && before >> 8 == SW1_PROACTIVE) {
        courier->status = before;
        if (!serve_commands(courier, arena, delivery, error) ||
            !send_toolkit(courier, arena, command, &data, error))
            return false;
    }
    delivery->status = courier->status;
    delivery->response = opener_reply(courier->opener, arena, data);
    delivery->by_submit = false;
    return true;
}

bool courier_deliver(struct courier *courier, struct arena *arena, const struct value *envelopes,
                     uint16_t spi, struct delivery *delivery, struct error *error)
{
    *delivery = (struct delivery){SW_OK, .commands = value_add_list(arena, NULL, NULL)};
    /* Real cards want a profile before any envelope. It would also start the test that a simulated one holds.
     */
    const bool expects_submit = spi_wants_submit(spi) && spi_proof(spi) != PROOF_NEVER;
    if ((courier->reader->physical || expects_submit) && !introduce(courier, arena, error))
        return false;
    if (expects_submit && !serve_commands(courier, arena, delivery, error))
        return false;
    delivery->response = NULL;
    for (const struct value *envelope = value_first(envelopes);
         envelope && status_is_success(delivery->status) && !delivery->response; envelope = envelope->next)
        if (!send_envelope(courier, arena, envelope->bytes, delivery, error))
            return false;
    if (has_proof(delivery) || (!delivery->response && !expects_submit))
        return true;
    return introduce(courier, arena, error) && serve_commands(courier, arena, delivery, error);
}
