/* The cell that the terminal camps on. The network's CELL message sets it up, or changes it. */
#ifndef STK_ME_CORE_CELL_H
#define STK_ME_CORE_CELL_H

#include "lib/me/core/me.h"

enum radio_access {
    ACCESS_GERAN,
    ACCESS_UTRAN,
    ACCESS_E_UTRAN, /* NB-IoT and satellite cells too. */
    ACCESS_NG_RAN,
};

/* {radio, plmn, area, cell, …}: the default cell, with every change since. */
NEVER_NULL const struct value *cell_current(struct me *me);
enum radio_access cell_access(struct me *me);
enum radio_access cell_access_of(const struct value *cell);
/* As the access technology object names it. */
NEVER_NULL const char *cell_technology(struct me *me);
/* The location information object, in the short form. */
NEVER_NULL const struct value *cell_location(struct me *me);

/* The other cells in range, each as complete as the current one. */
NEVER_NULL const struct value *cell_neighbours(struct me *me);
/* Camps on one of them, and the present cell becomes a neighbour. */
void cell_reselect(struct me *me, const struct value *neighbour);

#endif
