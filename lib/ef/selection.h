/* Follows the selected file on each logical channel of one card, from its exchanges alone (TS 102 221
 * clauses 8.4 and 8.7). */
#ifndef STK_EF_SELECTION_H
#define STK_EF_SELECTION_H

#include "lib/coding/apdu.h"
#include "lib/ef/phonebook.h"

enum {
    LOCATION_DEPTH = 4,
    LOCATION_AID_SIZE = 16,
};

/* Where a file is, whether or not the catalogue has it. A zeroed one is "not known". */
struct location {
    const struct ef_file *known;    /* The file, or else the nearest directory above it that has a row. */
    uint8_t aid[LOCATION_AID_SIZE]; /* Of an application without a row, which comes next. */
    uint8_t aid_size, depth;
    uint16_t steps[LOCATION_DEPTH]; /* Then `depth` identifiers without a row; one below 0x20 is an SFI. */
    bool assumed;                   /* A phone book's file, named by its usual identifier without EF.PBR. */
};

/* A zeroed one knows nothing, as at the start of a log. */
struct selection {
    struct channel_selection {
        struct location application, directory, file;
    } channels[LOGICAL_CHANNELS];
    struct phonebook phonebooks[2]; /* The global one and an application's, in the order of reading. */
};

/* After a reset of the card. */
void selection_reset(struct selection *selection);
/* After a gap in a log, which may have held a SELECT. */
void selection_forget(struct selection *selection);
/* Takes every exchange, with GET RESPONSE joined or not. Returns whether the command selects or accesses a
 * file, with or without success; `target` is then that file, as far as it is known. */
bool selection_follow(struct selection *selection, struct bytes apdu, struct bytes reply,
                      struct location *target);

/* A modem has selected this file on the basic channel, as for +CRSM. `path` starts at the MF, or is one
 * identifier, which is looked for where modems look. */
void selection_follow_path(struct selection *selection, struct bytes path, struct location *target);

/* NULL unless the catalogue has this very file. */
const struct ef_file *location_file(const struct location *location);
/* "MF/ADF.USIM/EF.IMSI", "MF/ADF.USIM/6F99" or "?/6F07"; NULL if nothing is known. */
const char *location_path(struct arena *arena, const struct location *location);

#endif
