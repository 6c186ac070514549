/* The table of links: what --me and --card can name. */
#ifndef STK_LINK_LINKS_H
#define STK_LINK_LINKS_H

#include "lib/link/reader/reader.h"
#include "lib/link/terminal/terminal.h"

enum link_end {
    TO_TERMINAL,
    TO_CARD,
};

/* The links to that end, one after another; start with NULL. */
const struct link *link_next(enum link_end end, const struct link *previous);
/* How it begins when it is typed: "vpcd", or "exec:" where more must follow. */
NEVER_NULL const char *link_prefix(struct arena *arena, const struct link *link);
/* Their syntaxes, as "A, B or C". */
NEVER_NULL const char *link_choices(struct arena *arena, enum link_end end);
/* The link that `spec` names, and what follows its colon. NULL on failure. */
const struct link *link_find(enum link_end end, const char *spec, const char **argument, struct error *error);

/* NULL as `spec` means the simulated card. NULL on failure. */
struct reader *card_open(struct arena *arena, const char *spec, struct error *error);

#endif
