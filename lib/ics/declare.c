#include "lib/ics/declare.h"

#include <stdlib.h>
#include <strings.h>

#include "lib/base/json.h"
#include "lib/base/pasted.h"
#include "lib/base/seconds.h"
#include "lib/base/words.h"
#include "lib/cat/duration.h"
#include "lib/cat/profile.h"
#include "lib/ics/answer.h"
#include "lib/ics/tables.h"

/* Decimal digits only: a leading zero does not change the base. */
static bool decimal(const char *text, int64_t *number)
{
    const size_t len = strlen(text);
    if (!len || len > 9 || strspn(text, "0123456789") != len)
        return false;
    *number = strtol(text, NULL, 10);
    return true;
}

bool ics_parse_release(const char *text, int *release, struct error *error)
{
    static const char *const prefixes[] = {"release", "rel", "r"};
    const char *digits = text;
    for (size_t i = 0; i < COUNT_OF(prefixes) && digits == text; i++)
        if (strncasecmp(text, prefixes[i], strlen(prefixes[i])) == 0)
            digits += strlen(prefixes[i]);
    int64_t number = 0;
    if (decimal(digits == text ? text : digits + strspn(digits, " -._"), &number) &&
        (number == 99 || number == 1999))
        number = ICS_RELEASE_1999;
    if (number < ICS_RELEASE_1999 || number > ICS_RELEASE_LIMIT)
        return FAIL(error, "'%.40s' is not a release; write 17, Rel-17 or R99", text);
    *release = (int)number;
    return true;
}

bool ics_declare_release(struct ics *ics, const char *text, struct error *error)
{
    int release = ics->release;
    if (*text && !ics_parse_release(text, &release, error))
        return false;
    if (ics->release && ics->release != release)
        return FAIL(error, "the release is given twice, and differently");
    ics->release = release;
    return true;
}

bool ics_declare_profile(struct arena *arena, struct ics *ics, const char *text, struct error *error)
{
    struct bytes profile;
    if (!pasted_alone(arena, bytes_of_text(text), &profile, error))
        return FAIL_IN(error, "the profile");
    /* No profile begins with 80 or A0, because its first bit is always set. */
    const bool command = profile.len > 5 && (profile.data[0] == 0x80 || profile.data[0] == 0xA0) &&
                         bytes_equal(bytes_slice(profile, 1, 3), BYTES(0x10, 0, 0));
    if (command && profile.data[4] != profile.len - 5)
        return FAIL(error, "the TERMINAL PROFILE command announces %u bytes, but has %zu", profile.data[4],
                    profile.len - 5);
    if (command)
        bytes_take(&profile, 5);
    if (profile.len > PROFILE_LIMIT)
        return FAIL(error, "the profile has %zu bytes; the most is %d", profile.len, PROFILE_LIMIT);
    if (profile.len && ics->profile.len && !bytes_equal(profile, ics->profile))
        return FAIL(error, "the profile is given twice, and differently");
    if (profile.len)
        ics_set_profile(ics, profile);
    return true;
}

static const char *item_label(struct arena *arena, const struct ics_item *item)
{
    return arena_printf(arena, "%s (%s)", item->number, item->mnemonic ? item->mnemonic : item->title);
}

static bool declare_option(struct arena *arena, struct ics *ics, const struct ics_item *item,
                           const char *text, struct error *error)
{
    const enum ics_answer given = answer_of(arena, text);
    const bool yes = given == ICS_YES;
    if (given == ICS_UNANSWERED)
        return FAIL(error, "%s: '%.60s' is neither yes nor no; write Y or N, or leave it empty",
                    item_label(arena, item), text);
    uint8_t *answer = &ics->answers[item->variable];
    if (*answer != ICS_UNANSWERED && *answer != given)
        return FAIL(error, "%s is answered %s here and %s earlier", item_label(arena, item),
                    yes ? "yes" : "no", yes ? "no" : "yes");
    *answer = (uint8_t)given;
    return true;
}

