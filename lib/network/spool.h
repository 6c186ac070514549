/* Sightings in a temporary file. Their pointers are to constants and subscribers, which must outlast it. */
#ifndef STK_NETWORK_SPOOL_H
#define STK_NETWORK_SPOOL_H

#include <stdio.h>

#include "lib/network/signalling/queue.h"

/* A failure shows in ferror(). */
void spool_write(FILE *spool, const struct sighting *sighting);
/* False at the end. */
bool spool_read(FILE *spool, struct arena *arena, struct sighting *sighting);

#endif
