#ifndef STK_BASE_HEX_H
#define STK_BASE_HEX_H

#include "lib/base/bytes.h"
#include "lib/base/error.h"

/* 0 to 15, or -1. */
int hex_digit(int character);
/* Pairs of digits in either case, with blanks allowed between bytes. */
bool hex_parse(struct arena *arena, const char *text, struct bytes *out, struct error *error);
/* Writes 2 * bytes.len upper-case digits and no NUL. */
void hex_format(char *out, struct bytes bytes);
NEVER_NULL const char *hex_text(struct arena *arena, struct bytes bytes);

#endif
