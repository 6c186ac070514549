#include "lib/network/mapping/internet.h"

#include "lib/base/build.h"
#include "lib/base/hex.h"

/* HTTP asks for an empty path as "/", and the two mean the same (RFC 3986 clause 6.2.3). */
void read_url(struct reading *reading, const struct source *source, const struct node *field)
{
    const char *url = node_text(reading->arena, field), *host = url ? strstr(url, "://") : NULL;
    const char *path = host ? strchr(host + strlen("://"), '/') : NULL;
    if (path && !path[1])
        url = arena_copy(reading->arena, url, (size_t)(path - url));
    value_set(reading->arena, reading->detail, TEXT(source->key, url));
}

/* The feature tag has them between quotation marks, escaped, with commas between (TS 24.229 clause 7.9.3). */
static struct value *iaris_in(struct arena *arena, const struct node *headers)
{
    static const char tag[] = "+g.3gpp.iari-ref=\"";
    const struct bytes bytes = node_bytes(arena, headers);
    struct value *iaris = value_add_list(arena, NULL, NULL);
    for (const char *at = arena_copy(arena, bytes.data, bytes.len); (at = strcasestr(at, tag));) {
        for (at += strlen(tag); *at && *at != '"'; at += *at == ',') {
            struct buf iari = {.arena = arena};
            for (; *at && *at != '"' && *at != ','; at++) {
                const bool escaped = *at == '%' && hex_digit(at[1]) >= 0 && hex_digit(at[2]) >= 0;
                const int character = escaped ? hex_digit(at[1]) << 4 | hex_digit(at[2]) : *at;
                at += escaped ? 2 : 0;
                if (character > ' ' && character <= '~')
                    buf_byte(&iari, (uint8_t)character);
            }
            value_add_text(arena, iaris, NULL, buf_text(&iari));
        }
    }
    return iaris;
}

void read_iaris(struct reading *reading, const struct source *source, const struct node *field)
{
    value_append(reading->detail, source->key, iaris_in(reading->arena, field));
}

void read_iari(struct reading *reading, const struct source *source, const struct node *field)
{
    value_set(reading->arena, reading->detail,
              VALUE(source->key, value_first(iaris_in(reading->arena, field))));
}

/* tshark shows the whole attribute: aor="sip:…". */
void read_impus(struct reading *reading, const struct source *source, const struct node *field)
{
    struct value *impus = value_add_list(reading->arena, reading->detail, source->key);
    const struct nodes rest = {field, node_tree(reading->message).end};
    NODES_EACH (node, rest) {
        const char *shown = node_is(node, source->field) ? node_text(reading->arena, node) : NULL;
        const char *quote = shown ? strpbrk(shown, "\"'") : NULL, *impu = quote ? quote + 1 : shown;
        if (impu)
            value_add_text(reading->arena, impus, NULL,
                           arena_copy(reading->arena, impu, strcspn(impu, "\"'")));
    }
}
