#include "lib/ota/packet.h"

#include <nettle/memops.h>

#include "lib/ota/cipher.h"

enum {
    LENGTH_SIZE = 2,
    LONGEST_PACKET = 0xFFFF,
    SMALLEST_BLOCK = 8,
    SHORT_CHECKSUM = 4,
};

/* The bytes of each header, without its checksum: those that stay clear, and those that ciphering covers. */
static const struct {
    size_t clear, covered;
} headers[] = {
    [OTA_COMMAND] = {SPI_SIZE + 2 + TAR_SIZE, OTA_COUNTER_SIZE + 1},
    [OTA_RESPONSE] = {TAR_SIZE, OTA_COUNTER_SIZE + 2},
};

static size_t header_size(enum ota_kind kind)
{
    return headers[kind].clear + headers[kind].covered;
}

/* Where ciphering begins. */
static size_t clear_size(enum ota_kind kind)
{
    return LENGTH_SIZE + 1 + headers[kind].clear;
}

enum ota_integrity spi_integrity(uint16_t spi, enum ota_kind kind)
{
    return (enum ota_integrity)(spi >> (kind == OTA_COMMAND ? 8 : 2) & 3);
}

bool spi_ciphers(uint16_t spi, enum ota_kind kind)
{
    return spi & (kind == OTA_COMMAND ? 0x0400 : 0x0010);
}

enum ota_counter_mode spi_counter_mode(uint16_t spi)
{
    return (enum ota_counter_mode)(spi >> 11 & 3);
}

enum ota_proof spi_proof(uint16_t spi)
{
    return (enum ota_proof)(spi & 3);
}

bool spi_wants_submit(uint16_t spi)
{
    return spi & 0x0020;
}

uint8_t ota_counter_identifier(const struct ota_security *security)
{
    if (spi_integrity(security->spi, OTA_COMMAND) == INTEGRITY_CHECKSUM)
        return security->kid;
    return spi_ciphers(security->spi, OTA_COMMAND) || !ota_key_number(security->kid) ? security->kic
                                                                                     : security->kid;
}

/* How a packet's integrity is checked. `size` is 0 if it is not. */
struct checker {
    enum ota_integrity integrity;
    struct ota_cipher cipher;
    size_t size;
};

static bool find_checker(const struct ota_packet *packet, const struct ota_keys *keys,
                         struct checker *checker, struct error *error)
{
    const uint8_t kid = packet->security.kid;
    *checker = (struct checker){spi_integrity(packet->security.spi, packet->kind)};
    switch (checker->integrity) {
    case INTEGRITY_CRC:
        checker->size = ota_crc_size(kid);
        return checker->size || FAIL(error, "the SPI asks for a CRC, and kid %02X names none", kid);
    case INTEGRITY_CHECKSUM:
        if (!ota_cipher_find(keys, kid, true, &checker->cipher, error))
            return false;
        checker->size = checker->cipher.checksum_size ? checker->cipher.checksum_size : OTA_LONGEST_CHECKSUM;
        return true;
    case INTEGRITY_SIGNATURE:
        return FAIL(error, "the SPI asks for a digital signature, for which TS 102 225 has no algorithm");
    default:
        return true;
    }
}

/* Over all of the plain packet but the checksum. That of a response covers its user data header too. */
static void compute(struct arena *arena, const struct checker *checker, enum ota_kind kind,
                    struct bytes plain, uint8_t out[OTA_LONGEST_CHECKSUM])
{
    struct buf input = {.arena = arena};
    if (kind == OTA_RESPONSE)
        buf_add(&input, BYTES(0x02, 0x71, 0x00));
    buf_add(&input, bytes_take(&plain, LENGTH_SIZE + 1 + header_size(kind)));
    buf_add(&input, bytes_slice(plain, checker->size, SIZE_MAX));
    if (checker->integrity == INTEGRITY_CRC)
        ota_crc(checker->size, buf_bytes(&input), out);
    else
        ota_cipher_checksum(&checker->cipher, buf_bytes(&input), out);
}

