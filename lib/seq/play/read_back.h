/* Judging from what the test applet has noted in EF.TC_OUT (TS 31.117 clause 4.1.4). */
#ifndef STK_SEQ_PLAY_READ_BACK_H
#define STK_SEQ_PLAY_READ_BACK_H

#include "lib/card/client/client.h"
#include "lib/seq/judge/judge.h"
#include "lib/seq/plan/plan.h"

/* The contents of EF.TC_IN and EF.TC_OUT. */
struct test_files {
    struct bytes input, output;
};

bool test_files_read(struct client *client, struct test_files *files, struct error *error);
/* The result of the run. Whatever casts doubt on the notes makes it inconclusive. */
NEVER_NULL struct value *read_back(struct arena *arena, const struct plan *plan, struct test_files files,
                                   struct judge_settings settings);

#endif
