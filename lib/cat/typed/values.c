#include "lib/cat/typed/values.h"

#include <inttypes.h>

#include "lib/base/seconds.h"
#include "lib/base/words.h"
#include "lib/cat/duration.h"
#include "lib/cat/typed/spelling.h"

enum {
    LONGEST_INTERVAL = 255,
};

static bool assign(const struct form *form, struct value *message, const char *path, const char *text,
                   struct error *error)
{
    return assignment_apply(form->arena, message, arena_printf(form->arena, "%s=%s", path, text), error);
}

/* ---- Times ---- */

/* In minutes if it was typed so, and else in the first unit that can hold it. */
static bool assign_duration(const struct form *form, struct value *message, const char *object,
                            const char *text, int64_t time, struct error *error)
{
    static const struct name units[] = {{SECONDS(60), "minutes"},
                                        {SECONDS(1), "seconds"},
                                        {SECONDS(1) / 10, "tenths"},
                                        {SECONDS(60), "minutes"}};
    const bool in_minutes = strpbrk(text, "mMhH") && !strcasestr(text, "ms");
    for (size_t i = in_minutes ? 0 : 1; i < COUNT_OF(units); i++) {
        const int64_t count = time % units[i].code ? 0 : time / units[i].code;
        if (count >= 1 && count <= LONGEST_INTERVAL)
            return assign(form, message, arena_printf(form->arena, "%s.unit", object), units[i].name,
                          error) &&
                   assign(form, message, arena_printf(form->arena, "%s.interval", object),
                          arena_printf(form->arena, "%" PRId64, count), error);
    }
    return FAIL(error, "%s: '%s' is not 1 to %d minutes, seconds or tenths of a second", object, text,
                LONGEST_INTERVAL);
}

static bool assign_clock(const struct form *form, struct value *message, const char *path, const char *text,
                         int64_t time, struct error *error)
{
    const int64_t seconds = time / SECONDS(1);
    if (time % SECONDS(1) || time >= SECONDS(24 * 60 * 60))
        return FAIL(error, "%s: '%s' is not a whole number of seconds below 24 hours", path, text);
    return assign(form, message, path,
                  arena_printf(form->arena, "%02" PRId64 ":%02" PRId64 ":%02" PRId64, seconds / 3600,
                               seconds / 60 % 60, seconds % 60),
                  error);
}

/* ---- Names and lists ---- */

/* The data coding scheme of TS 23.038, clause 4 or 5, for the name of an alphabet. Else the text itself. */
static const char *dcs_meant(struct arena *arena, const struct place *place, const char *text)
{
    static const struct name alphabets[] = {
        {0, "7bit", "packed"}, {1, "8bit", "unpacked"}, {2, "ucs2", "unicode"}, {0}};
    static const char *const for_sms[] = {"0x00", "0x04", "0x08"}, *const for_broadcast[] = {"0x0F", "0x44",
                                                                                             "0x48"};
    const struct name *alphabet = name_meant(arena, alphabets, text);
    const bool broadcast =
        place->slot->object == OBJECT_ussd_string || place->slot->object == OBJECT_cell_broadcast_page;
    return alphabet ? (broadcast ? for_broadcast : for_sms)[alphabet->code] : text;
}

static bool is_list(const struct field *field)
{
    return field->kind == FIELD_BIT_LIST || field->plain || (field->codec && field->codec->list);
}

static bool assign_field(const struct form *form, struct value *message, const char *path,
                         const struct place *place, const char *text, struct error *error)
{
    const bool list = is_list(place->field);
    if (list && !*text)
        return assignment_apply(form->arena, message, arena_printf(form->arena, "%s:=[]", path), error);
    char *rest = arena_strdup(form->arena, text);
    for (const char *item; (item = strsep(&rest, list ? "," : ""));) {
        item = list ? text_trimmed(form->arena, item, strlen(item)) : item;
        const struct name *name = name_meant(form->arena, place_names(place), item);
        if (!assign(form, message, path, name ? name->name : item, error))
            return false;
    }
    return true;
}

/* "1-20" */
static bool assign_range(const struct form *form, struct value *message, const char *object, const char *text,
                         struct error *error)
{
    const size_t dash = strcspn(text, "-");
    return assign(form, message, arena_printf(form->arena, "%s.min", object),
                  arena_copy(form->arena, text, dash), error) &&
           assign(form, message, arena_printf(form->arena, "%s.max", object), text + dash + 1, error);
}

/* A bare value is given to the main field, so that other fields can join it. */
static const char *field_path(const struct form *form, const struct place *place, const char *path)
{
    if (place && place->whole_object && !(place->slot->flags & REPEATED) &&
        object_main_key(place->slot->object))
        return arena_printf(form->arena, "%s.%s", path, object_main_key(place->slot->object));
    if (place && place->field && place->field->kind == FIELD_GROUP && place->field->fields->key)
        return arena_printf(form->arena, "%s.%s", path, place->field->fields->key);
    return path;
}

bool typed_assign(const struct form *form, struct value *message, const char *path, const char *rest,
                  struct error *error)
{
    if (*rest != '=' || rest[1] == '[' || rest[1] == '{')
        return assignment_apply(form->arena, message, arena_printf(form->arena, "%s%s", path, rest), error);
    const char *text = rest + 1;
    path = field_path(form, place_at(form->arena, form->places, path), path);
    const struct place *place = place_at(form->arena, form->places, path);
    int64_t time;
    if (place && text_is(place->name, "dcs"))
        text = dcs_meant(form->arena, place, text);
    if (!place || !place->field)
        return assign(form, message, path, text, error);
    if (place->slot->object == OBJECT_duration && time_parse(form->arena, text, &time))
        return assign_duration(form, message, slot_key(place->slot), text, time, error);
    if (place->slot->object == OBJECT_timer_value &&
        (time_parse(form->arena, text, &time) ||
         time_parse(form->arena, arena_printf(form->arena, "%ss", text), &time)))
        return assign_clock(form, message, path, text, time, error);
    if (place->slot->object == OBJECT_response_length && *text != '-' && strchr(text, '-'))
        return assign_range(form, message, slot_key(place->slot), text, error);
    return assign_field(form, message, path, place, text, error);
}
