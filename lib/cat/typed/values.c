#include "lib/cat/typed/values.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

#include "lib/base/words.h"
#include "lib/cat/assignment.h"
#include "lib/cat/typed/spelling.h"

/* Times are in tenths of a second, the finest unit of TS 102 223 clause 8.8. */
enum {
    SECOND = 10,
    MINUTE = 60 * SECOND,
    HOUR = 60 * MINUTE,
    DAY = 24 * HOUR,
    LONGEST_INTERVAL = 255,
};

static const struct {
    const char *names;
    double tenths;
} time_units[] = {
    {" ms ", 0.01},
    {" s sec secs second seconds ", SECOND},
    {" m min mins minute minutes ", MINUTE},
    {" h hour hours ", HOUR},
};

static bool assign(const struct form *form, struct value *message, const char *path, const char *text,
                   struct error *error)
{
    return assignment_apply(form->arena, message, arena_printf(form->arena, "%s=%s", path, text), error);
}

/* ---- Times ---- */

static double take_unit(struct arena *arena, const char **text)
{
    size_t length = 0;
    *text += strspn(*text, " ");
    while (isalpha((unsigned char)(*text)[length]))
        length++;
    const char *name = arena_printf(arena, " %.*s ", (int)length, *text);
    *text += length;
    *text += strspn(*text, " ");
    for (size_t i = 0; i < COUNT_OF(time_units); i++)
        if (strcasestr(time_units[i].names, name))
            return time_units[i].tenths;
    return 0;
}

/* "2s", "1.5 min" or "1h30m". False for anything else, such as a bare number. */
static bool parse_time(struct arena *arena, const char *text, double *tenths)
{
    *tenths = 0;
    do {
        const size_t length = strspn(text, "0123456789.");
        double count;
        if (!text_real(arena_copy(arena, text, length), &count))
            return false;
        text += length;
        const double unit = take_unit(arena, &text);
        if (unit == 0)
            return false;
        *tenths += count * unit;
    } while (*text);
    return true;
}

/* -1 unless it is a whole number of them, below a day. */
static int64_t count_of(double tenths, int64_t unit)
{
    const double slack = 1e-6;
    const int64_t whole = tenths < DAY ? (int64_t)(tenths + slack) : -1;
    return whole >= 0 && tenths - (double)whole < slack && whole % unit == 0 ? whole / unit : -1;
}

/* In minutes if it was typed so, and else in the first unit that can hold it. */
static bool assign_duration(const struct form *form, struct value *message, const char *object,
                            const char *text, double tenths, struct error *error)
{
    static const struct name units[] = {
        {MINUTE, "minutes"}, {SECOND, "seconds"}, {1, "tenths"}, {MINUTE, "minutes"}};
    for (size_t i = strpbrk(text, "mMhH") && !strcasestr(text, "ms") ? 0 : 1; i < COUNT_OF(units); i++) {
        const int64_t count = count_of(tenths, units[i].code);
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
                         double tenths, struct error *error)
{
    const int seconds = (int)count_of(tenths, SECOND);
    if (seconds < 0)
        return FAIL(error, "%s: '%s' is not a whole number of seconds below 24 hours", path, text);
    return assign(
        form, message, path,
        arena_printf(form->arena, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60), error);
}

/* ---- Names and lists ---- */

/* The name that the text spells, or that `stk decode --text` explains with it. Else the text itself. */
static const char *known_name(struct arena *arena, const struct name *names, const char *text)
{
    if (name_of_text(names, text))
        return text;
    for (; names && names->name; names++)
        if (likeness(arena, text, names->name) == ALIKE || likeness(arena, text, names->label) == ALIKE)
            return names->name;
    return text;
}

static bool is_list(const struct field *field)
{
    return field->kind == FIELD_BIT_LIST || field->plain || (field->codec && field->codec->list);
}

static bool assign_field(const struct form *form, struct value *message, const char *path,
                         const struct field *field, const char *text, struct error *error)
{
    const struct name *names = field->plain && field->fields ? field->fields->names : field->names;
    char *rest = arena_strdup(form->arena, text);
    for (const char *item; (item = strsep(&rest, is_list(field) ? "," : ""));) {
        if (is_list(field))
            item = text_trimmed(form->arena, item, strlen(item));
        if (!assign(form, message, path, known_name(form->arena, names, item), error))
            return false;
    }
    return true;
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
    double tenths;
    if (!place || !place->field)
        return assign(form, message, path, text, error);
    if (place->slot->object == OBJECT_duration && parse_time(form->arena, text, &tenths))
        return assign_duration(form, message, slot_key(place->slot), text, tenths, error);
    if (place->slot->object == OBJECT_timer_value &&
        (parse_time(form->arena, text, &tenths) ||
         parse_time(form->arena, arena_printf(form->arena, "%ss", text), &tenths)))
        return assign_clock(form, message, path, text, tenths, error);
    return assign_field(form, message, path, place->field, text, error);
}