bool ota_seal(struct arena *arena, const struct ota_packet *packet, const struct ota_keys *keys,
              struct bytes *out, struct error *error)
{
    const enum ota_kind kind = packet->kind;
    const struct ota_security *security = &packet->security;
    struct checker checker;
    struct ota_cipher cipher = {.block_size = 1};
    if (!find_checker(packet, keys, &checker, error) ||
        (spi_ciphers(security->spi, kind) && !ota_cipher_find(keys, security->kic, false, &cipher, error)))
        return false;
    const size_t covered = headers[kind].covered + checker.size + packet->data.len;
    const size_t padding = (cipher.block_size - covered % cipher.block_size) % cipher.block_size;
    const size_t length = 1 + headers[kind].clear + covered + padding;
    if (length > LONGEST_PACKET)
        return FAIL(error, "%zu bytes of data are too many for one packet", packet->data.len);
    struct buf bytes = {.arena = arena};
    buf_number(&bytes, length, LENGTH_SIZE);
    buf_byte(&bytes, (uint8_t)(header_size(kind) + checker.size));
    if (kind == OTA_COMMAND) {
        buf_number(&bytes, security->spi, SPI_SIZE);
        buf_add(&bytes, BYTES(security->kic, security->kid));
    }
    buf_number(&bytes, packet->tar, TAR_SIZE);
    buf_number(&bytes, (uint64_t)packet->counter, OTA_COUNTER_SIZE);
    buf_byte(&bytes, (uint8_t)padding);
    if (kind == OTA_RESPONSE)
        buf_byte(&bytes, packet->status);
    const size_t checksum_start = bytes.len;
    buf_fill(&bytes, 0, checker.size);
    buf_add(&bytes, packet->data);
    buf_fill(&bytes, 0, padding);
    if (checker.size) {
        uint8_t checksum[OTA_LONGEST_CHECKSUM];
        compute(arena, &checker, kind, buf_bytes(&bytes), checksum);
        memcpy(bytes.data + checksum_start, checksum, checker.size);
    }
    if (cipher.key.len)
        ota_cipher_apply(&cipher, true, bytes.data + clear_size(kind), covered + padding);
    *out = buf_bytes(&bytes);
    return true;
}

static bool read_clear_header(struct bytes bytes, struct ota_opened *out, struct error *error)
{
    struct ota_packet *packet = &out->packet;
    const size_t length = bytes_number(bytes_take(&bytes, LENGTH_SIZE));
    if (length != bytes.len)
        return FAIL(error, "the packet's length says %zu bytes, and there are %zu", length, bytes.len);
    const size_t header = bytes_number(bytes_take(&bytes, 1));
    if (header < header_size(packet->kind) || header > bytes.len)
        return FAIL(error, "the header's length says %zu bytes, and %s %zu", header,
                    header > bytes.len ? "there are" : "it needs",
                    header > bytes.len ? bytes.len : header_size(packet->kind));
    if (packet->kind == OTA_COMMAND) {
        packet->security.spi = (uint16_t)bytes_number(bytes_take(&bytes, SPI_SIZE));
        packet->security.kic = (uint8_t)bytes_number(bytes_take(&bytes, 1));
        packet->security.kid = (uint8_t)bytes_number(bytes_take(&bytes, 1));
    }
    packet->tar = (uint32_t)bytes_number(bytes_take(&bytes, TAR_SIZE));
    packet->data = bytes;
    out->checksum_size = header - header_size(packet->kind);
    return true;
}

static bool decipher(struct arena *arena, const struct ota_keys *keys, struct bytes *bytes,
                     struct ota_opened *out)
{
    struct ota_cipher cipher;
    const size_t covered = out->packet.data.len;
    out->problem_status = OTA_UNIDENTIFIED_ERROR;
    if (!ota_cipher_find(keys, out->packet.security.kic, false, &cipher, &out->problem))
        return false;
    out->problem_status = covered % cipher.block_size ? OTA_CIPHERING_ERROR : OTA_OK;
    if (out->problem_status)
        return FAIL(&out->problem, "its %zu ciphered bytes are not whole blocks of %zu", covered,
                    cipher.block_size);
    uint8_t *plain = arena_copy(arena, bytes->data, bytes->len);
    ota_cipher_apply(&cipher, false, plain + bytes->len - covered, covered);
    bytes->data = plain;
    return true;
}

static enum ota_check check(struct arena *arena, const struct ota_keys *keys, struct bytes plain,
                            struct ota_opened *out)
{
    const enum ota_kind kind = out->packet.kind;
    struct checker checker;
    if (spi_integrity(out->packet.security.spi, kind) && !out->checksum_size)
        return CHECK_WRONG;
    if (!find_checker(&out->packet, keys, &checker, &out->problem)) {
        out->problem_status = OTA_UNIDENTIFIED_ERROR;
        return CHECK_UNCHECKED;
    }
    if (checker.integrity == INTEGRITY_CHECKSUM && !checker.cipher.checksum_size &&
        out->checksum_size == SHORT_CHECKSUM)
        checker.size = SHORT_CHECKSUM;
    if (checker.size != out->checksum_size)
        return CHECK_WRONG;
    if (!checker.size)
        return CHECK_NONE;
    uint8_t expected[OTA_LONGEST_CHECKSUM];
    compute(arena, &checker, kind, plain, expected);
    return memeql_sec(expected, plain.data + LENGTH_SIZE + 1 + header_size(kind), checker.size) ? CHECK_OK
                                                                                                : CHECK_WRONG;
}

