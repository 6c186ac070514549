#include "lib/trace/redact/values.h"

#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/coding/tlv.h"
#include "lib/ef/contents.h"
#include "lib/event/vocabulary.h"

enum {
    IMSI_NETWORK_DIGITS = 5,
    ICCID_INDUSTRY_DIGITS = 2,
    LONGEST_SHORT_CODE = 3, /* 112, and the like. */
    LONGEST_HARMLESS = 2,   /* Bytes that are too few to identify anyone. */
    FIRST_STAND_IN = 16,    /* For a cell or an area; the tests use lower numbers. */
    STAND_INS = 200,
};

/* Lists of words, each between blanks. */
static const char harmless_keys[] =
    " kind type role result general coding text_coding ton npi radio technology element language languages "
    "plmn plmns time timestamp validity path files aid tar tag fid apn apns dnn padding rfu remains currency "
    "bearer_capability capabilities qos supports ";
static const char place_keys[] =
    " cell_id eci nci lac tac rac rnc_id subcell_id subcell_ids csg_id cag_id identity "
    "area_code altitude latitude longitude ";
static const char number_keys[] = " number string digits imsi iccid ";
/* Files that are the same for all of an operator's cards, or tell nothing of their holder. */
static const char harmless_files[] = " EF.DIR EF.ARR EF.PL EF.LI EF.LP EF.AD EF.UST EF.SST EF.IST EF.EST "
                                     "EF.PBR EF.ECC EF.SPN EF.PNN EF.OPL EF.SPDI "
                                     "EF.FPLMN EF.PLMNsel EF.PLMNwAcT EF.OPLMNwAcT EF.HPLMNwAcT EF.EHPLMN "
                                     "EF.CBMI EF.CBMID EF.CBMIR EF.ACL EF.IMG ";

