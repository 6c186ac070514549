#include "lib/seq/import/slots.h"

#include <ctype.h>

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/event/vocabulary.h"
#include "lib/seq/import/network_coding.h"

enum {
    LARGEST_COUNT = 100000,
};

static const char *without(struct arena *arena, const char *text, const char *characters)
{
    char *const copy = arena_strdup(arena, text), *out = copy;
    for (; *text; text++)
        if (!strchr(characters, *text))
            *out++ = *text;
    *out = 0;
    return copy;
}

static bool same_text(struct arena *arena, const char *printed, const struct value *value)
{
    static const char layout[] = " \"\r\n";
    return value_text(value) && text_is(without(arena, printed, layout), without(arena, value->text, layout));
}

static const struct value *text_within(struct arena *arena, const char *printed, const struct value *tree)
{
    const struct value *found =
        same_text(arena, printed, value_get(tree, "text")) ? value_get(tree, "text") : NULL;
    VALUE_EACH (child, tree)
        found = found ? found : text_within(arena, printed, child);
    return found;
}

/* The text of a command so far, the latest first; or that of a short message. */
static const struct value *resolve_text(struct draft *draft, const char *printed)
{
    struct arena *arena = draft->job->arena;
    for (const struct step_row *row = draft->row; row && row >= draft->rows;
         row = row > draft->rows ? row - 1 : NULL) {
        const struct value *found = row->messages && row->kind != ROW_RESPONSE
                                        ? text_within(arena, printed, row->messages->decoded)
                                        : NULL;
        if (found)
            return found;
    }
    for (size_t i = draft_count(draft); i-- > 0;)
        if (same_text(arena, printed, value_path(draft_step(draft, i), "network.text")))
            return value_path(draft_step(draft, i), "network.text");
    return NULL;
}

static const struct value *resolve_default(struct draft *draft, const char *printed)
{
    const struct value *text =
        value_get(cat_object(draft_message(draft, ROW_COMMAND, -1), "default_text"), "text");
    return same_text(draft->job->arena, printed, text) ? text : NULL;
}

/* What the user types is what the response has, where the two differ only in their layout. */
static const struct value *resolve_entry(struct draft *draft, const char *printed)
{
    const struct value *answer =
        value_get(cat_object(draft_message(draft, ROW_RESPONSE, 1), "text_string"), "text");
    return same_text(draft->job->arena, printed, answer)
               ? answer
               : value_add_text(draft->job->arena, NULL, NULL, printed);
}

static struct value *items_of(struct draft *draft)
{
    struct arena *arena = draft->job->arena;
    struct value *items = value_add_list(arena, NULL, NULL);
    VALUE_EACH (object, value_get(draft_message(draft, ROW_COMMAND, -1), "objects"))
        if (text_is(value_get_text(object, "name"), "item") && value_get_text(object, "text"))
            value_append(items, NULL,
                         MAP_OF(arena, VALUE("id", value_get(object, "id")),
                                VALUE("text", value_get(object, "text"))));
    return items;
}

/* Each item of the command in turn, with nothing but commas and "and" between them. */
static const struct value *resolve_items(struct draft *draft, const char *printed)
{
    static const char layout[] = " \",.";
    struct arena *arena = draft->job->arena;
    const struct value *items = items_of(draft);
    const char *rest = without(arena, printed, layout);
    VALUE_EACH (item, items) {
        const char *text = without(arena, value_get_text(item, "text"), layout);
        rest += !item->next && !text_is(rest, text) && text_starts(rest, "and") ? strlen("and") : 0;
        if (!text_starts(rest, text))
            return NULL;
        rest += strlen(text);
    }
    /* What an icon replaces depends on the terminal. */
    static const char *const icons[] = {"icon_identifier", "item_icon_list"};
    for (size_t i = 0; i < COUNT_OF(icons); i++) {
        const struct value *icon = cat_object(draft_message(draft, ROW_COMMAND, -1), icons[i]);
        if (icon && !value_get_true(icon, "with_text"))
            return NULL;
    }
    return items->first && !*rest ? items : NULL;
}

static const struct value *resolve_item(struct draft *draft, const char *printed)
{
    VALUE_EACH (item, items_of(draft))
        if (same_text(draft->job->arena, printed, value_get(item, "text")))
            return value_get(item, "id");
    return NULL;
}

