/* Short messages (TS 23.040) and cell broadcast pages (TS 23.041), as lists of fields.
 *
 * A TPDU has `type` ("submit", "deliver", "command", "status_report", "deliver_report", "submit_report"), its
 * flags, `reference`, `destination` or `originator` ({ton, npi, number}), `pid`, `dcs`, `validity` or
 * `timestamp`, `header` (a list of {element, …}) and then `text`, `data`, or `packet` for TS 102 225.
 * Nearly all have defaults: {"destination":"+123","text":"Hi"} is a SUBMIT. */
#ifndef STK_CODING_SMS_H
#define STK_CODING_SMS_H

#include "lib/coding/field.h"

enum {
    PID_DATA_DOWNLOAD = 0x7F, /* TS 23.040 clause 9.2.3.9 */
};

/* The same type bits mean different TPDUs in the two directions. */
extern const struct field sms_to_network_fields[];   /* SUBMIT, COMMAND, DELIVER-REPORT */
extern const struct field sms_from_network_fields[]; /* DELIVER, STATUS-REPORT, SUBMIT-REPORT */

/* geographical_scope, message_code, update_number, message_identifier, dcs, page, pages, then `text` or
 * `data`. */
extern const struct field cell_broadcast_page_fields[];

/* What a terminal sends for a SUBMIT that needs packing (TS 31.111 clause 6.4.10): 8-bit user data becomes
 * 7-bit. False if the TPDU is not such a SUBMIT, or the text is too long. */
bool sms_pack(struct arena *arena, struct bytes tpdu, struct bytes *out);

#endif
