/* The scripts of remote management, and their answers (TS 102 226 clause 5). */
#ifndef STK_OTA_RFM_H
#define STK_OTA_RFM_H

#include "lib/base/value.h"
#include "lib/coding/apdu.h"

enum rfm_format {
    RFM_COMPACT,
    RFM_EXPANDED,
    RFM_INDEFINITE, /* Expanded, with the indefinite length. */
};

/* TS 101 220 tables 7.18 to 7.20. */
enum {
    TAG_COMMAND_SCRIPT = 0xAA,
    TAG_RESPONSE_SCRIPT = 0xAB,
    TAG_INDEFINITE_COMMAND_SCRIPT = 0xAE,
    TAG_INDEFINITE_RESPONSE_SCRIPT = 0xAF,
    TAG_C_APDU = 0x22,
    TAG_R_APDU = 0x23,
    TAG_EXECUTED = 0x80,
    TAG_IMMEDIATE_ACTION = 0x81,
    TAG_ERROR_ACTION = 0x82,
    TAG_SCRIPT_CHAINING = 0x83,
    TAG_BAD_FORMAT = 0x90,
};

/* TS 101 220 annex D. */
enum {
    TAR_SHARED_COMPACT = 0xB00000,
    TAR_ADF_COMPACT = 0xB00001,
    TAR_SHARED_EXPANDED = 0xB00120,
    TAR_ADF_EXPANDED = 0xB00140,
};

/* Table 5.12. */
enum rfm_fault {
    RFM_SOUND,
    RFM_UNKNOWN_TAG,
    RFM_WRONG_LENGTH,
    RFM_LENGTH_NOT_FOUND,
};

/* In the order of the enum, and NULL. */
extern const char *const rfm_format_names[];

/* The format that TS 101 220 gives the application with this TAR. */
enum rfm_format rfm_format_of_tar(uint32_t tar);
/* Whether that application manages files or applications, so that its data is a script. */
bool rfm_tar_takes_scripts(uint32_t tar);
/* An error ends a script; a warning does not (clause 4.2). */
bool rfm_status_is_error(uint16_t status);

/* ---- Reading a script of commands, or an expanded one of responses ---- */

struct rfm_reader {
    enum rfm_format format;
    struct bytes rest;
    enum rfm_fault fault; /* Why reading has stopped early. */
};

/* In the compact format, each is a TAG_C_APDU. */
struct rfm_item {
    uint8_t tag;
    struct bytes value;
};

/* The first byte tells the format (clause 5.3). */
struct rfm_reader rfm_read(struct bytes script);
bool rfm_next(struct rfm_reader *reader, struct rfm_item *item);
/* Whether P3 of a compact command asks for data, which only the last command may. */
bool rfm_reads_data(struct bytes command);

/* ---- Writing ---- */

/* Adds a C-APDU of any case. The compact format has no Le after data, so the `last` gets a GET RESPONSE. */
void rfm_put_command(struct buf *items, enum rfm_format format, struct bytes apdu, bool last);
/* The items in their template, if the format has one. */
struct bytes rfm_wrap(struct arena *arena, enum rfm_format format, bool response, struct bytes items);

/* ---- Describing ---- */

/* Adds `format` and `commands`, unless the data is no script. */
void rfm_describe_script(struct arena *arena, uint32_t tar, struct bytes data, struct value *map);
/* Adds `executed`, `replies` and any `script_error`, unless the data is no answer to a script. */
void rfm_describe_response(struct arena *arena, struct bytes data, struct value *map);

#endif
