#include "lib/network/mapping/services.h"

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/coding/codecs.h"
#include "lib/coding/sms.h"
#include "lib/coding/ss.h"
#include "lib/coding/tlv.h"

/* TS 24.080 clause 3.6 */
enum {
    TAG_GENERAL_PROBLEM = 0x80,
    TAG_LINKED_IDENTIFIER = 0x80,
    TAG_INVOKE_PROBLEM = 0x81,
    TAG_INVOKE = 0xA1,
    TAG_RETURN_RESULT = 0xA2,
    TAG_RETURN_ERROR = 0xA3,
    TAG_REJECT = 0xA4,
    FIRST_USSD_OPERATION = 59,
    LAST_USSD_OPERATION = 61,
    PAGE_SIZE = 88, /* TS 23.041 clause 9.4.1.2 */
};

/* By the tag of the problem's kind, and its code (tables 3.13 to 3.15). */
static const struct name problem_names[] = {
    {TAG_GENERAL_PROBLEM << 8 | 0, "unrecognised_component"},
    {TAG_GENERAL_PROBLEM << 8 | 1, "mistyped_component"},
    {TAG_GENERAL_PROBLEM << 8 | 2, "badly_structured_component"},
    {TAG_INVOKE_PROBLEM << 8 | 0, "duplicate_invoke_identifier"},
    {TAG_INVOKE_PROBLEM << 8 | 1, "unrecognised_operation"},
    {TAG_INVOKE_PROBLEM << 8 | 2, "mistyped_parameter"},
    {TAG_INVOKE_PROBLEM << 8 | 3, "resource_limitation"},
    {TAG_INVOKE_PROBLEM << 8 | 4, "initiating_release"},
    {0},
};

static struct tlv take(struct reading *reading, struct bytes *rest)
{
    struct tlv object = {0};
    reading->unreadable |= tlv_next(rest, TLV_BER, &object) != TLV_OK;
    return object;
}

static struct bytes joined(struct arena *arena, struct bytes first, struct bytes second)
{
    struct buf both = {.arena = arena};
    buf_add(&both, first);
    buf_add(&both, second);
    return buf_bytes(&both);
}

static bool is_ussd(struct bytes operation)
{
    return bytes_number(operation) >= FIRST_USSD_OPERATION && bytes_number(operation) <= LAST_USSD_OPERATION;
}

static struct value *ussd_string(struct reading *reading, struct bytes parameters)
{
    struct bytes argument = take(reading, &parameters).value;
    const struct bytes scheme = take(reading, &argument).value, string = take(reading, &argument).value;
    return element_decode(reading, ussd_fields, joined(reading->arena, scheme, string));
}

/* Sequences have the numbers in the short form. */
static struct value *with_short_numbers(struct arena *arena, struct value *tree)
{
    for (struct value *child = tree->type >= VALUE_LIST ? tree->first : NULL; child; child = child->next)
        with_short_numbers(arena, child);
    element_shorten_address(arena, tree, "forwarded_to");
    element_shorten_address(arena, tree, "long_forwarded_to");
    return tree;
}

static void read_invoke(struct reading *reading, struct bytes rest)
{
    struct tlv operation = take(reading, &rest);
    if (operation.tag == TAG_LINKED_IDENTIFIER)
        operation = take(reading, &rest);
    const bool ussd = is_ussd(operation.value);
    struct value *request = element_decode(
        reading, ss_request_fields, ussd ? operation.value : joined(reading->arena, operation.value, rest));
    with_short_numbers(reading->arena, request);
    if (value_remove(request, "long_number_supported"))
        value_add_bool(reading->arena, request, "long_number_supported", true);
    element_merge(reading,
                  MAP_OF(reading->arena, ALL_OF(request), ALL_OF(ussd ? ussd_string(reading, rest) : NULL)));
}

static struct value *result_of(struct reading *reading, struct bytes rest)
{
    if (!rest.len)
        return value_add_map(reading->arena, NULL, NULL);
    struct bytes parameters = take(reading, &rest).value;
    const struct bytes operation = take(reading, &parameters).value;
    return is_ussd(operation) && parameters.len
               ? ussd_string(reading, parameters)
               : element_decode(reading, ss_result_fields, joined(reading->arena, operation, parameters));
}

