#include "lib/trace/meaning/alone.h"

#include "lib/trace/meaning/atr.h"
#include "lib/trace/meaning/instruction.h"
#include "lib/trace/meaning/parts.h"

static void add_status(struct arena *arena, struct value *map, struct bytes reply)
{
    if (reply.len)
        value_add_bytes(arena, map, "status", bytes_slice(reply, reply.len - 2, 2))->label =
            status_words(reply_status(reply));
}

static struct value *describe_command(struct arena *arena, struct bytes wire, struct bytes reply)
{
    struct apdu command;
    const bool whole = apdu_parse(wire, &command);
    struct value *map = new_meaning(arena, "apdu");
    value_add_text(arena, map, "name", instruction_name(wire));
    value_add_int(arena, map, "cla", command.cla);
    value_add_int(arena, map, "ins", command.ins);
    value_add_int(arena, map, "p1", command.p1);
    value_add_int(arena, map, "p2", command.p2);
    value_add_int(arena, map, "channel", apdu_channel(command.cla));
    if (command.data.len)
        value_add_bytes(arena, map, "data", command.data);
    if (command.le && (command.data.len || header_direction(wire) != DIRECTION_TO_CARD))
        value_add_int(arena, map, "le", (int64_t)command.le);
    if (reply_data(reply).len)
        value_add_bytes(arena, map, "response", reply_data(reply));
    add_status(arena, map, reply);
    struct value *meaning = meaning_of_exchange(arena, &(struct meaning_state){0}, &command, reply).value;
    if (meaning)
        value_append(map, "meaning", meaning);
    if (!whole)
        value_add_text(arena, map, "problem", "the command is not as long as its header says");
    return map;
}

/* A request of ES10 has the tag of its response; only the contents tell them apart. */
static struct value *describe_data(struct arena *arena, struct bytes data)
{
    struct value *map = describe_file(arena, data);
    map = map ? map : describe_receipt(arena, data).value;
    if (map || !is_whole_object(data))
        return map;
    struct value *request = describe_es10(arena, NULL, data, (struct bytes){0}).value;
    return value_count(request) > 2 ? request : describe_es10(arena, NULL, (struct bytes){0}, data).value;
}

static struct value *describe_reply(struct arena *arena, struct bytes reply)
{
    const struct bytes data = reply_data(reply);
    struct value *meaning = ends_in_status(reply) ? describe_data(arena, data) : NULL;
    if (meaning) {
        add_status(arena, meaning, reply);
        return meaning;
    }
    /* Other data may end like a status word by chance. */
    const uint16_t status = reply_status(reply);
    const bool is_reply = data.len ? status == SW_OK || (ends_in_status(reply) && is_whole_object(data)) ||
                                         (status >> 8 == SW1_PROACTIVE && data.data[0] != 0xFF)
                                   : ends_in_status(reply) && status_is_refusal(status);
    if (!is_reply)
        return NULL;
    struct value *map = new_meaning(arena, "reply");
    if (data.len)
        value_add_bytes(arena, map, "data", data);
    add_status(arena, map, reply);
    return map;
}

/* Its header is sure enough where the class is a usual one. */
static bool is_cut_command(struct bytes bytes)
{
    return bytes.len > T0_HEADER_SIZE && starts_known_command(bytes) && (bytes.data[0] & 0x58) == 0 &&
           header_direction(bytes) == DIRECTION_TO_CARD;
}

struct value *describe_alone(struct arena *arena, struct bytes bytes)
{
    struct value *map = describe_data(arena, bytes);
    if (map)
        return map;
    if (bytes.len && bytes.data[0] != 0xFF && is_known_command(bytes))
        return describe_command(arena, bytes, (struct bytes){0});
    if (is_known_tpdu(bytes) && bytes.data[0] != 0xFF) {
        const struct bytes command = bytes_take(&bytes, tpdu_command_size(bytes));
        return describe_command(arena, command, bytes);
    }
    /* A terminal profile starts with 3F more often than a card has the inverse convention. */
    map = atr_describe(arena, bytes);
    if (map && (bytes.data[0] == 0x3B ? bytes.len > 2 || !described_problem(map)
                                      : !described_problem(map) && bytes.data[1]))
        return map;
    map = describe_reply(arena, bytes);
    return map || !is_cut_command(bytes) ? map : describe_command(arena, bytes, (struct bytes){0});
}

const char *described_problem(const struct value *description)
{
    const char *problem = value_is(description, VALUE_MAP) ? value_get_text(description, "problem") : NULL;
    for (const struct value *member = value_first(description); member && !problem; member = member->next)
        problem = described_problem(member);
    return problem;
}
