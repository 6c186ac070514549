#include "lib/seq/plan/overlay.h"

#include "lib/base/hex.h"
#include "lib/base/words.h"

struct overlaying {
    struct arena *arena;
    struct value *replacements; /* A map from each text to its new one. The first that fits counts. */
    bool changed;
};

struct subscriber {
    const char *imsi;
    int mnc_length;
};

static void replace(struct overlaying *overlaying, const char *old, const char *new)
{
    if (*old && !text_is(old, new))
        value_add_text(overlaying->arena, overlaying->replacements, old, new);
}

static struct subscriber subscriber_of(struct arena *arena, const struct card_profile *profile)
{
    struct error ignored;
    const struct card *card = card_new(arena, profile);
    const struct value *imsi = card_read(card, arena, "MF/ADF.USIM/EF.IMSI", 0, &ignored);
    const struct value *data = card_read(card, arena, "MF/ADF.USIM/EF.AD", 0, &ignored);
    return (struct subscriber){value_text(value_path(imsi, "value.imsi")),
                               value_int(value_path(data, "value.mnc_length"), 2) == 3 ? 3 : 2};
}

/* TS 23.003 clause 13.3 */
static const char *derived_impi(struct arena *arena, struct subscriber subscriber)
{
    return arena_printf(arena, "%s@ims.mnc%s%.*s.mcc%.3s.3gppnetwork.org", subscriber.imsi,
                        subscriber.mnc_length == 3 ? "" : "0", subscriber.mnc_length, subscriber.imsi + 3,
                        subscriber.imsi);
}

/* A test's second IMSI differs from the card's in its last digit, and keeps that distance from the lab's. */
static void follow_subscriber(struct overlaying *overlaying, struct subscriber usual, struct subscriber own)
{
    enum {
        SHORTEST_IMSI = 6
    };
    struct arena *arena = overlaying->arena;
    if (!usual.imsi || !own.imsi || strlen(usual.imsi) < SHORTEST_IMSI || strlen(own.imsi) < SHORTEST_IMSI)
        return;
    replace(overlaying, derived_impi(arena, usual), derived_impi(arena, own));
    for (int distance = 0; distance < 10; distance++) {
        char *imsis[] = {arena_strdup(arena, usual.imsi), arena_strdup(arena, own.imsi)};
        for (size_t i = 0; i < COUNT_OF(imsis); i++) {
            char *last = imsis[i] + strlen(imsis[i]) - 1;
            *last = (char)('0' + (*last - '0' + distance) % 10);
        }
        replace(overlaying, imsis[0], imsis[1]);
    }
}

static void follow_challenge(struct overlaying *overlaying, const struct value *message, size_t *count,
                             const struct card_profile *usual, const struct card_profile *own)
{
    struct arena *arena = overlaying->arena;
    struct error ignored;
    struct bytes rand, autn;
    struct card_vector before, after;
    if (!value_get(message, "autn") || !value_bytes(arena, value_get(message, "rand"), &rand, &ignored) ||
        !value_bytes(arena, value_get(message, "autn"), &autn, &ignored) ||
        !card_profile_translate(arena, usual, own, rand, autn, (*count)++, &before, &after))
        return;
    replace(overlaying, hex_text(arena, before.autn), hex_text(arena, after.autn));
    replace(overlaying, hex_text(arena, before.res), hex_text(arena, after.res));
}

static const char *followed_text(struct overlaying *overlaying, const char *text)
{
    struct buf followed = {.arena = overlaying->arena};
    while (*text) {
        const struct value *fit = overlaying->replacements->first;
        while (fit && strncasecmp(text, fit->key, strlen(fit->key)) != 0)
            fit = fit->next;
        buf_add(&followed, fit ? bytes_of_text(fit->text) : (struct bytes){(const uint8_t *)text, 1});
        text += fit ? strlen(fit->key) : 1;
        overlaying->changed |= fit != NULL;
    }
    return buf_text(&followed);
}

static struct value *add_followed(struct overlaying *overlaying, struct value *parent,
                                  const struct value *value)
{
    struct arena *arena = overlaying->arena;
    if (value->type == VALUE_TEXT && strlen(value->text) == value->text_len)
        return value_add_text(arena, parent, value->key, followed_text(overlaying, value->text));
    if (value->type < VALUE_LIST)
        return value_add_shared(arena, parent, value->key, value);
    struct value *copy = value_add(arena, parent, value->key, value->type);
    VALUE_EACH (part, value)
        add_followed(overlaying, copy, part);
    return copy;
}

static bool follow_step(struct overlaying *overlaying, struct step *step, const struct step *command,
                        struct error *error)
{
    struct step read;
    overlaying->changed = false;
    const struct value *source = add_followed(overlaying, NULL, step->source);
    if (!overlaying->changed)
        return true;
    if (!step_read(overlaying->arena, source, command, &read, error))
        return FAIL_IN(error, "step %zu, with the overlay", step->number);
    step->source = source;
    step->detail = read.detail;
    step->messages = read.messages;
    step->bytes = read.bytes;
    step->forbidden = read.forbidden;
    return true;
}

bool overlay_steps(struct arena *arena, struct sequence *sequence, const struct card_profile *usual,
                   const struct card_profile *own, struct error *error)
{
    struct overlaying overlaying = {arena, value_add_map(arena, NULL, NULL)};
    size_t challenges = 0;
    follow_subscriber(&overlaying, subscriber_of(arena, usual), subscriber_of(arena, own));
    for (const struct step *step = sequence->steps; step->kind != STEP_END; step++)
        if (step->kind == STEP_FROM_NETWORK)
            follow_challenge(&overlaying, step->detail, &challenges, usual, own);
    const struct step *command = NULL;
    for (struct step *step = sequence->steps; step->kind != STEP_END; step++) {
        if (step->source && !follow_step(&overlaying, step, command, error))
            return false;
        command = step->kind == STEP_COMMAND ? step : command;
    }
    sequence->files = add_followed(&overlaying, NULL, sequence->files);
    return true;
}