static bool lists(const char *words, const char *word)
{
    const size_t length = word ? strlen(word) : 0;
    for (const char *at = words; length && (at = strstr(at + 1, word));)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

struct bytes blanked(struct arena *arena, struct bytes bytes, size_t kept)
{
    struct buf out = {.arena = arena};
    buf_add(&out, bytes_slice(bytes, 0, kept));
    buf_fill(&out, 0, bytes.len - out.len);
    return buf_bytes(&out);
}

static bool is_public(const struct redaction *redaction, struct bytes text)
{
    return !redaction->distrusts_test_values && is_test_value(redaction->pseudonyms, text);
}

/* Addresses for documentation (RFC 2544 and RFC 3849), since other digits would not be an address. */
static const char *stand_in_address(struct redaction *redaction, const struct value *value)
{
    const bool is_ipv4 = strspn(value->text, "0123456789.") == value->text_len && strchr(value->text, '.');
    if (!is_ipv4 &&
        (strspn(value->text, "0123456789abcdefABCDEF:.") != value->text_len || !strchr(value->text, ':')))
        return NULL;
    const uint32_t serial = pseudonym_serial(redaction->pseudonyms, value->bytes) & 0xFFFF;
    return is_ipv4 ? arena_printf(redaction->arena, "198.18.%u.%u", serial >> 8, serial & 0xFF)
                   : arena_printf(redaction->arena, "2001:db8::%x", serial);
}

/* The answer to an AT command has a value in each line. */
static bool has_public_lines(const struct redaction *redaction, const struct value *text)
{
    for (const char *at = text->text; *(at += strspn(at, "\r\n")); at += strcspn(at, "\r\n"))
        if (!is_public(redaction, (struct bytes){(const uint8_t *)at, strcspn(at, "\r\n")}))
            return false;
    return strlen(text->text) == text->text_len;
}

/* An IMEI and an IMEISV get the same stand-in. The software version stays, and the check digit becomes the
 * spare 0 that is sent in its place. */
static void redact_imei(struct redaction *redaction, struct value *value)
{
    const struct bytes digits = bytes_slice(value->bytes, 0, IMEI_DIGITS);
    if (is_public(redaction, digits))
        return;
    const struct bytes other = pseudonym_of(redaction->pseudonyms, redaction->arena, digits, SHAPE_NUMBER, 0);
    const char *end = value->text_len == IMEI_DIGITS + 1 ? "0" : value->text + digits.len;
    value->bytes = bytes_of_text(arena_printf(redaction->arena, "%s%.2s", (const char *)other.data, end));
    redaction->changed = true;
}

static void redact_text(struct redaction *redaction, struct value *value, const char *key)
{
    const bool is_number = lists(number_keys, key);
    if (key && text_starts(key, "imei") && value->text_len >= IMEI_DIGITS) {
        redact_imei(redaction, value);
        return;
    }
    if (is_public(redaction, value->bytes) || has_public_lines(redaction, value) ||
        (is_number && value->text_len <= LONGEST_SHORT_CODE))
        return;
    const char *address =
        key && (strstr(key, "address") || text_is(key, "mask")) ? stand_in_address(redaction, value) : NULL;
    const size_t kept = text_is(key, "imsi")    ? IMSI_NETWORK_DIGITS
                        : text_is(key, "iccid") ? ICCID_INDUSTRY_DIGITS
                                                : 0;
    value->bytes = address ? bytes_of_text(address)
                           : pseudonym_of(redaction->pseudonyms, redaction->arena, value->bytes,
                                          is_number ? SHAPE_NUMBER : SHAPE_TEXT, kept);
    redaction->changed = true;
}

/* As the tests fill a channel: 00 01 02 … */
static bool counts_up(struct bytes bytes)
{
    for (size_t i = 1; i < bytes.len; i++)
        if (bytes.data[i] != (uint8_t)(bytes.data[0] + i))
            return false;
    return true;
}

static bool is_harmless_data(const struct redaction *redaction, struct bytes bytes)
{
    return bytes.len <= LONGEST_HARMLESS || bytes_all(bytes, 0xFF) || bytes_all(bytes, 0) ||
           (counts_up(bytes) && !redaction->distrusts_test_values) ||
           is_public(redaction, bytes_of_text(hex_text(redaction->arena, bytes)));
}

static void redact_place(struct redaction *redaction, struct value *value)
{
    const int64_t number = value->type == VALUE_INT ? value->number : -1;
    const struct bytes text = value_spelling(redaction->arena, value);
    /* All ones, or one less, says that there is no such place. */
    if ((number >= 0 && (number < FIRST_STAND_IN || (((number | 1) + 1) & (number | 1)) == 0)) ||
        is_public(redaction, text))
        return;
    if (value->type == VALUE_REAL)
        value->real = 0;
    else
        value->number = FIRST_STAND_IN + pseudonym_serial(redaction->pseudonyms, text) % STAND_INS;
    redaction->changed = true;
}

/* `key` is the value's own, or that of the list that it is in. */
static void redact_value(struct redaction *redaction, struct value *value, const char *key,
                         bool has_problems);

/* `hex` has all the bytes of a map whose fields cannot reproduce them, so it must go if a field changes. */
static void redact_members(struct redaction *redaction, struct value *map, bool has_problems)
{
    const bool changed_before = redaction->changed, is_object = value_get(map, "cr");
    redaction->changed = false;
    for (struct value *member = map->first; member; member = member->next)
        if (!text_is(member->key, "hex") &&
            !(is_object && text_is(member->key, "name") && member == map->first))
            redact_value(redaction, member, member->key ? member->key : map->key, has_problems);
    const struct value *hex = map->type == VALUE_MAP ? value_get(map, "hex") : NULL;
    const bool is_unexplained = has_problems || value_count(map) == 1 || value_get(map, "tag");
    if (hex && hex->type == VALUE_BYTES && is_unexplained && !is_harmless_data(redaction, hex->bytes))
        redaction->changed = true;
    if (value_is(hex, VALUE_TEXT))
        redact_text(redaction, value_get_mutable(map, "hex"), NULL);
    else if (hex && redaction->changed)
        value_remove(map, "hex");
    redaction->changed |= changed_before;
}

static void redact_value(struct redaction *redaction, struct value *value, const char *key, bool has_problems)
{
    const bool is_named_code = value->type == VALUE_TEXT && value->number >= 0;
    if (value->type >= VALUE_LIST) {
        redact_members(redaction, value, has_problems);
    } else if (is_named_code || lists(harmless_keys, key)) {
        return;
    } else if (value->type == VALUE_TEXT) {
        redact_text(redaction, value, key);
    } else if (value->type == VALUE_BYTES && !is_harmless_data(redaction, value->bytes)) {
        value->bytes = pseudonym_of_bytes(redaction->pseudonyms, redaction->arena, value->bytes);
        redaction->changed = true;
    } else if ((value->type == VALUE_INT || value->type == VALUE_REAL) && lists(place_keys, key)) {
        redact_place(redaction, value);
    }
}

/* Where the replaced fields do not make a message of the same length, the objects that changed are blanked.
 * `changed` has a byte for each. */
static struct bytes blank_objects(struct arena *arena, const struct value *message, struct bytes bytes,
                                  struct bytes changed)
{
    struct buf out = {.arena = arena};
    struct bytes rest = bytes;
    size_t length;
    if (!text_is(value_get_text(message, "kind"), "response")) {
        bytes_take(&rest, 1);
        tlv_take_length(&rest, &length);
    }
    buf_add(&out, bytes_slice(bytes, 0, bytes.len - rest.len));
    struct tlv object;
    for (size_t i = 0; i < changed.len && tlv_next(&rest, TLV_COMPREHENSION, &object) == TLV_OK; i++) {
        /* The first byte of a value is its coding, or its result. */
        const size_t kept = object.whole.len - object.value.len + 1;
        buf_add(&out, changed.data[i] ? blanked(arena, object.whole, kept) : object.whole);
    }
    buf_fill(&out, 0, bytes.len - out.len);
    return buf_bytes(&out);
}

struct bytes redact_message(struct redaction *redaction, const struct value *message, struct bytes bytes)
{
    struct arena *arena = redaction->arena;
    if (text_is(value_get_text(message, "kind"), "profile"))
        return bytes;
    struct value *copy = message ? value_add_copy(arena, NULL, NULL, message) : NULL;
    struct value *objects = value_get_mutable(copy, "objects");
    const bool has_problems = copy && value_remove(copy, "problems");
    const bool has_loose_bytes =
        !objects || value_get(copy, "unparsed") || value_get(copy, "trailing") || value_get(copy, "hex");
    struct buf changed = {.arena = arena};
    for (struct value *object = objects ? objects->first : NULL; object; object = object->next) {
        redaction->changed = false;
        if (!redaction->has_test_card ||
            !text_is(value_get_text(object, "name"), "network_measurement_results"))
            redact_members(redaction, object, has_problems);
        buf_byte(&changed, redaction->changed);
    }
    redaction->changed = has_loose_bytes || !bytes_all(buf_bytes(&changed), false);
    if (!redaction->changed)
        return bytes;
    struct bytes encoded;
    struct error ignored;
    if (!has_loose_bytes && cat_encode(arena, copy, CAT_DETECT, &encoded, &ignored) &&
        encoded.len == bytes.len)
        return encoded;
    return blank_objects(arena, message, bytes, buf_bytes(&changed));
}

struct bytes redact_file(struct redaction *redaction, const struct ef_file *file,
                         const struct value *contents, struct bytes bytes)
{
    struct arena *arena = redaction->arena;
    redaction->distrusts_test_values = file && file->secret;
    if (is_harmless_data(redaction, bytes) || (file && lists(harmless_files, ef_name(file))))
        return bytes;
    const struct value *value = value_get(contents, "value");
    if (value) {
        struct value *copy = value_add_copy(arena, NULL, NULL, value);
        struct bytes encoded;
        struct error ignored;
        redaction->changed = false;
        redact_value(redaction, copy, NULL, value_get(contents, "problems"));
        if (!redaction->changed)
            return bytes;
        /* Fields that did not decode soundly say little about what the bytes were. */
        if (!value_get(contents, "problems") && ef_encode(arena, file, copy, bytes.len, &encoded, &ignored) &&
            encoded.len == bytes.len)
            return encoded;
    }
    struct buf unused = {.arena = arena};
    buf_fill(&unused, 0xFF, bytes.len);
    return buf_bytes(&unused);
}

struct bytes redact_data(struct redaction *redaction, struct bytes data)
{
    return is_harmless_data(redaction, data)
               ? data
               : pseudonym_of_bytes(redaction->pseudonyms, redaction->arena, data);
}

struct bytes redact_iccid(struct redaction *redaction, struct bytes iccid)
{
    const struct ef_file *file = ef_by_path("MF/EF.ICCID");
    struct value *contents = value_add_map(redaction->arena, NULL, NULL);
    ef_decode(redaction->arena, file, iccid, contents);
    return redact_file(redaction, file, contents, iccid);
}

struct value *redact_detail(struct redaction *redaction, const struct event *event)
{
    struct value *copy = value_add_copy(redaction->arena, NULL, NULL, event->detail);
    const bool is_described = event->kind >= EVENT_DISPLAY && event->kind <= EVENT_FROM_NETWORK;
    const struct event_type *type = is_described ? event_type_of(event->kind, copy) : NULL;
    for (struct value *member = copy->first; member; member = member->next) {
        const struct event_key *key = type && type->keys ? event_key_named(type->keys, member->key) : NULL;
        const bool is_ours =
            type ? text_is(member->key, event_name_key(event->kind)) || (key && key->type == KEY_WORD)
                 : event->kind == EVENT_START && lists(" id observers observe ", member->key);
        if (!is_ours)
            redact_value(redaction, member, member->key, false);
    }
    return copy;
}
