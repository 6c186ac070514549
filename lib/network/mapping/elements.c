#include "lib/network/mapping/elements.h"

#include <stdio.h>

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/coding/codecs.h"

enum {
    PLMN_SIZE = 3,
    NO_SLICE_DIFFERENTIATOR = 0xFFFFFF, /* TS 23.003 clause 28.4.2 */
};

static void set(struct reading *reading, struct member member)
{
    value_set(reading->arena, reading->detail, member);
}

void read_number(struct reading *reading, const struct source *source, const struct node *field)
{
    const int64_t number = node_number(field);
    const struct name *name =
        name_of_code(source->coding ? (*source->coding)->names : source->names, (uint32_t)number);
    set(reading, name ? TEXT(source->key, name->name) : INT(source->key, number));
}

void read_text(struct reading *reading, const struct source *source, const struct node *field)
{
    set(reading, TEXT(source->key, node_text(reading->arena, field)));
}

void read_bytes(struct reading *reading, const struct source *source, const struct node *field)
{
    set(reading, DATA(source->key, node_bytes(reading->arena, field)));
}

void read_flag(struct reading *reading, const struct source *source, const struct node *field)
{
    set(reading, ONLY_IF(node_number(field) > 0, BOOL(source->key, true)));
}

void read_character(struct reading *reading, const struct source *source, const struct node *field)
{
    const int character = (int)(bytes_number(node_bytes(reading->arena, field)) & 0x7F);
    set(reading, TEXT(source->key, arena_printf(reading->arena, "%c", character)));
}

void read_constant(struct reading *reading, const struct source *source, const struct node *field)
{
    (void)field;
    set(reading, TEXT(source->key, source->names->name));
}

const struct node *element_of(const struct node *message, const struct node *field)
{
    while (node_parent(field) && node_parent(field) != message)
        field = node_parent(field);
    return field;
}

static bool name_ends(const struct node *node, const char *ending)
{
    const size_t length = strlen(ending);
    return node->name_length >= length &&
           memcmp(node->name + node->name_length - length, ending, length) == 0;
}

struct bytes element_contents(struct arena *arena, const struct node *element)
{
    struct bytes contents = node_bytes(arena, element);
    for (const struct node *field = element + 1;
         field < node_tree(element).end && (name_ends(field, ".elem_id") || node_is(field, "gsm_a.len"));
         field++)
        bytes_take(&contents, node_bytes(arena, field).len);
    return contents;
}

struct value *element_decode(struct reading *reading, const struct field *fields, struct bytes bytes)
{
    struct decoder decoder;
    struct value *map = value_add_map(reading->arena, NULL, NULL);
    decoder_start(&decoder, reading->arena, bytes);
    reading->unreadable |= !field_decode_part(&decoder, fields, &bytes, map);
    return map;
}

void element_merge(struct reading *reading, const struct value *map)
{
    set(reading, ALL_OF(map));
}

static struct value *decode_element(struct reading *reading, const struct field *fields,
                                    const struct node *field)
{
    return element_decode(reading, fields,
                          element_contents(reading->arena, element_of(reading->message, field)));
}

void read_element(struct reading *reading, const struct source *source, const struct node *field)
{
    set(reading, VALUE(source->key, decode_element(reading, *source->coding, field)));
}

void read_element_value(struct reading *reading, const struct source *source, const struct node *field)
{
    set(reading, VALUE(source->key, value_first(decode_element(reading, *source->coding, field))));
}

void read_call_cause(struct reading *reading, const struct source *source, const struct node *field)
{
    set(reading, VALUE(source->key, value_get(decode_element(reading, *source->coding, field), "value")));
}

/* Our coding begins at the element's length. */
void read_bearer(struct reading *reading, const struct source *source, const struct node *field)
{
    const struct bytes element = node_bytes(reading->arena, element_of(reading->message, field));
    set(reading,
        VALUE(source->key, element_decode(reading, *source->coding, bytes_slice(element, 1, SIZE_MAX))));
}

void element_shorten_address(struct arena *arena, struct value *map, const char *key)
{
    const struct value *address = value_get(map, key);
    const char *number = value_get_text(address, "number");
    const bool international = text_is(value_get_text(address, "ton"), "international");
    if (number)
        value_set(arena, map, TEXT(key, arena_printf(arena, "%s%s", international ? "+" : "", number)));
}

void read_dialled(struct reading *reading, const struct source *source, const struct node *field)
{
    struct bytes contents = element_contents(reading->arena, element_of(reading->message, field));
    if (!contents.len)
        return;
    /* A calling party's number may have octet 3a (TS 24.008 clause 10.5.4.9). */
    const uint8_t first = contents.data[0];
    bytes_take(&contents, first & 0x80 ? 1 : 2);
    struct buf address = {.arena = reading->arena};
    buf_byte(&address, first | 0x80);
    buf_add(&address, contents);
    set(reading, VALUE(source->key, element_decode(reading, address_fields, buf_bytes(&address))));
    element_shorten_address(reading->arena, reading->detail, source->key);
}

