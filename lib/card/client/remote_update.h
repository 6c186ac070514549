/* Changes of files as scripts of remote file management, each small enough for a card's buffer. */
#ifndef STK_CARD_CLIENT_REMOTE_UPDATE_H
#define STK_CARD_CLIENT_REMOTE_UPDATE_H

#include "lib/card/client/update.h"
#include "lib/ota/rfm.h"

/* Start one as `{.arena = arena, .format = …}`, with a `tar` if all scripts are to go to one application. */
struct remote_update {
    struct arena *arena;
    enum rfm_format format;
    bool has_tar;
    uint32_t tar;
    const struct place *application; /* The one that `tar` is taken to manage. */
    struct remote_script {
        uint32_t tar;
        struct buf items; /* For rfm_wrap(). */
        struct remote_script *next;
    } * first, *last;
};

/* Adds the commands for one file, after a SELECT in each script that they reach into. */
bool remote_update_add(struct remote_update *update, const struct place *place,
                       const struct command_list *commands, struct error *error);

#endif
