/* The card as the receiving entity of secured packets (TS 102 225 clauses 4.1 and 5, TS 102 226 clause 6.1).
 */
#include "lib/card/remote.h"

#include "lib/card/applet_parts.h"
#include "lib/coding/tlv.h"

enum {
    LONGEST_ACKNOWLEDGEMENT = 128, /* TS 31.111 clause 7.1.1.2 */
    LONGEST_QUEUE = 0x10000,
    /* A refused packet needs a status word of its own (TS 23.048 clause 8.3). That of a failed envelope is
     * this warning (TS 102 241 clause 6.5), whose data the terminal passes on (TS 31.111 clause 7.1.1.1). */
    SW_PACKET_REFUSED = 0x6200,
};

static const struct remote_application *application_with(const struct store *store, uint32_t tar)
{
    for (size_t i = 0; i < store->remote_count; i++)
        if (store->remote[i].tar == tar && store_at_path(store, store->remote[i].directory))
            return &store->remote[i];
    return NULL;
}

/* TS 102 226 clause 8.2.1.3.2.4.2: each of the three fields on its own. */
static bool reaches_minimum(uint16_t spi, uint8_t minimum)
{
    const uint16_t least = (uint16_t)(minimum << 8);
    return spi_integrity(spi, OTA_COMMAND) >= spi_integrity(least, OTA_COMMAND) &&
           spi_ciphers(spi, OTA_COMMAND) >= spi_ciphers(least, OTA_COMMAND) &&
           spi_counter_mode(spi) >= spi_counter_mode(least);
}

/* The rules of clause 5.1.1 for the response's security, and that of clause A.2 for key sets. */
static bool is_consistent(const struct ota_security *security)
{
    const enum ota_integrity integrity = spi_integrity(security->spi, OTA_COMMAND),
                             of_response = spi_integrity(security->spi, OTA_RESPONSE);
    const bool both_keys = integrity == INTEGRITY_CHECKSUM && spi_ciphers(security->spi, OTA_COMMAND);
    const size_t kic = ota_key_number(security->kic), kid = ota_key_number(security->kid);
    return (!of_response || of_response == integrity) &&
           (both_keys || !spi_ciphers(security->spi, OTA_RESPONSE)) &&
           (!both_keys || !kic || !kid || kic == kid);
}

static enum ota_status authenticate(const struct store *store, const struct remote_application *application,
                                    const struct ota_opened *opened)
{
    const struct ota_security *security = &opened->packet.security;
    if (!application)
        return OTA_TAR_UNKNOWN;
    if (!reaches_minimum(security->spi, application->minimum_security))
        return OTA_INSUFFICIENT_SECURITY;
    if (!is_consistent(security) || (spi_counter_mode(security->spi) >= COUNTER_HIGHER &&
                                     !ota_key_set(&store->ota_keys, ota_counter_identifier(security))))
        return OTA_UNIDENTIFIED_ERROR;
    return opened->check == CHECK_WRONG ? OTA_CHECKSUM_FAILED : opened->problem_status;
}

/* Clause 5.1.4. */
static enum ota_status advance_counter(struct store *store, const struct ota_packet *packet)
{
    const enum ota_counter_mode mode = spi_counter_mode(packet->security.spi);
    const size_t number =
        store->ota_keys.unnumbered ? 0 : ota_key_number(ota_counter_identifier(&packet->security));
    int64_t *counter = &store->ota_keys.sets[number].counter;
    if (mode < COUNTER_HIGHER)
        return OTA_OK;
    if (*counter == OTA_LAST_COUNTER)
        return OTA_COUNTER_BLOCKED;
    if (packet->counter <= *counter)
        return OTA_COUNTER_LOW;
    if (mode == COUNTER_ONE_HIGHER && packet->counter > *counter + 1)
        return OTA_COUNTER_HIGH;
    *counter = packet->counter;
    store->revision++;
    return OTA_OK;
}

/* What the card does in answer to one packet. */
struct answer {
    struct arena *arena;
    struct bytes sender;
    struct bytes report; /* The envelope's response data. */
    struct buf submits;  /* SEND SHORT MESSAGE commands, end to end. */
    struct script_result script;
    bool refused;
};

static struct bytes sealed(struct answer *answer, const struct store *store, struct ota_packet response)
{
    struct bytes bytes = {0};
    struct error ignored; /* The command was opened with the same keys, and the script limits its response. */
    ota_seal(answer->arena, &response, &store->ota_keys, &bytes, &ignored);
    return bytes;
}

