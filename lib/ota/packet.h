/* Command and response packets (TS 102 225 clause 5), with the lengths that short messages give them
 * (TS 23.048 clause 6). Here a packet begins with its two bytes of length. */
#ifndef STK_OTA_PACKET_H
#define STK_OTA_PACKET_H

#include "lib/ota/keys.h"

enum ota_kind {
    OTA_COMMAND,
    OTA_RESPONSE,
};

enum ota_integrity {
    INTEGRITY_NONE,
    INTEGRITY_CRC,
    INTEGRITY_CHECKSUM,
    INTEGRITY_SIGNATURE,
};

enum ota_counter_mode {
    COUNTER_NONE,
    COUNTER_UNCHECKED,
    COUNTER_HIGHER,
    COUNTER_ONE_HIGHER,
};

enum ota_proof {
    PROOF_NEVER,
    PROOF_ALWAYS,
    PROOF_ON_ERROR,
};

/* Table 5, which leaves 0B and 0C to TS 31.115. */
enum ota_status {
    OTA_OK = 0x00,
    OTA_CHECKSUM_FAILED = 0x01,
    OTA_COUNTER_LOW = 0x02,
    OTA_COUNTER_HIGH = 0x03,
    OTA_COUNTER_BLOCKED = 0x04,
    OTA_CIPHERING_ERROR = 0x05,
    OTA_UNIDENTIFIED_ERROR = 0x06,
    OTA_INSUFFICIENT_MEMORY = 0x07,
    OTA_MORE_TIME = 0x08,
    OTA_TAR_UNKNOWN = 0x09,
    OTA_INSUFFICIENT_SECURITY = 0x0A,
    OTA_FOLLOWS_BY_SUBMIT = 0x0B,
    OTA_FOLLOWS_BY_USSD = 0x0C,
};

enum {
    TAR_SIZE = 3,
    SPI_SIZE = 2,
};

/* What a command says about itself and its response. */
struct ota_security {
    uint16_t spi;
    uint8_t kic, kid;
};

/* Clause 5.1.1. */
enum ota_integrity spi_integrity(uint16_t spi, enum ota_kind kind);
bool spi_ciphers(uint16_t spi, enum ota_kind kind);
enum ota_counter_mode spi_counter_mode(uint16_t spi);
enum ota_proof spi_proof(uint16_t spi);
bool spi_wants_submit(uint16_t spi);

/* KIc or KID, whichever names the key set whose counter counts. */
uint8_t ota_counter_identifier(const struct ota_security *security);

struct ota_packet {
    enum ota_kind kind;
    struct ota_security security;
    uint32_t tar;
    int64_t counter;
    uint8_t status; /* Of a response. */
    struct bytes data;
};

enum ota_check {
    CHECK_NONE,
    CHECK_OK,
    CHECK_WRONG,
    CHECK_UNCHECKED,
};

struct ota_opened {
    struct ota_packet packet;
    bool readable;  /* If not, only the clear header is known, and `data` is all that follows it. */
    bool unsecured; /* A response without the security that its command asked for. */
    enum ota_check check;
    size_t checksum_size, padding;
    /* Why it is not readable or not checked, and what a card would answer to that; else OTA_OK. */
    struct error problem;
    enum ota_status problem_status;
};

bool ota_seal(struct arena *arena, const struct ota_packet *packet, const struct ota_keys *keys,
              struct bytes *out, struct error *error);
/* Reads as much as the keys allow. `of_command` is for a response, and NULL if its command is not known.
 * False if the lengths make no packet. */
bool ota_open(struct arena *arena, struct bytes bytes, enum ota_kind kind,
              const struct ota_security *of_command, const struct ota_keys *keys, struct ota_opened *out,
              struct error *error);

/* By the length of the header, for a packet that comes without its identifier. False if it is neither. */
bool ota_kind_of(struct bytes bytes, enum ota_kind *kind);
/* The TAR, from the beginning of a command packet. False if that is too short, or no such packet. */
bool ota_command_tar(struct bytes start, uint32_t *tar);
/* "ok", "counter_low" … */
NEVER_NULL const char *ota_status_name(uint8_t status);

#endif
