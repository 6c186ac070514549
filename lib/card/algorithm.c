#include "lib/card/algorithm.h"

#include <nettle/aes.h>
#include <nettle/memxor.h>
#include <string.h>

struct block {
    uint8_t bytes[KEY_SIZE];
};

static struct block block_xor(struct block block, const uint8_t *other)
{
    memxor(block.bytes, other, KEY_SIZE);
    return block;
}

static struct block block_of(const uint8_t *bytes)
{
    return block_xor((struct block){0}, bytes);
}

/* Towards the most significant end, by whole bytes. */
static struct block block_rotate(struct block block, size_t count)
{
    struct block rotated;
    for (size_t i = 0; i < KEY_SIZE; i++)
        rotated.bytes[i] = block.bytes[(i + count) % KEY_SIZE];
    return rotated;
}

static uint64_t block_number(struct block block, size_t start, size_t count)
{
    return bytes_number((struct bytes){block.bytes + start, count});
}

static struct block encrypt(const struct subscriber_key *key, struct block block)
{
    struct aes128_ctx aes;
    aes128_set_encrypt_key(&aes, key->k);
    aes128_encrypt(&aes, KEY_SIZE, block.bytes, block.bytes);
    return block;
}

/* SQN and AMF, twice. */
static struct block counter_block(uint64_t sqn, uint16_t amf)
{
    const uint64_t half = sqn << 16 | amf;
    struct block block;
    for (size_t i = 0; i < KEY_SIZE; i++)
        block.bytes[i] = (uint8_t)(half >> (56 - 8 * (i % 8)));
    return block;
}

/* TS 35.206 clause 4.1: TEMP, and OUT2 to OUT5 with their rotations in bytes. */
static struct block milenage_temp(const struct subscriber_key *key, const uint8_t *rand)
{
    return encrypt(key, block_xor(block_of(rand), key->opc));
}

static struct block milenage_out(const struct subscriber_key *key, struct block temp, size_t rotation,
                                 uint8_t constant)
{
    struct block input = block_rotate(block_xor(temp, key->opc), rotation);
    input.bytes[KEY_SIZE - 1] ^= constant;
    return block_xor(encrypt(key, input), key->opc);
}

static struct derived_keys keys_of(struct bytes res, struct block ck, struct block ik, uint64_t ak,
                                   uint64_t resync_ak)
{
    struct derived_keys keys = {.res_size = res.len, .ak = ak, .resync_ak = resync_ak};
    memcpy(keys.res, res.data, res.len);
    memcpy(keys.ck, ck.bytes, KEY_SIZE);
    memcpy(keys.ik, ik.bytes, KEY_SIZE);
    return keys;
}

struct derived_keys algorithm_keys(const struct subscriber_key *key, const uint8_t *rand)
{
    if (key->algorithm == ALGORITHM_XOR) {
        const struct block xdout = block_xor(block_of(rand), key->k);
        const uint64_t ak = block_number(xdout, 3, SQN_SIZE);
        return keys_of((struct bytes){xdout.bytes, KEY_SIZE}, block_rotate(xdout, 1), block_rotate(xdout, 2),
                       ak, ak);
    }
    const struct block temp = milenage_temp(key, rand);
    const struct block out2 = milenage_out(key, temp, 0, 1);
    return keys_of((struct bytes){out2.bytes + 8, 8}, milenage_out(key, temp, 4, 2),
                   milenage_out(key, temp, 8, 4), block_number(out2, 0, SQN_SIZE),
                   block_number(milenage_out(key, temp, 12, 8), 0, SQN_SIZE));
}

struct macs algorithm_macs(const struct subscriber_key *key, const uint8_t *rand, uint64_t sqn, uint16_t amf)
{
    const struct block counter = counter_block(sqn, amf);
    if (key->algorithm == ALGORITHM_XOR) {
        const uint64_t mac = block_number(block_xor(block_xor(counter, rand), key->k), 0, MAC_SIZE);
        return (struct macs){mac, mac};
    }
    const struct block rotated = block_rotate(block_xor(counter, key->opc), 8);
    const struct block out1 =
        block_xor(encrypt(key, block_xor(milenage_temp(key, rand), rotated.bytes)), key->opc);
    return (struct macs){block_number(out1, 0, MAC_SIZE), block_number(out1, MAC_SIZE, MAC_SIZE)};
}

void algorithm_set_op(struct subscriber_key *key, const uint8_t *op)
{
    const struct block opc = block_xor(encrypt(key, block_of(op)), op);
    memcpy(key->opc, opc.bytes, KEY_SIZE);
}
