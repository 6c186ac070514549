/* The instructions that a log may show: those of TS 102 221, and those of card management beside them. */
#ifndef STK_TRACE_MEANING_INSTRUCTION_H
#define STK_TRACE_MEANING_INSTRUCTION_H

#include "lib/cat/message.h"
#include "lib/coding/apdu.h"

enum {
    INS_INITIALIZE_UPDATE = 0x50,
    INS_EXTERNAL_AUTHENTICATE = 0x82,
    INS_GET_DATA = 0xCA,
    INS_RESIZE_FILE = 0xD4,
    INS_CREATE_FILE = 0xE0,
    INS_STORE_DATA = 0xE2,
    INS_DELETE = 0xE4,
    INS_INSTALL = 0xE6,
};

enum {
    OVERWRITTEN = 0xFF, /* What some loggers put in place of private bytes. */
};

enum direction {
    DIRECTION_UNKNOWN,
    DIRECTION_TO_CARD,
    DIRECTION_FROM_CARD,
};

/* The class and the parameters tell apart the instructions that share a code. NULL if it is unknown, or if
 * `header` is shorter than one. */
const char *instruction_name(struct bytes header);
/* Which way the bytes go that P3 counts. */
enum direction header_direction(struct bytes header);
/* Of the message that a toolkit instruction carries. */
enum cat_kind kind_carried_by(uint8_t ins);

/* TS 102 221 clause 10.1.1, the class of 2G, and FF, which addresses a PC/SC reader. */
bool is_class_byte(uint8_t cla);
bool is_status_byte(uint8_t sw1);
bool ends_in_status(struct bytes reply);
/* An error, other than the one that only corrects Le. */
bool status_is_refusal(uint16_t status);
/* Whether they start with the header of a known instruction. */
bool starts_known_command(struct bytes bytes);
/* Whether they are a known command and no more, with lengths that add up. */
bool is_known_command(struct bytes bytes);
/* Whether they are a known command, its data either way, and a status word. */
bool is_known_tpdu(struct bytes bytes);
/* How many bytes of a header, its data and a status word are the command. */
size_t tpdu_command_size(struct bytes tpdu);
/* Whether they are one BER-TLV object, no more and no less. */
bool is_whole_object(struct bytes bytes);

#endif
