/* Hooks and field lists for the codings that messages and files share. Use a hook as
 * `{"key", FIELD_HOOK, .codec = &alpha_codec}` and a list as `{.kind = FIELD_GROUP, .fields =
 * address_fields}`. A hook takes all of its extent unless its size is given here. alphabet.h has the plain
 * functions for text. */
#ifndef STK_CODING_CODECS_H
#define STK_CODING_CODECS_H

#include "lib/coding/field.h"

/* ---- Text ---- */

/* `dcs`, then the text (TS 102 223 clause 8.15). No bytes at all are a null text. Without `dcs`, encoding
 * picks unpacked GSM, packed GSM for a text that is too long otherwise, or UCS2. */
extern const struct field_codec dcs_text_codec;
/* The same with the DCS of cell broadcast; bytes that are not text are `data`. */
extern const struct field_codec ussd_codec;
/* TS 102 221 annex A. `coding`, `base` and `padding` show only where encoding would choose otherwise, and
 * as KEY_coding and so on when the key is not "text". In a `.padded` field FF bytes are left to the engine.
 */
extern const struct field_codec alpha_codec;
/* The default alphabet without a DCS, a character a byte. */
extern const struct field_codec gsm_codec;
extern const struct field_codec ascii_codec, utf8_codec;

/* Each of these is one hook with the key "text". */
extern const struct field dcs_text_fields[], ussd_fields[], alpha_fields[];

/* ---- Numbers ---- */

/* Swapped BCD, ended by F: 0 to 9, * and #, then p (pause), ? (wild) and e for C, D and E. */
extern const struct field_codec digits_codec;
/* `ton`, `npi`, then the digits. A + in them means international; without one, TON and NPI default to
 * unknown and ISDN, and for an SS string to FF. */
extern const struct field_codec address_codec, ss_string_codec;
/* With the keys "number" and "string". */
extern const struct field address_fields[], ss_string_fields[];
/* The byte before the digits. */
extern const struct field ton_npi_fields[];
extern const struct name ton_names[], npi_names[];
/* Mobile identities as digits (TS 24.008 clause 10.5.1.4), without a length. */
extern const struct field_codec imsi_codec, imei_codec, imeisv_codec;
/* Three bytes: "001-01" or "310-260", with D for a wild digit. FFFFFF is null. */
extern const struct field_codec plmn_codec;
/* Seven bytes (TS 23.040 clause 9.2.3.11): "2002-05-07T14:08:17+01:00", without the zone where it is FF. */
extern const struct field_codec timestamp_codec;
/* Three bytes of swapped BCD: "01:30:00". */
extern const struct field_codec clock_codec;

/* Takes digits up to the first F. Any bytes after it stay in `in`. */
NEVER_NULL const char *digits_decode(struct arena *arena, struct bytes *in);

/* ---- Places and radios ---- */

/* `latitude` and `longitude` in degrees, three bytes each (TS 23.032 clause 6.1). */
extern const struct field point_fields[];
/* The two bytes that follow a PLMN in a selector, as a list of the field's `names`, coded as in
 * FIELD_BIT_LIST. */
extern const struct field_codec technologies_codec;

/* ---- Names and addresses ---- */

/* Labels joined by dots (TS 23.003 clause 9.1): an APN or a DNN. */
extern const struct field_codec apn_codec;
/* Four and sixteen bytes. */
extern const struct field_codec ipv4_codec, ipv6_codec;
/* File identifiers: "3F00/7FFF/6F07". */
extern const struct field_codec path_codec;
/* A count, then paths that each start at the MF (TS 102 223 clause 8.18), as a list of such texts. */
extern const struct field_codec file_list_codec;

/* ---- APDUs (TS 102 223 clauses 8.35 and 8.36) ---- */

/* cla, ins, p1, p2, then `data` and `le` where they are present. */
extern const struct field command_apdu_fields[];
/* `data`, then `status`. */
extern const struct field response_apdu_fields[];

#endif
