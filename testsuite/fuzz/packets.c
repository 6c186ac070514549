/* Secured packets: as people paste them, as scripts that reach the card with the right keys, and as key
 * files. */
#include "lib/base/json.h"
#include "lib/card/card.h"
#include "lib/ota/opener.h"
#include "lib/ota/order.h"
#include "lib/ota/rfm.h"
#include "testsuite/fuzz/harness/target.h"

enum mode {
    PASTED,
    SCRIPT,
    KEYS,
    MODE_COUNT,
};

static const struct card_profile *profile;
static struct ota_keys keys;

static struct bytes sealed(struct arena *arena, uint16_t spi, struct bytes script)
{
    struct bytes packet = {0};
    struct error error;
    REQUIRE(ota_seal(arena,
                     &(struct ota_packet){OTA_COMMAND, {spi, 0x22, 0x22}, TAR_ADF_COMPACT, 1, .data = script},
                     &keys, &packet, &error),
            "%s", error.message);
    return packet;
}

static void add_mode_seed(enum mode mode, struct bytes input)
{
    struct buf seed = {.arena = &test_arena};
    buf_byte(&seed, (uint8_t)mode);
    buf_add(&seed, input);
    add_seed(buf_bytes(&seed));
}

void fuzz_prepare(void)
{
    static const char *const scripts[] = {
        "00A4000C026F0700D6000001AA00B0000000", "00A40004026F3B00C0000000",
        "AA1E830101220700A4000C026F078109810301010382028182220500B0000000",
        "AE80820981030120008202810381018222050032000000220700A4000C026F3B220500B20104000000"};
    struct error error;
    profile = card_profile_load(&test_arena, "default", &error);
    const struct value *sets =
        value_path(card_state(card_new(&test_arena, profile), &test_arena), "ota.key_sets");
    REQUIRE(ota_keys_read(&test_arena, sets, &keys, &error), "%s", error.message);
    add_mode_seed(KEYS, bytes_of_text(value_json(&test_arena, sets)));
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        const struct bytes packet = sealed(&test_arena, i % 2 ? 0x1619 : 0x0000, test_hex(scripts[i]));
        add_mode_seed(SCRIPT, test_hex(scripts[i]));
        add_mode_seed(PASTED, packet);
        add_mode_seed(PASTED,
                      value_path(order_messages(&test_arena, packet, 0, NULL, &error), "envelopes.0")->bytes);
    }
    add_mode_seed(PASTED, test_hex("02710000160AB0014000000000000000AB0980010223040809900000"));
}

static void show(struct arena *arena, const struct value *packet)
{
    struct writer out = writer_to_memory(arena);
    if (!packet)
        return;
    packet_write(&out, arena, packet, 0);
    require_printable(&out);
    through_json(arena, packet);
}

static struct bytes exchange(struct card *card, struct arena *arena, struct apdu apdu)
{
    return bytes_copy(arena, card_exchange(card, apdu_build(arena, &apdu)));
}

/* Whatever the script is, the card must answer with a proof whose checksum is right. */
static void try_script(struct arena *arena, struct opener *opener, struct card *card, struct bytes script)
{
    struct error error;
    const struct value *line = order_messages(arena, sealed(arena, 0x1619, script), 1, NULL, &error);
    struct bytes reply = {0};
    REQUIRE(line, "%s", error.message);
    VALUE_EACH (envelope, value_get(line, "envelopes")) {
        show(arena, opener_message(opener, arena, envelope->bytes));
        reply = exchange(card, arena, (struct apdu){CLASS_UICC, INS_ENVELOPE, .data = envelope->bytes});
    }
    reply = exchange(card, arena,
                     (struct apdu){CLASS_ISO, INS_GET_RESPONSE, .le = status_length(reply_status(reply))});
    const struct value *response = opener_reply(opener, arena, reply_data(reply));
    REQUIRE(response && !packet_is_damaged(response), "the card gave no sound proof of receipt");
    show(arena, response);
}

void fuzz_one(struct arena *arena, struct bytes input)
{
    const enum mode mode = bytes_number(bytes_take(&input, 1)) % MODE_COUNT;
    struct opener opener = {&keys, .assembly.arena = arena};
    struct card *card = card_new(arena, profile);
    struct ota_keys read, again;
    struct error error;
    bool known;
    if (mode == SCRIPT) {
        try_script(arena, &opener, card, bytes_slice(input, 0, 4096));
    } else if (mode == PASTED) {
        show(arena, opener_any(&opener, arena, input, &known));
        exchange(card, arena,
                 (struct apdu){CLASS_UICC, INS_ENVELOPE, .data = bytes_slice(input, 0, LONGEST_LC)});
    } else {
        const struct value *file = value_parse(arena, input, "keys", 1, &error);
        if (file && ota_keys_read(arena, file, &read, &error))
            REQUIRE(
                ota_keys_read(arena, through_json(arena, ota_keys_describe(arena, &read)), &again, &error),
                "%s", error.message);
    }
}
