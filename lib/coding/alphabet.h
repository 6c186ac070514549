/* The alphabets of TS 23.038 and TS 102 221 annex A, to and from UTF-8. */
#ifndef STK_CODING_ALPHABET_H
#define STK_CODING_ALPHABET_H

#include "lib/base/bytes.h"
#include "lib/base/error.h"

enum alphabet {
    ALPHABET_PACKED,   /* The default alphabet, seven bits a character. */
    ALPHABET_UNPACKED, /* 8-bit data, which in the toolkit is the default alphabet, a byte a character. */
    ALPHABET_UCS2,
    ALPHABET_COMPRESSED,
};

/* The usual DCS of short messages and text strings for each. */
enum {
    DCS_PACKED = 0x00,
    DCS_UNPACKED = 0x04,
    DCS_UCS2 = 0x08,
    /* And of cell broadcast and USSD. */
    DCS_BROADCAST_PACKED = 0x0F,
    DCS_BROADCAST_UCS2 = 0x48,
    DCS_BROADCAST_UCS2_WITH_LANGUAGE = 0x11,
};

enum {
    GSM_ESCAPE = 0x1B,
};

enum alphabet alphabet_of_sms_dcs(uint8_t dcs);
/* Cell broadcast and USSD. */
enum alphabet alphabet_of_broadcast_dcs(uint8_t dcs);
/* "GSM 7-bit, packed" … */
NEVER_NULL const char *alphabet_words(enum alphabet alphabet);

/* Decoded text has a NUL after it. */
struct decoded_text {
    struct bytes text;
    bool inexact; /* Encoding may not give the same bytes. */
    bool invalid; /* Some bytes are not characters, and show as U+FFFD. */
};

/* Packed text follows the rule of USSD and text strings: a CR fills seven spare bits. */
struct decoded_text alphabet_decode(struct arena *arena, enum alphabet alphabet, struct bytes coded);
/* The same for ALPHABET_UNPACKED. */
struct decoded_text gsm_decode(struct arena *arena, struct bytes septets);
/* The error names the first character that the alphabet lacks. */
bool alphabet_encode(struct buf *out, enum alphabet alphabet, struct bytes text, struct error *error);

/* The character's code, with GSM_ESCAPE in the second byte for the extension table; or -1. */
int gsm_code(uint32_t character);
/* Takes one character, which an escape makes two bytes long. */
uint32_t gsm_next(struct bytes *septets, struct decoded_text *flags);
/* How many septets the text needs, or -1 if the default alphabet lacks one of its characters. */
long gsm_length(struct bytes text);
/* `count` septets, a byte each. `packed` must hold that many. */
struct bytes gsm_unpack(struct arena *arena, struct bytes packed, size_t count);
void gsm_pack(struct buf *out, struct bytes septets);

#endif
