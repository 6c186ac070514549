/* The choice of a network, and the lists that guide it (TS 23.122 clause 4.4). */
#ifndef STK_ME_FEATURES_NETWORK_PLMN_SELECTION_H
#define STK_ME_FEATURES_NETWORK_PLMN_SELECTION_H

#include "lib/me/core/me.h"

/* `imsi` may be NULL. */
void plmn_read_lists(struct me *me, const char *imsi);
/* Whether the current cell is of the home network. */
bool plmn_is_home(struct me *me);
/* Stays on the cell if it is suitable, or moves to the best one that is. False if none is. */
bool plmn_find_suitable_cell(struct me *me);
/* Whether the cause has barred the cell's network or area. */
bool plmn_note_rejection(struct me *me, const char *cause);
/* Whether two cells are in one location or tracking area. `known` may be NULL. */
bool plmn_same_area(const struct value *known, const struct value *cell);

/* "automatic" or "manual". */
NEVER_NULL const char *plmn_search_mode(struct me *me);
/* Whether the user picked the closed group of the current cell. */
bool plmn_group_was_chosen(struct me *me);
/* Steering of roaming (TS 31.111 6.4.7.4, TS 23.122 4.4.6). `list` is the PLMNwAcT list object of a REFRESH,
 * or NULL. Answer the command afterwards: the search for a better network follows by itself. */
void plmn_steer(struct me *me, const struct value *list);

#endif
