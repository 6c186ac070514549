#include "lib/ota/order.h"

#include "lib/base/words.h"
#include "lib/ota/cipher.h"
#include "lib/ota/short_message.h"

enum {
    /* Checksum, ciphering and a rising counter, and a proof of receipt with the same protection. */
    USUAL_SPI = 0x1619,
};

static const char usual_originator[] = "12345678";

/* Leaves `number` alone if the key is not there. */
static bool read_hex(struct arena *arena, const struct value *order, const char *key, size_t size,
                     uint32_t *number, struct error *error)
{
    const struct value *value = value_get(order, key);
    struct bytes bytes;
    if (!value)
        return true;
    if (!value_bytes(arena, value, &bytes, error) || bytes.len != size)
        return FAIL(error, "%s: expected %zu byte%s in hex", key, size, plural(size));
    *number = (uint32_t)bytes_number(bytes);
    return true;
}

/* The identifier of a key of the first set, where the keys state its number and its algorithm; else 0. */
static uint32_t stated_identifier(const struct ota_keys *keys, bool for_checksum)
{
    for (uint32_t number = 0; number < OTA_KEY_SETS && !keys->unnumbered; number++) {
        const struct ota_key_set *set = &keys->sets[number];
        const enum ota_algorithm algorithm = ota_stated_algorithm(set, for_checksum ? set->kid : set->kic);
        if (set->present)
            return algorithm ? number << 4 | algorithm : 0;
    }
    return 0;
}

bool order_read_security(struct arena *arena, const struct value *order, const struct ota_keys *keys,
                         struct ota_security *security, struct error *error)
{
    uint32_t spi = USUAL_SPI, kic = stated_identifier(keys, false), kid = stated_identifier(keys, true);
    if (!read_hex(arena, order, "spi", SPI_SIZE, &spi, error) ||
        !read_hex(arena, order, "kic", 1, &kic, error) || !read_hex(arena, order, "kid", 1, &kid, error))
        return false;
    const bool has_kic = value_get(order, "kic"), has_kid = value_get(order, "kid");
    const bool ciphers = spi_ciphers((uint16_t)spi, OTA_COMMAND) || spi_ciphers((uint16_t)spi, OTA_RESPONSE);
    const bool checks =
        spi_integrity((uint16_t)spi, OTA_COMMAND) || spi_integrity((uint16_t)spi, OTA_RESPONSE);
    /* Both keys come from one set (TS 102 225 clause A.2), so one identifier can stand for the other. */
    if (!has_kic)
        kic = !ciphers ? 0 : has_kid ? kid : kic;
    if (!has_kid)
        kid = has_kic                                                       ? (checks ? kic : 0)
              : checks || spi_counter_mode((uint16_t)spi) >= COUNTER_HIGHER ? kid
                                                                            : 0;
    if (!has_kic && !has_kid && ((ciphers && !kic) || (checks && !kid)))
        return FAIL(error,
                    "SPI %04X needs 'kic' and 'kid', which name the key set and its algorithm: 15 is set 1 "
                    "with triple DES, and 22 is set 2 with AES",
                    spi);
    *security = (struct ota_security){(uint16_t)spi, (uint8_t)kic, (uint8_t)kid};
    return true;
}

static bool read_counter(const struct value *order, const struct ota_keys *keys, struct ota_packet *packet,
                         struct error *error)
{
    const struct value *given = value_get(order, "counter");
    const struct ota_key_set *set = ota_key_set(keys, ota_counter_identifier(&packet->security));
    packet->counter =
        spi_counter_mode(packet->security.spi) == COUNTER_NONE ? 0 : (set ? set->counter : 0) + 1;
    if (value_is(given, VALUE_INT))
        packet->counter = given->number;
    else if (given && !(value_text(given) && text_number(given->text, &packet->counter)))
        packet->counter = -1;
    return (packet->counter >= 0 && packet->counter <= OTA_LAST_COUNTER) ||
           FAIL(error, "counter: expected a number from 0 to %lld", (long long)OTA_LAST_COUNTER);
}

bool order_read(struct arena *arena, const struct value *order, const struct ota_keys *keys,
                struct ota_packet *packet, struct error *error)
{
    const struct value *data = value_get(order, "data");
    *packet = (struct ota_packet){OTA_COMMAND};
    if (!value_get(order, "tar"))
        return FAIL(error,
                    "it needs a 'tar': B00000 manages the files of the MF, and B00001 those of the USIM");
    return order_read_security(arena, order, keys, &packet->security, error) &&
           read_hex(arena, order, "tar", TAR_SIZE, &packet->tar, error) &&
           read_counter(order, keys, packet, error) &&
           (!data || value_bytes(arena, data, &packet->data, error) || FAIL_IN(error, "data"));
}

struct value *order_messages(struct arena *arena, struct bytes packet, uint8_t reference,
                             const char *originator, struct error *error)
{
    struct bytes address;
    struct value *line = value_add_map(arena, NULL, NULL);
    value_add_bytes(arena, line, "packet", packet);
    struct value *envelopes = value_add_list(arena, line, "envelopes"),
                 *tpdus = value_add_list(arena, line, "tpdus"),
                 *parts = value_add_list(arena, line, "user_data");
    if (!ota_address(arena, originator ? originator : usual_originator, &address, error) ||
        !ota_split(arena, OTA_COMMAND, packet, reference, parts, error))
        return NULL;
    VALUE_EACH (part, parts) {
        const struct bytes tpdu = ota_deliver(arena, address, part->bytes);
        value_add_bytes(arena, tpdus, NULL, tpdu);
        value_add_bytes(arena, envelopes, NULL, ota_envelope(arena, tpdu));
    }
    return line;
}
