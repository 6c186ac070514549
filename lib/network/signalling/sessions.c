#include "lib/network/signalling/sessions.h"

#include <strings.h>

#include "lib/base/build.h"

enum {
    NAMES_LIMIT = 1024 * 1024,
};

/* 1 + its place among the names, or 0 if there is no room. */
static int64_t keep(struct sessions *sessions, const char *name)
{
    const int64_t key = KEY("name", memo_hash(bytes_of_text(name)));
    if (!memo_get(sessions->memo, key) && sessions->names.len < NAMES_LIMIT) {
        memo_put(sessions->memo, key, (int64_t)sessions->names.len + 1);
        buf_puts(&sessions->names, name);
        buf_byte(&sessions->names, 0);
    }
    return memo_get(sessions->memo, key);
}

/* An attach has the session's message inside it. */
static const struct protocol *session_protocol(struct nodes nodes)
{
    NODES_EACH (node, nodes)
        if (protocol_of(node) && protocol_of(node)->name_key)
            return protocol_of(node);
    return NULL;
}

void sessions_follow(struct sessions *sessions, struct subscriber *subscriber, struct reading *reading,
                     bool opens)
{
    const struct nodes nodes = node_tree(reading->message);
    const struct protocol *protocol = session_protocol(nodes);
    if (!protocol)
        return;
    const char *name = value_get_text(reading->detail, protocol->name_key);
    int64_t keys[COUNT_OF(protocol->identifiers)], place = name ? keep(sessions, name) : 0;
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(keys) && protocol->identifiers[i]; i++) {
        const int64_t number = nodes_number(nodes, protocol->identifiers[i]);
        /* In EPS, 0 stands for none, and a linked bearer is numbered as any other. */
        const bool several = protocol->identifiers[1] != NULL, transaction = i + 1 == COUNT_OF(keys);
        if (number > 0 || (number == 0 && !several))
            keys[count++] = KEY(protocol->type_field, subscriber->number, transaction, number);
    }
    for (size_t i = 0; i < count && !place && !opens; i++)
        place = memo_get(sessions->memo, keys[i]);
    for (size_t i = 0; i < count; i++)
        memo_put(sessions->memo, keys[i], place);
    if (!name && place && node_parent(nodes_find(nodes, protocol->type_field)) == reading->message) {
        name = arena_strdup(reading->arena, (const char *)sessions->names.data + place - 1);
        value_set(reading->arena, reading->detail, TEXT(protocol->name_key, name));
    }
    subscriber->has_ims |= name && strcasecmp(name, "ims") == 0;
}
