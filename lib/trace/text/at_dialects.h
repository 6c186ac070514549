/* The AT commands in which modems carry APDUs and toolkit messages, and their errors. */
#ifndef STK_TRACE_TEXT_AT_DIALECTS_H
#define STK_TRACE_TEXT_AT_DIALECTS_H

#include "lib/base/bytes.h"

enum at_form {
    AT_APDU,       /* The command, in hex. */
    AT_APDU_REPLY, /* Its reply. */
    AT_FILE,       /* Restricted access: the instruction, file and parameters in decimal. */
    AT_FILE_REPLY, /* SW1 and SW2 in decimal, then the data. */
    /* Whole toolkit messages, in hex. */
    AT_PROACTIVE,
    AT_MESSAGE, /* A terminal response or an envelope. */
    AT_ENVELOPE_REPLY,
    /* From a modem that parses the messages itself. */
    AT_NOTICE,       /* The type of a command. */
    AT_ANSWER,       /* The type and the result. */
    AT_CONFIRMATION, /* The same, as the modem sent it. */
    AT_USER_CHOICE,  /* The type, and what the user chose. */
    AT_MENU_CHOICE,  /* An item of the main menu. */
};

enum at_numbering {
    TYPES_DECIMAL,
    TYPES_HEX,
    TYPES_HEX_OR_WAVECOM,
};

struct at_marker {
    const char *text;
    enum at_form form;
    uint8_t ins;     /* Of the APDU that the modem makes of a bare message. */
    uint8_t numbers; /* To pass over before the arguments. */
    bool counted;    /* The last of those is the length of the hex, in digits. */
    bool has_status; /* The first two are SW1 and SW2. */
    bool answers_alone;
    enum at_numbering numbering;
    uint8_t menu_choice; /* The type with which the host chooses from the main menu; 0 if there is none. */
};

/* The next marker in the line, which `at` is moved past; NULL if there is none. */
const struct at_marker *at_next_marker(const char **at);
/* The code of TS 102 223 clause 9.4 for a modem's number of a command; -1 if it stands for none. */
int at_command_type(const struct at_marker *marker, int64_t number);
/* "+CME ERROR: 13 (SIM failure)", from the text that starts with that word. */
NEVER_NULL const char *at_error_words(struct arena *arena, const char *error);

#endif
