/* Joins the parts of concatenated short messages, which may come in any order and between others. */
#ifndef STK_OTA_ASSEMBLY_H
#define STK_OTA_ASSEMBLY_H

#include "lib/ota/short_message.h"

enum {
    OPEN_MESSAGES = 4, /* One more takes the place of the one that has waited longest. */
};

/* Start one as `{.arena = arena}`. It takes a bounded amount from that arena. */
struct assembly {
    struct arena *arena;
    struct open_message *messages[OPEN_MESSAGES];
    uint64_t parts_seen;
    size_t abandoned; /* Packets that lost their place. */
};

/* The message that a part belongs to, as far as it has come. */
struct assembled {
    bool announced; /* Its first part has come, and begins a packet. */
    bool complete;
    enum ota_kind kind;
    struct bytes bytes; /* All of it once it is complete; before that, its first part. */
};

/* The result lies in `scratch`. */
struct assembled assembly_add(struct assembly *assembly, struct arena *scratch, const struct ota_part *part);
/* Forgets all parts, and returns the number of packets that were begun and never completed. */
size_t assembly_clear(struct assembly *assembly);

#endif
