#include "lib/cat/typed/keys.h"

#include "lib/base/words.h"
#include "lib/cat/short.h"
#include "lib/cat/typed/spelling.h"

/* Of several objects with a field of the same name, the first of these that only one has decides. */
enum claim {
    CLAIM_ANY,
    CLAIM_REQUIRED,
    CLAIM_GIVEN,
    CLAIM_COUNT,
};

/* Everyday words for what the standards call otherwise. The first row that the message has applies. */
static const struct {
    const char *word, *meaning;
    const char *type; /* The only type of message in which it means that. */
} everyday_words[] = {
    {"to", "tpdu.destination"},
    {"to", "recipient"},
    {"to", "destination_address"},
    {"to", "address", "SET UP CALL"},
    {"to", "address", "CALL CONTROL"},
    {"from", "tpdu.originator"},
    {"from", "address", "mt_call"},
    {"smsc", "service_centre"},
    {"smsc", "address", "SEND SHORT MESSAGE"},
    {"smsc", "address", "SMS-PP DOWNLOAD"},
    {"ip", "destination_address"},
    {"host", "destination_address"},
    {"title", "alpha"},
    {"prompt", "text"},
    {"prompt", "alpha"},
    {"message", "text"},
    {"encoding", "dcs"},
    {"duration", "timer_value"},
};

/* An object goes by its key, and by its role or else its type. */
static const struct place *outermost_named(const struct form *form, const char *name, enum likeness least)
{
    struct guess guess = {.arena = form->arena, .typed = name};
    for (const struct place *place = form->places; place; place = place->next) {
        if (place->whole_object && slot_is_header(place->slot) && least < ALIKE)
            continue;
        if (place_is_outermost(place))
            guess_offer(&guess, place->name, place->path);
        if (place->whole_object)
            guess_offer(&guess, slot_name(place->slot), place->path);
    }
    return guess.meaning && guess.best >= least ? place_at(form->arena, form->places, guess.meaning) : NULL;
}

/* By a setting that names the object. With `main`, only one that gives its main field counts. */
static bool is_given(const struct form *form, const struct slot *slot, bool main)
{
    for (size_t i = 0; i < form->count; i++) {
        const char *key = form->settings[i].key, *dot = strchrnul(key, '.');
        const struct place *place =
            outermost_named(form, arena_copy(form->arena, key, (size_t)(dot - key)), ALIKE);
        if (place && place->slot == slot &&
            (!main || !*dot || text_is(dot + 1, object_main_key(slot->object))))
            return true;
    }
    return false;
}

static bool has_claim(const struct form *form, const struct place *place, const char *name, enum claim claim)
{
    if (place_is_outermost(place) || slot_is_header(place->slot) ||
        likeness(form->arena, name, place->name) != ALIKE)
        return false;
    if (place_is_main(form->arena, place) && is_given(form, place->slot, true))
        return false;
    return claim == CLAIM_ANY ||
           (claim == CLAIM_REQUIRED ? (place->slot->flags & (MANDATORY | ON_SUCCESS)) != 0
                                    : is_given(form, place->slot, false));
}

/* The one field of that name with such a claim. `all` lists those that have it. */
static const struct place *claimant(const struct form *form, const char *name, enum claim claim,
                                    struct buf *all)
{
    const struct place *found = NULL;
    size_t count = 0;
    for (const struct place *place = form->places; place; place = place->next) {
        if (!has_claim(form, place, name, claim))
            continue;
        buf_printf(all, "%s%s", count++ ? " or " : "", place->path);
        found = place;
    }
    return count == 1 ? found : NULL;
}

static const struct place *required_field(const struct form *form, const char *name)
{
    return claimant(form, name, CLAIM_REQUIRED, &(struct buf){.arena = form->arena});
}

