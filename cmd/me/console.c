#include "cmd/me/console.h"

#include "lib/base/build.h"
#include "lib/base/fold.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/event/vocabulary.h"
#include "lib/seq/plan/wording.h"

enum {
    LABEL_WIDTH = 10,
    KEY_WIDTH = 28,
    LONGEST_WAIT = 24 * 3600,
};

enum answer {
    ANSWER_NONE,
    ANSWER_CLEAR,
    ANSWER_DECISION,
    ANSWER_ITEM,
    ANSWER_TEXT,
};

static enum answer answer_to(const struct value *screen)
{
    const char *kind = value_get_text(screen, "kind");
    if (text_is(kind, "confirm") || text_is(value_get_text(screen, "accepts"), "yes_no"))
        return ANSWER_DECISION;
    if (value_get(screen, "items"))
        return ANSWER_ITEM;
    if (text_is(kind, "input") || text_is(kind, "key"))
        return ANSWER_TEXT;
    return text_is(kind, "text") ? ANSWER_CLEAR : ANSWER_NONE;
}

/* Ends the line with the title, and in brackets the fields that have no place of their own. */
static void write_fields(struct writer *out, size_t column, struct arena *arena, const struct value *detail,
                         const char *title_key)
{
    struct value *rest = MAP_OF(arena, ALL_OF(detail));
    const char *title = value_text(value_remove(rest, title_key));
    for (const char *const *key = (const char *const[]){"kind", "items", "id", NULL}; *key; key++)
        value_remove(rest, *key);
    fold_start(out, column);
    writer_styled(out, STYLE_BOLD, title ? title : "");
    if (value_count(rest))
        writer_styled(out, STYLE_DIM,
                      arena_printf(arena, "%s(%s)", title && *title ? "  " : "", fields_words(arena, rest)));
    fold_end(out);
}

void console_write(struct writer *out, struct arena *arena, enum event_kind kind, const struct value *detail)
{
    static const char *const hints[] = {[ANSWER_CLEAR] = "Enter clears it",
                                        [ANSWER_DECISION] = "y or n",
                                        [ANSWER_ITEM] = "an item's number, or /back",
                                        [ANSWER_TEXT] = "type the answer, or /back"};
    const char *shown = value_get_text(detail, "kind");
    const char *label = kind == EVENT_TO_NETWORK ? "sent" : kind == EVENT_FROM_NETWORK ? "received" : shown;
    writer_column(out, kind == EVENT_DISPLAY ? STYLE_ACCENT : STYLE_DIM, label ? label : "",
                  value_count(detail) > 1 || kind != EVENT_DISPLAY ? LABEL_WIDTH : 0);
    write_fields(out, LABEL_WIDTH, arena, detail, kind == EVENT_DISPLAY ? "text" : "message");
    if (kind != EVENT_DISPLAY)
        return;
    VALUE_EACH (item, value_get(detail, "items")) {
        writer_printf(out, "%*d  ", LABEL_WIDTH + 3, (int)value_get_int(item, "id", 0));
        write_fields(out, LABEL_WIDTH + 5, arena, item, "text");
    }
    if (hints[answer_to(detail)]) {
        writer_spaces(out, LABEL_WIDTH);
        writer_styled(out, STYLE_DIM, hints[answer_to(detail)]);
        writer_char(out, '\n');
    }
}

void console_write_keys(struct writer *out)
{
    static const char *const keys[][2] = {
        {"Enter, /menu", "open the card's menu"},
        {"/back, /end, /help [ITEM]", "go back, end the session, ask the card for help"},
        {"/dial NUMBER", "call, or send an SS or USSD string"},
        {"/ACTION [JSON]", "any other action, such as /hang_up"},
        {"/network MESSAGE [JSON]", "a message from the network"},
        {"/wait SECONDS, /quit, /?", "let time pass, leave, show this"},
    };
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        writer_column(out, STYLE_ACCENT, keys[i][0], KEY_WIDTH);
        writer_printf(out, "%s\n", keys[i][1]);
    }
}

void console_complete(void *context, struct completion *completion)
{
    (void)context;
    struct arena *arena = completion->arena;
    const struct event_type *type = NULL;
    if (!completion->first && console_is_command(completion->typed)) {
        for (const char *const *name = (const char *const[]){"/menu", "/network", "/wait", "/quit", NULL};
             *name; name++)
            value_add_text(arena, completion->names, NULL, *name);
        while ((type = event_type_next(EVENT_USER, type)))
            value_add_text(arena, completion->names, NULL, arena_printf(arena, "/%s", type->name));
    } else if (text_is(completion->first, "/network") && !completion->second) {
        while ((type = event_type_next(EVENT_FROM_NETWORK, type)))
            value_add_text(arena, completion->names, NULL, text_dashed(arena, type->name));
    }
}

