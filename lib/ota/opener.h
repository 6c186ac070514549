/* Opens the packets of a conversation: joins their parts, and gives each response the security of its
 * command. */
#ifndef STK_OTA_OPENER_H
#define STK_OTA_OPENER_H

#include "lib/base/writer.h"
#include "lib/ota/assembly.h"

enum {
    REMEMBERED_COMMANDS = 8,
};

/* Start one as `{.keys = keys, .assembly.arena = arena}`. */
struct opener {
    const struct ota_keys *keys;
    const struct ota_security *given; /* For a response that follows no command, or NULL. */
    struct assembly assembly;
    struct remembered_command {
        uint32_t tar;
        struct ota_security security;
        bool is_script;
    } commands[REMEMBERED_COMMANDS]; /* The latest for each TAR, the newest first. */
    size_t command_count;
};

/* Each gives the packet as doc/ota.md has it, or NULL if the bytes complete none. One whose lengths are wrong
 * has only `kind` and `error`. */
struct value *opener_packet(struct opener *opener, struct arena *arena, enum ota_kind kind,
                            struct bytes packet);
struct value *opener_part(struct opener *opener, struct arena *arena, const struct ota_part *part);
/* An envelope or a proactive command. */
struct value *opener_message(struct opener *opener, struct arena *arena, struct bytes message);
/* The data with which a card answered an envelope. */
struct value *opener_reply(struct opener *opener, struct arena *arena, struct bytes data);
/* Any of those, a TPDU or user data, as people paste them. `known` says whether it was any of them. */
struct value *opener_any(struct opener *opener, struct arena *arena, struct bytes bytes, bool *known);

/* Whether it is malformed, or its checksum is wrong. */
bool packet_is_damaged(const struct value *packet);
/* Why a response tells of a failure, or NULL. */
const char *packet_failure(struct arena *arena, const struct value *packet);
/* For people. `arena` is for scratch. */
void packet_write(struct writer *out, struct arena *arena, const struct value *packet, size_t indent);

#endif
