/* What a format of text logs provides. */
#ifndef STK_TRACE_TEXT_FORMAT_H
#define STK_TRACE_TEXT_FORMAT_H

#include "lib/trace/text/scan.h"

enum claim {
    CLAIM_NONE,   /* If the line looks like an APDU, it is reported as unread. */
    CLAIM_SHARED, /* Ours, but logs of other formats have such lines too. */
    CLAIM_WHOLE,  /* It has a mark that only this format has. */
};

struct text_format {
    const char *name;  /* For --format. */
    size_t state_size; /* The state starts zeroed. */
    enum claim (*line)(struct text_log *text, void *state, const char *line);
    /* At the end of the log or at a gap in it: reports what is unfinished. */
    void (*flush)(struct text_log *text, void *state);
    /* May be NULL. The input has paused: reports what is whole unless the next line adds to it. */
    void (*settle)(struct text_log *text, void *state);
};

extern const struct text_format json_format, qualcomm_format, mediatek_format, shannon_format, cardem_format,
    tracer_xml_format, tracer_csv_format, at_format, sniffer_format, dialogue_format;

#endif