static const struct value *resolve_number(struct draft *draft, const char *printed)
{
    return value_add_text(draft->job->arena, NULL, NULL, without(draft->job->arena, printed, " "));
}

static const struct value *resolve_count(struct draft *draft, const char *printed)
{
    int64_t count;
    return text_number(printed, &count) && count <= LARGEST_COUNT
               ? value_add_int(draft->job->arena, NULL, NULL, count)
               : NULL;
}

static const struct value *resolve_time(struct draft *draft, const char *printed)
{
    const size_t digits = strspn(printed, "0123456789");
    const struct value *count = resolve_count(draft, arena_copy(draft->job->arena, printed, digits));
    return count && count->number ? value_add_int(draft->job->arena, NULL, NULL,
                                                  count->number * (strcasestr(printed, "min") ? 60 : 1))
                                  : NULL;
}

/* So many bytes of channel data: the last that the card has sent, or the next that it reads. */
static const struct value *channel_data(struct draft *draft, const char *printed, bool sent)
{
    struct arena *arena = draft->job->arena;
    const struct value *count = resolve_count(draft, printed);
    struct buf data = {.arena = arena};
    for (const struct step_row *row = sent ? draft->rows : draft->row;
         row && row < (sent ? draft->row : draft->end); row++) {
        struct bytes part;
        struct error ignored;
        const struct value *object = row->kind == (sent ? ROW_COMMAND : ROW_RESPONSE) && row->messages
                                         ? cat_object(row->messages->decoded, "channel_data")
                                         : NULL;
        if (value_get(object, "data") && value_bytes(arena, value_get(object, "data"), &part, &ignored))
            buf_add(&data, part);
    }
    const size_t size = count ? (size_t)count->number : 0;
    return size && data.len >= size
               ? value_add_bytes(arena, NULL, NULL,
                                 bytes_slice(buf_bytes(&data), sent ? data.len - size : 0, size))
               : NULL;
}

static const struct value *resolve_sent(struct draft *draft, const char *printed)
{
    return channel_data(draft, printed, true);
}

static const struct value *resolve_received(struct draft *draft, const char *printed)
{
    return channel_data(draft, printed, false);
}

