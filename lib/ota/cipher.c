#include "lib/ota/cipher.h"

#include <nettle/aes.h>
#include <nettle/cbc.h>
#include <nettle/cmac.h>
#include <nettle/des.h>
#include <nettle/memxor.h>
#include <nettle/nettle-meta.h>

enum {
    KID_CRC_16 = 0x1,
    KID_CRC_32 = 0x5,
};

/* The polynomials of ISO/IEC 13239, with their bits reversed. */
static const uint32_t crc_16_polynomial = 0x8408, crc_32_polynomial = 0xEDB88320;

static const struct {
    const char *name;
    enum ota_family family;
    size_t key_size; /* 0 for any that AES has. */
} algorithms[ALGORITHM_BITS + 1] = {
    [ALGORITHM_DES_CBC] = {"DES", FAMILY_DES, DES_KEY_SIZE},
    [ALGORITHM_DES_ECB] = {"DES in ECB mode", FAMILY_DES, DES_KEY_SIZE},
    [ALGORITHM_TWO_KEY_DES] = {"triple DES with two keys", FAMILY_TRIPLE_DES, 2 * DES_KEY_SIZE},
    [ALGORITHM_THREE_KEY_DES] = {"triple DES with three keys", FAMILY_TRIPLE_DES, DES3_KEY_SIZE},
    [ALGORITHM_AES] = {"AES", FAMILY_AES, 0},
};

static bool takes_key(size_t algorithm, struct bytes key)
{
    return algorithms[algorithm].key_size ? key.len == algorithms[algorithm].key_size
                                          : key.len >= AES128_KEY_SIZE;
}

enum ota_algorithm ota_stated_algorithm(const struct ota_key_set *set, struct bytes key)
{
    for (size_t algorithm = 0; set->family && algorithm < COUNT_OF(algorithms); algorithm++)
        if (algorithms[algorithm].family == set->family && takes_key(algorithm, key))
            return (enum ota_algorithm)algorithm;
    return ALGORITHM_IMPLICIT;
}

bool ota_cipher_find(const struct ota_keys *keys, uint8_t identifier, bool for_checksum,
                     struct ota_cipher *cipher, struct error *error)
{
    const char *name = for_checksum ? "kid" : "kic";
    const struct ota_key_set *set = ota_key_set(keys, identifier);
    const struct bytes key = !set ? (struct bytes){0} : for_checksum ? set->kid : set->kic;
    if (!key.len)
        return FAIL(error, "%s %02X needs the %s of key set %zu, which is not among the keys", name,
                    identifier, name, ota_key_number(identifier));
    const enum ota_algorithm algorithm = identifier & ALGORITHM_BITS
                                             ? (enum ota_algorithm)(identifier & ALGORITHM_BITS)
                                             : ota_stated_algorithm(set, key);
    if (algorithm == ALGORITHM_IMPLICIT)
        return FAIL(error, "%s %02X leaves the algorithm implicit, so the key set must state its 'algorithm'",
                    name, identifier);
    if (!algorithms[algorithm].name || (for_checksum && algorithm == ALGORITHM_DES_ECB))
        return FAIL(error, "%s %02X names a reserved or proprietary algorithm", name, identifier);
    if (set->family && set->family != algorithms[algorithm].family)
        return FAIL(error, "%s %02X names %s, and the key set states another algorithm", name, identifier,
                    algorithms[algorithm].name);
    if (!takes_key(algorithm, key))
        return FAIL(error, "%s %02X names %s, which takes no key of %zu bytes", name, identifier,
                    algorithms[algorithm].name, key.len);
    *cipher = (struct ota_cipher){
        algorithm, key, algorithm == ALGORITHM_AES ? AES_BLOCK_SIZE : DES_BLOCK_SIZE, set->checksum_size};
    return true;
}

struct schedule {
    union {
        struct des3_ctx des;
        struct aes256_ctx aes; /* Has room for the shorter keys too. */
    } context;
    nettle_cipher_func *function;
};