static const struct value *action_of(struct arena *arena, const char *action, struct member field)
{
    return MAP_OF(arena, VALUE("user", MAP_OF(arena, TEXT("action", action), field)));
}

static bool read_fields(struct arena *arena, const char *text, const struct value **fields,
                        struct error *error)
{
    *fields = *text == '{' ? value_parse(arena, bytes_of_text(text), "the fields", 1, error) : NULL;
    return *fields || !*text ||
           (*text != '{' && FAIL(error, "give the fields as a JSON object, not as '%s'", text));
}

static const struct value *read_action(struct arena *arena, const char *name, const char *rest,
                                       struct error *error)
{
    static const struct {
        const char *typed, *action, *key;
    } short_forms[] = {
        {"menu", "open_menu"},
        {"end", "end_session"},
        {"dial", "dial", "number"},
        {"help", "help", "item"},
        {"select", "select", "item"},
        {"enter", "enter", "text"},
        {"select_language", "select_language", "language"},
    };
    const char *key = NULL;
    const struct value *fields;
    int64_t item;
    for (size_t i = 0; i < COUNT_OF(short_forms); i++) {
        if (text_is(short_forms[i].typed, name)) {
            name = short_forms[i].action;
            key = short_forms[i].key;
        }
    }
    if (text_is(key, "item") && text_number(rest, &item))
        return action_of(arena, name, INT(key, item));
    if (key && !text_is(key, "item") && *rest && *rest != '{')
        return action_of(arena, name, TEXT(key, rest));
    return read_fields(arena, rest, &fields, error) ? action_of(arena, name, ALL_OF(fields)) : NULL;
}

static const struct value *read_command(struct arena *arena, const char *line, struct error *error)
{
    const size_t length = strcspn(line, " \t");
    const char *name = arena_copy(arena, line, length),
               *rest = text_trimmed(arena, line + length, strlen(line + length));
    if (text_is(name, "quit") || text_is(name, "?"))
        return MAP_OF(arena, BOOL(text_is(name, "?") ? "keys" : name, true));
    if (text_is(name, "wait")) {
        double seconds;
        const bool is_number = text_real(rest, &seconds);
        struct value *wait = value_add_map(arena, NULL, NULL);
        value_add_real(arena, wait, "wait", seconds);
        if (is_number && seconds > 0 && seconds <= LONGEST_WAIT)
            return wait;
        error_set(error, "/wait takes seconds, up to %d, not '%s'", LONGEST_WAIT, rest);
        return NULL;
    }
    if (!text_is(name, "network"))
        return read_action(arena, name, rest, error);
    const size_t name_length = strcspn(rest, "{");
    const struct value *fields;
    if (!read_fields(arena, rest + name_length, &fields, error))
        return NULL;
    const char *message = text_trimmed(arena, rest, name_length);
    const struct event_type *type = event_type_typed(EVENT_FROM_NETWORK, message);
    return MAP_OF(
        arena, VALUE("network", MAP_OF(arena, TEXT("message", type ? type->name : message), ALL_OF(fields))));
}

static bool has_item(const struct value *screen, int64_t identifier)
{
    VALUE_EACH (item, value_get(screen, "items"))
        if (value_get_int(item, "id", -1) == identifier)
            return true;
    return false;
}

bool console_is_command(const char *line)
{
    return line[0] == '/' && line[1] != '/';
}

const struct value *console_read(struct arena *arena, const struct value *screen, const char *line,
                                 struct error *error)
{
    const enum answer answer = answer_to(screen);
    const char *word = text_trimmed(arena, line, strlen(line));
    const bool yes = text_like(word, "y") || text_like(word, "yes"),
               no = text_like(word, "n") || text_like(word, "no");
    int64_t item;
    if (console_is_command(line))
        return read_command(arena, line + 1, error);
    if (answer == ANSWER_TEXT)
        return action_of(arena, "enter", ONLY_IF(*line, TEXT("text", line + (line[0] == '/'))));
    if (answer == ANSWER_DECISION && (yes || no))
        return action_of(arena, yes ? "confirm" : "reject", ALL_OF(NULL));
    if (answer == ANSWER_ITEM && text_number(word, &item) && has_item(screen, item))
        return action_of(arena, "select", INT("item", item));
    if (!*word && (answer == ANSWER_CLEAR || answer == ANSWER_NONE))
        return action_of(arena, answer == ANSWER_CLEAR ? "clear" : "open_menu", ALL_OF(NULL));
    error_set(error, "'%s' is no answer to what is shown; /? lists the commands", word);
    return NULL;
}
