/* A phone's own business, which the judge sets aside. doc/judging.md gives the rules. */
#ifndef STK_SEQ_JUDGE_BACKGROUND_H
#define STK_SEQ_JUDGE_BACKGROUND_H

#include "lib/seq/judge/subjects.h"

struct background {
    struct subjects subjects;
    struct value *list;        /* {t, event, reason, times}, for the result. */
    struct value *connections; /* The APNs that have been set aside. */
    struct value *users_own;   /* Those that the user has asked for, outside the steps. */
    bool unnamed_connection;   /* A step has taken a request without an APN, so any name may be that one's. */
    bool last_connection;      /* The latest message about a connection was set aside. */
    bool attached_on_demand;
    const char *owed_answer;  /* What the terminal owes to a message that was set aside, or NULL. */
    uint32_t owed_by_network; /* A bit for each topic in which a request that was set aside is unanswered. */
    uint32_t unanswered;      /* The same where the sequence's network has had the last word. */
    uint32_t last_set_aside;  /* The same where a message that was set aside is the network's latest. */
    uint32_t released;        /* And where a step has begun a release, which the network may finish. */
    struct value *alerts;     /* By kind, those that an incoming message has yet to cause. */
    /* By topic, the terminal's request that the network has not answered. */
    const struct value *repeatable[TOPIC_COUNT];
};

struct judge;

void background_start(struct judge *judge);
/* Each returns whether it has set the observation aside. The first is for what no step may take, and no
 * prohibition covers; the second for what none has taken. `near_miss` is whether a step that is due names it.
 */
bool background_before_steps(struct judge *judge, const struct observation *observation);
bool background_after_steps(struct judge *judge, const struct observation *observation, bool near_miss);
/* A step has taken it. */
void background_note_own(struct judge *judge, const struct observation *observation);
/* Lists it in the result. */
void background_set_aside(struct judge *judge, const char *words, const char *reason);

#endif
