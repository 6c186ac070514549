#include "lib/trace/text/at_dialects.h"

#include <string.h>

#include "lib/coding/apdu.h"
#include "lib/trace/text/hex_words.h"
#include "lib/trace/text/scan.h"

enum {
    SHORTEST_MESSAGE_DIGITS = 10,
    TYPE_SET_UP_MENU = 0x25,
    TYPE_END_OF_SESSION = 0x81,
    LONGEST_ERROR = 60,
};

/* Commands are listed without their AT, since they can follow one another in a line. Where two rows have one
 * text, the first takes hex and the second numbers. */
static const struct at_marker markers[] = {
    /* TS 27.007 clauses 8.17, 8.18, 8.43, 8.44 and 12.2 */
    {"+CSIM=", AT_APDU, .numbers = 1, .counted = true},
    {"+CSIM:", AT_APDU_REPLY, .numbers = 1, .counted = true},
    {"+CGLA=", AT_APDU, .numbers = 2, .counted = true},
    {"+CGLA:", AT_APDU_REPLY, .numbers = 1, .counted = true},
    {"+CRSM=", AT_FILE},
    {"+CRSM:", AT_FILE_REPLY},
    {"+CRLA=", AT_FILE, .numbers = 1},
    {"+CRLA:", AT_FILE_REPLY},
    {"+CUSATP:", AT_PROACTIVE},
    {"+CUSATT=", AT_MESSAGE, INS_TERMINAL_RESPONSE},
    {"+CUSATE=", AT_MESSAGE, INS_ENVELOPE},
    {"+CUSATE:", AT_ENVELOPE_REPLY},
    {"+CUSATER:", AT_ENVELOPE_REPLY},
    /* MediaTek's parts: Quectel M26, SIM800, Neoway. Then u-blox, which uses the same words for numbers. */
    {"+STKPCI:", AT_PROACTIVE, .numbers = 1},
    {"+STKENV=", AT_MESSAGE, INS_ENVELOPE},
    {"+STKTR=", AT_MESSAGE, INS_TERMINAL_RESPONSE},
    {"+STKTR=", AT_ANSWER},
    {"+STKPRO:", AT_PROACTIVE}, /* ML307 */
    {"+STKPRO:", AT_NOTICE},
    {"+STKCNF:", AT_CONFIRMATION},
    {"+STKR=", AT_MENU_CHOICE},
    /* Intel and Infineon */
    {"+SATI:", AT_PROACTIVE},
    {"+SATN:", AT_PROACTIVE, .answers_alone = true},
    {"+SATR=", AT_MESSAGE, INS_TERMINAL_RESPONSE},
    {"+SATE=", AT_MESSAGE, INS_ENVELOPE},
    {"+SATE:", AT_ENVELOPE_REPLY, .numbers = 3, .has_status = true},
    /* Ericsson MBM */
    {"*STKI:", AT_PROACTIVE},
    {"*STKN:", AT_PROACTIVE, .answers_alone = true},
    {"*STKR=", AT_MESSAGE, INS_TERMINAL_RESPONSE},
    {"*STKE=", AT_MESSAGE, INS_ENVELOPE},
    {"*STKE:", AT_ENVELOPE_REPLY},
    /* TI Calypso */
    {"%SATI:", AT_PROACTIVE},
    {"%SATN:", AT_PROACTIVE, .answers_alone = true},
    {"%SATA:", AT_PROACTIVE, .answers_alone = true},
    {"%SATR=", AT_MESSAGE, INS_TERMINAL_RESPONSE},
    {"%SATE=", AT_MESSAGE, INS_ENVELOPE},
    {"%SATE:", AT_ENVELOPE_REPLY},
    /* Unisoc */
    {"+SPUSATPROCMDIND:", AT_PROACTIVE},
    {"+SPUSATTERMINAL=", AT_MESSAGE, INS_TERMINAL_RESPONSE},
    /* Quectel */
    {"+QSTKURC:", AT_NOTICE},
    {"+QSTKRSP=", AT_ANSWER, .menu_choice = 253},
    /* SIMCom, and Wavecom */
    {"+STIN:", AT_NOTICE, .numbering = TYPES_HEX_OR_WAVECOM},
    {"+STGR=", AT_USER_CHOICE, .numbering = TYPES_HEX, .menu_choice = TYPE_SET_UP_MENU},
    /* Telit */
    {"#STN:", AT_NOTICE},
    {"#STSR=", AT_ANSWER, .menu_choice = TYPE_SET_UP_MENU},
    /* Sierra */
    {"!STKC:", AT_NOTICE, .numbering = TYPES_HEX},
    {"!STKN:", AT_NOTICE, .numbering = TYPES_HEX},
    {"!STKMS=", AT_MENU_CHOICE},
    /* Siemens and Cinterion */
    {"^SSTN:", AT_NOTICE},
    {"^SSTR=", AT_ANSWER, .menu_choice = 211},
};