static void read_plain(struct bytes plain, struct ota_opened *out)
{
    struct ota_packet *packet = &out->packet;
    bytes_take(&plain, clear_size(packet->kind));
    packet->counter = (int64_t)bytes_number(bytes_take(&plain, OTA_COUNTER_SIZE));
    out->padding = bytes_number(bytes_take(&plain, 1));
    packet->status = (uint8_t)bytes_number(bytes_take(&plain, packet->kind == OTA_RESPONSE));
    bytes_take(&plain, out->checksum_size);
    packet->data = bytes_slice(plain, 0, out->padding > plain.len ? plain.len : plain.len - out->padding);
    out->readable = true;
    if (out->padding > plain.len) {
        out->problem_status = OTA_CIPHERING_ERROR;
        error_set(&out->problem, "it counts %zu bytes of padding, and has %zu of data; is the key right?",
                  out->padding, plain.len);
    }
}

/* Clause 4.1, rule 4: a card that cannot authenticate the sender gives a bare status code, and some leave
 * room for a checksum. Neither fills a ciphered block, and a success can never come so. */
static bool is_bare_refusal(struct bytes bytes, const struct ota_opened *opened)
{
    const size_t end = LENGTH_SIZE + 1 + header_size(OTA_RESPONSE);
    return bytes.len == end + opened->checksum_size && bytes.data[end - 1] != OTA_OK &&
           (!opened->checksum_size || (spi_ciphers(opened->packet.security.spi, OTA_RESPONSE) &&
                                       opened->packet.data.len % SMALLEST_BLOCK));
}

bool ota_open(struct arena *arena, struct bytes bytes, enum ota_kind kind,
              const struct ota_security *of_command, const struct ota_keys *keys, struct ota_opened *out,
              struct error *error)
{
    *out = (struct ota_opened){.packet = {kind, of_command ? *of_command : (struct ota_security){0}}};
    if (!read_clear_header(bytes, out, error))
        return false;
    const uint16_t spi = out->packet.security.spi;
    out->check = out->checksum_size ? CHECK_UNCHECKED : CHECK_NONE;
    if (kind == OTA_RESPONSE && is_bare_refusal(bytes, out)) {
        out->unsecured = spi_integrity(spi, kind) || spi_ciphers(spi, kind);
        read_plain(bytes, out);
    } else if (kind == OTA_RESPONSE && !of_command) {
        if (out->packet.data.len % SMALLEST_BLOCK)
            read_plain(bytes, out);
        if (!out->problem_status && (!out->readable || out->checksum_size)) {
            out->problem_status = OTA_UNIDENTIFIED_ERROR;
            error_set(&out->problem, "only its command says how a response is secured");
        }
    } else if (!spi_ciphers(spi, kind) || decipher(arena, keys, &bytes, out)) {
        read_plain(bytes, out);
        out->check = check(arena, keys, bytes, out);
    } else if (spi_integrity(spi, kind) && !out->checksum_size) {
        out->check = CHECK_WRONG;
    }
    return true;
}

bool ota_kind_of(struct bytes bytes, enum ota_kind *kind)
{
    const size_t header = bytes_number(bytes_slice(bytes, LENGTH_SIZE, 1));
    /* Checksums have an even size, and the two headers differ by an odd one. */
    *kind = header % 2 == header_size(OTA_COMMAND) % 2 ? OTA_COMMAND : OTA_RESPONSE;
    return header >= header_size(*kind) && header <= header_size(*kind) + OTA_LONGEST_CHECKSUM;
}

bool ota_command_tar(struct bytes start, uint32_t *tar)
{
    *tar = (uint32_t)bytes_number(bytes_slice(start, clear_size(OTA_COMMAND) - TAR_SIZE, TAR_SIZE));
    return start.len >= clear_size(OTA_COMMAND) && start.data[LENGTH_SIZE] >= header_size(OTA_COMMAND);
}

const char *ota_status_name(uint8_t status)
{
    static const char *const names[] = {
        [OTA_OK] = "ok",
        [OTA_CHECKSUM_FAILED] = "checksum_failed",
        [OTA_COUNTER_LOW] = "counter_low",
        [OTA_COUNTER_HIGH] = "counter_high",
        [OTA_COUNTER_BLOCKED] = "counter_blocked",
        [OTA_CIPHERING_ERROR] = "ciphering_error",
        [OTA_UNIDENTIFIED_ERROR] = "unidentified_security_error",
        [OTA_INSUFFICIENT_MEMORY] = "insufficient_memory",
        [OTA_MORE_TIME] = "more_time",
        [OTA_TAR_UNKNOWN] = "tar_unknown",
        [OTA_INSUFFICIENT_SECURITY] = "insufficient_security_level",
        [OTA_FOLLOWS_BY_SUBMIT] = "follows_by_submit",
        [OTA_FOLLOWS_BY_USSD] = "follows_by_ussd",
    };
    return status < COUNT_OF(names)          ? names[status]
           : status >= 0xC0 && status < 0xFF ? "proprietary"
                                             : "reserved";
}
