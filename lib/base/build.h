/* Maps written as expressions: MAP_OF(arena, TEXT("result", "ok"), INT("size", 5)). */
#ifndef STK_BASE_BUILD_H
#define STK_BASE_BUILD_H

#include "lib/base/value.h"

struct member {
    const char *key;
    enum value_type type;
    int64_t number;
    const char *text;
    struct bytes bytes;
    const struct value *value;
};

/* A member whose text or value is NULL is left out. Text, bytes and values are borrowed. */
#define TEXT(name, string) ((struct member){.key = (name), .type = VALUE_TEXT, .text = (string)})
#define INT(name, integer) ((struct member){.key = (name), .type = VALUE_INT, .number = (int64_t)(integer)})
#define BOOL(name, flag) ((struct member){.key = (name), .type = VALUE_BOOL, .number = (flag) ? 1 : 0})
#define DATA(name, data) ((struct member){.key = (name), .type = VALUE_BYTES, .bytes = (data)})
#define NIL(name) ((struct member){.key = (name), .type = VALUE_NULL})
#define VALUE(name, tree) ((struct member){.key = (name), .type = VALUE_MAP, .value = (tree)})
/* Every member of another map, which may be NULL. Later members replace earlier ones of the same key. */
#define ALL_OF(map) VALUE(NULL, map)
#define ONLY_IF(condition, member) ((condition) ? (member) : ALL_OF(NULL))

#define MAP_OF(arena, ...) \
    value_build(arena, (const struct member[]){__VA_ARGS__}, \
                sizeof((const struct member[]){__VA_ARGS__}) / sizeof(struct member))

NEVER_NULL struct value *value_build(struct arena *arena, const struct member *members, size_t count);
/* Adds the member, or replaces the one of that key. */
void value_set(struct arena *arena, struct value *map, struct member member);

#endif
