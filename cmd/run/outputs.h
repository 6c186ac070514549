/* The recording and the capture of `stk run`. */
#ifndef STK_CMD_RUN_OUTPUTS_H
#define STK_CMD_RUN_OUTPUTS_H

#include "lib/base/file.h"
#include "lib/event/event.h"

struct outputs {
    struct new_file record, pcap;
    struct arena arena;
    int64_t start, latest; /* Of the run in the capture, and of its last event. */
};

/* Either path may be NULL. With `continued`, what the files have stays, and the new events follow it. */
bool outputs_open(struct outputs *outputs, struct arena *arena, const char *record, const char *pcap,
                  bool continued, struct error *error);
/* For `listen` in struct run_options, with the outputs as its context. */
void outputs_listen(void *context, const struct event *event);
/* Without `keep`, the old files are left alone. */
bool outputs_close(struct outputs *outputs, bool keep, struct error *error);

#endif
