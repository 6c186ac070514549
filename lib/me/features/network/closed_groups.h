/* Closed subscriber groups and closed access groups (TS 23.122 clauses 3.1A and 3.8). */
#ifndef STK_ME_FEATURES_NETWORK_CLOSED_GROUPS_H
#define STK_ME_FEATURES_NETWORK_CLOSED_GROUPS_H

#include "lib/me/core/me.h"

/* Whether the subscriber's groups allow normal service on that cell. */
bool closed_groups_admit(struct me *me, const struct value *cell);
/* Whether the cell broadcasts that CSG or CAG identity. */
bool closed_groups_has(const struct value *cell, int64_t identity);

/* Sends the CSG and CAG cell selection events, if what they report has changed. */
void closed_groups_report(struct me *me);
/* The objects for PROVIDE LOCAL INFORMATION; NULL unless the terminal camps on a cell of that kind. */
const struct value *closed_groups_csg_list(struct me *me);
const struct value *closed_groups_cag_list(struct me *me);

#endif
