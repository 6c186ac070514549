/* Where `stk run` is, what is left, and how long that may take. */
#ifndef STK_CMD_RUN_PROGRESS_H
#define STK_CMD_RUN_PROGRESS_H

#include "lib/base/writer.h"

struct progress {
    struct writer *out;
    enum {
        PROGRESS_NONE,
        PROGRESS_IN_PLACE, /* A line that the next one replaces. */
        PROGRESS_LINES,    /* For a log, or above an operator's questions. */
    } style;
    size_t planned; /* 0 if that is not known. */
    size_t done;
    size_t timed; /* Of those, how many were run, and in what time. */
    int64_t spent, began;
};

void progress_begin(struct progress *progress, const char *id);
void progress_end(struct progress *progress);

#endif
