/* The bytes that the standard prints for a message of the network, as the fields of a network step. */
#ifndef STK_SEQ_IMPORT_NETWORK_CODING_H
#define STK_SEQ_IMPORT_NETWORK_CODING_H

#include "lib/seq/import/message.h"

typedef const struct value *network_coding_reader(struct arena *arena, const struct printed_message *message);

/* By the name of a slot in data/import; NULL for any other. A reader gives NULL for bytes that it cannot
 * read in full. */
network_coding_reader *network_coding_named(const char *slot);

#endif
