/* Fields and hooks that several kinds of file share. No list of fields mentions the FF bytes that fill the
 * end of a file: contents.c sees to them. */
#ifndef STK_EF_CODECS_PARTS_H
#define STK_EF_CODECS_PARTS_H

#include "lib/coding/codecs.h"
#include "lib/ef/codecs/codecs.h"

/* `size` bytes, or the rest, that show only when they are not all `preset`. */
extern const struct field_codec filler_codec;
/* A count, then that many items, each as in a FIELD_LIST. */
extern const struct field_codec counted_codec;
/* A byte whose clear bits say which of the `fields`, each of a fixed size, are in use. */
extern const struct field_codec present_codec;
/* A length in bytes (TS 24.008) or in digits (TS 23.040), then `ton`, `npi` and up to `max` digits. */
extern const struct field_codec dialled_codec, tp_address_codec;
/* The one to three bytes of a BER tag, as hex. */
extern const struct field_codec ber_tag_codec;
/* An IPv4 or IPv6 address, as its length says. */
extern const struct field_codec ip_codec;

extern const struct name mms_implementation_names[];

/* For hooks that work through a field of their own making. */
bool part_decode(struct decoder *decoder, struct field field, struct bytes *in, struct value *map);
bool part_encode(struct encoder *encoder, struct field field, const struct value *map);
/* Takes back what was appended from `start` on. */
struct bytes part_take_back(struct encoder *encoder, size_t start);
/* The bytes that the file still has room for; 0 if its size is open. */
size_t part_room(const struct encoder *encoder);

static inline uint8_t swap_nibbles(uint8_t byte)
{
    return (uint8_t)(byte << 4 | byte >> 4);
}

/* clang-format off */
#define PLMN(key) {key, FIELD_HOOK, .codec = &plmn_codec}
#define UTF8(key, ...) {key, FIELD_HOOK, .codec = &utf8_codec, __VA_ARGS__}
#define DIGITS(key, bytes) {key, FIELD_HOOK, .size = (bytes), .padded = true, .blank = true, .codec = &digits_codec}
#define FLAG(key, bit) {key, FIELD_FLAG, .mask = (bit)}
#define FILLER(bytes, byte) {"rfu", FIELD_HOOK, .size = (bytes), .preset = (byte), .codec = &filler_codec}
#define RFU {"rfu", FIELD_BYTES, .optional = true}
#define OPTIONAL_BYTES(key, number) {key, FIELD_BYTES, .tag = (number), .optional = true}
/* A constructed object, whose fields show beside its neighbours. */
#define TEMPLATE(number, ...) {.kind = FIELD_GROUP, .tag = (number), .fields = FIELDS(__VA_ARGS__)}
/* A list of as many objects with this tag as follow one another. */
#define REPEATED(key, number, ...) \
    {key, FIELD_LIST, .defaulted = true, \
     .fields = FIELDS({.kind = FIELD_GROUP, .tag = (number), .optional = true, .fields = FIELDS(__VA_ARGS__)})}
/* Polygons (TS 23.032). */
#define AREAS(number) REPEATED("areas", number, {"points", FIELD_LIST, .fields = point_fields})
/* The number of a record in another file, or null. */
#define RECORD_NUMBER(key) {key, FIELD_INT, .size = 1, .blank = true}
/* An alpha identifier that takes all but the last bytes. */
#define NAME_LEAVING(bytes) \
    {"name", FIELD_HOOK, .leave = (bytes), .padded = true, .defaulted = true, .codec = &alpha_codec}
/* clang-format on */

#endif
