#include "lib/network/dissect/pdml.h"

#include <stdlib.h>
#include <string.h>

#include "lib/base/hex.h"
#include "lib/base/seconds.h"
#include "lib/base/words.h"

enum {
    DEEPEST = 512,
    LONGEST_MESSAGE = 65536,
};

static const int64_t latest_second = INT64_C(1) << 40;

/* `opening` is such as ` show="`. Quotation marks inside a value are escaped. */
static const char *attribute(const struct node *node, const char *opening)
{
    const size_t length = strlen(opening);
    for (const char *end = node ? node->attributes : NULL, *start;
         end && *end && (start = strchr(end + 1, '"')); end = strchr(start + 1, '"'))
        if ((size_t)(start - end) == length && memcmp(end + 1, opening, length) == 0)
            return start + 1;
    return NULL;
}

static int64_t number_at(const char *text)
{
    if (!text || *text < '0' || *text > '9')
        return -1;
    return strtoll(text, NULL, text[1] == 'x' ? 16 : 10);
}

static bool read_time(const char *text, int64_t *time)
{
    char *rest;
    const int64_t seconds = text ? strtoll(text, &rest, 10) : -1;
    if (seconds < 0 || seconds > latest_second)
        return false;
    *time = SECONDS(seconds);
    rest += *rest == '.';
    for (int64_t unit = SECONDS(1) / 10; unit && *rest >= '0' && *rest <= '9'; unit /= 10)
        *time += unit * (*rest++ - '0');
    return true;
}

static bool read_general_information(struct packet *packet)
{
    if (packet->nodes.first == packet->nodes.end || !node_is(packet->nodes.first, "geninfo"))
        return false;
    const struct nodes general = node_tree(packet->nodes.first);
    packet->number = (size_t)nodes_number(general, "num");
    packet->cut = nodes_number(general, "caplen") < nodes_number(general, "len");
    /* Some formats have no times. */
    packet->time = 0;
    const struct node *timestamp = nodes_find(general, "timestamp");
    return !timestamp || read_time(attribute(timestamp, " value=\""), &packet->time);
}

bool pdml_parse(struct arena *arena, char *text, size_t length, struct packet *packet)
{
    static const char field[] = "<field name=\"", proto[] = "<proto name=\"";
    struct buf list = {.arena = arena};
    uint32_t open[DEEPEST], depth = 0, count = 0;
    char *const end = text + length;
    for (char *tag = text, *close; (tag = memchr(tag, '<', (size_t)(end - tag))); tag = close + 1) {
        close = memchr(tag, '>', (size_t)(end - tag));
        if (!close || depth == DEEPEST)
            return false;
        *close = '\0';
        if (tag[1] == '/' && depth) {
            depth--;
            ((struct node *)(void *)list.data)[open[depth]].descendants = count - open[depth] - 1;
        } else if ((size_t)(close - tag) > sizeof field &&
                   (!memcmp(tag, field, sizeof field - 1) || !memcmp(tag, proto, sizeof proto - 1))) {
            const char *name = tag + sizeof field - 1, *after = strchrnul(name, '"');
            *(struct node *)(void *)buf_extend(&list, sizeof(struct node)) =
                (struct node){name, after, (uint32_t)(after - name), 0, depth ? count - open[depth - 1] : 0};
            if (close[-1] != '/')
                open[depth++] = count;
            count++;
        }
    }
    if (!count || depth)
        return false;
    packet->nodes.first = (const struct node *)(void *)list.data;
    packet->nodes.end = packet->nodes.first + count;
    return read_general_information(packet);
}

const struct node *node_parent(const struct node *node)
{
    return node && node->to_parent ? node - node->to_parent : NULL;
}

struct nodes node_tree(const struct node *node)
{
    return node ? (struct nodes){node, node + node->descendants + 1} : (struct nodes){0};
}

const struct node *nodes_find(struct nodes nodes, const char *name)
{
    const size_t length = strlen(name);
    NODES_EACH (node, nodes)
        if (node->name_length == length && memcmp(node->name, name, length) == 0)
            return node;
    return NULL;
}

int64_t node_number(const struct node *node)
{
    /* From Wireshark 4.2 on, a flag shows as a word. */
    const char *shown = attribute(node, " show=\"");
    if (shown && (text_starts(shown, "True\"") || text_starts(shown, "False\"")))
        return *shown == 'T';
    return number_at(shown);
}

int64_t nodes_number(struct nodes nodes, const char *name)
{
    return node_number(nodes_find(nodes, name));
}

const char *node_text(struct arena *arena, const struct node *node)
{
    static const struct {
        const char *entity;
        uint8_t character;
    } entities[] = {{"&amp;", '&'}, {"&lt;", '<'}, {"&gt;", '>'}, {"&quot;", '"'}, {"&#x27;", '\''}};
    const char *shown = attribute(node, " show=\"");
    if (!shown)
        return NULL;
    struct buf text = {.arena = arena};
    while (*shown && *shown != '"') {
        size_t i = 0;
        while (i < COUNT_OF(entities) && !text_starts(shown, entities[i].entity))
            i++;
        buf_byte(&text, i < COUNT_OF(entities) ? entities[i].character : (uint8_t)*shown);
        shown += i < COUNT_OF(entities) ? strlen(entities[i].entity) : 1;
    }
    return buf_text(&text);
}

struct bytes node_bytes(struct arena *arena, const struct node *node)
{
    const char *hex = attribute(node, " unmaskedvalue=\"");
    hex = hex ? hex : attribute(node, " value=\"");
    const size_t most = hex ? strcspn(hex, "\"") / 2 : 0;
    uint8_t *data = arena_alloc(arena, most);
    size_t length = 0;
    for (int high, low; length < most && (high = hex_digit(hex[0])) >= 0 && (low = hex_digit(hex[1])) >= 0;
         hex += 2)
        data[length++] = (uint8_t)(high << 4 | low);
    return (struct bytes){data, length};
}

struct bytes nodes_bytes(struct arena *arena, struct nodes fields)
{
    struct buf whole = {.arena = arena};
    const int64_t start = number_at(attribute(fields.first, " pos=\""));
    for (const struct node *field = fields.first; field < fields.end; field += field->descendants + 1) {
        const int64_t at = number_at(attribute(field, " pos=\"")) - start;
        if (at >= 0 && at <= (int64_t)whole.len && whole.len < LONGEST_MESSAGE)
            buf_add(&whole, bytes_slice(node_bytes(arena, field), whole.len - (size_t)at, SIZE_MAX));
    }
    return buf_bytes(&whole);
}
