#include "lib/ota/assembly.h"

struct open_message {
    uint64_t last_used; /* 0 while the place is free. */
    uint8_t address[LONGEST_ADDRESS];
    uint16_t reference;
    uint8_t count;
    bool announced;
    enum ota_kind kind;
    struct stored_part {
        bool present;
        uint8_t size, body[LONGEST_SHORT_MESSAGE];
    } parts[MOST_PARTS];
};

static bool belongs_to(const struct ota_part *part, const struct open_message *message)
{
    return message->last_used && message->reference == part->reference && message->count == part->count &&
           bytes_equal((struct bytes){message->address, part->address.len}, part->address);
}

/* A part that differs from a stored one of its number belongs to a newer message with the same reference. */
static bool contradicts(const struct ota_part *part, const struct open_message *message)
{
    const struct stored_part *stored = &message->parts[part->number - 1];
    return stored->present && !bytes_equal((struct bytes){stored->body, stored->size}, part->body);
}

static struct open_message *place_for(struct assembly *assembly, const struct ota_part *part)
{
    struct open_message *chosen = NULL;
    for (size_t i = 0; i < OPEN_MESSAGES && !(chosen && belongs_to(part, chosen)); i++) {
        if (!assembly->messages[i])
            assembly->messages[i] = ARENA_NEW(assembly->arena, struct open_message);
        struct open_message *message = assembly->messages[i];
        if (!chosen || belongs_to(part, message) || message->last_used < chosen->last_used)
            chosen = message;
    }
    if (belongs_to(part, chosen) && !contradicts(part, chosen))
        return chosen;
    assembly->abandoned += chosen->last_used && chosen->announced;
    memset(chosen, 0, sizeof *chosen);
    chosen->reference = part->reference;
    chosen->count = part->count;
    if (part->address.len)
        memcpy(chosen->address, part->address.data, part->address.len);
    return chosen;
}

struct assembled assembly_add(struct assembly *assembly, struct arena *scratch, const struct ota_part *part)
{
    if (part->count == 1)
        return (struct assembled){part->announces, true, part->kind, part->body};
    if (part->body.len > LONGEST_SHORT_MESSAGE)
        return (struct assembled){0};
    struct open_message *message = place_for(assembly, part);
    struct stored_part *stored = &message->parts[part->number - 1];
    *stored = (struct stored_part){true, (uint8_t)part->body.len};
    if (part->body.len)
        memcpy(stored->body, part->body.data, part->body.len);
    if (part->number == 1) {
        message->announced = part->announces;
        message->kind = part->kind;
    }
    bool complete = true;
    for (size_t i = 0; i < message->count; i++)
        complete &= message->parts[i].present;
    struct buf joined = {.arena = scratch};
    for (size_t i = 0; i < (complete ? message->count : 1); i++)
        buf_add(&joined, (struct bytes){message->parts[i].body, message->parts[i].size});
    message->last_used = complete ? 0 : ++assembly->parts_seen;
    return (struct assembled){message->announced, complete, message->kind, buf_bytes(&joined)};
}

size_t assembly_clear(struct assembly *assembly)
{
    size_t unfinished = assembly->abandoned;
    for (size_t i = 0; i < OPEN_MESSAGES && assembly->messages[i]; i++) {
        unfinished += assembly->messages[i]->last_used && assembly->messages[i]->announced;
        assembly->messages[i]->last_used = 0;
    }
    assembly->abandoned = 0;
    return unfinished;
}