/* TS 27.007 clause 9.2.1 */
static const char *const errors[] = {
    [0] = "phone failure",
    [1] = "no connection to phone",
    [2] = "phone-adaptor link reserved",
    [3] = "operation not allowed",
    [4] = "operation not supported",
    [5] = "PH-SIM PIN required",
    [6] = "PH-FSIM PIN required",
    [7] = "PH-FSIM PUK required",
    [10] = "SIM not inserted",
    [11] = "SIM PIN required",
    [12] = "SIM PUK required",
    [13] = "SIM failure",
    [14] = "SIM busy",
    [15] = "SIM wrong",
    [16] = "incorrect password",
    [17] = "SIM PIN2 required",
    [18] = "SIM PUK2 required",
    [20] = "memory full",
    [21] = "invalid index",
    [22] = "not found",
    [23] = "memory failure",
    [24] = "text string too long",
    [25] = "invalid characters in text string",
    [30] = "no network service",
    [31] = "network timeout",
    [48] = "hidden key required",
    [50] = "incorrect parameters",
    [100] = "unknown",
};

static bool has_message(const char *arguments)
{
    arguments += strspn(arguments, " \\\"");
    return hex_span(arguments) >= SHORTEST_MESSAGE_DIGITS;
}

/* A test command, its answer, and a manual's syntax have no values. */
static bool has_values(const char *arguments)
{
    const char *at = skip_blanks(arguments);
    return *at != '?' && *at != '(' && *at != '[' && (*at != '<' || strncmp(at, "<CR>", 4) == 0);
}

const struct at_marker *at_next_marker(const char **at)
{
    for (const struct at_marker *end = markers + COUNT_OF(markers); *(*at += strcspn(*at, "+*%#!^")); ++*at) {
        for (const struct at_marker *row = markers; row < end; row++) {
            if (row->text[0] != **at || row->text[1] != ((*at)[1] & ~0x20))
                continue;
            const size_t length = strlen(row->text);
            const bool has_twin = row + 1 < end && strcmp(row[1].text, row->text) == 0;
            if (strncasecmp(*at, row->text, length) == 0 && has_values(*at + length) &&
                (!has_twin || has_message(*at + length))) {
                *at += length;
                return row;
            }
        }
    }
    return NULL;
}

int at_command_type(const struct at_marker *marker, int64_t number)
{
    static const uint8_t wavecom[] = {TYPE_SET_UP_MENU, 0x21, 0x22, 0x23, 0x10, 0x20, 0x24, 0x01, 0x11, 0x13};
    if (marker->numbering == TYPES_HEX_OR_WAVECOM && number >= 0 && number < (int64_t)COUNT_OF(wavecom))
        return wavecom[number];
    /* Higher numbers are the modems' own, for the end of a session or a time-out. */
    return number > 0 && number < TYPE_END_OF_SESSION && (marker->numbering != TYPES_DECIMAL || number <= 100)
               ? (int)number
               : -1;
}

const char *at_error_words(struct arena *arena, const char *error)
{
    const char *cause = text_after(error, ":");
    if (!cause || *error != '+')
        return "ERROR";
    cause = skip_blanks(cause);
    const int length = (int)smaller(strcspn(cause, "\\<\"'"), LONGEST_ERROR);
    const char *digits = cause;
    const int64_t code = take_number(&digits);
    const char *meaning = code >= 0 && code < (int64_t)COUNT_OF(errors) ? errors[code] : NULL;
    if (meaning)
        return arena_printf(arena, "+CME ERROR: %d (%s)", (int)code, meaning);
    char *words = arena_printf(arena, "+CME ERROR: %.*s", length, cause);
    for (char *at = words; *at; at++)
        *at = (char)(*at < ' ' || *at > '~' ? '?' : *at);
    return words;
}
