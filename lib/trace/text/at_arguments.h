/* The arguments of an AT command, and the APDUs that they stand for. */
#ifndef STK_TRACE_TEXT_AT_ARGUMENTS_H
#define STK_TRACE_TEXT_AT_ARGUMENTS_H

#include "lib/trace/text/at_dialects.h"
#include "lib/trace/text/scan.h"

struct at_cursor {
    struct text_log *text;
    const char *at;
    const char *damage; /* The first that was found. */
};

/* Each takes one argument and its comma. A number is -1 where it is left out. */
int64_t at_number(struct at_cursor *cursor, enum at_numbering numbering);
struct bytes at_hex(struct at_cursor *cursor);

/* The command of +CRSM, and the path of the file that the modem selects for it. */
struct bytes at_file_command(struct at_cursor *cursor, struct bytes *path);
struct bytes at_file_reply(struct at_cursor *cursor);

/* Messages that have no more than a modem that parses them shows. */
struct bytes at_outline_command(struct arena *arena, uint8_t type);
struct bytes at_outline_response(struct arena *arena, uint8_t type, uint8_t result, int64_t additional);
struct bytes at_outline_menu_choice(struct arena *arena, uint8_t item);

#endif
