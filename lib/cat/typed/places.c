#include "lib/cat/typed/places.h"

#include "lib/base/words.h"
#include "lib/cat/short.h"
#include "lib/coding/codecs.h"

enum {
    DEEPEST = 6,
};

/* The keys that these hooks take beside their own. */
static const struct {
    const struct field_codec *codec;
    const char *key;
} side_keys[] = {
    {&dcs_text_codec, "dcs"}, {&ussd_codec, "dcs"},      {&alpha_codec, "coding"},  {&address_codec, "ton"},
    {&address_codec, "npi"},  {&ss_string_codec, "ton"}, {&ss_string_codec, "npi"},
};

struct survey {
    struct arena *arena;
    struct field_scope scope;
    const struct slot *slot;
    struct place *first, **end;
};

/* Choices repeat keys, and the first use of each stands for all. */
static struct place *add_place(struct survey *survey, const char *parent, const char *name,
                               const struct field *field)
{
    const char *path = parent ? arena_printf(survey->arena, "%s.%s", parent, name) : name;
    for (struct place *place = survey->first; place; place = place->next)
        if (text_is(place->path, path))
            return place;
    struct place *place = ARENA_NEW(survey->arena, struct place);
    *place = (struct place){.slot = survey->slot, .path = path, .name = name, .field = field};
    *survey->end = place;
    survey->end = &place->next;
    return place;
}

static void add_fields(struct survey *survey, const char *parent, const struct field *fields, uint32_t depth)
{
    for (const struct field *field = fields; field && field->kind && depth < DEEPEST; field++) {
        const char *path = field->key ? add_place(survey, parent, field->key, field)->path : parent;
        for (size_t i = 0; i < COUNT_OF(side_keys); i++)
            if (field->codec == side_keys[i].codec)
                add_place(survey, parent, side_keys[i].key, NULL);
        const bool nests = field->kind == FIELD_GROUP || field->kind == FIELD_LIST;
        if (!field->plain)
            add_fields(survey, nests ? path : parent, field->fields, depth + 1);
        if (field->choices && scope_get(&survey->scope, field->on) >= 0)
            add_fields(survey, parent, field_choose(field, &survey->scope), depth + 1);
        else
            for (const struct field_choice *choice = field->choices; choice && choice->fields; choice++)
                add_fields(survey, parent, choice->fields, depth + 1);
    }
}

/* The short form spreads these over the message itself. */
static void add_header(struct survey *survey, uint8_t code)
{
    static const struct field number[] = {{"number", FIELD_INT}, {0}};
    if (survey->slot->object == OBJECT_device_identities) {
        add_fields(survey, NULL, survey->slot->type->coding->fields, 0);
        return;
    }
    add_fields(survey, NULL, number, 0);
    add_fields(survey, NULL, qualifier_fields(code), 0);
}

struct place *places_of(struct arena *arena, const struct layout *layout, enum cat_kind kind, uint8_t code)
{
    struct survey survey = {.arena = arena, .end = &survey.first};
    scope_set(&survey.scope, "kind", kind);
    scope_set(&survey.scope, kind == CAT_ENVELOPE ? "envelope" : "command", code);
    for (survey.slot = layout->slots; survey.slot->object; survey.slot++)
        add_place(&survey, NULL, slot_key(survey.slot), NULL)->whole_object = true;
    for (survey.slot = layout->slots; survey.slot->object; survey.slot++) {
        if (slot_is_header(survey.slot))
            add_header(&survey, code);
        add_fields(&survey, slot_key(survey.slot), survey.slot->type->coding->fields, 0);
        if (survey.slot->object == OBJECT_text_string)
            add_place(&survey, slot_key(survey.slot), "dcs", NULL);
        if (survey.slot->object == OBJECT_text_string && kind == CAT_RESPONSE)
            add_place(&survey, slot_key(survey.slot), "answer", NULL);
    }
    return survey.first;
}

const struct place *place_at(struct arena *arena, const struct place *places, const char *path)
{
    struct buf names = {.arena = arena};
    char *rest = arena_strdup(arena, path);
    int64_t index;
    for (const char *part; (part = strsep(&rest, "."));)
        if (!text_number(part, &index))
            buf_printf(&names, "%s%s", names.len ? "." : "", part);
    const char *wanted = buf_text(&names);
    while (places && !text_is(places->path, wanted))
        places = places->next;
    return places;
}

bool place_is_outermost(const struct place *place)
{
    return text_is(place->path, place->name);
}

bool place_is_main(struct arena *arena, const struct place *place)
{
    const char *main = object_main_key(place->slot->object);
    return main && text_is(place->path, arena_printf(arena, "%s.%s", slot_key(place->slot), main));
}

const struct name *place_names(const struct place *place)
{
    const struct field *field = place->field;
    return !field ? NULL : field->plain && field->fields ? field->fields->names : field->names;
}
