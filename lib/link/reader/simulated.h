/* The simulated card in a reader. */
#ifndef STK_LINK_READER_SIMULATED_H
#define STK_LINK_READER_SIMULATED_H

#include "lib/card/card.h"
#include "lib/link/reader/reader.h"

/* The simulated card as a reader. With a `state_path`, the card comes from that file if it exists, else
 * from the profile, and each change replaces the file before its reply is given. */
struct reader *sim_open(struct arena *arena, const char *profile, const char *state_path,
                        struct error *error);
/* The card in a reader that is a simulated one, else NULL. */
struct card *sim_card(struct reader *reader);
/* Replaces the state file, if there is one and the card has changed. */
bool sim_save(struct reader *reader, struct error *error);

#endif
