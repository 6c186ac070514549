/* GET INKEY and GET INPUT (TS 102 223 clauses 6.4.2 and 6.4.3). */
#include "lib/coding/alphabet.h"
#include "lib/me/core/screen.h"
#include "lib/me/features/user_interface/question.h"

enum {
    ROOM_IN_RESPONSE = 239, /* What the other objects leave of 255 bytes. */
    UCS2_WIDTH = 2,
    LONGEST_INTERVAL = 255,
};

static bool asks(const struct me *me, const char *flag)
{
    return value_true(me_qualifier(me, flag));
}

static const char *repertoire(const struct me *me)
{
    if (asks(me, "yes_no"))
        return "yes_no";
    if (!asks(me, "alphabet") || asks(me, "hidden") || asks(me, "immediate_digit"))
        return "digits";
    return asks(me, "ucs2") ? "ucs2" : "gsm";
}

/* As the card counts it, or -1 if the text has a character that the command does not allow. */
static int64_t entry_length(struct me *me, const char *text)
{
    const char *digits = asks(me, "hidden") || asks(me, "immediate_digit") ? "0123456789*#" : "0123456789*#+";
    const bool ucs2 = text_is(repertoire(me), "ucs2");
    struct buf coded = {.arena = &me->scratch};
    struct error error;
    if ((text_is(repertoire(me), "digits") && text[strspn(text, digits)]) ||
        !alphabet_encode(&coded, ucs2 ? ALPHABET_UCS2 : ALPHABET_UNPACKED, bytes_of_text(text), &error))
        return -1;
    return (int64_t)(ucs2 ? coded.len / UCS2_WIDTH : coded.len);
}

/* NULL unless the action completes an entry. With no text of its own, it accepts what is in the field. */
static const char *entered_text(struct me *me, const struct value *action)
{
    if (!text_is(value_get_text(action, "action"), "enter"))
        return NULL;
    const char *typed = value_get_text(action, "text"),
               *offered = value_get_text(question_display(me), "default_text");
    return typed ? typed : offered ? offered : "";
}

static void add_text(struct me *me, struct value *objects, const char *text, uint8_t dcs)
{
    if (dcs == DCS_UCS2 && me_has_fault(me, FAULT_UCS2_ENTRY_LOST)) {
        dcs = DCS_UNPACKED;
        text = "?";
    }
    value_append(objects, "text", MAP_OF(&me->scratch, INT("dcs", dcs), TEXT("text", text)));
}

/* How long the prompt was shown, in the unit of the command's own duration. */
static void add_duration(struct me *me, struct value *objects)
{
    const struct value *asked = me_object(me, "duration");
    const int64_t whole = me_duration(asked, 0);
    if (!whole || !me_option(me, O_Duration))
        return;
    const int64_t unit = whole / value_get_int(asked, "interval", 1),
                  count = (question_age(me) + unit - 1) / unit;
    value_append(objects, "duration",
                 MAP_OF(&me->scratch, TEXT("unit", value_get_text(asked, "unit")),
                        INT("interval", count < 1                  ? 1
                                        : count > LONGEST_INTERVAL ? LONGEST_INTERVAL
                                                                   : count)));
}

static bool read_decision(struct me *me, const struct value *action, struct value *objects)
{
    const char *name = value_get_text(action, "action");
    add_duration(me, objects);
    if (!text_is(name, "confirm") && !text_is(name, "reject"))
        return false;
    const bool yes = text_is(name, "confirm") || me_has_fault(me, FAULT_NO_TAKEN_FOR_YES);
    value_append(objects, "text", MAP_OF(&me->scratch, TEXT("answer", yes ? "yes" : "no")));
    return true;
}

static bool read_key(struct me *me, const struct value *action, struct value *objects)
{
    const char *text = entered_text(me, action);
    add_duration(me, objects);
    if (!text || entry_length(me, text) != 1)
        return false;
    add_text(me, objects, text, text_is(repertoire(me), "ucs2") ? DCS_UCS2 : DCS_UNPACKED);
    return true;
}

static bool read_input(struct me *me, const struct value *action, struct value *objects)
{
    const char *text = entered_text(me, action);
    const struct value *limits = question_display(me);
    const int64_t length = text ? entry_length(me, text) : -1,
                  least =
                      me_has_fault(me, FAULT_MINIMUM_LENGTH_IGNORED) ? 0 : value_get_int(limits, "min", 0);
    if (!text || length < least || length > value_get_int(limits, "max", 0))
        return false;
    const bool packed = asks(me, "packed") && !me_has_fault(me, FAULT_ENTRY_NOT_PACKED);
    add_text(me, objects, text, asks(me, "ucs2") ? DCS_UCS2 : packed ? DCS_PACKED : DCS_UNPACKED);
    return true;
}

/* NULL if the command has been refused. */
static const struct value *compose_prompt(struct me *me, const char *kind)
{
    if (!question_is_possible(me) || (text_is(repertoire(me), "ucs2") && !me_needs(me, O_Ucs2_Entry)))
        return NULL;
    return MAP_OF(&me->arena, ALL_OF(screen_compose_command(me, kind, "text_string")),
                  TEXT("accepts", repertoire(me)));
}

static void get_inkey(struct me *me)
{
    const struct value *prompt = compose_prompt(me, "key");
    if (prompt)
        question_ask(
            me,
            MAP_OF(&me->arena, ALL_OF(prompt), ONLY_IF(asks(me, "immediate_digit"), BOOL("immediate", true))),
            screen_duration(me, screen_response_timeout(me, A_2_2)),
            asks(me, "yes_no") ? read_decision : read_key);
}

static void get_input(struct me *me)
{
    const struct value *prompt = compose_prompt(me, "input"), *limits = me_object(me, "response_length");
    if (!prompt)
        return;
    const int64_t room = asks(me, "ucs2") ? ROOM_IN_RESPONSE / UCS2_WIDTH : ROOM_IN_RESPONSE,
                  most = value_get_int(limits, "max", 0);
    const char *offered = value_get_text(me_object(me, "default_text"), "text");
    const struct value *display = MAP_OF(
        &me->arena, ALL_OF(prompt), INT("min", value_get_int(limits, "min", 0)),
        INT("max", most < room ? most : room),
        ONLY_IF(!me_has_fault(me, FAULT_DEFAULT_TEXT_IGNORED), TEXT("default_text", offered)),
        ONLY_IF(asks(me, "hidden") && !me_has_fault(me, FAULT_HIDDEN_ENTRY_SHOWN), BOOL("hidden", true)));
    question_ask(me, display, screen_duration(me, screen_response_timeout(me, A_2_3)), read_input);
}

const struct feature text_entry_feature = {
    .commands = COMMANDS({"GET INKEY", get_inkey}, {"GET INPUT", get_input}),
};
