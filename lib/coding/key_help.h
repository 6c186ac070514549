/* The table of keys that an encoder's --help shows. */
#ifndef STK_CODING_KEY_HELP_H
#define STK_CODING_KEY_HELP_H

#include "lib/base/value.h"
#include "lib/base/writer.h"

/* Rows of {key, need, takes, fields}, as field_describe() makes them. */
void key_help(struct writer *out, struct arena *arena, const struct value *rows);

#endif
