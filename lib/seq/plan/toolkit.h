/* The parts of a decoded toolkit message, as steps name them. */
#ifndef STK_SEQ_PLAN_TOOLKIT_H
#define STK_SEQ_PLAN_TOOLKIT_H

#include "lib/cat/message.h"

enum {
    FIRST_UNSUCCESSFUL_RESULT = 0x10, /* TS 102 223 8.12 */
};

/* Its role, or else its name, or else "unknown". */
NEVER_NULL const char *toolkit_object_key(const struct value *object);
/* Of an EVENT DOWNLOAD; NULL for any other message. */
const char *toolkit_event(const struct value *envelope);
/* The general result of a TERMINAL RESPONSE, or NULL. */
const struct value *toolkit_result(const struct value *response);

#endif