static const struct value *resolve_word(struct draft *draft, const char *printed)
{
    char *word = arena_strdup(draft->job->arena, printed);
    for (char *at = word; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return value_add_text(draft->job->arena, NULL, NULL, word);
}

/* A message of doc/events.md, in the direction of the row. */
static const struct value *resolve_signal(struct draft *draft, const char *printed)
{
    const enum event_kind kind =
        text_is(draft->row->from, "terminal") ? EVENT_TO_NETWORK : EVENT_FROM_NETWORK;
    for (const struct event_type *type = NULL; (type = event_type_next(kind, type));)
        if (text_like(type->name, printed) && type->topic != TOPIC_SUPPLEMENTARY &&
            type->topic != TOPIC_SHORT_MESSAGE)
            return value_add_text(draft->job->arena, NULL, NULL, type->name);
    return NULL;
}

/* Where alternatives differ, the terminal may send either. The network sends the first that a note allows. */
static const struct value *resolve_message(struct draft *draft, const char *printed,
                                           network_coding_reader *read, const char *letter, bool wanted)
{
    struct arena *arena = draft->job->arena;
    const char *rest, *first = NULL;
    struct value *all = value_add_list(arena, NULL, NULL);
    const bool expected = text_is(draft->row->from, "terminal");
    for (const struct printed_message *message =
             messages_named(draft->job, draft->row->printed, printed, false, &rest);
         message; message = message->next) {
        if (letter && text_like(message->letter, letter) != wanted)
            continue;
        const struct value *fields = read(arena, message);
        if (!fields || *rest || (first && !expected && !text_is(first, message->letter)))
            return NULL;
        first = message->letter;
        value_add_shared(arena, all, NULL, fields);
    }
    if (!expected || value_count(all) < 2 || !value_is(all->first, VALUE_MAP))
        return all->first;
    struct value *merged = value_add_map(arena, NULL, NULL);
    VALUE_EACH (field, all->first) {
        struct value *values = value_add_list(arena, NULL, NULL);
        VALUE_EACH (other, all)
            if (value_get(other, field->key) &&
                (!values->first || !value_equal(field, value_get(other, field->key))))
                value_add_shared(arena, values, NULL, value_get(other, field->key));
        value_add_shared(arena, merged, field->key,
                         values->first->next ? MAP_OF(arena, VALUE("$one_of", values)) : field);
    }
    return merged;
}

static const struct value *resolve(struct draft *draft, const struct value *slot, const char *letter,
                                   bool wanted)
{
    static const struct {
        const char *slot;
        const struct value *(*resolve)(struct draft *draft, const char *printed);
    } resolvers[] = {
        {"text", resolve_text},         {"any_text", resolve_text},   {"entry", resolve_entry},
        {"items", resolve_items},       {"item", resolve_item},       {"number", resolve_number},
        {"count", resolve_count},       {"time", resolve_time},       {"sent", resolve_sent},
        {"received", resolve_received}, {"word", resolve_word},       {"tone", resolve_word},
        {"signal", resolve_signal},     {"default", resolve_default},
    };
    network_coding_reader *read = network_coding_named(slot->key);
    if (read)
        return draft->row ? resolve_message(draft, slot->text, read, letter, wanted) : NULL;
    for (size_t i = 0; i < COUNT_OF(resolvers); i++)
        if (text_is(resolvers[i].slot, slot->key))
            return resolvers[i].resolve(draft, slot->text);
    return slot;
}

/* The first object of each name. */
static const struct value *objects_by_name(struct arena *arena, const struct value *message)
{
    struct value *objects = value_add_map(arena, NULL, NULL);
    VALUE_EACH (object, value_get(message, "objects"))
        if (value_get_text(object, "name") && !value_get(objects, value_get_text(object, "name")))
            value_add_shared(arena, objects, value_get_text(object, "name"), object);
    return objects;
}

/* As a user would dial it, up to the first pause. */
static const char *number_in(struct arena *arena, const struct value *message)
{
    const struct value *address = cat_object(message, "address");
    const char *digits = value_get_text(address, "number");
    return digits ? arena_printf(arena, "%s%.*s",
                                 text_is(value_get_text(address, "ton"), "international") ? "+" : "",
                                 (int)strcspn(digits, "p"), digits)
                  : NULL;
}

const struct value *slots_resolve(struct draft *draft, const struct value *slots, const char *letter,
                                  bool wanted)
{
    struct arena *arena = draft->job->arena;
    struct value *names = value_add_map(arena, NULL, NULL);
    VALUE_EACH (slot, slots) {
        const struct value *value = resolve(draft, slot, letter, wanted);
        if (!value)
            return NULL;
        value_append(names, slot->key, literal_copy(arena, value));
    }
    const struct value *command = draft_message(draft, ROW_COMMAND, -1),
                       *envelope = draft_message(draft, ROW_ENVELOPE, 1);
    const struct value *alpha = cat_object(command, "alpha_identifier");
    const char *caption = value_get_text(alpha ? alpha : cat_object(command, "text_string"), "text");
    const bool card_calls = text_is(value_get_text(command, "type"), "SET UP CALL") && !draft->answered;
    const char *quote = draft->row ? strchr(draft->row->printed->comment, '"') : NULL;
    const char *digits = card_calls ? value_get_text(cat_object(command, "address"), "number") : NULL;
    const struct step_row *next = draft_next_row(draft);
    const bool answers_next =
        next && next->kind == ROW_RESPONSE &&
        text_is(value_get_text(cat_object(draft_message(draft, ROW_RESPONSE, 1), "result"), "general"), "ok");
    const struct value *known = MAP_OF(
        arena, VALUE("command", objects_by_name(arena, command)),
        TEXT("type", value_get_text(command, "type")),
        VALUE("delivered", cat_object(draft_message(draft, ROW_ENVELOPE, -1), "sms_tpdu")),
        TEXT("quoted", quote ? arena_copy(arena, quote + 1, strcspn(quote + 1, "\"")) : NULL),
        BOOL("must_connect", card_calls && answers_next), BOOL("has_pause", digits && strchr(digits, 'p')),
        TEXT("caption", caption && *caption ? caption : NULL),
        VALUE("icon", value_get(cat_object(command, "icon_identifier"), "record")),
        TEXT("caller", number_in(arena, envelope)),
        TEXT("dialled", card_calls ? number_in(arena, command) : draft->dialled),
        TEXT("changed", number_in(arena, draft_message(draft, ROW_REPLY, -1))));
    return MAP_OF(arena, ALL_OF(literal_copy(arena, known)), ALL_OF(names));
}
