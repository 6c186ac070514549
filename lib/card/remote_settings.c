/* The key sets and the remote file management of a profile. */
#include "lib/base/build.h"
#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/card/settings.h"
#include "lib/ota/cipher.h"
#include "lib/ota/packet.h"

static bool read_application(struct arena *arena, const struct value *map, struct remote_application *out,
                             struct error *error)
{
    static const char *const keys[] = {"directory", "minimum_security", NULL};
    const char *name = value_get_text(map, "directory");
    struct bytes tar, minimum = {0};
    if (!hex_parse(arena, map->key, &tar, error) || tar.len != TAR_SIZE)
        return FAIL(error, "expected a TAR of three bytes, in hex");
    if (!value_check_keys(arena, map, keys, error) ||
        !setting_bytes(arena, map, "minimum_security", 1, 1, &minimum, error))
        return false;
    const struct ef_file *directory = name ? ef_find(name, error) : NULL;
    if (!directory || (directory->structure != EF_ADF && ef_parent(directory)))
        return FAIL(error, "directory: expected MF, or an application such as ADF.USIM");
    *out = (struct remote_application){(uint32_t)bytes_number(tar), directory->path,
                                       (uint8_t)bytes_number(minimum)};
    return true;
}

/* Each replaces all that the base has, so that no well-known key stays beside a lab's own. */
bool remote_apply(struct store *store, const struct value *ota, struct error *error)
{
    static const char *const keys[] = {"key_sets", "applications", NULL};
    const struct value *key_sets = value_get(ota, "key_sets"), *applications = value_get(ota, "applications");
    if (!value_check_keys(store->arena, ota, keys, error))
        return false;
    if (key_sets && !ota_keys_read(store->arena, key_sets, &store->ota_keys, error))
        return FAIL_IN(error, "key_sets");
    /* A card must not let the sender choose a shorter checksum. */
    for (struct ota_key_set *set = store->ota_keys.sets; set < store->ota_keys.sets + OTA_KEY_SETS; set++)
        set->checksum_size = set->checksum_size ? set->checksum_size : OTA_LONGEST_CHECKSUM;
    if (!applications)
        return true;
    if (!value_is(applications, VALUE_MAP))
        return FAIL(error, "applications: expected an object with TARs for keys");
    struct remote_application *next =
        ARENA_ARRAY(store->arena, struct remote_application, value_count(applications));
    store->remote = next;
    store->remote_count = value_count(applications);
    VALUE_EACH (application, applications)
        if (!read_application(store->arena, application, next++, error))
            return FAIL_IN(error, "applications: %s", application->key);
    return true;
}

struct value *remote_describe(const struct store *store, struct arena *arena)
{
    struct value *applications = value_add_map(arena, NULL, NULL);
    for (size_t i = 0; i < store->remote_count; i++) {
        const struct remote_application *application = &store->remote[i];
        value_append(applications, arena_printf(arena, "%06X", application->tar),
                     MAP_OF(arena, TEXT("directory", application->directory),
                            DATA("minimum_security", ((struct bytes){&application->minimum_security, 1}))));
    }
    return MAP_OF(arena, VALUE("key_sets", ota_keys_describe(arena, &store->ota_keys)),
                  VALUE("applications", applications));
}
