/* A shell command in a process group of its own, with its standard input and output as a stream.
 * The program must ignore SIGPIPE. */
#ifndef STK_LINK_IO_CHILD_H
#define STK_LINK_IO_CHILD_H

#include <sys/types.h>

#include "lib/base/value.h"
#include "lib/link/io/stream.h"

/* A zeroed struct is a child that is not running. */
struct child {
    pid_t pid;
    struct stream stream;
};

/* `peer` names it in messages. `variable` is a "NAME=value" for its environment, or NULL. */
bool child_start(struct child *child, const char *peer, const char *command, const char *variable,
                 struct error *error);
/* The next line that it writes, which must be a JSON object. If it has ended, the error says how. */
enum link_status child_read(struct child *child, struct arena *arena, int64_t deadline, struct value **out,
                            struct error *error);
bool child_write(struct child *child, const struct value *value, struct error *error);
/* Closes its input, then ends the whole group: by SIGTERM if it lingers, and by SIGKILL at last. */
void child_stop(struct child *child);

#endif
