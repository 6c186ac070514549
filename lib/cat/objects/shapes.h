/* Hooks and field lists that several families of data objects share. */
#ifndef STK_CAT_OBJECTS_SHAPES_H
#define STK_CAT_OBJECTS_SHAPES_H

#include "lib/coding/field.h"

/* Takes no bytes, and tells a FIELD_CHOICE on its key which layout follows. The code of each of its `names`
 * is a layout's size, or with `plain` the size of a record. Any other size is code 0, which a `data` key
 * selects too. */
extern const struct field_codec layout_codec;
/* A count of one byte, then the list that is its only field. Its key is the list's. */
extern const struct field_codec counted_list_codec;
/* UTF-8 under its key, or `data` where the bytes are not text. */
extern const struct field_codec text_or_data_codec;

/* Bytes without a structure of ours, as `data`. */
extern const struct field opaque_fields[];
/* A list, `technologies`, as in TS 102 223 clause 8.61. */
extern const struct field technologies_fields[];
extern const struct name pdp_type_names[], pdu_session_type_names[], transport_names[];

/* The tag of a data object inside another: its default, then its names. */
#define NESTED_TAG(usual, ...) \
    { \
        .kind = FIELD_BITS, .fields = FIELDS({"object", FIELD_INT, .mask = 0x7F, .defaulted = true, \
                                              .preset = (usual), .names = NAMES(__VA_ARGS__)}, \
                                             {"cr", FIELD_FLAG, .mask = 0x80}) \
    }

/* The causes that mobility and session management have in common. */
#define NAS_PROTOCOL_ERRORS \
    {95, "semantically_incorrect_message"}, {96, "invalid_mandatory_information"}, \
        {97, "message_type_not_implemented"}, {98, "message_type_not_compatible_with_state"}, \
        {99, "element_not_implemented"}, {100, "conditional_element_error"}, \
        {101, "message_not_compatible_with_state"}, \
    { \
        111, "protocol_error" \
    }

/* Decodes bytes that a hook has rearranged; every value is then marked as coming from `source`. */
bool decode_rearranged(struct decoder *decoder, const struct field *fields, struct bytes bytes,
                       struct bytes source, struct value *map);

#endif
