/* A proof of receipt (TS 102 225 clause 5.2), as far as it can be read without keys. */
#include "lib/coding/field.h"
#include "lib/trace/meaning/parts.h"

enum {
    TAR_SIZE = 3,
    COUNTER_SIZE = 5,
    HEADER_SIZE = TAR_SIZE + COUNTER_SIZE + 2, /* With the padding counter and the status. */
    CIPHER_BLOCK = 8,
    STATUS_MORE_TIME = 0x08,
    STATUS_BY_SUBMIT = 0x0B,
    STATUS_BY_USSD = 0x0C,
};

/* TS 102 225 table 5; the last two are those of TS 31.115. */
static const struct name status_names[] = {
    {0x00, "ok"},
    {0x01, "checksum_failed"},
    {0x02, "counter_low"},
    {0x03, "counter_high"},
    {0x04, "counter_blocked"},
    {0x05, "ciphering_error"},
    {0x06, "unidentified_security_error"},
    {0x07, "insufficient_memory"},
    {STATUS_MORE_TIME, "more_time"},
    {0x09, "tar_unknown"},
    {0x0A, "insufficient_security_level"},
    {STATUS_BY_SUBMIT, "response_by_sms_submit"},
    {STATUS_BY_USSD, "response_by_ussd"},
    {0},
};

/* Only the command says whether its response is ciphered. But ciphered bytes fill whole blocks, and hardly
 * ever look like a modest counter with no padding. */
static bool is_clear(struct bytes secured)
{
    return secured.len % CIPHER_BLOCK ||
           (bytes_all(bytes_slice(secured, 0, 2), 0) && !secured.data[COUNTER_SIZE]);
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
    const uint8_t status = packet.data[COUNTER_SIZE + 1];
    const struct name *name = name_of_code(status_names, status);
    if (name)
        value_add_text(arena, meaning.value, "status", name->name);
    else
        value_add_int(arena, meaning.value, "status", status);
    value_add_int(arena, meaning.value, "counter",
                  (int64_t)bytes_number(bytes_slice(packet, 0, COUNTER_SIZE)));
    bytes_take(&packet, header_size - TAR_SIZE);
    if (packet.len)
        value_add_bytes(arena, meaning.value, "data", packet);
    if (status && status != STATUS_MORE_TIME && status != STATUS_BY_SUBMIT && status != STATUS_BY_USSD)
        meaning.failure = name ? name->name : arena_printf(arena, "status %02X", status);
    return meaning;
}
