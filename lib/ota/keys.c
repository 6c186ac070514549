#include "lib/ota/keys.h"

#include "lib/base/build.h"
#include "lib/base/file.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/coding/field.h"

/* In the order of the enum. */
static const struct name family_names[] = {
    {FAMILY_DES, "des"}, {FAMILY_TRIPLE_DES, "triple_des"}, {FAMILY_AES, "aes"}, {0}};

static bool read_key(struct arena *arena, const struct value *map, const char *name, enum ota_family family,
                     struct bytes *key, struct error *error)
{
    static const struct {
        size_t least, most;
        const char *words;
    } sizes[] = {
        [FAMILY_UNSTATED] = {8, 32, "8, 16, 24 or 32"},
        [FAMILY_DES] = {8, 8, "8"},
        [FAMILY_TRIPLE_DES] = {16, 24, "16 or 24"},
        [FAMILY_AES] = {16, 32, "16, 24 or 32"},
    };
    const struct value *hex = value_get(map, name);
    return !hex || hex->type == VALUE_NULL || text_is(value_text(hex), "") ||
           (value_bytes(arena, hex, key, error) && key->len % 8 == 0 && key->len >= sizes[family].least &&
            key->len <= sizes[family].most) ||
           FAIL(error, "%s: expected a key of %s bytes, in hex", name, sizes[family].words);
}

static bool read_set(struct arena *arena, const struct value *map, struct ota_key_set *set,
                     struct error *error)
{
    static const char *const known[] = {"kic", "kid", "algorithm", "checksum_size", "counter", NULL};
    if (!value_is(map, VALUE_MAP))
        return FAIL(error, "expected an object with 'kic' and 'kid'");
    if (!value_check_keys(arena, map, known, error))
        return false;
    const struct value *algorithm = value_get(map, "algorithm"), *size = value_get(map, "checksum_size"),
                       *counter = value_get(map, "counter");
    const struct name *family = value_text(algorithm) ? name_of_text(family_names, algorithm->text) : NULL;
    if (algorithm && !family)
        return FAIL(error, "algorithm: expected des, triple_des or aes");
    if (size && value_int(size, 0) != 4 && value_int(size, 0) != 8)
        return FAIL(error, "checksum_size: expected 4 or 8");
    if (counter &&
        (!value_is(counter, VALUE_INT) || counter->number < 0 || counter->number > OTA_LAST_COUNTER))
        return FAIL(error, "counter: expected a number of at most 40 bits");
    *set = (struct ota_key_set){.present = true,
                                .family = family ? (enum ota_family)family->code : FAMILY_UNSTATED,
                                .checksum_size = (size_t)value_int(size, 0),
                                .counter = value_int(counter, 0)};
    return read_key(arena, map, "kic", set->family, &set->kic, error) &&
           read_key(arena, map, "kid", set->family, &set->kid, error);
}

bool ota_keys_read(struct arena *arena, const struct value *map, struct ota_keys *keys, struct error *error)
{
    const struct value *first = value_first(map);
    *keys = (struct ota_keys){.unnumbered = !value_is(map, VALUE_MAP) || (first && first->type != VALUE_MAP)};
    if (keys->unnumbered)
        return read_set(arena, map, keys->sets, error);
    VALUE_EACH (set, map) {
        int64_t number;
        if (!text_number(set->key, &number) || number < 0 || number >= OTA_KEY_SETS)
            return FAIL(error, "expected key sets by number, from 0 to %d, not '%s'", OTA_KEY_SETS - 1,
                        set->key);
        if (keys->sets[number].present)
            return FAIL(error, "key set %d is given twice", (int)number);
        if (!read_set(arena, set, &keys->sets[number], error))
            return FAIL_IN(error, "key set %d", (int)number);
    }
    return true;
}

bool ota_keys_load(struct arena *arena, const char *path, struct ota_keys *keys, struct error *error)
{
    struct bytes text;
    if (!text_is(path, "-") && !file_exists(path) && !path[strspn(path, "0123456789ABCDEFabcdef")])
        return FAIL(error, "give a file; on the command line, others could read the key");
    if (!file_read_text(arena, path, &text, error))
        return false;
    /* The parser's own message quotes the text, which may be a key. */
    const struct value *file = value_parse(arena, text, file_name(path), 1, error);
    if (!file)
        return FAIL(error, "%s is not JSON, such as {\"kic\":\"…\",\"kid\":\"…\"}", file_name(path));
    const struct value *of_card = value_path(file, "ota.key_sets");
    return ota_keys_read(arena, of_card ? of_card : file, keys, error) ||
           FAIL_IN(error, "%s", file_name(path));
}

struct value *ota_keys_describe(struct arena *arena, const struct ota_keys *keys)
{
    struct value *sets = value_add_map(arena, NULL, NULL);
    for (size_t number = 0; number < OTA_KEY_SETS; number++) {
        const struct ota_key_set *set = &keys->sets[number];
        if (!set->present)
            continue;
        struct value *map =
            MAP_OF(arena, TEXT("algorithm", set->family ? family_names[set->family - FAMILY_DES].name : NULL),
                   ONLY_IF(set->kic.len, DATA("kic", set->kic)), ONLY_IF(set->kid.len, DATA("kid", set->kid)),
                   ONLY_IF(set->checksum_size, INT("checksum_size", set->checksum_size)),
                   INT("counter", set->counter));
        if (keys->unnumbered)
            return map;
        value_append(sets, arena_printf(arena, "%zu", number), map);
    }
    return sets;
}

const struct ota_key_set *ota_key_set(const struct ota_keys *keys, uint8_t identifier)
{
    const struct ota_key_set *set = &keys->sets[keys->unnumbered ? 0 : ota_key_number(identifier)];
    return set->present ? set : NULL;
}
