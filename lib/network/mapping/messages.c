#include "lib/network/mapping/messages.h"

#include "lib/base/words.h"
#include "lib/network/mapping/elements.h"

const struct protocol *protocol_of(const struct node *field)
{
    /* This runs for every field of a packet, and few end as a type field does. */
    const int last = field->name_length ? (uint8_t)field->name[field->name_length - 1] : 0;
    if (last != 'e' && last != 'r' && last != 'c')
        return NULL;
    for (const struct protocol *protocol = protocols; protocol->type_field; protocol++)
        if (protocol->type_field[0] == field->name[0] && node_is(field, protocol->type_field))
            return protocol;
    return NULL;
}

const struct node *message_of(const struct node *type)
{
    return node_parent(type) ? node_parent(type) : type;
}

static bool applies(const struct message_row *row, const struct node *type)
{
    const struct node *field =
        row->only_with ? nodes_find(node_tree(message_of(type)), row->only_with) : type;
    const int64_t number = row->values ? node_number(field) : 0;
    return field && (!row->values || (number >= 0 && number < 32 && row->values >> number & 1));
}

static bool goes(const struct message_row *row, enum way way)
{
    return row->way == WAY_EITHER || way == WAY_EITHER || row->way == way;
}

const struct message_row *message_row_of(const struct protocol *protocol, const struct node *type,
                                         enum way way)
{
    const int64_t code = node_number(type);
    for (const struct message_row *row = protocol->rows; row->code >= 0; row++)
        if ((row->code == code || row->code == ANY_CODE) && goes(row, way) && applies(row, type))
            return row;
    return NULL;
}

static const struct node *field_of(const struct source *source, const struct reading *reading)
{
    struct nodes nodes = source->wrapper ? reading->around : node_tree(reading->message);
    for (const struct node *field; (field = nodes_find(nodes, source->field)); nodes.first = field + 1) {
        const struct bytes element = source->element
                                         ? node_bytes(reading->arena, element_of(reading->message, field))
                                         : (struct bytes){0};
        if (!source->element || (element.len && element.data[0] == source->element))
            return field;
    }
    return NULL;
}

void message_read(const struct message_row *row, struct reading *reading)
{
    reading->detail = value_add_map(reading->arena, NULL, NULL);
    if (row->name)
        value_add_text(reading->arena, reading->detail, "message", row->name);
    for (const struct source *source = row->sources; source && source->key; source++) {
        const struct node *field = source->read ? field_of(source, reading) : NULL;
        if (field)
            source->read(reading, source, field);
    }
    const char *name = value_get_text(reading->detail, "message");
    reading->unreadable |= name && strchr(name, '|');
}

static bool lists(const char *list, const char *separator, const char *word)
{
    for (size_t length; list && *list; list += length + (list[length] != '\0')) {
        length = strcspn(list, separator);
        if (length == strlen(word) && strncmp(list, word, length) == 0)
            return true;
    }
    return false;
}

static bool supplies(const struct message_row *row, uint32_t sight, const char *key)
{
    for (const struct source *source = row->sources; source && source->key; source++)
        if ((text_is(source->key, "*") || lists(source->key, " ", key)) && !(source->needs & ~sight))
            return true;
    return text_is(key, "message");
}

bool message_is_shown(uint32_t sight, const char *name, enum way way, const struct value *pattern)
{
    for (const struct protocol *protocol = protocols; protocol->rows; protocol++) {
        for (const struct message_row *row = protocol->rows; row->code >= 0; row++) {
            bool shown = !(protocol->sight & ~sight) && goes(row, way) && lists(row->name, "|", name);
            for (const struct value *key = value_first(pattern); key && shown; key = key->next)
                shown = supplies(row, sight, key->key);
            if (shown)
                return true;
        }
    }
    return false;
}
