/* The PINs and the subscriber key of a profile. */
#include <string.h>

#include "lib/card/settings.h"

#define LAST_SQN ((INT64_C(1) << 8 * SQN_SIZE) - 1)

static const struct name algorithm_names[] = {{ALGORITHM_XOR, "xor"}, {ALGORITHM_MILENAGE, "milenage"}, {0}};

static bool apply_secret(struct secret *secret, const struct value *map, const char *key,
                         const char *attempts_key, size_t all_attempts, struct error *error)
{
    const struct value *digits = value_get(map, key);
    if (digits && (!value_text(digits) || !secret_set(secret, bytes_of_text(digits->text))))
        return FAIL(error, "%s: expected a string of 4 to 8 digits", key);
    size_t attempts = digits ? all_attempts : secret->attempts;
    if (!setting_number(map, attempts_key, 0, all_attempts, &attempts, error))
        return false;
    secret->attempts = (uint8_t)attempts;
    return true;
}

static bool apply_pin(struct store *store, size_t id, const struct value *map, struct error *error)
{
    static const char *const keys[] = {"puk", "puk_attempts", "value", "attempts", "enabled", NULL};
    const size_t puk_keys = 2;
    struct pin *pin = &store->pins[id];
    return value_check_keys(store->arena, map, pin_kinds[id].has_puk ? keys : keys + puk_keys, error) &&
           apply_secret(&pin->code, map, "value", "attempts", PIN_ATTEMPTS, error) &&
           apply_secret(&pin->puk, map, "puk", "puk_attempts", PUK_ATTEMPTS, error) &&
           setting_flag(map, "enabled", &pin->enabled, error);
}

static bool apply_pins(struct store *store, const struct value *pins, struct error *error)
{
    const char *names[PIN_COUNT + 1] = {0};
    for (size_t id = 0; id < PIN_COUNT; id++)
        names[id] = pin_kinds[id].name;
    if (!value_check_keys(store->arena, pins, names, error))
        return false;
    for (size_t id = 0; id < PIN_COUNT; id++) {
        const struct value *pin = value_get(pins, names[id]);
        if (pin && !apply_pin(store, id, pin, error))
            return FAIL_IN(error, "%s", names[id]);
    }
    return true;
}

static bool apply_sqn(struct store *store, const struct value *sqn, struct error *error)
{
    const bool list = value_is(sqn, VALUE_LIST) && value_count(sqn) == SQN_SLOTS;
    for (size_t i = 0; sqn && i < SQN_SLOTS; i++) {
        const struct value *slot = list ? value_at(sqn, i) : sqn;
        if (!value_is(slot, VALUE_INT) || slot->number < 0 || slot->number > LAST_SQN)
            return FAIL(error, "sqn: expected a number of at most 48 bits, or a list of %d", SQN_SLOTS);
        store->sqn[i] = (uint64_t)slot->number;
    }
    return true;
}

static bool apply_authentication(struct store *store, const struct value *map, struct error *error)
{
    static const char *const keys[] = {"algorithm", "k", "op", "opc", "sqn", NULL};
    struct arena *arena = store->arena;
    struct subscriber_key *key = &store->key;
    uint32_t algorithm = key->algorithm;
    struct bytes k = {key->k, KEY_SIZE};
    struct bytes opc = {key->opc, KEY_SIZE};
    struct bytes op = {0};
    if (!value_check_keys(arena, map, keys, error) ||
        !setting_choice(arena, map, "algorithm", algorithm_names, &algorithm, error) ||
        !setting_bytes(arena, map, "k", KEY_SIZE, KEY_SIZE, &k, error) ||
        !setting_bytes(arena, map, "opc", KEY_SIZE, KEY_SIZE, &opc, error) ||
        !setting_bytes(arena, map, "op", KEY_SIZE, KEY_SIZE, &op, error))
        return false;
    const bool has_opc = value_get(map, "opc");
    if (op.len && has_opc)
        return FAIL(error, "give op or opc, not both");
    if (algorithm == ALGORITHM_XOR && (op.len || has_opc))
        return FAIL(error, "op and opc need \"algorithm\": \"milenage\"");
    if (algorithm == ALGORITHM_MILENAGE && key->algorithm != algorithm && !op.len && !has_opc)
        return FAIL(error, "milenage needs op or opc");
    key->algorithm = (enum algorithm)algorithm;
    memmove(key->k, k.data, KEY_SIZE);
    memmove(key->opc, opc.data, KEY_SIZE);
    if (op.len)
        algorithm_set_op(key, op.data);
    return apply_sqn(store, value_get(map, "sqn"), error);
}

bool secrets_apply(struct store *store, const struct value *profile, struct error *error)
{
    const struct value *pins = value_get(profile, "pins");
    const struct value *authentication = value_get(profile, "authentication");
    if (pins && !apply_pins(store, pins, error))
        return FAIL_IN(error, "pins");
    if (authentication && !apply_authentication(store, authentication, error))
        return FAIL_IN(error, "authentication");
    return true;
}

static void describe_authentication(const struct store *store, struct arena *arena, struct value *map)
{
    value_add_text(arena, map, "algorithm", algorithm_names[store->key.algorithm].name);
    value_add_bytes(arena, map, "k", (struct bytes){store->key.k, KEY_SIZE});
    if (store->key.algorithm != ALGORITHM_MILENAGE)
        return;
    value_add_bytes(arena, map, "opc", (struct bytes){store->key.opc, KEY_SIZE});
    struct value *slots = value_add_list(arena, map, "sqn");
    for (size_t i = 0; i < SQN_SLOTS; i++)
        value_add_int(arena, slots, NULL, (int64_t)store->sqn[i]);
}

void secrets_describe(const struct store *store, struct arena *arena, struct value *profile)
{
    struct value *pins = value_add_map(arena, profile, "pins");
    for (size_t id = 0; id < PIN_COUNT; id++) {
        const struct pin *pin = &store->pins[id];
        struct value *map = value_add_map(arena, pins, pin_kinds[id].name);
        value_add_text(arena, map, "value", pin->code.digits);
        value_add_bool(arena, map, "enabled", pin->enabled);
        value_add_int(arena, map, "attempts", pin->code.attempts);
        if (pin_kinds[id].has_puk) {
            value_add_text(arena, map, "puk", pin->puk.digits);
            value_add_int(arena, map, "puk_attempts", pin->puk.attempts);
        }
    }
    describe_authentication(store, arena, value_add_map(arena, profile, "authentication"));
}