static struct member named(const char *key, const struct name *names, uint64_t code)
{
    const struct name *name = name_of_code(names, (uint32_t)code);
    return name ? TEXT(key, name->name) : INT(key, code);
}

void read_component(struct reading *reading, const struct source *source, const struct node *field)
{
    (void)source;
    struct arena *arena = reading->arena;
    struct bytes facility = element_contents(arena, element_of(reading->message, field));
    const struct tlv component = take(reading, &facility);
    struct bytes rest = component.value;
    take(reading, &rest); /* The invoke identifier. */
    if (component.tag == TAG_INVOKE) {
        read_invoke(reading, rest);
    } else if (component.tag == TAG_RETURN_RESULT) {
        value_set(arena, reading->detail,
                  VALUE("result", with_short_numbers(arena, result_of(reading, rest))));
    } else if (component.tag == TAG_RETURN_ERROR) {
        value_set(arena, reading->detail,
                  named("error", ss_error_names, bytes_number(take(reading, &rest).value)));
    } else if (component.tag == TAG_REJECT) {
        const struct tlv problem = take(reading, &rest);
        value_set(arena, reading->detail,
                  named("reject", problem_names, (uint64_t)problem.tag << 8 | bytes_number(problem.value)));
    }
}

static struct value *tpdu_of(struct reading *reading, struct bytes tpdu)
{
    return element_decode(reading, reading->way == WAY_UP ? sms_to_network_fields : sms_from_network_fields,
                          tpdu);
}

void read_short_message(struct reading *reading, const struct source *source, const struct node *field)
{
    static const struct {
        const char *type, *message;
    } names[] = {{"submit", "SMS-SUBMIT"},
                 {"command", "SMS-COMMAND"},
                 {"deliver", "SMS-DELIVER"},
                 {"status_report", "SMS-STATUS-REPORT"}};
    (void)source;
    struct arena *arena = reading->arena;
    struct value *tpdu = tpdu_of(reading, node_bytes(arena, field));
    const char *type = value_text(value_remove(tpdu, "type")), *message = NULL;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        message = text_is(type, names[i].type) ? names[i].message : message;
    reading->unreadable |= !message;
    element_merge(reading, MAP_OF(arena, TEXT("message", message), ALL_OF(tpdu)));
    if (reading->way == WAY_DOWN) {
        element_shorten_address(arena, reading->detail, "originator");
        element_shorten_address(arena, reading->detail, "service_centre");
    }
}

/* The card's answer is bytes, whatever the coding scheme says (TS 31.111 clause 7.1.1.1). */
void read_report(struct reading *reading, const struct source *source, const struct node *field)
{
    (void)source;
    const struct bytes bytes = node_bytes(reading->arena, field);
    const struct value *report = tpdu_of(reading, bytes);
    /* The first octet, the parameter indicator and the length of the user data, then what may be there. */
    size_t start = 3 + (reading->way == WAY_DOWN ? 7 : 0);
    static const char *const octets[] = {"failure_cause", "pid", "dcs"};
    for (size_t i = 0; i < COUNT_OF(octets); i++) {
        value_set(reading->arena, reading->detail, VALUE(octets[i], value_get(report, octets[i])));
        start += value_get(report, octets[i]) != NULL;
    }
    if (value_get_true(report, "has_user_data") && start < bytes.len)
        value_add_bytes(reading->arena, reading->detail, "data", bytes_slice(bytes, start, SIZE_MAX));
}

void read_page(struct reading *reading, const struct source *source, const struct node *field)
{
    (void)source;
    (void)field;
    struct arena *arena = reading->arena;
    const struct nodes tree = node_tree(reading->message);
    const struct bytes page = nodes_bytes(arena, (struct nodes){tree.first + 1, tree.end});
    element_merge(reading,
                  element_decode(reading, cell_broadcast_page_fields, bytes_slice(page, 0, PAGE_SIZE)));
}
