/* The codec engine. One constant list of fields drives decoding, encoding, validation and help.
 * Every list of fields, names or choices ends with an empty row; the macros below add it. */
#ifndef STK_CODING_FIELD_H
#define STK_CODING_FIELD_H

#include "lib/base/value.h"

enum field_kind {
    FIELD_END,
    /* Unsigned and big-endian, of `size` bytes (1 if not given), or the `mask` bits inside FIELD_BITS.
     * With `names`, a named code shows as its name, and any other as a number. */
    FIELD_INT,
    /* `size` bytes shared by the `fields`, which are flags, masked integers, or choices of those. With a
     * key the whole number shows too. Without, unnamed bits show only when they differ from `preset`. */
    FIELD_BITS,
    FIELD_FLAG,
    /* A bit map, shown as the list of the `names` of its set bits. b1 of the first byte has code 1. */
    FIELD_BIT_LIST,
    FIELD_BYTES,
    /* Its `fields`: in a map of their own if it has a key, else beside their neighbours. */
    FIELD_GROUP,
    /* Its `fields` repeated: a list of maps, or with `plain` a list of the one field's values. */
    FIELD_LIST,
    /* The fields of the first of `choices` that the integer named `on` selects. */
    FIELD_CHOICE,
    /* `size` bytes that always hold `preset`. */
    FIELD_CONSTANT,
    /* Whatever `codec` makes of it. */
    FIELD_HOOK,
};

enum __attribute__((packed)) field_prefix {
    PREFIX_NONE,
    PREFIX_BYTE,
    PREFIX_TWO_BYTES,
    PREFIX_BER,
};

struct name {
    uint32_t code;
    const char *name;
    const char *label; /* For people, where the name does not say enough. */
};

struct field_choice {
    uint32_t code;
    const struct field *fields;
    uint32_t mask;  /* Compare only these bits. */
    bool otherwise; /* Any code, or none. */
};

struct field {
    const char *key;
    enum field_kind kind;

    /* Its extent. With none of these, bytes and lists take the rest, and others take what they need. */
    union {
        struct {
            uint32_t tag; /* A BER tag comes first, then a BER length unless `prefix` names another. */
            uint16_t size;
            uint8_t leave;                /* All but this many bytes. */
            enum field_prefix prefix : 5; /* A length comes first. */
            bool optional : 1;            /* Absent at the end of the bytes, or when the tag is another. */
            bool padded : 1;              /* FF fills what the value leaves of the extent. */
            bool blank : 1;               /* An extent of all FF is null. */
        };
        uint64_t any_extent; /* All of those at once, for the decoder's quick way. */
    };

    bool plain;     /* See FIELD_LIST. */
    bool open;      /* Codes and bits without a name are not reserved: no warning. */
    bool defaulted; /* Encoding uses `preset`, or no bytes, when the key is left out. */

    uint32_t mask, preset;
    uint32_t min, max; /* Of an integer, or of the length of bytes; none while `max` is 0. */
    const char *on;
    const struct name *names;
    const struct field *fields;
    const struct field_choice *choices;
    const struct field_codec *codec;
    const char *help; /* A unit or a few words. */
};

#define FIELDS(...) ((const struct field[]){__VA_ARGS__, {0}})
#define NAMES(...) ((const struct name[]){__VA_ARGS__, {0}})
#define CHOICES(...) ((const struct field_choice[]){__VA_ARGS__, {0}})
#define NO_FIELDS ((const struct field[]){{0}})

/* The integers met so far, and any that the caller adds as context, for choices and hooks. */
struct field_scope {
    const char *keys[32];
    int64_t numbers[32];
    size_t depth;
};

/* A ring: a very long record forgets its oldest integers. */
static inline void scope_set(struct field_scope *scope, const char *key, int64_t number)
{
    const size_t at = scope->depth++ % COUNT_OF(scope->keys);
    scope->keys[at] = key;
    scope->numbers[at] = number;
}

/* The newest of that name, or -1. */
int64_t scope_get(const struct field_scope *scope, const char *key);

static inline const struct name *name_of_code(const struct name *names, uint32_t code)
{
    for (; names && names->name; names++)
        if (names->code == code)
            return names;
    return NULL;
}

/* Case, spaces, dashes and underscores aside. */
const struct name *name_of_text(const struct name *names, const char *text);
const struct field *field_choose(const struct field *choice, const struct field_scope *scope);
/* Adds a row of {key, takes} to the list for each key, with `fields` for the keys inside it, and
 * `list` if it takes several values. */
void field_describe(struct arena *arena, const struct field *fields, struct value *rows);

/* ---- Decoding ---- */

