/* What says where something is: access point names, IP addresses and file paths. */
#include <arpa/inet.h>

#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/coding/codecs.h"
#include "lib/coding/hook.h"

enum {
    LONGEST_LABEL = 63,
    FILE_ID_SIZE = 2,
    MF_FIRST_BYTE = 0x3F,
};

/* Cards in the field write dots where lengths belong; the name is then still shown as it was meant. */
static bool decode_apn(struct decoder *decoder, const struct field *field, struct bytes *in,
                       struct value *map)
{
    const struct bytes source = bytes_take(in, in->len);
    struct buf name = {.arena = decoder->arena};
    size_t next_length = 0;
    bool printable = true;
    for (size_t i = 0; i < source.len; i++) {
        const uint8_t byte = source.data[i];
        const bool visible = byte > ' ' && byte < 0x7F;
        if (i != next_length) {
            printable &= visible;
            buf_byte(&name, visible ? byte : '?');
            continue;
        }
        next_length += 1U + byte;
        if (i || (visible && next_length > source.len))
            buf_byte(&name, i ? '.' : byte);
    }
    value_add_text(decoder->arena, map, field->key, buf_text(&name));
    if (next_length != source.len || !printable)
        decoder_problem(decoder, SEVERITY_WARNING, source.data,
                        "the %s is not made of labels with a length before each",
                        text_words(decoder->arena, field->key));
    return true;
}

static bool encode_apn(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const char *name;
    if (!hook_digits(encoder, field, map, &name))
        return false;
    for (const char *label = name; *name; label++) {
        const size_t length = strcspn(label, ".");
        if (length > LONGEST_LABEL)
            return FAIL(encoder->error, "%s: a label has at most %d characters", field->key, LONGEST_LABEL);
        buf_byte(&encoder->out, (uint8_t)length);
        buf_add(&encoder->out, (struct bytes){(const uint8_t *)label, length});
        label += length;
        if (!*label)
            break;
    }
    return true;
}

static int ip_family(const struct field *field)
{
    return field->codec == &ipv4_codec ? AF_INET : AF_INET6;
}

static size_t ip_size(const struct field *field)
{
    return field->codec == &ipv4_codec ? sizeof(struct in_addr) : sizeof(struct in6_addr);
}

static bool decode_ip(struct decoder *decoder, const struct field *field, struct bytes *in, struct value *map)
{
    struct bytes coded;
    if (!hook_take(decoder, field, in, ip_size(field), &coded))
        return false;
    char *text = arena_zero(decoder->arena, INET6_ADDRSTRLEN);
    inet_ntop(ip_family(field), coded.data, text, INET6_ADDRSTRLEN);
    value_add_text(decoder->arena, map, field->key, text);
    return true;
}

static bool encode_ip(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const char *text;
    return hook_digits(encoder, field, map, &text) &&
           (inet_pton(ip_family(field), text, buf_extend(&encoder->out, ip_size(field))) == 1 ||
            FAIL(encoder->error, "%s: '%s' is not %s", field->key, text, field->codec->help));
}

static void add_path(struct decoder *decoder, struct value *parent, const char *key, struct bytes coded)
{
    struct buf path = {.arena = decoder->arena};
    for (struct bytes rest = coded; rest.len;)
        buf_printf(&path, "%s%s", path.len ? "/" : "",
                   hex_text(decoder->arena, bytes_take(&rest, FILE_ID_SIZE)));
    decoder_mark(decoder, value_add_text(decoder->arena, parent, key, buf_text(&path)), coded);
}

static bool put_path(struct encoder *encoder, const char *key, const struct value *path)
{
    if (!value_is(path, VALUE_TEXT))
        return FAIL(encoder->error, "%s: expected %s", key, path_codec.help);
    for (const char *at = path->text; *at; at += at[4] == '/' ? 5 : 4) {
        if (strspn(at, "0123456789ABCDEFabcdef") < 4)
            return FAIL(encoder->error, "%s: '%s' is not %s", key, path->text, path_codec.help);
        for (size_t i = 0; i < 4; i += 2)
            buf_byte(&encoder->out, (uint8_t)(hex_digit(at[i]) * 16 + hex_digit(at[i + 1])));
    }
    return true;
}

static bool decode_path(struct decoder *decoder, const struct field *field, struct bytes *in,
                        struct value *map)
{
    add_path(decoder, map, field->key, bytes_take(in, in->len - in->len % FILE_ID_SIZE));
    return true;
}

static bool encode_path(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const struct value *path = encoder_take(encoder, map, field->key);
    return (!path && field->defaulted) || put_path(encoder, field->key, path);
}

static bool decode_file_list(struct decoder *decoder, const struct field *field, struct bytes *in,
                             struct value *map)
{
    struct bytes count;
    if (!hook_take(decoder, field, in, 1, &count))
        return false;
    struct value *list = value_add_list(decoder->arena, map, field->key);
    while (in->len >= FILE_ID_SIZE) {
        size_t length = FILE_ID_SIZE;
        while (length + FILE_ID_SIZE <= in->len && in->data[length] != MF_FIRST_BYTE)
            length += FILE_ID_SIZE;
        add_path(decoder, list, NULL, bytes_take(in, length));
    }
    if (value_count(list) != count.data[0])
        decoder_problem(decoder, SEVERITY_WARNING, count.data,
                        "it counts %u files, and has %zu paths from the MF", count.data[0],
                        value_count(list));
    return true;
}

static bool encode_file_list(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const struct value *list = encoder_take(encoder, map, field->key);
    if (!value_is(list, VALUE_LIST)) {
        buf_byte(&encoder->out, 1);
        return put_path(encoder, field->key, list);
    }
    if (value_count(list) > 0xFF)
        return FAIL(encoder->error, "%s: there is room for 255", field->key);
    buf_byte(&encoder->out, (uint8_t)value_count(list));
    VALUE_EACH (path, list)
        if (!put_path(encoder, field->key, path))
            return false;
    return true;
}

const struct field_codec apn_codec = {decode_apn, encode_apn, "a name such as TestGp.rs", false};
const struct field_codec ipv4_codec = {decode_ip, encode_ip, "an IPv4 address", true};
const struct field_codec ipv6_codec = {decode_ip, encode_ip, "an IPv6 address", true};
const struct field_codec path_codec = {decode_path, encode_path, "a path such as 3F00/7FFF/6F07", true};
const struct field_codec file_list_codec = {decode_file_list, encode_file_list,
                                            "a list of paths such as 3F00/7FFF/6F07", true, .list = true};
