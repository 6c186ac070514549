#include "lib/trace/pairing.h"

#include <string.h>

#include "lib/cat/object.h"
#include "lib/coding/apdu.h"
#include "lib/coding/tlv.h"

enum {
    TYPE_REFRESH = 0x01,
    REFRESH_UICC_RESET = 0x04,
    FIRST_PROBLEM = 0x20,
};

static struct bytes object_in(struct bytes objects, uint32_t tag)
{
    struct bytes value;
    return tlv_find(objects, TLV_COMPREHENSION, tag, &value) ? value : (struct bytes){0};
}

/* Copies as much as there is room for, and takes that room. */
static struct bytes keep(uint8_t **room, size_t size, struct bytes bytes)
{
    const struct bytes kept = {*room, smaller(bytes.len, size)};
    if (kept.len)
        memcpy(*room, bytes.data, kept.len);
    *room += kept.len;
    return kept;
}

struct open_command *pairing_oldest(struct pairing *pairing)
{
    return &pairing->commands[pairing->next];
}

struct open_command *pairing_open(struct pairing *pairing, const struct event *fetch, uint64_t pair)
{
    struct open_command *command = pairing_oldest(pairing);
    pairing->next = (pairing->next + 1) % OPEN_COMMANDS;
    command->pair = pair;
    command->after_damage = command->excused = false;
    command->time = fetch->time;
    command->untimed = fetch->untimed;
    struct bytes message = reply_data(fetch->reply);
    struct tlv outer = {0};
    tlv_next(&message, TLV_BER, &outer);
    const struct bytes details = object_in(outer.value, TAG_command_details);
    for (size_t i = 0; i < COMMAND_DETAILS_SIZE; i++)
        command->details[i] = i < details.len ? details.data[i] : 0;
    return command;
}

void command_keep_fetch(struct open_command *command, const struct trace_event *fetch)
{
    uint8_t *room = command->bytes;
    command->fetch = *fetch;
    command->fetch.modem = NULL;
    command->fetch.event.apdu = keep(&room, LONGEST_FETCH, fetch->event.apdu);
    command->fetch.event.reply =
        keep(&room, LONGEST_FETCH - command->fetch.event.apdu.len, fetch->event.reply);
}

struct open_command *pairing_find(struct pairing *pairing, struct bytes response)
{
    const struct bytes details = object_in(response, TAG_command_details);
    for (size_t age = 1; details.len >= 2 && age <= OPEN_COMMANDS; age++) {
        const size_t place = (pairing->next + OPEN_COMMANDS - age) % OPEN_COMMANDS;
        struct open_command *command = &pairing->commands[place];
        if (!command->pair || memcmp(command->details, details.data, 2) != 0)
            continue;
        /* The usual case gives its place back, so that a command that waits long is not pushed out. */
        if (age == 1)
            pairing->next = place;
        return command;
    }
    return NULL;
}

bool command_needs_response(const struct open_command *command)
{
    return !command->excused &&
           (command->details[1] != TYPE_REFRESH || command->details[2] != REFRESH_UICC_RESET);
}

bool response_is_failure(struct bytes response)
{
    const struct bytes result = object_in(response, TAG_result);
    return result.len && result.data[0] >= FIRST_PROBLEM;
}
