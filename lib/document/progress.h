#ifndef STK_DOCUMENT_PROGRESS_H
#define STK_DOCUMENT_PROGRESS_H

#include <stddef.h>

/* Told how far reading has come: `done` pages, or MiB of XML. A NULL pointer to one is told nothing. */
struct progress {
    void (*report)(void *context, size_t done, const char *unit);
    void *context;
};

static inline void progress_report(const struct progress *progress, size_t done, const char *unit)
{
    if (progress)
        progress->report(progress->context, done, unit);
}

#endif
