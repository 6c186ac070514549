/* The data objects. Each row of object_list.h has a coding in objects/FAMILY.c:
 *
 *     const struct object_coding buffer_size_coding = {FIELDS({"size", FIELD_INT, .size = 2})};
 *
 * No field may have the key "name", "role", "cr", "tag", "hex", "declared_length" or "length_size". A choice
 * or a hook finds in its scope "kind" (enum cat_kind) and, once the message has given them, "command" (the
 * type of command), "qualifier", "envelope" (the BER tag) and "event". */
#ifndef STK_CAT_OBJECT_H
#define STK_CAT_OBJECT_H

#include "lib/cat/object_list.h"
#include "lib/coding/field.h"
#include "lib/coding/tlv.h"

struct object_coding {
    const struct field *fields;
    /* The key that a bare value stands for in the short form; by default the first. */
    const char *main;
    /* A length of zero is allowed. It decodes to no fields, and no fields encode to it. */
    bool nullable;
};

#define DECLARE_CODING(name, tag, etsi, tgpp) extern const struct object_coding name##_coding;
CAT_OBJECTS(DECLARE_CODING)

#define DECLARE_ID(name, tag, etsi, tgpp) OBJECT_##name,
enum object_id {
    OBJECT_NONE,
    CAT_OBJECTS(DECLARE_ID) OBJECT_COUNT,
};

#define DECLARE_TAG(name, tag, etsi, tgpp) TAG_##name = (tag),
enum {
    CAT_OBJECTS(DECLARE_TAG)
};

enum {
    LONG_TAG = 0x7F, /* Tags above it have three bytes. */
};

struct object_type {
    const char *name, *clause;
    const struct object_coding *coding;
    uint8_t tag, name_length;
};

/* By enum object_id; the row of OBJECT_NONE is for unknown objects. */
extern const struct object_type object_types[OBJECT_COUNT];
/* The types of command, by their code (TS 102 223 clause 9.4), and the events (clause 8.25). */
extern const struct name command_names[], event_names[];

/* Both give OBJECT_NONE when there is none. */
enum object_id object_with_tag(uint32_t tag);
enum object_id object_named(const char *name);
/* The key that a bare value stands for, or NULL if the object has no fields. */
const char *object_main_key(enum object_id id);
/* The fields of the command qualifier: one FIELD_BITS, or a plain number for an unknown command. */
NEVER_NULL const struct field *qualifier_fields(uint8_t command);

/* Puts in the scope what later objects may need to know of this one. */
void object_note_context(struct field_scope *scope, enum object_id id, struct bytes value);
/* Appends the bytes of a list of objects in the full form. */
bool objects_encode(struct encoder *encoder, const struct value *objects);

/* A length that is wrong or longer than need be is kept as `declared_length` and `length_size`. */
void length_decode(struct arena *arena, struct value *map, size_t declared, size_t actual, size_t size);
/* Puts the length of everything from `start` on in front of it. */
bool length_encode(struct encoder *encoder, const struct value *map, size_t start);

#endif
