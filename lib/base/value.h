/* The value tree: what decoding and JSON input give, and what output, matching and the terminal read.
 * Keys, text and bytes are borrowed, not copied. Every reader takes NULL as "not there". */
#ifndef STK_BASE_VALUE_H
#define STK_BASE_VALUE_H

#include <string.h>

#include "lib/base/bytes.h"
#include "lib/base/error.h"

enum value_type {
    VALUE_NULL,
    VALUE_BOOL,
    VALUE_INT,
    VALUE_REAL,
    VALUE_TEXT,
    VALUE_BYTES,
    VALUE_LIST,
    VALUE_MAP,
};

struct value {
    struct value *next;
    const char *key;
    const char *label; /* What a coded value means, in words for people; not part of the JSON. */
    enum value_type type;
    uint16_t offset, span; /* The decoded bytes that it came from. */
    union {
        int64_t number; /* Also a bool, a named value's code, and the count of a list or map. */
        double real;
    };
    union {
        struct {
            const char *text; /* UTF-8 with a NUL after it; it may hold NULs too. */
            size_t text_len;
        };
        struct bytes bytes;
        struct {
            struct value *first, *last;
        };
    };
};

#define VALUE_EACH(item, parent) \
    for (const struct value *item = value_first(parent); item; (item) = (item)->next)

static inline bool value_is(const struct value *value, enum value_type type)
{
    return value && value->type == type;
}

static inline const struct value *value_first(const struct value *parent)
{
    return parent && parent->type >= VALUE_LIST ? parent->first : NULL;
}

/* Building. Each appends to `parent` (NULL for a root) under `key` (NULL in a list). */

static HOT_INLINE void value_link(struct value *parent, struct value *child)
{
    if (!parent)
        return;
    if (parent->last)
        parent->last->next = child;
    else
        parent->first = child;
    parent->last = child;
    parent->number++;
}

/* Attaches a root. */
static inline void value_append(struct value *parent, const char *key, struct value *child)
{
    value_link(parent, child);
    child->key = key;
    child->next = NULL;
}

/* Member by member, so that the compiler drops the stores that its callers make again. */
static HOT_INLINE void value_start(struct value *value, const char *key, enum value_type type)
{
    value->next = NULL;
    value->key = key;
    value->label = NULL;
    value->type = type;
    value->offset = value->span = 0;
    value->number = 0;
    value->first = value->last = NULL;
}

static HOT_INLINE struct value *value_add(struct arena *arena, struct value *parent, const char *key,
                                          enum value_type type)
{
    struct value *value = arena_alloc(arena, sizeof *value);
    value_link(parent, value);
    value_start(value, key, type);
    return value;
}

static inline struct value *value_add_map(struct arena *arena, struct value *parent, const char *key)
{
    return value_add(arena, parent, key, VALUE_MAP);
}

static inline struct value *value_add_list(struct arena *arena, struct value *parent, const char *key)
{
    return value_add(arena, parent, key, VALUE_LIST);
}

static inline struct value *value_add_bool(struct arena *arena, struct value *parent, const char *key,
                                           bool flag)
{
    struct value *value = value_add(arena, parent, key, VALUE_BOOL);
    value->number = flag;
    return value;
}

static inline struct value *value_add_int(struct arena *arena, struct value *parent, const char *key,
                                          int64_t number)
{
    struct value *value = value_add(arena, parent, key, VALUE_INT);
    value->number = number;
    return value;
}

static inline struct value *value_add_bytes(struct arena *arena, struct value *parent, const char *key,
                                            struct bytes bytes)
{
    struct value *value = value_add(arena, parent, key, VALUE_BYTES);
    value->bytes = bytes;
    return value;
}

static inline struct value *value_add_sized_text(struct arena *arena, struct value *parent, const char *key,
                                                 const char *text, size_t len)
{
    struct value *value = value_add(arena, parent, key, VALUE_TEXT);
    value->number = -1;
    value->text = text;
    value->text_len = len;
    return value;
}

static inline struct value *value_add_text(struct arena *arena, struct value *parent, const char *key,
                                           const char *text)
{
    return value_add_sized_text(arena, parent, key, text, strlen(text));
}

NEVER_NULL struct value *value_add_real(struct arena *arena, struct value *parent, const char *key,
                                        double real);
/* A copy of the whole tree that owns its keys, text and bytes. */
NEVER_NULL struct value *value_add_copy(struct arena *arena, struct value *parent, const char *key,
                                        const struct value *source);
/* A new node that shares the children of `source`: cheap, and not to be changed. */
NEVER_NULL struct value *value_add_shared(struct arena *arena, struct value *parent, const char *key,
                                          const struct value *source);
/* Takes the member out of the map, and returns it as a root. */
struct value *value_remove(struct value *map, const char *key);

/* Reading. */
const struct value *value_get(const struct value *map, const char *key);
struct value *value_get_mutable(struct value *map, const char *key);
const struct value *value_at(const struct value *parent, size_t index);
/* Keys and list indexes joined by dots: "tpdu.destination.number". */
const struct value *value_path(const struct value *root, const char *path);
size_t value_count(const struct value *parent);
/* NULL unless it is text. */
const char *value_text(const struct value *value);
/* An integer, or the code of a decoded named value. */
int64_t value_int(const struct value *value, int64_t otherwise);
double value_real(const struct value *value, double otherwise);
bool value_true(const struct value *value);
/* Bytes, or the hex text that JSON has for them. */
bool value_bytes(struct arena *arena, const struct value *value, struct bytes *out, struct error *error);
const char *value_get_text(const struct value *map, const char *key);
int64_t value_get_int(const struct value *map, const char *key, int64_t otherwise);
bool value_get_true(const struct value *map, const char *key);
bool value_lists(const struct value *list, const char *text);

/* As their JSON would be, in any order of keys. Bytes equal their hex text. */
bool value_equal(const struct value *a, const struct value *b);
/* "a number", "text" …, for error messages. */
NEVER_NULL const char *value_type_words(enum value_type type);
/* Refuses a map with a key that is not in `known`, which ends with NULL, and suggests the nearest. */
bool value_check_keys(struct arena *arena, const struct value *map, const char *const *known,
                      struct error *error);

#endif
