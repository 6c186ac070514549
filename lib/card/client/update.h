/* The commands that give a selected file new contents (TS 102 221 clauses 11.1.4, 11.1.6 and 11.3.2). */
#ifndef STK_CARD_CLIENT_UPDATE_H
#define STK_CARD_CLIENT_UPDATE_H

#include "lib/card/client/client.h"

/* Start one as `{.arena = arena}`. */
struct command_list {
    struct arena *arena;
    struct listed_command {
        struct apdu apdu;
        struct listed_command *next;
    } * first, *last;
};

void command_list_add(struct command_list *list, struct apdu apdu);

/* SELECT by the path from the MF, in which 7FFF stands for the application. */
void select_by_path(struct command_list *list, const struct place *place);
/* The application that holds the file, or NULL. */
const struct place *application_of(const struct place *place);

/* For what differs from `old`, with at most `part` bytes of a body or an object in one command. */
void update_differences(struct command_list *list, const struct file_image *old, struct bytes contents,
                        size_t part);
/* For a card whose file may hold anything. `contents` may end early, at the end of a record. */
void update_everything(struct command_list *list, const struct file_image *old, struct bytes contents,
                       size_t part);

#endif