/* Bare, or in the item's unit: "1400 bytes", "30 s" or "1 min". */
static bool parse_number(struct arena *arena, const struct ics_item *item, const char *text, int64_t *number)
{
    const char *unit = value_get_text(item->entry, "unit");
    const size_t digits = strspn(text, "0123456789");
    const char *after = text + digits + strspn(text + digits, " ");
    int64_t time;
    if (text_is(unit, "seconds") && time_parse(arena, text, &time)) {
        *number = time / SECONDS(1);
        return time % SECONDS(1) == 0;
    }
    const bool in_bytes = text_is(unit, "bytes") &&
                          (text_like(after, "bytes") || text_like(after, "octets") || text_is(after, "B"));
    return decimal(in_bytes ? arena_copy(arena, text, digits) : text, number);
}

static const struct value *parse_value(struct arena *arena, const struct ics_item *item, const char *text,
                                       struct error *error)
{
    static const char *const alignments[][2] = {
        {"left", "left"}, {"centre", "centre"}, {"center", "centre"}, {"right", "right"}};
    const char *type = item->type;
    int64_t number = 0;
    if (text_is(type, "text"))
        return value_add_text(arena, NULL, NULL, text);
    if (text_is(type, "number") && parse_number(arena, item, text, &number))
        return value_add_int(arena, NULL, NULL, number);
    for (size_t i = 0; text_is(type, "alignment") && i < COUNT_OF(alignments); i++)
        if (text_like(text, alignments[i][0]))
            return value_add_text(arena, NULL, NULL, alignments[i][1]);
    error_set(error, "'%.60s' is not %s", text,
              text_is(type, "number") ? "a whole number" : "left, centre or right");
    return NULL;
}

/* 1.23457E+14 is what a spreadsheet leaves of an IMEI. */
static bool is_rounded(const char *text)
{
    return strspn(text, "0123456789.,eE+") == strlen(text) && strcasestr(text, "e+");
}

static void add_remark(struct arena *arena, struct value **list, const char *place, const char *message)
{
    if (!*list)
        *list = value_add_list(arena, NULL, NULL);
    value_add_text(arena, *list, NULL, arena_printf(arena, "%s: %s", place, message));
}

void ics_add_fault(struct arena *arena, struct ics *ics, const char *place, const struct error *error)
{
    add_remark(arena, &ics->faults, place, error->message);
}

bool ics_has_enough_faults(const struct ics *ics)
{
    return value_count(ics->faults) >= ICS_ITEM_LIMIT;
}

void ics_warn(struct arena *arena, struct ics *ics, const char *place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_remark(arena, &ics->warnings, place, arena_vprintf(arena, format, arguments));
    va_end(arguments);
}

void ics_warn_of_later_item(struct arena *arena, struct ics *ics, const char *place, const char *name)
{
    ics_warn(arena, ics, place, "item %.20s is left out; it may be of a later release than stk knows", name);
}

/* A mere reference to a note needs no warning, but any other may say that the answer holds only in part. */
static const char *without_note(struct arena *arena, struct ics *ics, const char *text, const char *place)
{
    const char *note, *answer = answer_without_note(arena, text, &note);
    if (*note && !(strcasestr(note, "note") && strlen(note) <= strlen("see note 10")) &&
        !decimal(note, &(int64_t){0}))
        ics_warn(arena, ics, place, "'%.60s' is read as '%.60s'", text, answer);
    return answer;
}

bool ics_declare(struct arena *arena, struct ics *ics, const struct ics_item *item, const char *text,
                 const char *place, struct error *error)
{
    if (!text_is(item->type, "text"))
        text = without_note(arena, ics, text, place);
    if (!*text || (item->type && text_like(text, "n/a")))
        return true;
    if (!item->type)
        return declare_option(arena, ics, item, text, error);
    if (is_rounded(text))
        return FAIL(error, "%s: '%.60s' has lost digits; format the cell as text", item_label(arena, item),
                    text);
    const struct value *value = parse_value(arena, item, text, error);
    if (!value)
        return FAIL_IN(error, "%s", item_label(arena, item));
    const struct value *earlier = ics->values[item->variable];
    if (earlier && !value_equal(earlier, value))
        return FAIL(error, "%s is %s here and %s earlier", item_label(arena, item), value_json(arena, value),
                    value_json(arena, earlier));
    ics->values[item->variable] = value;
    return true;
}
