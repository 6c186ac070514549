/* Command and response APDUs (TS 102 221 clause 10). */
#ifndef STK_CODING_APDU_H
#define STK_CODING_APDU_H

#include "lib/base/bytes.h"

enum instruction {
    INS_DEACTIVATE_FILE = 0x04,
    INS_TERMINAL_PROFILE = 0x10,
    INS_FETCH = 0x12,
    INS_TERMINAL_RESPONSE = 0x14,
    INS_VERIFY_PIN = 0x20,
    INS_CHANGE_PIN = 0x24,
    INS_DISABLE_PIN = 0x26,
    INS_ENABLE_PIN = 0x28,
    INS_UNBLOCK_PIN = 0x2C,
    INS_INCREASE = 0x32,
    INS_ACTIVATE_FILE = 0x44,
    INS_MANAGE_CHANNEL = 0x70,
    INS_MANAGE_SECURE_CHANNEL = 0x73,
    INS_TRANSACT_DATA = 0x75,
    INS_SUSPEND_UICC = 0x76,
    INS_GET_IDENTITY = 0x78,
    INS_EXCHANGE_CAPABILITIES = 0x7A,
    INS_MANAGE_LSI = 0x7C,
    INS_GET_CHALLENGE = 0x84,
    INS_AUTHENTICATE = 0x88,
    INS_AUTHENTICATE_ODD = 0x89,
    INS_SEARCH_RECORD = 0xA2,
    INS_SELECT = 0xA4,
    INS_TERMINAL_CAPABILITY = 0xAA,
    INS_READ_BINARY = 0xB0,
    INS_READ_RECORD = 0xB2,
    INS_GET_RESPONSE = 0xC0,
    INS_ENVELOPE = 0xC2,
    INS_RETRIEVE_DATA = 0xCB,
    INS_UPDATE_BINARY = 0xD6,
    INS_SET_DATA = 0xDB,
    INS_UPDATE_RECORD = 0xDC,
    INS_STATUS = 0xF2,
};

enum {
    APDU_HEADER_SIZE = 4,
    CLASS_ISO = 0x00,
    CLASS_UICC = 0x80,
    CLASS_2G = 0xA0,
    SW_OK = 0x9000,
    SW_TOOLKIT_BUSY = 0x9300,
    /* First bytes whose second byte is a length. */
    SW1_PROACTIVE = 0x91,
    SW1_MORE_DATA = 0x61,
    SW1_MORE_DATA_2G = 0x9F,
    SW1_WRONG_LE = 0x6C,
};

struct apdu {
    uint8_t cla, ins, p1, p2;
    struct bytes data;
    size_t le; /* Bytes asked for; 0 when the APDU has no Le. */
};

/* Short or extended, in any of the four cases. False when the lengths do not add up; the header is
 * still filled in if there is one. */
bool apdu_parse(struct bytes wire, struct apdu *out);
/* As T=0 sends it: one P3, which is the length of the data if there is any, else Le. */
struct bytes apdu_build(struct arena *arena, const struct apdu *apdu);
uint8_t apdu_channel(uint8_t cla);
/* "SELECT", or NULL for an instruction that we do not know. */
const char *apdu_name(uint8_t ins);
/* Whether P3 counts bytes that go to the card. */
bool apdu_sends_data(uint8_t ins);

/* A reply is data, then the status word. The word is 0 if the reply is too short to have one. */
uint16_t reply_status(struct bytes reply);
struct bytes reply_data(struct bytes reply);
/* 90 00, 91 xx or 92 xx. */
bool status_is_success(uint16_t status);
/* 62 xx or 63 xx. */
bool status_is_warning(uint16_t status);
/* 61 xx, or 9F xx and 9E xx from a 2G card: GET RESPONSE is due. */
bool status_has_more(uint16_t status);
NEVER_NULL const char *status_words(uint16_t status);

#endif
