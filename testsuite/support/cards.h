/* Simulated cards for tests. A profile or a change that is refused fails the test. */
#ifndef STK_TESTSUITE_SUPPORT_CARDS_H
#define STK_TESTSUITE_SUPPORT_CARDS_H

#include "lib/card/card.h"
#include "testsuite/support/support.h"

const struct card_profile *test_profile(const char *name);
/* `files` is as in a profile, in the JSON of test_json(). Returns the card. */
struct card *test_change(struct card *card, const char *files);
/* The default card, with that change. */
struct card *card_with(const char *files);

#endif