static const struct place *by_everyday_word(const struct form *form, const char *word)
{
    const struct place *place = NULL;
    for (size_t i = 0; i < COUNT_OF(everyday_words) && !place; i++) {
        if (!text_like(word, everyday_words[i].word) ||
            (everyday_words[i].type && !text_is(everyday_words[i].type, form->type)))
            continue;
        place = place_at(form->arena, form->places, everyday_words[i].meaning);
        place = place ? place : required_field(form, everyday_words[i].meaning);
    }
    return place;
}

static const struct place *inner_place(const struct form *form, const struct place *parent, const char *name)
{
    for (const struct place *place = form->places; parent && place; place = place->next)
        if (text_is(place->path, arena_printf(form->arena, "%s.%s", parent->path, place->name)) &&
            likeness(form->arena, name, place->name) == ALIKE)
            return place;
    return NULL;
}

/* An object and its field in one key, in either order: `icon-record`, `min-length`. */
static const struct place *by_two_names(const struct form *form, const char *key)
{
    const struct place *place = NULL;
    for (const char *gap = key; !place && (gap = strpbrk(gap, " -_")); gap++) {
        const char *first = arena_copy(form->arena, key, (size_t)(gap - key)), *second = gap + 1;
        place = inner_place(form, outermost_named(form, first, SHORTENED), second);
        place = place ? place : inner_place(form, outermost_named(form, second, SHORTENED), first);
    }
    return place;
}

/* `number` and `destination` belong to the header, but in a call or a short message people mean the other
 * party. */
static const struct place *other_party(const struct form *form, const struct place *header,
                                       const struct setting *setting)
{
    if (header->whole_object || *setting->rest != '=' || text_is(header->name, "source") ||
        name_of_text(header->field->names, setting->rest + 1))
        return NULL;
    return text_is(header->name, "destination") ? by_everyday_word(form, "to")
                                                : required_field(form, header->name);
}

static bool find_head(const struct form *form, const char *head, const struct setting *setting,
                      const struct place **out, struct error *error)
{
    *out = outermost_named(form, head, ALIKE);
    if (*out) {
        const struct place *party = other_party(form, *out, setting);
        *out = party ? party : *out;
        return true;
    }
    const struct place *shortened = outermost_named(form, head, SHORTENED);
    /* `length` is the response length that GET INPUT requires, before it is a field of an optional object. */
    if (shortened && shortened->whole_object && shortened->slot->flags & MANDATORY &&
        !is_given(form, shortened->slot, true) && !required_field(form, head))
        *out = shortened;
    struct buf rivals[CLAIM_COUNT];
    for (enum claim claim = CLAIM_ANY; claim < CLAIM_COUNT && !*out; claim++) {
        rivals[claim] = (struct buf){.arena = form->arena};
        *out = claimant(form, head, claim, &rivals[claim]);
    }
    if (!*out && rivals[CLAIM_ANY].len)
        return FAIL(error, "'%s' could be %s; give one of those", head, buf_text(&rivals[CLAIM_ANY]));
    *out = *out ? *out : by_everyday_word(form, head);
    *out = *out ? *out : shortened;
    *out = *out ? *out : by_two_names(form, head);
    return true;
}

const struct place *key_place(const struct form *form, const struct setting *setting)
{
    const struct place *place;
    const char *head = arena_copy(form->arena, setting->key, strcspn(setting->key, "."));
    return find_head(form, head, setting, &place, &(struct error){0}) ? place : NULL;
}

const char *key_path(const struct form *form, const struct setting *setting, struct error *error)
{
    char *rest = arena_strdup(form->arena, setting->key);
    const char *head = strsep(&rest, ".");
    const struct place *place;
    if (!find_head(form, head, setting, &place, error))
        return NULL;
    const char *path = place ? place->path : head;
    for (const char *part; (part = strsep(&rest, "."));) {
        place = inner_place(form, place_at(form->arena, form->places, path), part);
        path = arena_printf(form->arena, "%s.%s", path, place ? place->name : snake_case(form->arena, part));
    }
    return path;
}
