#include "lib/base/build.h"

void value_set(struct arena *arena, struct value *map, struct member member)
{
    if (!member.key) {
        VALUE_EACH (other, member.value)
            value_set(arena, map, VALUE(other->key, other));
        return;
    }
    if ((member.type == VALUE_TEXT && !member.text) || (member.type == VALUE_MAP && !member.value))
        return;
    value_remove(map, member.key);
    if (member.type == VALUE_MAP)
        value_add_shared(arena, map, member.key, member.value);
    else if (member.type == VALUE_TEXT)
        value_add_text(arena, map, member.key, member.text);
    else if (member.type == VALUE_BYTES)
        value_add_bytes(arena, map, member.key, member.bytes);
    else
        value_add(arena, map, member.key, member.type)->number = member.number;
}

struct value *value_build(struct arena *arena, const struct member *members, size_t count)
{
    struct value *map = value_add_map(arena, NULL, NULL);
    for (size_t i = 0; i < count; i++)
        value_set(arena, map, members[i]);
    return map;
}
