/* The changes that requests would make to a card, all found and checked before anything is written. */
#ifndef STK_CARD_CLIENT_WRITE_PLAN_H
#define STK_CARD_CLIENT_WRITE_PLAN_H

#include "lib/base/lookup.h"
#include "lib/card/client/update.h"

struct change {
    struct file_image old, new;
    const struct value *request;
    struct change *next;
};

/* Start one as `{.client = client, .planned.arena = arena}`, with the switches that apply. */
struct write_plan {
    struct client *client;
    bool doubt_fids; /* Refuse to change a file whose identifier the issuer chooses. */
    bool one_item;   /* The request is for one record or one body, as --record or its absence says. */
    struct change *first, *last;
    struct lookup planned; /* The same, by path. */
};

enum write_fit {
    WRITE_FITS,
    WRITE_MISFITS,    /* The card's file cannot take it. Further requests can still be tried. */
    WRITE_IMPOSSIBLE, /* The request names no file or repeats one, or the card has gone. */
};

/* Reads the request's file, and appends the change if it fits. The error names the file. */
enum write_fit write_plan_add(struct write_plan *plan, const struct value *request, struct error *error);

static inline bool change_is_empty(const struct change *change)
{
    return bytes_equal(change->old.contents, change->new.contents);
}

/* Whether some of what the request names, a body or a record, comes from the old contents. */
bool change_keeps_old_bytes(struct arena *arena, const struct change *change);
/* For what differs; with `unseen`, for all that the request names, as the real card may hold anything. */
void change_commands(const struct change *change, bool unseen, struct command_list *commands);
/* A list of {record, field, old, new}. Without `keys`, a file that holds keys shows only the fields. */
NEVER_NULL struct value *change_describe(struct arena *arena, const struct change *change, bool keys);

#endif
