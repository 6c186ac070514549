#include "lib/trace/meaning/meaning.h"

#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/cat/object.h"
#include "lib/coding/tlv.h"
#include "lib/trace/meaning/instruction.h"
#include "lib/trace/meaning/parts.h"

enum {
    LAST_BLOCK = 0x80, /* In P1 of STORE DATA. */
    TYPE_SEND_SHORT_MESSAGE = 0x13,
    DETAILS_SIZE = 5, /* With their tag and length. */
};

/* SGP.22 clause 5.7.2: a request comes in numbered blocks, and the reply to the last has the response. */
static struct meaning follow_store_data(struct arena *arena, struct meaning_state *state,
                                        const struct apdu *command, struct bytes response)
{
    const char **function = &state->es10_function[apdu_channel(command->cla)];
    const struct bytes request = command->p2 ? (struct bytes){0} : command->data;
    const struct meaning meaning = describe_es10(arena, *function, request, response);
    *function = value_get_text(meaning.value, "function");
    if (meaning.value && (command->p2 || !(command->p1 & LAST_BLOCK)))
        value_add_int(arena, meaning.value, "block", command->p2);
    return meaning;
}

/* The card may also send its proof of receipt in a short message of its own. */
static struct meaning receipt_in_command(struct arena *arena, struct bytes command)
{
    static const uint8_t header[] = {0x02, 0x71, 0x00};
    size_t length;
    bytes_take(&command, 1);
    struct bytes tpdu;
    if (!tlv_take_length(&command, &length) || command.len < DETAILS_SIZE ||
        command.data[3] != TYPE_SEND_SHORT_MESSAGE ||
        !tlv_find(command, TLV_COMPREHENSION, TAG_sms_tpdu, &tpdu))
        return (struct meaning){0};
    const uint8_t *found = memmem(tpdu.data, tpdu.len, header, sizeof header);
    return found ? describe_receipt(arena, bytes_slice(tpdu, (size_t)(found - tpdu.data), SIZE_MAX))
                 : (struct meaning){0};
}

struct meaning meaning_of_exchange(struct arena *arena, struct meaning_state *state,
                                   const struct apdu *command, struct bytes reply)
{
    const struct bytes response = reply_data(reply);
    const bool proprietary = command->cla & CLASS_UICC;
    switch (command->ins) {
    case INS_FETCH:
        return receipt_in_command(arena, response);
    case INS_ENVELOPE:
        return describe_receipt(arena, response);
    case INS_STATUS:
    case INS_SELECT:
    case INS_GET_RESPONSE:
        return (struct meaning){describe_file(arena, response)};
    case INS_STORE_DATA:
        return proprietary ? follow_store_data(arena, state, command, response) : (struct meaning){0};
    case INS_INSTALL:
        return (struct meaning){proprietary ? describe_install(arena, command) : NULL};
    default:
        return (struct meaning){describe_management(arena, command, response)};
    }
}

struct value *meaning_of_remnant(struct arena *arena, uint8_t ins, struct bytes message)
{
    const enum cat_kind kind = kind_carried_by(ins);
    while (message.len && message.data[message.len - 1] == OVERWRITTEN)
        message.len--;
    if (!message.len || ins == INS_TERMINAL_PROFILE)
        return NULL;
    const char *type = value_get_text(cat_decode(arena, message, kind), "type");
    if (!type || text_is(type, "UNKNOWN"))
        return NULL;
    struct value *map = new_meaning(arena, cat_kind_name(kind));
    value_add_text(arena, map, "type", type);
    return map;
}
