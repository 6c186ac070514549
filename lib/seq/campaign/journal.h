/* A file of results that a campaign adds to, and goes on from. */
#ifndef STK_SEQ_CAMPAIGN_JOURNAL_H
#define STK_SEQ_CAMPAIGN_JOURNAL_H

#include "lib/base/lookup.h"
#include "lib/seq/judge/judge.h"
#include "lib/seq/report/origin.h"

struct journal {
    struct arena *arena;
    const char *path;
    int fd;
    struct value *verdicts; /* By result_key(), of the results that it had when it was opened. */
    struct lookup by_key;   /* The members of that map. */
    size_t foreign;         /* So many of them have another terminal, link or ICS than the origin. */
    bool mended;            /* A last line that had been cut short was taken off. */
};

/* Makes the file if there is none. It refuses one that is not results, or that another run has open. */
bool journal_open(struct journal *journal, struct arena *arena, const char *path, const struct origin *origin,
                  struct error *error);
/* VERDICT_OPEN if it has none. A sequence for which the terminal did not start has none. */
enum verdict journal_verdict(const struct journal *journal, const struct entry *entry);
/* With `durable`, the result is on the disk when this returns. */
bool journal_add(struct journal *journal, const struct value *result, bool durable, struct error *error);
void journal_close(struct journal *journal);

#endif
