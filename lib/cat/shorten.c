/* Writes a message out in the short form, and then drops whatever the bytes do not depend on. */
#include "lib/base/words.h"
#include "lib/cat/short.h"

struct draft {
    struct arena *arena;
    struct value *root;
    struct bytes wanted;
    const struct layout *layout;
};

static bool is_faithful(const struct draft *draft)
{
    struct arena scratch = {0};
    struct bytes bytes;
    struct error ignored;
    const bool same =
        cat_encode(&scratch, draft->root, CAT_DETECT, &bytes, &ignored) && bytes_equal(bytes, draft->wanted);
    arena_free(&scratch);
    return same;
}

static const struct slot *slot_of(const struct layout *layout, const struct value *object)
{
    const char *role = value_get_text(object, "role");
    for (const struct slot *slot = layout->slots; slot->object; slot++)
        if (text_is(slot_name(slot), role ? role : value_get_text(object, "name")))
            return slot;
    return NULL;
}

static void add_header(const struct draft *draft, const struct slot *slot, const struct value *object)
{
    struct value *rest = value_add_map(draft->arena, NULL, NULL);
    VALUE_EACH (member, object) {
        const bool framing =
            text_is(member->key, "cr") || text_is(member->key, "length_size") || value_get(object, "hex");
        if (!text_is(member->key, "name") && !text_is(member->key, "type"))
            value_add_copy(draft->arena, framing ? rest : draft->root, member->key, member);
    }
    value_append(draft->root, slot_name(slot), rest);
}

static void add_to_slot(const struct draft *draft, const struct slot *slot, const struct value *object)
{
    struct value *fields = value_add_copy(draft->arena, NULL, NULL, object);
    value_remove(fields, "name");
    value_remove(fields, "role");
    struct value *list = value_get_mutable(draft->root, slot_key(slot));
    if (slot->flags & REPEATED)
        value_append(list ? list : value_add_list(draft->arena, draft->root, slot_key(slot)), NULL, fields);
    else
        value_append(draft->root, slot_key(slot), fields);
}

/* From the first object that is out of place, all go into `extra`. */
static void add_objects(const struct draft *draft, const struct value *objects)
{
    struct value *extra = value_add_list(draft->arena, NULL, NULL);
    const struct slot *next = draft->layout->slots;
    VALUE_EACH (object, objects) {
        const struct slot *slot = slot_of(draft->layout, object);
        if (!slot || slot < next || extra->first) {
            value_add_copy(draft->arena, extra, NULL, object);
            continue;
        }
        (slot_is_header(slot) ? add_header : add_to_slot)(draft, slot, object);
        next = slot->flags & REPEATED ? slot : slot + 1;
    }
    struct value *omit = value_add_list(draft->arena, draft->root, "omit");
    for (const struct slot *slot = draft->layout->slots; slot->object; slot++)
        if ((slot->flags & MANDATORY || slot_is_header(slot)) && !value_get(draft->root, slot_key(slot)))
            value_add_text(draft->arena, omit, NULL, slot_key(slot));
    value_append(draft->root, "extra", extra);
}

static bool stays(const struct draft *draft, const struct value *map, const char *key)
{
    return map == draft->root && (text_is(key, "type") || (text_is(key, "kind") && value_get(map, "result")));
}

static void prune(const struct draft *draft, struct value *parent)
{
    struct value *previous = NULL;
    for (struct value **link = &parent->first; *link;) {
        struct value *member = *link;
        if (parent->type == VALUE_MAP && !stays(draft, parent, member->key)) {
            *link = member->next;
            parent->number--;
            if (is_faithful(draft))
                continue;
            *link = member;
            parent->number++;
        }
        /* No facility of a profile can be left out, and trying each would take seconds. */
        if (member->type >= VALUE_LIST && !text_is(member->key, "supports"))
            prune(draft, member);
        previous = member;
        link = &member->next;
    }
    parent->last = previous;
}

static bool try_instead(const struct draft *draft, struct value *node, const struct value *simpler)
{
    const struct value original = *node;
    *node = *simpler;
    node->key = original.key;
    node->next = original.next;
    if (is_faithful(draft))
        return true;
    *node = original;
    return false;
}

/* With a + in its digits, an address can do without its type of number. */
static void add_plus_signs(const struct draft *draft, struct value *node)
{
    if (node->type < VALUE_LIST)
        return;
    for (struct value *member = node->first; member; member = member->next)
        add_plus_signs(draft, member);
    struct value *number = value_get_mutable(node, "number");
    if (value_is(number, VALUE_TEXT) && text_is(value_get_text(node, "ton"), "international"))
        try_instead(
            draft, number,
            value_add_text(draft->arena, NULL, NULL, arena_printf(draft->arena, "+%s", number->text)));
}

/* A list of one reads better as a list under a plural key. */
static bool may_collapse(const struct value *node)
{
    if (value_count(node) != 1)
        return false;
    return node->type == VALUE_MAP || !node->key || text_ends(node->key, "status") ||
           !(text_ends(node->key, "s") || text_is(node->key, "omit"));
}

/* A map or a list of one becomes its value, where that says the same. */
static void collapse(const struct draft *draft, struct value *parent)
{
    static const struct value null = {.type = VALUE_NULL}, present = {.type = VALUE_BOOL, .number = true};
    for (struct value *node = parent->first; node; node = node->next) {
        if (node->type < VALUE_LIST)
            continue;
        collapse(draft, node);
        if (node->type == VALUE_MAP && !node->first && !try_instead(draft, node, &present))
            try_instead(draft, node, &null);
        for (bool shorter = true; shorter && node->type >= VALUE_LIST && may_collapse(node);)
            shorter = try_instead(draft, node, node->first);
    }
}

struct value *cat_shorten(struct arena *arena, const struct value *message, struct error *error)
{
    struct draft draft = {arena, value_add_map(arena, NULL, NULL)};
    if (!cat_encode(arena, message, CAT_DETECT, &draft.wanted, error))
        return NULL;
    struct value *full = cat_decode(arena, draft.wanted, cat_kind_of(value_get_text(message, "kind")));
    const enum cat_kind kind = cat_kind_of(value_get_text(full, "kind"));
    value_remove(full, "problems");
    VALUE_EACH (member, full) {
        if (!text_is(member->key, "objects")) {
            value_add_copy(arena, draft.root, member->key, member);
        } else if (!value_get(full, "hex")) {
            const struct frame frame = frame_of(draft.wanted, kind);
            draft.layout = layout_of(kind, frame.code, frame.objects);
            add_objects(&draft, member);
        }
    }
    /* A command without a name goes by its number. */
    struct value *type = value_get_mutable(draft.root, "type");
    const struct value *coded = value_get(cat_object(full, "command_details"), "type");
    if (value_is(coded, VALUE_INT) && coded->number == type->number)
        type->type = VALUE_INT;
    if (!is_faithful(&draft))
        return full;
    add_plus_signs(&draft, draft.root);
    prune(&draft, draft.root);
    collapse(&draft, draft.root);
    return draft.root;
}
