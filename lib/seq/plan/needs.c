#include "lib/seq/plan/needs.h"

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/seq/plan/phrases.h"

enum need {
    NEED_SCREEN,
    NEED_KEYS,
    NEED_READER,
    NEED_NETWORK,
    FIRST_RADIO,
};

const char *const need_names[] = {"screen", "keys",    "reader", "network", "geran",
                                  "utran",  "e-utran", "nb-iot", "ng-ran",  NULL};
static const char *const radio_titles[] = {"a GERAN", "a UTRAN", "an E-UTRAN", "an NB-IoT", "an NG-RAN"};

/* The additional card's traffic is written as the network's. */
static const char *const reader_events[] = {
    "RESET CARD",    "POWER OFF CARD",    "ANSWER TO RESET", "C-APDU",
    "R-APDU",        "insert_card",       "remove_card",     "attach_reader",
    "detach_reader", "PERFORM CARD APDU", "POWER ON CARD",   "GET READER STATUS"};

const struct step *needs_first_cell(const struct sequence *sequence)
{
    return step_is(sequence->steps, STEP_FROM_NETWORK, "CELL") ? sequence->steps : NULL;
}

/* Its place among the radios, or -1. */
static int radio_number(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(radio_titles) && name; i++)
        if (text_like(need_names[FIRST_RADIO + i], name))
            return (int)i;
    return -1;
}

static uint32_t needs_of_step(const struct step *step)
{
    const char *name = step_name(step_subject(step));
    for (size_t i = 0; i < COUNT_OF(reader_events); i++)
        if (text_is(reader_events[i], name))
            return 1U << NEED_READER;
    if (step->optional)
        return 0;
    const int radio = text_is(name, "CELL") ? radio_number(value_get_text(step->detail, "radio")) : -1;
    const uint32_t reach = step_reach(step);
    return (uint32_t)((reach == REACH_DISPLAY) << NEED_SCREEN | (reach == REACH_USER) << NEED_KEYS |
                      (reach == REACH_NETWORK) << NEED_NETWORK |
                      (radio < 0 ? 0 : 1 << (FIRST_RADIO + radio)));
}

static const char *first_radio(const struct sequence *sequence)
{
    const struct step *cell = needs_first_cell(sequence);
    const char *radio = cell ? value_get_text(cell->detail, "radio") : NULL;
    return radio_number(radio) < 0 ? DEFAULT_RADIO : radio;
}

static uint32_t need_bits(const struct sequence *sequence)
{
    uint32_t needs = 0;
    for (const struct step *step = sequence->steps; step->kind != STEP_END; step++)
        needs |= needs_of_step(step);
    return needs & 1U << NEED_NETWORK ? needs | 1U << (FIRST_RADIO + radio_number(first_radio(sequence)))
                                      : needs;
}

struct value *needs_of(struct arena *arena, const struct sequence *sequence)
{
    struct value *names = value_add_list(arena, NULL, NULL);
    const uint32_t needs = need_bits(sequence);
    for (size_t i = 0; need_names[i]; i++)
        if (needs >> i & 1)
            value_add_text(arena, names, NULL, need_names[i]);
    return names;
}

static const char *network_sentence(struct arena *arena, const struct sequence *sequence)
{
    const struct step *cell = needs_first_cell(sequence);
    struct value *given = MAP_OF(arena, TEXT("plmn", "001-01"), INT("area", 1), INT("cell", 1),
                                 ALL_OF(cell ? cell->detail : NULL));
    const bool attaches = value_true(value_remove(given, "attach")),
               off = value_true(value_remove(given, "off"));
    value_remove(given, "message");
    value_remove(given, "radio");
    return arena_printf(arena, "The network has %s cell with %s%s",
                        radio_titles[radio_number(first_radio(sequence))], fields_words(arena, given),
                        off        ? ", which is off at first."
                        : attaches ? ". The terminal registers there during the test."
                                   : ". The terminal is registered there.");
}

struct value *needs_conditions(struct arena *arena, const struct sequence *sequence, bool unusual_only)
{
    struct value *sentences = value_add_list(arena, NULL, NULL);
    const uint32_t needs = unusual_only ? 0 : need_bits(sequence);
    if (!unusual_only || !text_is(sequence->card, "default"))
        value_add_text(arena, sentences, NULL,
                       arena_printf(arena, "The card has the profile '%s'.", sequence->card));
    VALUE_EACH (change, sequence->files)
        value_add_text(arena, sentences, NULL,
                       arena_printf(arena, "On the card, %s.", files_words(arena, change)));
    if (needs & 1U << NEED_NETWORK || needs_first_cell(sequence))
        value_add_text(arena, sentences, NULL, network_sentence(arena, sequence));
    if (needs & 1U << NEED_READER)
        value_add_text(arena, sentences, NULL,
                       "The terminal has a second card reader, which is attached and empty.");
    if (!unusual_only)
        value_add_text(arena, sentences, NULL, "The terminal is started with that card, and left idle.");
    return sentences;
}