static void respond(struct answer *answer, const struct store *store, struct ota_packet response)
{
    struct arena *arena = answer->arena;
    const struct bytes packet = sealed(answer, store, response);
    const bool by_submit = spi_wants_submit(response.security.spi);
    answer->report = by_submit ? (struct bytes){0} : ota_with_header(arena, OTA_RESPONSE, packet);
    if (!by_submit && answer->report.len <= LONGEST_ACKNOWLEDGEMENT)
        return;
    struct value *parts = value_add_list(arena, NULL, NULL);
    struct error ignored;
    ota_split(arena, OTA_RESPONSE, packet, (uint8_t)response.counter, parts, &ignored);
    VALUE_EACH (part, parts)
        buf_add(&answer->submits, ota_submit_command(arena, answer->sender, part->bytes));
    response.status = OTA_FOLLOWS_BY_SUBMIT;
    response.data = (struct bytes){0};
    if (!by_submit)
        answer->report = ota_with_header(arena, OTA_RESPONSE, sealed(answer, store, response));
}

static void take_packet(struct card *card, struct answer *answer, struct bytes bytes)
{
    struct store *store = &card->store;
    struct ota_opened opened;
    struct error ignored;
    if (!ota_open(answer->arena, bytes, OTA_COMMAND, NULL, &store->ota_keys, &opened, &ignored))
        return;
    const struct ota_packet *command = &opened.packet;
    const struct remote_application *application = application_with(store, command->tar);
    /* A sender that is not authenticated gets a bare status, with no security and no counter (clause 4.1,
     * rule 4), which helps to find a wrong key. A card that follows TS 31.111 clause 7.1.1.1 sends nothing.
     */
    struct ota_packet response = {OTA_RESPONSE, .tar = command->tar,
                                  .status = (uint8_t)authenticate(store, application, &opened)};
    if (response.status == OTA_OK) {
        response.security = command->security;
        response.counter = command->counter;
        response.status = (uint8_t)advance_counter(store, command);
    }
    if (response.status == OTA_OK) {
        answer->script = remote_run_script(card, answer->arena, application, command->data);
        response.data = answer->script.response;
    }
    const enum ota_proof proof = spi_proof(command->security.spi);
    answer->refused = response.status != OTA_OK;
    if (proof == PROOF_ALWAYS || (proof == PROOF_ON_ERROR && (answer->refused || answer->script.failed)))
        respond(answer, store, response);
}

static void enqueue(struct card *card, struct bytes commands)
{
    if (card->remote.queue.len + commands.len <= LONGEST_QUEUE)
        buf_add(&card->remote.queue, commands);
}

static void give_answer(struct exchange *exchange, const struct answer *answer, uint16_t *status)
{
    const struct bytes actions = buf_bytes(&answer->script.actions), submits = buf_bytes(&answer->submits);
    buf_add(&exchange->out, answer->report);
    if (answer->refused && answer->report.len)
        *status = SW_PACKET_REFUSED;
    enqueue(exchange->card, answer->script.early ? submits : actions);
    enqueue(exchange->card, answer->script.early ? actions : submits);
}

/* A packet for another TAR may be a step of the test that the applet is running. */
static bool take_envelope(struct exchange *exchange, uint16_t *status)
{
    struct card *card = exchange->card;
    struct ota_part part;
    if (exchange->apdu.data.data[0] != ENVELOPE_SMS_PP_DOWNLOAD ||
        !ota_part_of_message(exchange->apdu.data, &part))
        return false;
    struct arena scratch = {0};
    uint32_t tar;
    const struct assembled message = assembly_add(&card->remote.assembly, &scratch, &part);
    const bool ours = message.announced && message.kind == OTA_COMMAND &&
                      ota_command_tar(message.bytes, &tar) &&
                      (application_with(&card->store, tar) || !scripted_test_is_set(card));
    if (ours && message.complete) {
        struct answer answer = {&scratch, part.address, .submits.arena = &scratch};
        take_packet(card, &answer, message.bytes);
        /* In a run, the script changes the files, but the sequence gives every reply and command. */
        if (!card->driven)
            give_answer(exchange, &answer, status);
    }
    arena_free(&scratch);
    return ours;
}

static struct bytes first_queued(const struct card *card)
{
    struct bytes queue = buf_bytes(&card->remote.queue);
    struct tlv command;
    return tlv_next(&queue, TLV_BER, &command) == TLV_OK ? command.whole : (struct bytes){0};
}

bool remote_react(struct exchange *exchange, uint16_t *status)
{
    struct card *card = exchange->card;
    struct remote_state *remote = &card->remote;
    const uint8_t ins = exchange->apdu.ins;
    if (ins == INS_ENVELOPE && (*status == SW_OK || (card->driven && status_is_warning(*status))))
        return take_envelope(exchange, status);
    if (*status != SW_OK || card->driven)
        return false;
    if (ins == INS_FETCH && remote->queue.len) {
        const size_t size = first_queued(card).len;
        remote->queue.len -= size;
        memmove(remote->queue.data, remote->queue.data + size, remote->queue.len);
        remote->response_due = true;
        return true;
    }
    if (ins != INS_TERMINAL_RESPONSE || !remote->response_due)
        return false;
    remote->response_due = false;
    return true;
}

void remote_offer(struct card *card)
{
    if (card->remote.queue.len && !card->driven)
        held_set(&card->session.toolkit.command, first_queued(card));
}
