/* The data objects. Each row of object_list.h has a coding in objects/FAMILY.c:
 *
 *     const struct object_coding buffer_size_coding = {FIELDS({"size", FIELD_INT, .size = 2})};
 *
 * No field may have the key "name", "role", "cr", "tag", "hex" or "length_size". A choice or a hook finds in
 * its scope "kind" (enum cat_kind) and, once the message has given them, "command" (the type of command),
 * "qualifier", "envelope" (the BER tag) and "event". */
#ifndef STK_CAT_OBJECT_H
#define STK_CAT_OBJECT_H

#include "lib/cat/object_list.h"
#include "lib/coding/field.h"

struct object_coding {
    const struct field *fields;
    /* The key that a bare value stands for in the short form; by default the first. */
    const char *main;
    /* A length of zero is allowed. It decodes to no fields, and no fields encode to it. */
    bool nullable;
};

#define DECLARE_CODING(name, tag, etsi, tgpp) extern const struct object_coding name##_coding;
CAT_OBJECTS(DECLARE_CODING)

#endif
