/* From a command's text, icon and text attribute to what the screen shows (TS 102 223 6.5.4, 6.5.5). */
#include "lib/coding/alphabet.h"
#include "lib/me/core/screen.h"
#include "lib/me/core/uicc.h"

enum {
    SMALL_BUFFER = 128, /* Bytes, for the fault long-text-cut. */
};

/* How the icon options of table A.1 spell each command. */
static const char *const icon_options[][2] = {
    {"DISPLAY TEXT", "Disp_Text"},
    {"GET INKEY", "Get_Inkey"},
    {"GET INPUT", "Get_Input"},
    {"PLAY TONE", "Play_Tone"},
    {"SET UP MENU", "Set_Up_Menu"},
    {"SELECT ITEM", "Select_Item"},
    {"SEND SHORT MESSAGE", "Send_SM"},
    {"SEND SS", "Send_SS"},
    {"SEND USSD", "Send_USSD"},
    {"SET UP CALL", "Set_Up_Call"},
    {"SET UP IDLE MODE TEXT", "Set_Up_Idle_Mode_Text"},
    {"RUN AT COMMAND", "Run_AT_Cmd"},
    {"SEND DTMF", "Send_DTMF"},
    {"LAUNCH BROWSER", "Launch_Browser"},
};

/* The option that each formatting needs. A flag has no value. */
static const struct {
    const char *key, *value;
    enum me_option option;
} style_options[] = {
    {"alignment", "left", O_TAT_AL},   {"alignment", "centre", O_TAT_AC}, {"alignment", "right", O_TAT_AR},
    {"font_size", "large", O_TAT_FSL}, {"font_size", "small", O_TAT_FSS}, {"bold", NULL, O_TAT_SB},
    {"italic", NULL, O_TAT_SI},        {"underlined", NULL, O_TAT_SU},    {"strikethrough", NULL, O_TAT_SS},
    {"foreground", NULL, O_TAT_STFC},  {"background", NULL, O_TAT_STFB},
};

static bool supports_icon(struct me *me, int64_t record)
{
    const bool icons = me_option(me, O_No_Type_ND) && me_option(me, O_Icons);
    for (size_t i = 0; i < COUNT_OF(icon_options); i++) {
        if (!text_is(icon_options[i][0], value_get_text(me->command.message, "type")))
            continue;
        const struct value *answer = value_get(
            me->options, arena_printf(&me->scratch, "O_Icon_Rec%d_%s", (int)record, icon_options[i][1]));
        return me_option(me, O_No_Type_ND) && (answer ? value_true(answer) : icons);
    }
    return icons;
}

/* Whether the command's icon of that record can be shown; if not, its response will say so. */
static bool load_icon(struct me *me, int64_t record)
{
    struct bytes descriptor;
    const bool loaded = record > 0 && supports_icon(me, record) &&
                        uicc_read_bytes(me, "EF.IMG", (size_t)record, &descriptor) &&
                        !bytes_all(descriptor, 0xFF);
    me->command.icon_missing |= !loaded;
    return loaded;
}

/* One entry of a text attribute's formats, as far as the terminal supports it. */
static const struct value *style_of(struct me *me, const struct value *format)
{
    struct value *style = value_add_map(&me->arena, NULL, NULL);
    for (size_t i = 0; i < COUNT_OF(style_options); i++) {
        const struct value *part = value_get(format, style_options[i].key);
        const bool asked = style_options[i].value ? text_is(value_text(part), style_options[i].value)
                                                  : value_text(part) || value_true(part);
        if (asked && me_option(me, style_options[i].option))
            value_set(&me->arena, style,
                      part->type == VALUE_TEXT ? TEXT(part->key, part->text) : BOOL(part->key, true));
    }
    return style;
}

struct composer {
    const struct value *last_format;
};

const struct feature compose_feature = {
    .state_size = sizeof(struct composer),
};

static const struct value *format_to_use(struct me *me, const struct value *format)
{
    struct composer *composer = me_state(me, &compose_feature);
    if (format || !me_has_fault(me, FAULT_TEXT_ATTRIBUTE_STICKS))
        composer->last_format = format;
    return me_has_fault(me, FAULT_TEXT_ATTRIBUTE_IGNORED) ? NULL : composer->last_format;
}

static size_t previous_character(const char *text, size_t at)
{
    while (at > 0 && ((uint8_t)text[--at] & 0xC0) == 0x80)
        continue;
    return at;
}

/* What a faulty screen makes of the text. */
static const char *as_shown(struct me *me, const char *text)
{
    const size_t length = strlen(text);
    if (me_has_fault(me, FAULT_UCS2_NOT_SHOWN) && gsm_length(bytes_of_text(text)) < 0)
        return "?";
    if (me_has_fault(me, FAULT_LONG_TEXT_CUT) && length > SMALL_BUFFER)
        return arena_copy(&me->arena, text, previous_character(text, SMALL_BUFFER));
    return me_has_fault(me, FAULT_TEXT_TRUNCATED)
               ? arena_copy(&me->arena, text, previous_character(text, length))
               : text;
}

struct value *screen_compose_formatted(struct me *me, const struct value *text, const struct value *icon,
                                       const struct value *format)
{
    const char *words = value_get_text(text, "text");
    const int64_t record = value_get_int(icon, "record", 0);
    const bool icon_shown = icon && load_icon(me, record) && !me_has_fault(me, FAULT_ICON_NOT_SHOWN);
    const bool text_shown = words && *words && (!icon_shown || value_get_true(icon, "with_text"));
    format = format_to_use(me, format);
    return MAP_OF(&me->arena, TEXT("text", text_shown ? as_shown(me, words) : NULL),
                  ONLY_IF(icon_shown, INT("icon", record)),
                  VALUE("style", format ? style_of(me, format) : NULL));
}

struct value *screen_compose(struct me *me, const char *kind, const struct value *text,
                             const struct value *icon, const struct value *attribute)
{
    const struct value *format = value_first(value_get(attribute, "formats"));
    struct value *styles = format && format->next && !me_has_fault(me, FAULT_TEXT_ATTRIBUTE_IGNORED)
                               ? value_add_list(&me->arena, NULL, NULL)
                               : NULL;
    for (const struct value *each = styles ? format : NULL; each; each = each->next)
        value_append(styles, NULL,
                     MAP_OF(&me->arena, VALUE("start", value_get(each, "start")),
                            VALUE("length", value_get(each, "length")), ALL_OF(style_of(me, each))));
    return MAP_OF(&me->arena, TEXT("kind", kind), ALL_OF(screen_compose_formatted(me, text, icon, format)),
                  VALUE("styles", styles));
}

struct value *screen_compose_command(struct me *me, const char *kind, const char *text_name)
{
    return screen_compose(me, kind, me_object(me, text_name), me_object(me, "icon_identifier"),
                          me_object(me, "text_attribute"));
}

bool screen_icon_lacks_text(const struct me *me)
{
    bool has_icon = false, has_text = false;
    VALUE_EACH (object, value_get(me->command.message, "objects")) {
        const char *name = value_get_text(object, "name"), *text = value_get_text(object, "text");
        has_icon |= text_is(name, "icon_identifier");
        has_text |= (text_is(name, "alpha_identifier") || text_is(name, "text_string")) && text && *text;
    }
    return has_icon && !has_text;
}
