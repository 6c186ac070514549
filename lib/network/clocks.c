#include "lib/network/clocks.h"

#include <stdlib.h>

#include "lib/base/words.h"
#include "lib/coding/apdu.h"

enum {
    RAND_SIZE = 16,
    MOST_CHALLENGES = 4096,
};

/* For two clocks that nobody has compared, and for an offset that was read off by eye. */
static const int64_t usual_doubt = SECONDS(1);
/* How long a challenge is taken to travel to the card, where the capture lacks the answer. */
static const int64_t time_to_card = SECONDS(2);
static const double longest_offset = 4e9;

struct challenge {
    uint8_t rand[RAND_SIZE];
    size_t in_log, in_capture; /* How often: a test network may send the same one each time. */
    int64_t at_card, sent, answered;
    struct subscriber *subscriber;
    bool open;
};

const char *clock_basis_name(enum clock_basis basis)
{
    static const char *const names[] = {[CLOCKS_ASSUMED] = "assumed",
                                        [CLOCKS_SHARED] = "shared",
                                        [CLOCKS_GIVEN] = "given",
                                        [CLOCKS_FROM_RAND] = "rand"};
    return names[basis];
}

bool clocks_parse(const char *text, struct clocks *clocks, struct error *error)
{
    *clocks = (struct clocks){text ? CLOCKS_GIVEN : CLOCKS_ASSUMED, 0, usual_doubt};
    if (!text)
        return true;
    char *rest;
    const double offset = strtod(text, &rest);
    double doubt = in_seconds(usual_doubt);
    const bool read = rest != text && (!*rest || (*rest == '~' && text_real(rest + 1, &doubt)));
    if (!read ||
        !(offset > -longest_offset && offset < longest_offset && doubt >= 0 && doubt < longest_offset))
        return FAIL(error, "'%s' is not SECONDS or SECONDS~DOUBT, such as -3600 or 12.5~0.1", text);
    clocks->offset = SECONDS(offset);
    clocks->doubt = SECONDS(doubt);
    return true;
}

static struct challenge *challenges_end(const struct clues *clues)
{
    return (struct challenge *)(void *)clues->challenges.data +
           clues->challenges.len / sizeof(struct challenge);
}

#define CHALLENGES_EACH(challenge, clues) \
    for (struct challenge *challenge = (struct challenge *)(void *)(clues)->challenges.data; \
         (challenge) && (challenge) < challenges_end(clues); (challenge)++)

static struct challenge *challenge_with(const struct clues *clues, struct bytes rand)
{
    CHALLENGES_EACH (challenge, clues)
        if (bytes_equal((struct bytes){challenge->rand, RAND_SIZE}, rand))
            return challenge;
    return NULL;
}

/* RUN GSM ALGORITHM has RAND alone, and AUTHENTICATE its length before it (TS 31.102 clause 7.1.2.1). */
static struct bytes rand_of(const struct event *event)
{
    const struct bytes apdu = event->apdu;
    if (event->kind != EVENT_EXCHANGE || apdu.len <= T0_HEADER_SIZE || apdu.data[1] != INS_AUTHENTICATE)
        return (struct bytes){0};
    const bool alone = apdu.data[APDU_HEADER_SIZE] == RAND_SIZE;
    return bytes_slice(apdu, T0_HEADER_SIZE + !alone,
                       alone || apdu.data[T0_HEADER_SIZE] == RAND_SIZE ? RAND_SIZE : 0);
}

int64_t clues_time(struct clues *clues, const struct event *event)
{
    const double epoch = event->kind == EVENT_START ? value_real(value_get(event->detail, "epoch"), 0) : -1;
    if (epoch >= 0 && epoch < longest_offset * 10)
        clues->epoch = SECONDS(epoch);
    return clues->epoch + event->time;
}

void clues_take(struct clues *clues, struct capture *capture, const struct event *event)
{
    const int64_t time = clues_time(clues, event);
    const struct bytes rand = rand_of(event);
    subscribers_note_card(&capture->signalling.subscribers, event);
    if (rand.len != RAND_SIZE || event->untimed)
        return;
    struct challenge *challenge = challenge_with(clues, rand);
    if (!challenge && clues->challenges.len < MOST_CHALLENGES * sizeof *challenge) {
        clues->challenges.arena = clues->arena;
        challenge = (struct challenge *)(void *)buf_extend(&clues->challenges, sizeof *challenge);
        *challenge = (struct challenge){.at_card = time};
        memcpy(challenge->rand, rand.data, RAND_SIZE);
    }
    if (challenge)
        challenge->in_log++;
}

static void find_challenges(const struct clues *clues, struct capture *capture)
{
    for (const struct sighting *sighting;
         clues->challenges.len && (sighting = capture_next_sighting(capture));) {
        const struct value *detail = sighting->event.detail, *shown = value_get(detail, "rand");
        const char *name = value_get_text(detail, "message");
        struct subscriber *subscriber = subscriber_now(sighting->subscriber);
        struct bytes rand;
        struct error ignored;
        struct challenge *sent = shown && value_bytes(&capture->scratch, shown, &rand, &ignored)
                                     ? challenge_with(clues, rand)
                                     : NULL;
        /* One that is sent again before its answer is still the same. */
        if (sent && !(sent->open && sent->subscriber == subscriber)) {
            sent->in_capture++;
            sent->sent = sighting->event.time;
            sent->answered = sent->sent + time_to_card;
            sent->subscriber = subscriber;
            sent->open = true;
        }
        if (!text_is(name, "AUTHENTICATION RESPONSE") && !text_is(name, "AUTHENTICATION FAILURE"))
            continue;
        CHALLENGES_EACH (challenge, clues) {
            if (challenge->open && challenge->subscriber == subscriber)
                challenge->answered = sighting->event.time;
            challenge->open &= challenge->subscriber != subscriber;
        }
    }
    capture_rewind(capture);
}

static bool is_unique(const struct challenge *challenge)
{
    return challenge->in_log == 1 && challenge->in_capture == 1 && challenge->subscriber;
}

/* The card got each challenge between its sending and its answer, which bounds the offset. If the bounds
 * exclude one another the clocks drift, and the offset is anywhere between them. */
static void set_by_challenges(const struct clues *clues, struct clocks *clocks)
{
    int64_t least = INT64_MIN, most = INT64_MAX;
    CHALLENGES_EACH (challenge, clues) {
        if (!is_unique(challenge) || !challenge->subscriber->chosen)
            continue;
        const int64_t low = challenge->sent - challenge->at_card,
                      high = challenge->answered - challenge->at_card;
        least = low > least ? low : least;
        most = high < most ? high : most;
    }
    if (most == INT64_MAX)
        return;
    const int64_t offset = least <= 0 && most >= 0 ? 0 : least + (most - least) / 2,
                  below = llabs(offset - least), above = llabs(most - offset);
    *clocks = (struct clocks){CLOCKS_FROM_RAND, offset, below > above ? below : above};
}

bool clues_conclude(const struct clues *clues, struct capture *capture, const char *imsi,
                    struct clocks *clocks, struct error *error)
{
    find_challenges(clues, capture);
    CHALLENGES_EACH (challenge, clues)
        if (is_unique(challenge))
            challenge->subscriber->answers_card = true;
    if (!capture_choose(capture, imsi, error))
        return false;
    if (clocks->basis == CLOCKS_ASSUMED)
        set_by_challenges(clues, clocks);
    return true;
}
