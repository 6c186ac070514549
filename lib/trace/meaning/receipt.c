/* A proof of receipt (TS 102 225 clause 5.2), as far as it can be read without keys. */
#include "lib/ota/packet.h"
#include "lib/trace/meaning/parts.h"

enum {
    HEADER_SIZE = TAR_SIZE + OTA_COUNTER_SIZE + 2, /* With the padding counter and the status. */
    CIPHER_BLOCK = 8,
};

/* Only the command says whether its response is ciphered. But ciphered bytes fill whole blocks, and hardly
 * ever look like a modest counter with no padding. */
static bool is_clear(struct bytes secured)
{
    return secured.len % CIPHER_BLOCK ||
           (bytes_all(bytes_slice(secured, 0, 2), 0) && !secured.data[OTA_COUNTER_SIZE]);
}

struct meaning describe_receipt(struct arena *arena, struct bytes packet)
{
    if (!bytes_equal(bytes_take(&packet, 3), BYTES(0x02, 0x71, 0x00)))
        return (struct meaning){0};
    const size_t length = (size_t)bytes_number(bytes_take(&packet, 2));
    const size_t header_size = (size_t)bytes_number(bytes_take(&packet, 1));
    if (length != packet.len + 1 || header_size < HEADER_SIZE || header_size > packet.len)
        return (struct meaning){0};
    struct meaning meaning = {new_meaning(arena, "response_packet")};
    value_add_bytes(arena, meaning.value, "tar", bytes_take(&packet, TAR_SIZE));
    if (!is_clear(packet)) {
        value_add_bool(arena, meaning.value, "ciphered", true);
        return meaning;
    }
    const uint8_t status = packet.data[OTA_COUNTER_SIZE + 1];
    const char *name = status <= OTA_FOLLOWS_BY_USSD ? ota_status_name(status) : NULL;
    if (name)
        value_add_text(arena, meaning.value, "status", name);
    else
        value_add_int(arena, meaning.value, "status", status);
    value_add_int(arena, meaning.value, "counter",
                  (int64_t)bytes_number(bytes_slice(packet, 0, OTA_COUNTER_SIZE)));
    bytes_take(&packet, header_size - TAR_SIZE);
    if (packet.len)
        value_add_bytes(arena, meaning.value, "data", packet);
    if (status && status != OTA_MORE_TIME && status != OTA_FOLLOWS_BY_SUBMIT && status != OTA_FOLLOWS_BY_USSD)
        meaning.failure = name ? name : arena_printf(arena, "status %02X", status);
    return meaning;
}
