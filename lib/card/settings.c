#include "lib/card/settings.h"

bool setting_flag(const struct value *map, const char *key, bool *out, struct error *error)
{
    const struct value *flag = value_get(map, key);
    if (!flag)
        return true;
    if (!value_is(flag, VALUE_BOOL))
        return FAIL(error, "%s: expected true or false", key);
    *out = value_true(flag);
    return true;
}

bool setting_number(const struct value *map, const char *key, size_t min, size_t max, size_t *out,
                    struct error *error)
{
    const struct value *number = value_get(map, key);
    if (!number)
        return true;
    if (!value_is(number, VALUE_INT) || number->number < (int64_t)min || number->number > (int64_t)max)
        return FAIL(error, "%s: expected a number from %zu to %zu", key, min, max);
    *out = (size_t)number->number;
    return true;
}

bool setting_bytes(struct arena *arena, const struct value *map, const char *key, size_t min, size_t max,
                   struct bytes *out, struct error *error)
{
    const struct value *hex = value_get(map, key);
    struct bytes bytes;
    if (!hex)
        return true;
    if (!value_bytes(arena, hex, &bytes, error))
        return FAIL_IN(error, "%s", key);
    if (min == max && bytes.len != min)
        return FAIL(error, "%s: expected %zu bytes, not %zu", key, min, bytes.len);
    if (bytes.len < min || bytes.len > max)
        return FAIL(error, "%s: expected %zu to %zu bytes, not %zu", key, min, max, bytes.len);
    *out = bytes_copy(arena, bytes);
    return true;
}

bool setting_choice(struct arena *arena, const struct value *map, const char *key, const struct name *names,
                    uint32_t *out, struct error *error)
{
    if (!value_get(map, key))
        return true;
    const char *text = value_get_text(map, key);
    const struct name *chosen = text ? name_of_text(names, text) : NULL;
    if (chosen) {
        *out = chosen->code;
        return true;
    }
    struct buf known = {.arena = arena};
    for (const struct name *name = names; name->name; name++)
        buf_printf(&known, "%s%s", known.len ? ", " : "", name->name);
    return FAIL(error, "%s: expected one of %s", key, buf_text(&known));
}
