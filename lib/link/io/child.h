/* A program or a shell command in a process group of its own, with its standard input and output as a
 * stream. Our own program must ignore SIGPIPE. */
#ifndef STK_LINK_IO_CHILD_H
#define STK_LINK_IO_CHILD_H

#include <sys/types.h>

#include "lib/base/value.h"
#include "lib/link/io/stream.h"

/* A zeroed struct is a child that is not running. */
struct child {
    pid_t pid;
    struct stream stream;
    bool keeps_errors;
    int errors; /* A file in memory. */
};

struct program {
    const char *const *words; /* Its name, which is looked up in PATH, its arguments, and NULL. */
    const char *package;      /* Debian's, for the message if it is not installed. */
    const int *input;         /* A descriptor for it to read, or NULL for what the stream sends. */
    bool keep_errors;         /* Its standard error goes to child_errors(), and not to ours. */
};

enum child_outcome {
    CHILD_STARTED,
    CHILD_NOT_INSTALLED,
    CHILD_FAILED,
};

/* `peer` names it in messages. `variable` is a "NAME=value" for its environment, or NULL. */
bool child_start(struct child *child, const char *peer, const char *command, const char *variable,
                 struct error *error);
/* No shell reads the words. The first one names it in messages, and must last as long as the child. */
enum child_outcome child_start_program(struct child *child, const struct program *program,
                                       struct error *error);
/* After its output has ended: whether it exits with status 0. If not, the error says how it ended, with the
 * last line of its kept errors. child_stop() must still follow. */
bool child_succeeded(const struct child *child, struct error *error);
/* The first 64 KiB of what it has written to its standard error, if that is kept. */
NEVER_NULL const char *child_errors(const struct child *child, struct arena *arena);
/* The next line that it writes, which must be a JSON object. If it has ended, the error says how. */
enum link_status child_read(struct child *child, struct arena *arena, int64_t deadline, struct value **out,
                            struct error *error);
bool child_write(struct child *child, const struct value *value, struct error *error);
/* Closes its input, then ends the whole group: by SIGTERM if it lingers, and by SIGKILL at last. */
void child_stop(struct child *child);

#endif
