/* The commands of `stk ef` that need a card. */
#ifndef STK_CMD_EF_CARD_H
#define STK_CMD_EF_CARD_H

#include "cmd/common/card_session.h"

enum status ef_dump(struct cli *cli);
enum status ef_write(struct cli *cli);
enum status ef_verify(struct cli *cli);

/* A passing line on standard error, if that is a terminal. NULL wipes it, as any output must first. */
void ef_show_progress(struct cli *cli, const char *path, size_t done, size_t total);
/* The places that the operands from `first` on name, or the MF; NULL ends the list. NULL after a complaint.
 */
const struct place **ef_named_places(struct cli *cli, struct client *client, size_t first);

#endif
