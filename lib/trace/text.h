/* Logs that are text: what a format provides, and the scanning that the formats share. */
#ifndef STK_TRACE_TEXT_H
#define STK_TRACE_TEXT_H

#include "lib/trace/log.h"

struct text_log {
    struct log *log;
    struct lines lines;
    const struct text_format *format; /* NULL until a line has settled it. */
    void **states;                    /* One for each format. */
    int64_t time_of_day, midnight;    /* Of the last line that had a time. */
    size_t first_foreign;             /* The first line that no format knew, or 0. */
    bool recognised, is_json;
};

enum claim {
    CLAIM_NONE,
    CLAIM_SHARED, /* Ours, but logs of other formats have such lines too. */
    CLAIM_WHOLE,  /* The log is in this format. */
};

struct text_format {
    size_t state_size; /* The state starts zeroed. */
    enum claim (*line)(struct text_log *text, void *state, const char *line);
    /* At the end of the log or at a gap in it: reports what is unfinished. */
    void (*flush)(struct text_log *text, void *state);
};

extern const struct text_format qualcomm_format, mediatek_format, sniffer_format, at_format;

void text_log_start(struct text_log *text, struct log *log, int fd, struct bytes head);
/* Reads one line, and reports what it completes to the log. */
enum read_status text_log_step(struct text_log *text, struct error *error);

/* The current line in slot 1, at the first clock time that stands before `end`, if there is one. */
struct trace_event text_here(struct text_log *text, const char *line, const char *end);
/* What follows the first `marker` in the line, or NULL. */
const char *text_after(const char *line, const char *marker);
NEVER_NULL const char *skip_blanks(const char *text);
/* Takes a decimal number of up to nine digits; -1 if there is none. */
int64_t take_number(const char **text);
/* Takes words of hex, and the blanks round them, up to the first word that is not whole bytes. */
struct bytes take_hex(struct text_log *text, const char **at);
/* The damage to report if more than blanks follow the hex, or NULL. */
const char *hex_damage(const char *rest);

#endif
