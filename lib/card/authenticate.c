/* AUTHENTICATE and GET IDENTITY (TS 31.102 clauses 7.1 and 7.5). The ISIM has the USIM's key. */
#include <nettle/sha1.h>
#include <nettle/sha2.h>
#include <string.h>

#include "lib/base/words.h"
#include "lib/card/commands.h"

enum {
    CONTEXT_BITS = 0x07,
    CONTEXT_SUCI = 0x01,
    TAG_SUCI = 0xA1,
    SERVICE_GSM_ACCESS = 27,
    SERVICE_GSM_CONTEXT = 38,
    SERVICE_GBA = 68,
    SERVICE_IDENTIFIER_PRIVACY = 124,
    SERVICE_SUCI_BY_USIM = 125,
    AMF_RESYNCHRONISE = 0xFFFF,
    SRES_SIZE = 4,
    KC_SIZE = 8,
    FILLER = 0x0F,
    LONGEST_IMSI = 15,
};

/* Both commands need PIN1, and a current directory in the application. */
static uint16_t check_application(const struct exchange *exchange)
{
    file_index at = exchange->channel->directory;
    while (at && at != exchange->channel->application)
        at = exchange->store->files[at].parent;
    if (!at)
        return SW_CONDITIONS_OF_USE;
    return access_granted(exchange, EF_PIN) ? SW_OK : SW_SECURITY_STATUS;
}

static bool usim_offers(const struct exchange *exchange, size_t service)
{
    return text_is(exchange->store->files[exchange->channel->application].path, "MF/ADF.USIM") &&
           store_has_service(exchange->store, "MF/ADF.USIM/EF.UST", service);
}

static void put_sized(struct buf *out, const uint8_t *data, size_t size)
{
    buf_byte(out, (uint8_t)size);
    buf_add(out, (struct bytes){data, size});
}

/* Its parts of `size` bytes, combined by XOR: the conversions c2 and c3 of TS 33.102 clause 6.8.1.2. */
static uint64_t fold(struct bytes bytes, size_t size)
{
    uint64_t folded = 0;
    while (bytes.len)
        folded ^= bytes_number(bytes_take(&bytes, size));
    return folded;
}

static void put_kc(struct buf *out, const struct derived_keys *keys)
{
    const struct bytes ck = {keys->ck, KEY_SIZE};
    const struct bytes ik = {keys->ik, KEY_SIZE};
    buf_byte(out, KC_SIZE);
    buf_number(out, fold(ck, KC_SIZE) ^ fold(ik, KC_SIZE), KC_SIZE);
}

static uint16_t authenticate_gsm(struct exchange *exchange, const uint8_t *rand)
{
    const struct derived_keys keys = algorithm_keys(&exchange->store->key, rand);
    buf_byte(&exchange->out, SRES_SIZE);
    buf_number(&exchange->out, fold((struct bytes){keys.res, keys.res_size}, SRES_SIZE), SRES_SIZE);
    put_kc(&exchange->out, &keys);
    return SW_OK;
}

static uint64_t highest_sqn(const struct store *store)
{
    uint64_t highest = 0;
    for (size_t i = 0; i < SQN_SLOTS; i++)
        highest = store->sqn[i] > highest ? store->sqn[i] : highest;
    return highest;
}

/* Whether the sequence number is fresh; if not, `own` is the one to resynchronise with. The test algorithm
 * keeps no count and goes by the AMF (TS 34.108 clause 8.1.2.2); Milenage follows TS 33.102 clause C.2.2. */
static bool accept_sqn(struct store *store, uint64_t sqn, uint16_t amf, uint64_t *own)
{
    *own = sqn;
    if (store->key.algorithm == ALGORITHM_XOR)
        return amf != AMF_RESYNCHRONISE;
    uint64_t *slot = &store->sqn[sqn % SQN_SLOTS];
    if (sqn / SQN_SLOTS > *slot / SQN_SLOTS) {
        *slot = sqn;
        store->revision++;
        return true;
    }
    *own = highest_sqn(store);
    return false;
}

enum mask {
    MASK_NONE,
    MASK_SHA_1,
    MASK_SHA_256,
    MASK_WRONG,
};

/* The BSF masks the MAC with the start of a hash of IK: SHA-1, or in later releases SHA-256 (TS 33.220
 * clause 5.3.2). */