/* A message begins at its protocol discriminator, and a security header may stand before that. */
static struct value *decode_request(struct reading *reading, const struct source *source,
                                    const struct node *field)
{
    struct nodes fields = node_tree(node_parent(field));
    const struct node *first = nodes_find(fields, "nas_eps.bearer_id");
    if (fields.first)
        fields.first = first ? first : fields.first + 1;
    struct value *request = element_decode(reading, *source->coding, nodes_bytes(reading->arena, fields));
    value_remove(request, "message");
    return request;
}

void read_request(struct reading *reading, const struct source *source, const struct node *field)
{
    element_merge(reading, decode_request(reading, source, field));
}

void read_inner_request(struct reading *reading, const struct source *source, const struct node *field)
{
    set(reading, VALUE(source->key, decode_request(reading, source, field)));
}

/* Without the operator identifier that a network may add (TS 23.003 clause 9.1.2). */
void read_access_point(struct reading *reading, const struct source *source, const struct node *field)
{
    static const char identifier[] = ".mnc000.mcc000.gprs";
    const char *name = node_text(reading->arena, field);
    size_t length = name ? strlen(name) : 0;
    if (reading->way == WAY_DOWN && length >= sizeof identifier &&
        strcasecmp(name + length - 5, ".gprs") == 0 &&
        strncasecmp(name + length - strlen(identifier), ".mnc", 4) == 0)
        length -= strlen(identifier);
    if (length)
        set(reading, TEXT(source->key, arena_copy(reading->arena, name, length)));
}

struct bytes element_plmn(struct arena *arena, struct nodes nodes)
{
    /* The country's field and the network's share the middle byte. */
    struct buf plmn = {.arena = arena};
    const struct node *country = nodes_find(nodes, "e212.mcc");
    buf_add(&plmn, bytes_slice(node_bytes(arena, country), 0, 1));
    buf_add(&plmn, node_bytes(arena, nodes_find(nodes, "e212.mnc")));
    return buf_bytes(&plmn);
}

static const char *plmn_text(struct arena *arena, struct bytes plmn)
{
    struct reading reading = {.arena = arena};
    const struct field *fields = FIELDS({"plmn", FIELD_HOOK, .codec = &plmn_codec});
    return plmn.len == PLMN_SIZE ? value_get_text(element_decode(&reading, fields, plmn), "plmn") : NULL;
}

void cell_locate(struct arena *arena, struct cell *cell, struct bytes plmn, int64_t area, int64_t identity)
{
    const char *text = plmn_text(arena, plmn);
    snprintf(cell->plmn, sizeof cell->plmn, "%s", text ? text : "");
    cell->area = area;
    cell->identity = identity;
}

const char *element_suci_imsi(struct arena *arena, struct nodes nodes)
{
    const struct node *msin = nodes_find(nodes, "nas_5gs.mm.suci.msin");
    const char *plmn = plmn_text(arena, element_plmn(arena, node_tree(node_parent(msin))));
    const char *digits = node_text(arena, msin);
    return plmn && digits ? arena_printf(arena, "%.3s%s%s", plmn, plmn + strlen("001-"), digits) : NULL;
}

void read_suci(struct reading *reading, const struct source *source, const struct node *field)
{
    set(reading, TEXT(source->key, element_suci_imsi(reading->arena, node_tree(node_parent(field)))));
}

/* A SUCI has the user's name after "userid", unless it conceals it (TS 23.003 clause 28.7.3). */
void read_nai(struct reading *reading, const struct source *source, const struct node *field)
{
    static const char clear[] = ".schid0.userid";
    const char *suci = node_text(reading->arena, field), *name = suci ? strstr(suci, clear) : NULL;
    set(reading, TEXT(source->key, name ? name + strlen(clear) : suci));
}

static struct value *slice_at(struct arena *arena, const struct node *type)
{
    const struct node *differentiator = nodes_find(node_tree(node_parent(type)), "nas_5gs.mm.mm_sd");
    const bool has_one = differentiator && node_number(differentiator) != NO_SLICE_DIFFERENTIATOR;
    return MAP_OF(arena, INT("sst", node_number(type)),
                  ONLY_IF(has_one, DATA("sd", node_bytes(arena, differentiator))));
}

void read_slice(struct reading *reading, const struct source *source, const struct node *field)
{
    set(reading, VALUE(source->key, slice_at(reading->arena, field)));
}

void read_slices(struct reading *reading, const struct source *source, const struct node *field)
{
    struct value *slices = value_add_list(reading->arena, reading->detail, source->key);
    const struct nodes element = node_tree(element_of(reading->message, field));
    NODES_EACH (node, element)
        if (node_is(node, source->field))
            value_append(slices, NULL, slice_at(reading->arena, node));
}