static void des_forwards(const void *context, size_t size, uint8_t *out, const uint8_t *in)
{
    des3_encrypt(context, size, out, in);
}

static void des_backwards(const void *context, size_t size, uint8_t *out, const uint8_t *in)
{
    des3_decrypt(context, size, out, in);
}

static void schedule_key(struct schedule *schedule, const struct ota_cipher *cipher, bool encrypt)
{
    const struct bytes key = cipher->key;
    if (cipher->algorithm == ALGORITHM_AES) {
        const struct nettle_cipher *aes = key.len == AES128_KEY_SIZE   ? &nettle_aes128
                                          : key.len == AES192_KEY_SIZE ? &nettle_aes192
                                                                       : &nettle_aes256;
        (encrypt ? aes->set_encrypt_key : aes->set_decrypt_key)(&schedule->context, key.data);
        schedule->function = encrypt ? aes->encrypt : aes->decrypt;
        return;
    }
    /* Triple DES with one key three times is DES. nettle reports weak keys, which tests use, and works on. */
    uint8_t three[DES3_KEY_SIZE];
    for (size_t i = 0; i < sizeof three; i++)
        three[i] = key.data[i % key.len];
    des3_set_key(&schedule->context.des, three);
    schedule->function = encrypt ? des_forwards : des_backwards;
}

void ota_cipher_apply(const struct ota_cipher *cipher, bool encrypt, uint8_t *data, size_t size)
{
    struct schedule schedule;
    uint8_t chain[AES_BLOCK_SIZE] = {0};
    schedule_key(&schedule, cipher, encrypt);
    if (cipher->algorithm == ALGORITHM_DES_ECB)
        schedule.function(&schedule.context, size, data, data);
    else
        (encrypt ? cbc_encrypt : cbc_decrypt)(&schedule.context, schedule.function, cipher->block_size, chain,
                                              size, data, data);
}

void ota_cipher_checksum(const struct ota_cipher *cipher, struct bytes data,
                         uint8_t out[OTA_LONGEST_CHECKSUM])
{
    struct schedule schedule;
    schedule_key(&schedule, cipher, true);
    if (cipher->algorithm == ALGORITHM_AES) {
        struct cmac128_key subkeys;
        struct cmac128_ctx mac;
        cmac128_set_key(&subkeys, &schedule.context, schedule.function);
        cmac128_init(&mac);
        cmac128_update(&mac, &schedule.context, schedule.function, data.len, data.data);
        cmac128_digest(&mac, &subkeys, &schedule.context, schedule.function, OTA_LONGEST_CHECKSUM, out);
        return;
    }
    /* The last block of CBC, with zeros for padding. */
    memset(out, 0, DES_BLOCK_SIZE);
    while (data.len) {
        const struct bytes block = bytes_take(&data, DES_BLOCK_SIZE);
        memxor(out, block.data, block.len);
        schedule.function(&schedule.context, DES_BLOCK_SIZE, out, out);
    }
}

size_t ota_crc_size(uint8_t kid)
{
    return (kid & ALGORITHM_BITS) == KID_CRC_16 ? 2 : (kid & ALGORITHM_BITS) == KID_CRC_32 ? 4 : 0;
}

void ota_crc(size_t size, struct bytes data, uint8_t out[OTA_LONGEST_CHECKSUM])
{
    const uint32_t ones = size == 2 ? UINT16_MAX : UINT32_MAX;
    const uint32_t polynomial = size == 2 ? crc_16_polynomial : crc_32_polynomial;
    uint32_t crc = ones;
    for (size_t i = 0; i < data.len; i++) {
        crc ^= data.data[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? polynomial : 0);
    }
    crc ^= ones;
    for (size_t i = 0; i < size; i++)
        out[i] = (uint8_t)(crc >> 8 * (size - 1 - i));
}
