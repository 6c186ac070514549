/* Putting a sequence on a card with the test applet (TS 31.117 clause 4.1.1, the preparation phase). */
#ifndef STK_SEQ_PROVISION_PROVISION_H
#define STK_SEQ_PROVISION_PROVISION_H

#include "lib/card/client/remote_update.h"
#include "lib/seq/plan/plan.h"
#include "lib/seq/plan/script.h"

enum update_purpose {
    UPDATE_STOP,    /* Ends whatever test the card held. */
    UPDATE_RESTORE, /* Undoes the changes of an earlier sequence. */
    UPDATE_PREPARE, /* The sequence's initial files. */
    UPDATE_SCRIPT,
    UPDATE_START,
};

struct update {
    enum update_purpose purpose;
    struct file_image old; /* As the updates before it leave the file. */
    struct bytes contents;
    bool irreversible; /* EF.EF_RESET will not undo it. */
    struct update *next, *previous;
};

/* Start one as `{.client = client}`. */
struct provision {
    struct client *client;
    bool unseen; /* The client's card only stands in for the real one, whose test files may hold anything. */
    struct update *first, *last;
    struct bytes token;
    const struct place *denied; /* The file that could not be written for want of a key, or NULL. */
    bool lost;                  /* The card has gone. */
};

bool update_changes(const struct update *update);
/* Reads the card and lists the updates, but writes nothing. With a NULL plan and script they clear it. */
bool provision_prepare(struct provision *provision, const struct plan *plan, const struct script *script,
                       struct error *error);
/* Writes and reads back. After a failure it undoes what it can, and the card holds no test. */
bool provision_write(struct provision *provision, struct error *error);

/* ---- For another sender, which reads nothing ---- */

void provision_apdus(const struct provision *provision, bool usim_is_active, struct command_list *list);
bool provision_remotely(const struct provision *provision, struct remote_update *remote, struct error *error);
void cue_apdus(const struct script *script, uint8_t byte, struct command_list *list);

#endif
