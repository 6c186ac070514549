/* The bytes of a file or a pipe, unpacked if they are gzipped. */
#ifndef STK_TRACE_LOG_INPUT_H
#define STK_TRACE_LOG_INPUT_H

#include "lib/base/lines.h"

enum {
    MAGIC_SIZE = 4,
};

struct log_input {
    struct line_source source; /* First, so that it leads back to the input. It gives what follows `head`. */
    int fd;
    struct writer *output; /* If set, flushed before each wait. */
    struct bytes head;     /* The first MAGIC_SIZE bytes, or all if there are fewer. */
    uint8_t head_bytes[MAGIC_SIZE];
    struct gzip *gzip;  /* NULL unless it is gzipped. */
    const char *damage; /* Why unpacking ended early, or NULL. */
};

/* "-" is standard input. Close it even if this fails. */
bool log_input_open(struct log_input *input, struct arena *arena, const char *path, struct writer *output,
                    struct error *error);
void log_input_close(struct log_input *input);

#endif