static uint64_t mask_of(const struct derived_keys *keys, enum mask kind)
{
    uint8_t hash[MAC_SIZE] = {0};
    if (kind == MASK_SHA_1) {
        struct sha1_ctx sha1;
        sha1_init(&sha1);
        sha1_update(&sha1, KEY_SIZE, keys->ik);
        sha1_digest(&sha1, MAC_SIZE, hash);
    } else if (kind == MASK_SHA_256) {
        struct sha256_ctx sha256;
        sha256_init(&sha256);
        sha256_update(&sha256, KEY_SIZE, keys->ik);
        sha256_digest(&sha256, MAC_SIZE, hash);
    }
    return bytes_number((struct bytes){hash, MAC_SIZE});
}

struct token {
    uint64_t sqn;
    uint16_t amf;
    enum mask mask;
};

static struct token read_autn(const struct subscriber_key *key, const struct derived_keys *keys,
                              const uint8_t *rand, struct bytes autn)
{
    struct token token = {bytes_number(bytes_take(&autn, SQN_SIZE)) ^ keys->ak};
    token.amf = (uint16_t)bytes_number(bytes_take(&autn, AMF_SIZE));
    const uint64_t mask = algorithm_macs(key, rand, token.sqn, token.amf).network ^ bytes_number(autn);
    while (token.mask != MASK_WRONG && mask_of(keys, token.mask) != mask)
        token.mask++;
    return token;
}

/* TS 31.102 clause 7.1.1.4: the keys stay in the card, and the last bit of RES is flipped. */
static void finish_bootstrapping(struct exchange *exchange, const uint8_t *rand, struct derived_keys keys)
{
    struct card_file *file = &exchange->store->files[store_at_path(exchange->store, "MF/ADF.USIM/EF.GBABP")];
    if (file->contents.len > KEY_SIZE) {
        uint8_t *contents = store_write(exchange->store, file);
        contents[0] = KEY_SIZE;
        memcpy(contents + 1, rand, KEY_SIZE);
    }
    keys.res[keys.res_size - 1] ^= 1;
    put_sized(&exchange->out, keys.res, keys.res_size);
}

static uint16_t authenticate_aka(struct exchange *exchange, const uint8_t *rand, struct bytes autn)
{
    const struct subscriber_key *key = &exchange->store->key;
    const struct derived_keys keys = algorithm_keys(key, rand);
    const struct token token = read_autn(key, &keys, rand, autn);
    const bool gba = exchange->apdu.p2 == CONTEXT_GBA;
    if (token.mask == MASK_WRONG || gba == (token.mask == MASK_NONE))
        return SW_INCORRECT_MAC;
    struct buf *out = &exchange->out;
    uint64_t own;
    if (!accept_sqn(exchange->store, token.sqn, token.amf, &own)) {
        buf_add(out, BYTES(TAG_SYNCHRONISATION_FAILURE, SQN_SIZE + MAC_SIZE));
        buf_number(out, own ^ keys.resync_ak, SQN_SIZE);
        buf_number(out, algorithm_macs(key, rand, own, 0).resync, MAC_SIZE);
        return SW_OK;
    }
    buf_byte(out, TAG_SUCCESS);
    if (gba) {
        finish_bootstrapping(exchange, rand, keys);
        return SW_OK;
    }
    put_sized(out, keys.res, keys.res_size);
    put_sized(out, keys.ck, KEY_SIZE);
    put_sized(out, keys.ik, KEY_SIZE);
    if (usim_offers(exchange, SERVICE_GSM_ACCESS))
        put_kc(out, &keys);
    return SW_OK;
}

static bool take_challenge(struct bytes *data, struct bytes *challenge)
{
    const uint64_t length = bytes_number(bytes_take(data, 1));
    *challenge = bytes_take(data, KEY_SIZE);
    return length == KEY_SIZE && challenge->len == KEY_SIZE;
}

uint16_t command_authenticate(struct exchange *exchange)
{
    const uint8_t context = exchange->apdu.p2;
    if (exchange->apdu.p1 || (context & ~CONTEXT_BITS) != CONTEXT_GSM)
        return SW_INCORRECT_PARAMETERS;
    const uint16_t status = check_application(exchange);
    if (status != SW_OK)
        return status;
    const bool gsm = context == CONTEXT_GSM && usim_offers(exchange, SERVICE_GSM_CONTEXT);
    struct bytes data = exchange->apdu.data;
    const bool gba = context == CONTEXT_GBA && usim_offers(exchange, SERVICE_GBA) &&
                     bytes_number(bytes_take(&data, 1)) == TAG_BOOTSTRAPPING;
    if (!gsm && !gba && context != CONTEXT_AKA)
        return SW_CONTEXT_NOT_SUPPORTED;
    struct bytes rand;
    struct bytes autn = {0};
    if (!take_challenge(&data, &rand) || (!gsm && !take_challenge(&data, &autn)) || data.len)
        return SW_WRONG_LENGTH;
    return gsm ? authenticate_gsm(exchange, rand.data) : authenticate_aka(exchange, rand.data, autn);
}

