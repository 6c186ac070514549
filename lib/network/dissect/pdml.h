/* A packet as tshark has dissected it (PDML): its protocols and their fields, in one flat list. */
#ifndef STK_NETWORK_DISSECT_PDML_H
#define STK_NETWORK_DISSECT_PDML_H

#include <string.h>

#include "lib/base/bytes.h"

/* A protocol or a field. Its descendants follow it. */
struct node {
    const char *name, *attributes;
    uint32_t name_length;
    uint32_t descendants;
    uint32_t to_parent; /* How many places back; 0 for a protocol at the top. */
};

struct nodes {
    const struct node *first, *end;
};

struct packet {
    struct nodes nodes;
    size_t number; /* From 1. */
    int64_t time;  /* Since 1970. */
    bool cut;      /* The capture has only its beginning. */
};

#define NODES_EACH(node, nodes) for (const struct node *node = (nodes).first; (node) < (nodes).end; (node)++)

/* `text` runs up to "</packet>". It is changed, and the nodes point into it. False if it is no packet. */
bool pdml_parse(struct arena *arena, char *text, size_t length, struct packet *packet);

/* All of these take NULL as "not there". */
static inline bool node_is(const struct node *node, const char *name)
{
    return node && node->name_length == strlen(name) && memcmp(node->name, name, node->name_length) == 0;
}

const struct node *node_parent(const struct node *node);
/* The node and its descendants. */
struct nodes node_tree(const struct node *node);
const struct node *nodes_find(struct nodes nodes, const char *name);
/* The number that it shows, or -1. */
int64_t node_number(const struct node *node);
int64_t nodes_number(struct nodes nodes, const char *name);
const char *node_text(struct arena *arena, const struct node *node);
/* The bytes that it came from. */
struct bytes node_bytes(struct arena *arena, const struct node *node);
/* The bytes of a whole message, put together from those of its fields: PDML has none for a protocol. */
struct bytes nodes_bytes(struct arena *arena, struct nodes fields);

#endif
