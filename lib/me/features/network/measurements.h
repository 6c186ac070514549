/* Network measurement results (TS 31.111 clause 8.22). */
#ifndef STK_ME_FEATURES_NETWORK_MEASUREMENTS_H
#define STK_ME_FEATURES_NETWORK_MEASUREMENTS_H

#include "lib/me/core/me.h"

/* The objects for the command's measurement qualifier; NULL if that is not for the cell's technology, or asks
 * about another technology. */
const struct value *measurements_objects(struct me *me);

#endif
