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
    T0_HEADER_SIZE = 5,
    LONGEST_LC = 255,
    LONGEST_LE = 256,         /* Coded as 00, which asks for all there is. */
    LONGEST_MODEM_PART = 128, /* Of a file, in one command: modems have short line buffers. */
    LOGICAL_CHANNELS = 20,
    CLASS_ISO = 0x00,
    CLASS_UICC = 0x80,
    CLASS_2G = 0xA0,
};

/* P1 of SELECT (clause 11.1.1.2). */
enum select_method {
    SELECT_BY_FID = 0x00,
    SELECT_CHILD_DF = 0x01,
    SELECT_PARENT_DF = 0x03,
    SELECT_BY_AID = 0x04,
    SELECT_FROM_MF = 0x08,
    SELECT_FROM_CURRENT = 0x09,
};

/* In P2 of the record commands (clause 11.1.5.2). */
enum record_mode {
    RECORD_NEXT = 0x02,
    RECORD_PREVIOUS = 0x03,
    RECORD_ABSOLUTE = 0x04,
};

enum {
    /* P2 of SELECT. */
    RETURN_FCP = 0x04,
    RETURN_NOTHING = 0x0C,
    TERMINATE_APPLICATION = 0x40,

    RECORD_MODE_MASK = 0x07,
    P1_HAS_SFI = 0x80,       /* READ BINARY and UPDATE BINARY. */
    P1_CLOSE_CHANNEL = 0x80, /* MANAGE CHANNEL. */
    SUSPEND_DURATION_SIZE = 2,
};

/* AUTHENTICATE: the security context in P2, and the tags of its data (TS 31.102 clause 7.1.2). */
enum {
    CONTEXT_GSM = 0x80,
    CONTEXT_AKA = 0x81,
    CONTEXT_GBA = 0x84,
    TAG_SUCCESS = 0xDB,
    TAG_SYNCHRONISATION_FAILURE = 0xDC,
    TAG_BOOTSTRAPPING = 0xDD,
};

/* Status words (clause 10.2.1, and TS 31.102 clause 7.3.1). */
enum {
    SW_OK = 0x9000,
    SW_TOOLKIT_BUSY = 0x9300,
    SW_NOTHING_FOUND = 0x6282,
    SW_SELECTED_DEACTIVATED = 0x6283,
    SW_ATTEMPTS_LEFT = 0x63C0,
    SW_WRONG_LENGTH = 0x6700,
    SW_CHANNEL_NOT_SUPPORTED = 0x6881,
    SW_NO_SECURE_MESSAGING = 0x6882,
    SW_WRONG_STRUCTURE = 0x6981,
    SW_SECURITY_STATUS = 0x6982,
    SW_BLOCKED = 0x6983,
    SW_DATA_INVALIDATED = 0x6984,
    SW_CONDITIONS_OF_USE = 0x6985,
    SW_NO_CURRENT_EF = 0x6986,
    SW_WRONG_DATA = 0x6A80,
    SW_FUNCTION_NOT_SUPPORTED = 0x6A81,
    SW_FILE_NOT_FOUND = 0x6A82,
    SW_RECORD_NOT_FOUND = 0x6A83,
    SW_INCORRECT_PARAMETERS = 0x6A86,
    SW_LENGTH_AGAINST_PARAMETERS = 0x6A87,
    SW_DATA_NOT_FOUND = 0x6A88,
    SW_WRONG_PARAMETERS = 0x6B00,
    SW_UNKNOWN_INSTRUCTION = 0x6D00,
    SW_UNKNOWN_CLASS = 0x6E00,
    SW_TECHNICAL_PROBLEM = 0x6F00,
    SW_MAXIMUM_REACHED = 0x9850,
    SW_INCORRECT_MAC = 0x9862,
    SW_CONTEXT_NOT_SUPPORTED = 0x9864,
    /* TS 51.011 clause 9.4 */
    SW_NOT_FOUND_2G = 0x9404,
    SW_WRONG_2G = 0x9804,
    SW_BLOCKED_2G = 0x9840,
    /* First bytes whose second byte is a length. */
    SW1_PROACTIVE = 0x91,
    SW1_MORE_DATA = 0x61,
    SW1_MORE_DATA_2G = 0x9F,
    SW1_DOWNLOAD_ERROR = 0x9E,
    SW1_WRONG_LE = 0x6C,
};

/* RETRIEVE DATA (TS 102 221 clause 11.3.1). */
enum {
    BLOCK_NEXT = 0x00,
    BLOCK_AGAIN = 0x40,
    BLOCK_FIRST = 0x80,
    TAG_LIST_OF_TAGS = 0x5C,
    SW_MORE_BLOCKS = 0x62F1,
    SW_MORE_BLOCKS_AND_COMMAND = 0x62F2,
};

static inline bool status_has_more_blocks(uint16_t status)
{
    return status == SW_MORE_BLOCKS || status == SW_MORE_BLOCKS_AND_COMMAND;
}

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
/* TERMINAL PROFILE, FETCH, TERMINAL RESPONSE or ENVELOPE. */
bool apdu_is_toolkit(const struct apdu *apdu);
/* Whether P3 counts bytes that go to the card. */
bool apdu_sends_data(uint8_t ins);

/* A reply is data, then the status word. The word is 0 if the reply is too short to have one. */
static inline uint16_t reply_status(struct bytes reply)
{
    return reply.len < 2 ? 0 : (uint16_t)(reply.data[reply.len - 2] << 8 | reply.data[reply.len - 1]);
}

static inline struct bytes reply_data(struct bytes reply)
{
    return (struct bytes){reply.data, reply.len < 2 ? 0 : reply.len - 2};
}

/* 90 00, 91 xx or 92 xx. */
static inline bool status_is_success(uint16_t status)
{
    return status == SW_OK || status >> 8 == SW1_PROACTIVE || (status >> 8 == 0x92 && status != 0x9240);
}

/* 62 xx or 63 xx. */
static inline bool status_is_warning(uint16_t status)
{
    return status >> 8 == 0x62 || status >> 8 == 0x63;
}

/* 61 xx, or 9F xx and 9E xx from a 2G card: GET RESPONSE is due. */
static inline bool status_has_more(uint16_t status)
{
    return status >> 8 == SW1_MORE_DATA || status >> 8 == SW1_MORE_DATA_2G || status >> 8 == 0x9E;
}

/* The length that the second byte states. */
size_t status_length(uint16_t status);
NEVER_NULL const char *status_words(uint16_t status);

#endif