static struct bytes usim_file(const struct store *store, const char *path, size_t start, size_t count)
{
    return bytes_slice(store->files[store_at_path(store, path)].contents, start, count);
}

/* Counted from 0. EF.IMSI has a length byte and a parity nibble before the digits. */
static uint8_t imsi_digit(struct bytes imsi, size_t position)
{
    const size_t nibble = position + 3;
    return nibble / 2 < imsi.len ? imsi.data[nibble / 2] >> 4 * (nibble % 2) & 0x0F : FILLER;
}

static uint8_t imsi_pair(struct bytes imsi, size_t low, size_t high)
{
    return (uint8_t)(imsi_digit(imsi, high) << 4 | imsi_digit(imsi, low));
}

/* The SUCI with the null scheme, as TS.48 sets the USIM up (TS 31.102 clause 7.5.2.1). */
uint16_t command_get_identity(struct exchange *exchange)
{
    if (exchange->apdu.p1 || exchange->apdu.p2 != CONTEXT_SUCI)
        return SW_INCORRECT_PARAMETERS;
    const uint16_t status = check_application(exchange);
    if (status != SW_OK)
        return status;
    const struct store *store = exchange->store;
    const struct bytes imsi = usim_file(store, "MF/ADF.USIM/EF.IMSI", 0, 9);
    const struct bytes routing = usim_file(store, "MF/ADF.USIM/DF.5GS/EF.Routing_Indicator", 0, 2);
    if (!usim_offers(exchange, SERVICE_IDENTIFIER_PRIVACY) || !usim_offers(exchange, SERVICE_SUCI_BY_USIM) ||
        !imsi.len || routing.len < 2)
        return SW_CONDITIONS_OF_USE;
    const bool long_mnc = (bytes_number(usim_file(store, "MF/ADF.USIM/EF.AD", 3, 1)) & 0x0F) == 3;
    struct held suci;
    held_set(&suci,
             BYTES(TAG_SUCI, 0, 0x01, imsi_pair(imsi, 0, 1), imsi_pair(imsi, 2, long_mnc ? 5 : LONGEST_IMSI),
                   imsi_pair(imsi, 3, 4), routing.data[0], routing.data[1], 0, 0));
    for (size_t position = long_mnc ? 6 : 5; imsi_digit(imsi, position) != FILLER; position += 2)
        suci.data[suci.len++] = imsi_pair(imsi, position, position + 1);
    suci.data[1] = (uint8_t)(suci.len - 2);
    return exchange_give(exchange, held_bytes(&suci));
}

static struct card_vector vector_for(struct arena *arena, const struct subscriber_key *key,
                                     const uint8_t *rand, struct token token)
{
    struct derived_keys keys = algorithm_keys(key, rand);
    struct buf autn = {.arena = arena};
    buf_number(&autn, token.sqn ^ keys.ak, SQN_SIZE);
    buf_number(&autn, token.amf, AMF_SIZE);
    buf_number(&autn, algorithm_macs(key, rand, token.sqn, token.amf).network ^ mask_of(&keys, token.mask),
               MAC_SIZE);
    keys.res[keys.res_size - 1] ^= token.mask != MASK_NONE; /* As in finish_bootstrapping(). */
    return (struct card_vector){buf_bytes(&autn), bytes_copy(arena, (struct bytes){keys.res, keys.res_size})};
}

bool card_profile_translate(struct arena *arena, const struct card_profile *from,
                            const struct card_profile *to, struct bytes rand, struct bytes autn,
                            size_t earlier, struct card_vector *before, struct card_vector *after)
{
    const struct subscriber_key *old = &from->store.key, *new = &to->store.key;
    if (rand.len != KEY_SIZE || autn.len != KEY_SIZE || memcmp(old, new, sizeof *old) == 0)
        return false;
    const struct derived_keys keys = algorithm_keys(old, rand.data);
    struct token token = read_autn(old, &keys, rand.data, autn);
    if (token.mask == MASK_WRONG)
        return false;
    *before = vector_for(arena, old, rand.data, token);
    if (new->algorithm == ALGORITHM_MILENAGE)
        token.sqn = highest_sqn(&to->store) + SQN_SLOTS * (earlier + 1);
    *after = vector_for(arena, new, rand.data, token);
    return true;
}