enum severity {
    SEVERITY_WARNING,
    SEVERITY_ERROR,
};

struct decoder {
    struct arena *arena;
    struct bytes whole;  /* Offsets count from its start. */
    const char *subject; /* What is being decoded, and its clause, for problems. */
    const char *clause;
    struct value *problems; /* A list; NULL while there is none. */
    bool doubtful;          /* The fields may not reproduce the bytes; a hook may set it. */
    struct field_scope scope;
};

static inline void decoder_start(struct decoder *decoder, struct arena *arena, struct bytes whole)
{
    decoder->arena = arena;
    decoder->whole = whole;
    decoder->subject = NULL;
    decoder->clause = "";
    decoder->problems = NULL;
    decoder->doubtful = false;
    decoder->scope.depth = 0;
}

PRINTF_LIKE(4, 5)
void decoder_problem(struct decoder *decoder, enum severity severity, const uint8_t *at, const char *format,
                     ...);

/* Bytes that a hook has unpacked lie elsewhere, and have no offset of their own. */
static inline size_t decoder_offset(const struct decoder *decoder, const uint8_t *at)
{
    const uintptr_t offset = (uintptr_t)at - (uintptr_t)decoder->whole.data;
    return offset <= decoder->whole.len ? offset : 0;
}

/* Records where a value came from. */
static inline void decoder_mark(const struct decoder *decoder, struct value *value, struct bytes source)
{
    value->offset = (uint16_t)decoder_offset(decoder, source.data);
    value->span = (uint16_t)source.len;
}

/* For hooks: takes what the fields need. False, with a problem recorded, if they cannot be had. */
bool field_decode_part(struct decoder *decoder, const struct field *fields, struct bytes *in,
                       struct value *map);
/* For field_decode() alone. `rest` is what the fields left, or NULL if they could not be had. */
void field_decode_doubtful(struct decoder *decoder, const struct field *fields, struct bytes in,
                           const struct bytes *rest, struct value *map);

/* Adds the fields of `in` to `map`, as far as they go, and `hex` too if they cannot reproduce it. */
static inline void field_decode(struct decoder *decoder, const struct field *fields, struct bytes in,
                                struct value *map)
{
    const size_t depth = decoder->scope.depth;
    const bool outer_doubt = decoder->doubtful;
    struct bytes rest = in;
    decoder->doubtful = false;
    const bool whole = field_decode_part(decoder, fields, &rest, map);
    decoder->scope.depth = depth;
    if (!whole || rest.len || decoder->doubtful)
        field_decode_doubtful(decoder, fields, in, whole ? &rest : NULL, map);
    decoder->doubtful = outer_doubt;
}

/* ---- Encoding ---- */

/* Start one as `{.arena = arena, .out = {.arena = arena}, .error = error}`. */
struct encoder {
    struct arena *arena;
    struct buf out;
    struct error *error;
    size_t size; /* The length of the whole result, where padding needs it; else 0. */
    struct key_use *uses;
    struct field_scope scope;
};

/* Looks a key up, and notes that it is a known one. */
const struct value *encoder_take(struct encoder *encoder, const struct value *map, const char *key);
/* Refuses any key of `map` that nothing has taken. */
bool encoder_check_keys(struct encoder *encoder, const struct value *map);
/* For hooks: the field's own key, of the right type, or an error that names it. */
bool encoder_int(struct encoder *encoder, const struct field *field, const struct value *map, int64_t *out);
bool encoder_text(struct encoder *encoder, const struct field *field, const struct value *map,
                  struct bytes *out);

/* Appends the bytes for `map`, and refuses unknown keys. `hex` is used as it is, provided that any
 * fields beside it agree. */
bool field_encode(struct encoder *encoder, const struct field *fields, const struct value *map);
bool field_encode_part(struct encoder *encoder, const struct field *fields, const struct value *map);

/* ---- Hooks, for the odd codings ---- */

struct field_codec {
    /* Takes from `in` and adds to `map`: under field->key, and under other keys if it needs them.
     * It returns false only after recording a problem. */
    bool (*decode)(struct decoder *decoder, const struct field *field, struct bytes *in, struct value *map);
    /* Appends to encoder->out. It reads `map` through encoder_take(). */
    bool (*encode)(struct encoder *encoder, const struct field *field, const struct value *map);
    const char *help;
    /* It sets decoder->doubtful itself. Otherwise each decoding is encoded again to find out. */
    bool self_checking;
    /* It calls decoder_mark() for all that it adds. Otherwise those values get all the bytes that it took. */
    bool marks_values;
    /* Its value is a list. */
    bool list;
};

#endif
