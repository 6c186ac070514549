/* Inside lib/card: what the files of the test applet share. */
#ifndef STK_CARD_APPLET_PARTS_H
#define STK_CARD_APPLET_PARTS_H

#include "lib/card/applet.h"
#include "lib/card/commands.h"

/* Follows a command that the card has carried out, and returns its status word or another. */
uint16_t applet_react(struct exchange *exchange, uint16_t status);
/* Looks at its files, which remote management may have changed, and makes any command that is due pending. */
void applet_offer(struct card *card);
/* Does nothing unless all of it lies inside the file. */
void applet_write(struct card *card, const char *path, size_t offset, struct bytes bytes);

/* ---- applet_script.c: structure 2 ---- */

bool scripted_test_is_set(const struct card *card);
struct bytes scripted_command(struct card *card);
uint16_t scripted_react(struct exchange *exchange, uint16_t status);

#endif
