/* What short messages and cell broadcast pages carry: a header, then text, data or a secured packet. */
#ifndef STK_CODING_USER_DATA_H
#define STK_CODING_USER_DATA_H

#include "lib/coding/field.h"

/* The scope holds `dcs`, and for a short message whether there is a header. */
#define SCOPE_HAS_HEADER "has_header"

/* TP-UDL and TP-UD (TS 23.040 clauses 9.2.3.16 and 9.2.3.24). */
extern const struct field_codec user_data_codec;
/* The 82 bytes of a page (TS 23.041 clause 9.4.1.2.5). */
extern const struct field_codec page_content_codec;
/* A DCS that, when it is left out, suits the user data beside it. */
extern const struct field_codec sms_dcs_codec, page_dcs_codec;

/* TS 102 225 clauses 5.1 and 5.2, with the lengths of TS 31.115. Each is one group, "packet". */
extern const struct field command_packet_fields[], response_packet_fields[];

#endif
