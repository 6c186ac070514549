/* What Tab offers in the shell. */
#include "cmd/shell/shell.h"
#include "lib/base/words.h"
#include "lib/cat/describe.h"
#include "lib/ef/catalogue.h"

static void add_sequences(struct shell *shell, struct completion *completion)
{
    struct choices choices = {0};
    struct error ignored;
    const bool in_family = strchr(completion->typed, '/');
    catalogue_select(&shell->setup.planner.catalogue, "*", &choices, &ignored);
    for (const struct choice *choice = choices.first; choice; choice = choice->next) {
        const char *id = choice->entry->id;
        value_add_text(completion->arena, completion->names, NULL,
                       in_family ? id : arena_copy(completion->arena, id, strcspn(id, "/") + 1));
    }
}

static void add_types(struct arena *arena, struct value *names, const char *command)
{
    const char *kind = text_is(command, "send") ? "command" : text_is(command, "envelope") ? command : NULL;
    VALUE_EACH (entry, cat_catalogue(arena)) {
        const char *name =
            text_dashed(arena, value_get_text(entry, value_get(entry, "event") ? "event" : "type"));
        if (!kind || text_is(kind, value_get_text(entry, "kind")))
            value_add_text(arena, names, NULL, name);
    }
}

static void add_keys(struct arena *arena, struct value *names, const char *type)
{
    struct value *message = value_add_map(arena, NULL, NULL);
    value_add_text(arena, message, "type", type);
    VALUE_EACH (row, cat_describe(arena, message, CAT_DETECT))
        if (value_get_text(row, "key"))
            value_add_text(arena, names, NULL, arena_printf(arena, "%s=", value_get_text(row, "key")));
}

/* The names of the events; or once one is named, its keys. A display starts with its text. */
static void add_events(struct arena *arena, struct value *names, enum event_kind kind, const char *name)
{
    const struct event_type *named = event_type_typed(kind, name);
    for (const struct event_type *type = NULL; (type = event_type_next(kind, type));) {
        if (kind == EVENT_DISPLAY)
            value_add_text(arena, names, NULL, arena_printf(arena, "kind=%s", type->name));
        else if (!name)
            value_add_text(arena, names, NULL,
                           kind == EVENT_USER ? type->name : text_dashed(arena, type->name));
        VALUE_EACH (row,
                    type == named || kind == EVENT_DISPLAY ? event_keys_described(arena, type->keys) : NULL)
            value_add_text(arena, names, NULL, arena_printf(arena, "%s=", value_get_text(row, "key")));
    }
}

void shell_complete(void *context, struct completion *completion)
{
    struct arena *arena = completion->arena;
    struct value *names = completion->names;
    const char *second = completion->second;
    const struct command *command = command_named(completion->first);
    const enum operand operand = !completion->first ? OPERAND_COMMAND
                                 : command          ? command->operand
                                                    : OPERAND_OTHER;
    completion->paths = operand == OPERAND_PATH || operand == OPERAND_SEQUENCE;
    if (operand == OPERAND_MESSAGE && second)
        add_keys(arena, names, second);
    else if (operand == OPERAND_MESSAGE)
        add_types(arena, names, completion->first);
    else if (operand == OPERAND_EVENT)
        add_events(arena, names, command->event, second);
    else if (operand == OPERAND_SEQUENCE && !second)
        add_sequences(context, completion);
    else if (operand == OPERAND_COMMAND && !second)
        for (const struct command *each = commands; each->name; each++)
            value_add_text(arena, names, NULL, each->name);
    else if (operand == OPERAND_CARD_FILE && !second)
        for (const struct ef_file *file = NULL; (file = ef_next(file));)
            value_add_text(arena, names, NULL, ef_name(file));
}
