/* Readers for the information elements of layer 3 (TS 24.007 clause 11.2), for table.c. */
#ifndef STK_NETWORK_MAPPING_ELEMENTS_H
#define STK_NETWORK_MAPPING_ELEMENTS_H

#include "lib/network/mapping/reading.h"

typedef void key_reader(struct reading *reading, const struct source *source, const struct node *field);

/* What the field shows: its number, by one of `names` or of those in `coding` if it has one; its text; its
 * bytes; whether it is set; and its only byte as a character. */
key_reader read_number, read_text, read_bytes, read_flag, read_character;
/* The first of `names`, whatever the field holds. */
key_reader read_constant;
/* The field's element through `coding`: as a map, as that map's only value, and as a dialled number. */
key_reader read_element, read_element_value, read_dialled;
/* The whole message that the field is in, through `coding`: beside the other keys, or as a map. */
key_reader read_request, read_inner_request;
key_reader read_access_point, read_bearer, read_call_cause, read_nai, read_suci, read_slice, read_slices;

/* The element of `message` that holds the field. */
const struct node *element_of(const struct node *message, const struct node *field);
/* Its bytes after its identifier and length. */
struct bytes element_contents(struct arena *arena, const struct node *element);
/* The three bytes of the first PLMN. */
struct bytes element_plmn(struct arena *arena, struct nodes nodes);
/* The IMSI in a SUCI that does not conceal it, or NULL. */
const char *element_suci_imsi(struct arena *arena, struct nodes nodes);
/* A map of the fields. Bytes that they cannot hold make the message unreadable. */
NEVER_NULL struct value *element_decode(struct reading *reading, const struct field *fields,
                                        struct bytes bytes);
/* Moves the members of the map into the event, in place of any of the same key. */
void element_merge(struct reading *reading, const struct value *map);
/* Puts the short form in place of the address under this key: its number, after a + if it is international.
 */
void element_shorten_address(struct arena *arena, struct value *map, const char *key);
void cell_locate(struct arena *arena, struct cell *cell, struct bytes plmn, int64_t area, int64_t identity);

#endif
