/* SET UP MENU with MENU SELECTION, and SELECT ITEM (TS 102 223 clauses 6.4.8, 7.2 and 6.4.9). */
#include "lib/me/core/screen.h"
#include "lib/me/features/user_interface/question.h"

struct menus {
    const struct value *menu; /* As it is shown; NULL while the card has none. */
};

extern const struct feature menus_feature;

static struct menus *menus_of(struct me *me)
{
    return me_state(me, &menus_feature);
}

/* An item with its entries in the command's lists of icons, attributes and next actions. */
static struct value *compose_item(struct me *me, const struct value *item, size_t index)
{
    struct arena *arena = &me->arena;
    const struct value *icons = me_object(me, "item_icon_list"),
                       *record = value_at(value_get(icons, "records"), index),
                       *format =
                           value_at(value_get(me_object(me, "item_text_attribute_list"), "formats"), index);
    const char *next = value_text(value_at(value_get(me_object(me, "items_next_action"), "actions"), index));
    const struct value *icon = record ? MAP_OF(arena, ALL_OF(icons), VALUE("record", record)) : NULL;
    return MAP_OF(arena, INT("id", value_get_int(item, "id", 0)),
                  ALL_OF(screen_compose_formatted(me, item, icon, format)),
                  ONLY_IF(!text_is(next, "none"), TEXT("next_action", next)));
}

static struct value *compose_list(struct me *me, const char *kind)
{
    struct value *display = screen_compose_command(me, kind, "alpha_identifier"),
                 *items = value_add_list(&me->arena, display, "items");
    const size_t room = me_has_fault(me, FAULT_LONG_LIST_CUT) ? 6 : SIZE_MAX;
    VALUE_EACH (object, value_get(me->command.message, "objects"))
        if (text_is(value_get_text(object, "name"), "item") && value_get(object, "id") &&
            value_count(items) < room)
            value_append(items, NULL, compose_item(me, object, value_count(items)));
    if (value_true(me_qualifier(me, "soft_keys")) && me_option(me, O_Soft_key) &&
        value_count(items) <= SCREEN_SOFT_KEYS && !me_has_fault(me, FAULT_SOFT_KEYS_UNUSED))
        value_add_bool(&me->arena, display, "soft_keys", true);
    return display;
}

/* What to tell the card of the item with that identifier; -1 if the list has none. */
static int64_t find_item(const struct me *me, const struct value *display, const struct value *identifier)
{
    int64_t position = 0;
    VALUE_EACH (item, value_get(display, "items")) {
        position++;
        if (value_get_int(item, "id", 0) == value_int(identifier, -1))
            return me_has_fault(me, FAULT_ITEM_POSITION_SENT) ? position : identifier->number;
    }
    return -1;
}

/* The item that the action selects, or asks for help on; else -1. Help alone is for the highlighted one. */
static int64_t chosen_item(const struct me *me, const struct value *display, const struct value *action)
{
    const char *name = value_get_text(action, "action");
    const struct value *item = value_get(action, "item");
    if (text_is(name, "select"))
        return find_item(me, display, item);
    if (!text_is(name, "help") || !value_get_true(display, "help"))
        return -1;
    const struct value *highlighted = value_get(display, "default_item");
    const int64_t named = find_item(me, display, item);
    return named >= 0 ? named
                      : find_item(me, display, highlighted ? highlighted : value_path(display, "items.0.id"));
}

static bool read_choice(struct me *me, const struct value *action, struct value *objects)
{
    const int64_t item = chosen_item(me, question_display(me), action);
    if (item >= 0)
        value_add_int(&me->scratch, objects, "item", item);
    return item >= 0 && text_is(value_get_text(action, "action"), "select");
}

static void select_item(struct me *me)
{
    if (!question_is_possible(me))
        return;
    const struct value *list = compose_list(me, "select"),
                       *preferred = value_get(me_object(me, "item_identifier"), "id");
    const char *style = value_text(me_qualifier(me, "presentation"));
    const bool preselects = find_item(me, list, preferred) >= 0 &&
                            me_option(me, O_Select_Item_Default_Item) &&
                            !me_has_fault(me, FAULT_DEFAULT_ITEM_IGNORED);
    const bool styled = !text_is(style, "unspecified") && !me_has_fault(me, FAULT_PRESENTATION_IGNORED);
    if (!value_count(value_get(list, "items")))
        me_respond(me, "data_not_understood", NULL);
    else
        question_ask(me,
                     MAP_OF(&me->arena, ALL_OF(list), ONLY_IF(preselects, VALUE("default_item", preferred)),
                            ONLY_IF(styled, TEXT("presentation", style))),
                     screen_response_timeout(me, A_2_4), read_choice);
}

static void use_menu(struct me *me, const struct value *action);

static void show_menu(struct me *me)
{
    screen_keep(me, menus_of(me)->menu);
    screen_await(me, 0, use_menu);
}

static void use_menu(struct me *me, const struct value *action)
{
    const char *name = value_get_text(action, "action");
    const int64_t item = chosen_item(me, menus_of(me)->menu, action);
    if (item < 0 && !text_is(name, "back") && !text_is(name, "end_session") && !text_is(name, "clear")) {
        show_menu(me);
        return;
    }
    screen_go_idle(me);
    if (item >= 0)
        me_envelope(me, MAP_OF(&me->scratch, TEXT("type", "MENU SELECTION"), INT("item", item),
                               ONLY_IF(text_is(name, "help"), BOOL("help", true))));
}

static void open_menu(struct me *me, const struct value *action)
{
    (void)action;
    if (!me->on || me->command.message)
        return;
    if (menus_of(me)->menu)
        show_menu(me);
    else
        screen_notify(me, "The card has no menu");
}

static void set_up_menu(struct me *me)
{
    if (!question_is_possible(me))
        return;
    struct menus *menus = menus_of(me);
    const struct value *list = compose_list(me, "menu");
    const bool removes = !value_count(value_get(list, "items"));
    if (screen_awaits(me, use_menu))
        screen_go_idle(me);
    if (removes && !me_has_fault(me, FAULT_MENU_NOT_REMOVED))
        menus->menu = NULL;
    else if (!removes && !(menus->menu && me_has_fault(me, FAULT_MENU_NOT_REPLACED)))
        menus->menu = MAP_OF(&me->arena, ALL_OF(list), ONLY_IF(question_has_help(me), BOOL("help", true)));
    me_respond(me, "ok", NULL);
}

const struct feature menus_feature = {
    .state_size = sizeof(struct menus),
    .commands = COMMANDS({"SET UP MENU", set_up_menu}, {"SELECT ITEM", select_item}),
    .inputs = INPUTS({EVENT_USER, "open_menu", open_menu}),
};
