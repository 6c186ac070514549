/* Secured packets in short messages (TS 23.048 clause 6), and those in toolkit messages. */
#ifndef STK_OTA_SHORT_MESSAGE_H
#define STK_OTA_SHORT_MESSAGE_H

#include "lib/ota/packet.h"

enum {
    MOST_PARTS = 255,
    LONGEST_SHORT_MESSAGE = 140,
    LONGEST_ADDRESS = 12,
    ENVELOPE_SMS_PP_DOWNLOAD = 0xD1,
};

/* Appends to the list the user data of each message, header included. */
bool ota_split(struct arena *arena, enum ota_kind kind, struct bytes packet, uint8_t reference,
               struct value *list, struct error *error);
/* As a card's answer to an envelope has it: after its user data header, however long it is. */
struct bytes ota_with_header(struct arena *arena, enum ota_kind kind, struct bytes packet);

/* Digits, with a + for an international number, as a TPDU codes them. */
bool ota_address(struct arena *arena, const char *number, struct bytes *out, struct error *error);
struct bytes ota_deliver(struct arena *arena, struct bytes originator, struct bytes user_data);
/* ENVELOPE (SMS-PP DOWNLOAD) for a TPDU. */
struct bytes ota_envelope(struct arena *arena, struct bytes tpdu);
/* SEND SHORT MESSAGE with an SMS-SUBMIT. */
struct bytes ota_submit_command(struct arena *arena, struct bytes destination, struct bytes user_data);

/* One short message that may hold a packet, or a part of one. */
struct ota_part {
    struct bytes address, body;
    bool announces; /* Its header says that a packet of this `kind` begins here. */
    enum ota_kind kind;
    uint16_t reference;
    uint8_t number, count; /* Both 1 if it stands alone. */
};

/* Each is false for what is neither a packet nor a part of a concatenated message. */
bool ota_part_of_user_data(struct bytes user_data, struct ota_part *part);
/* An SMS-DELIVER or an SMS-SUBMIT, in 8-bit data. */
bool ota_part_of_tpdu(struct bytes tpdu, struct ota_part *part);
/* An SMS-PP DOWNLOAD or a SEND SHORT MESSAGE. */
bool ota_part_of_message(struct bytes message, struct ota_part *part);

#endif
