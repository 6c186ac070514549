/* Supplementary services (TS 24.080), as a TERMINAL RESPONSE carries them (TS 31.111 clauses 8.12.1, 8.12.4).
 */
#ifndef STK_CODING_SS_H
#define STK_CODING_SS_H

#include "lib/coding/field.h"

/* What follows a successful general result of SEND SS: `operation`, then its parameters. */
extern const struct field ss_result_fields[];
/* What a terminal asks for: `operation`, then its argument. `long_number_supported` is empty bytes. */
extern const struct field ss_request_fields[];
/* The error codes of a return error, for SS and USSD. 0 is "no_specific_cause". */
extern const struct name ss_error_names[];

#endif
