/* The algorithms that KIc and KID name (TS 102 225 clauses 5.1.2 and 5.1.3, TS 23.048 for single DES). */
#ifndef STK_OTA_CIPHER_H
#define STK_OTA_CIPHER_H

#include "lib/ota/keys.h"

/* The low half of KIc or KID. */
enum ota_algorithm {
    ALGORITHM_IMPLICIT = 0x0,
    ALGORITHM_DES_CBC = 0x1,
    ALGORITHM_AES = 0x2,
    ALGORITHM_TWO_KEY_DES = 0x5,
    ALGORITHM_THREE_KEY_DES = 0x9,
    ALGORITHM_DES_ECB = 0xD,
    ALGORITHM_BITS = 0xF,
};

enum {
    OTA_LONGEST_CHECKSUM = 8,
};

struct ota_cipher {
    enum ota_algorithm algorithm;
    struct bytes key;
    size_t block_size;
    size_t checksum_size; /* As the key set states it, or 0. */
};

/* The algorithm that the set states for this key of it, or ALGORITHM_IMPLICIT. */
enum ota_algorithm ota_stated_algorithm(const struct ota_key_set *set, struct bytes key);
/* Finds the algorithm and the key for a KIc byte, or with `for_checksum` for a KID byte. */
bool ota_cipher_find(const struct ota_keys *keys, uint8_t identifier, bool for_checksum,
                     struct ota_cipher *cipher, struct error *error);
/* In place, on whole blocks. */
void ota_cipher_apply(const struct ota_cipher *cipher, bool encrypt, uint8_t *data, size_t size);
void ota_cipher_checksum(const struct ota_cipher *cipher, struct bytes data,
                         uint8_t out[OTA_LONGEST_CHECKSUM]);

/* The size of the CRC that a KID byte names, or 0 if it names none. */
size_t ota_crc_size(uint8_t kid);
void ota_crc(size_t size, struct bytes data, uint8_t out[OTA_LONGEST_CHECKSUM]);

#endif
