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

static bool is_outermost(const struct place *place)
{
    return text_is(place->path, place->name);
}

/* An object goes by its key, and by its role or else its type. */
static const struct place *outermost_named(const struct form *form, const char *name, enum likeness least)
{
    struct guess guess = {.arena = form->arena, .typed = name};
    for (const struct place *place = form->places; place; place = place->next) {
        if (place->whole_object && slot_is_header(place->slot) && least < ALIKE)
            continue;
        if (is_outermost(place))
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

static bool is_main(const struct form *form, const struct place *place)
{
    const char *main = object_main_key(place->slot->object);
    return main && text_is(place->path, arena_printf(form->arena, "%s.%s", slot_key(place->slot), main));
}

static bool has_claim(const struct form *form, const struct place *place, const char *name, enum claim claim)
{
    if (is_outermost(place) || slot_is_header(place->slot) ||
        likeness(form->arena, name, place->name) != ALIKE)
        return false;
    if (is_main(form, place) && is_given(form, place->slot, true))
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

/* `number` and `destination` belong to the header, but in a call or a short message people mean the other
 * party. */
static const struct place *other_party(const struct form *form, const struct place *header,
                                       const struct setting *setting)
{
    if (header->whole_object || *setting->rest != '=' ||
        name_of_text(header->field->names, setting->rest + 1))
        return NULL;
    const struct place *place =
        claimant(form, header->name, CLAIM_REQUIRED, &(struct buf){.arena = form->arena});
    return place && !text_is(header->name, "source") ? place : NULL;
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
        !is_given(form, shortened->slot, true) &&
        !claimant(form, head, CLAIM_REQUIRED, &(struct buf){.arena = form->arena}))
        *out = shortened;
    struct buf rivals[CLAIM_COUNT];
    for (enum claim claim = CLAIM_ANY; claim < CLAIM_COUNT && !*out; claim++) {
        rivals[claim] = (struct buf){.arena = form->arena};
        *out = claimant(form, head, claim, &rivals[claim]);
    }
    if (!*out && rivals[CLAIM_ANY].len)
        return FAIL(error, "'%s' could be %s; give one of those", head, buf_text(&rivals[CLAIM_ANY]));
    *out = *out ? *out : shortened;
    return true;
}

static const char *inner_name(const struct form *form, const char *path, const char *typed)
{
    const struct place *parent = place_at(form->arena, form->places, path);
    for (const struct place *place = form->places; parent && place; place = place->next)
        if (text_is(place->path, arena_printf(form->arena, "%s.%s", parent->path, place->name)) &&
            likeness(form->arena, typed, place->name) == ALIKE)
            return place->name;
    return snake_case(form->arena, typed);
}

const char *key_path(const struct form *form, const struct setting *setting, struct error *error)
{
    char *rest = arena_strdup(form->arena, setting->key);
    const char *head = strsep(&rest, ".");
    const struct place *place;
    if (!find_head(form, head, setting, &place, error))
        return NULL;
    const char *path = place ? place->path : head;
    for (const char *part; (part = strsep(&rest, "."));)
        path = arena_printf(form->arena, "%s.%s", path, inner_name(form, path, part));
    return path;
}
