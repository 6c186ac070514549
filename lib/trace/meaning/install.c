/* INSTALL (GlobalPlatform Card Specification clause 11.5), with the toolkit parameters of TS 102 226 clause
 * 8.2.1.3.2. */
#include "lib/coding/field.h"
#include "lib/coding/tlv.h"
#include "lib/ota/packet.h"
#include "lib/trace/meaning/parts.h"

enum {
    FOR_LOAD = 0x02,
    FOR_INSTALL = 0x04,
    FOR_EXTRADITION = 0x10,
    TAG_APPLICATION_PARAMETERS = 0xC9,
    TAG_SYSTEM_PARAMETERS = 0xEF,
    TAG_SIM_TOOLKIT = 0xCA, /* Inside those. */
    TAG_UICC_PARAMETERS = 0xEA,
    TAG_UICC_TOOLKIT = 0x80, /* Inside those. */
    TAG_UICC_ACCESS = 0x81,
    TAG_UICC_ADMINISTRATIVE_ACCESS = 0x82,
};

static const struct name purposes[] = {{FOR_LOAD, "load"},
                                       {FOR_INSTALL, "install"},
                                       {0x08, "make_selectable"},
                                       {FOR_EXTRADITION, "extradition"},
                                       {0x20, "personalization"},
                                       {0x40, "registry_update"},
                                       {0}};

struct fields {
    struct arena *arena;
    struct value *map;
    struct bytes rest;
    const char *missing; /* The first field that there were not enough bytes for. */
};

static struct bytes take(struct fields *fields, const char *key, size_t size)
{
    if (size > fields->rest.len && !fields->missing)
        fields->missing = key;
    return fields->missing ? (struct bytes){0} : bytes_take(&fields->rest, size);
}

static struct bytes take_counted(struct fields *fields, const char *key)
{
    return take(fields, key, (size_t)bytes_number(take(fields, key, 1)));
}

static void add_counted(struct fields *fields, const char *key)
{
    const struct bytes bytes = take_counted(fields, key);
    if (bytes.len)
        value_add_bytes(fields->arena, fields->map, key, bytes);
}

static void add_byte(struct fields *fields, const char *key)
{
    const struct bytes byte = take(fields, key, 1);
    if (byte.len)
        value_add_int(fields->arena, fields->map, key, byte.data[0]);
}

static void note_missing(const struct fields *fields)
{
    if (fields->missing)
        value_add_text(fields->arena, fields->map, "problem",
                       arena_printf(fields->arena, "too short for its %s", fields->missing));
}

/* For a SIM application, the fields from the channels on may be left out. */
static void add_toolkit(struct arena *arena, struct value *parent, struct bytes bytes, bool is_sim)
{
    struct fields fields = {arena, value_add_map(arena, parent, is_sim ? "sim_toolkit" : "toolkit"), bytes};
    if (is_sim)
        add_counted(&fields, "access_domain");
    add_byte(&fields, "priority");
    add_byte(&fields, "timers");
    add_byte(&fields, "menu_text_length");
    struct value *menu = value_add_list(arena, fields.map, "menu_entries");
    const size_t entries = (size_t)bytes_number(take(&fields, "menu_entries", 1));
    for (struct bytes pairs = take(&fields, "menu_entries", 2 * entries); pairs.len; bytes_take(&pairs, 2)) {
        struct value *entry = value_add_map(arena, menu, NULL);
        value_add_int(arena, entry, "position", pairs.data[0]);
        value_add_int(arena, entry, "id", pairs.data[1]);
    }
    if (!is_sim || fields.rest.len)
        add_byte(&fields, "channels");
    if (!is_sim || fields.rest.len)
        add_counted(&fields, "minimum_security_level");
    struct bytes tars = !is_sim || fields.rest.len ? take_counted(&fields, "tars") : (struct bytes){0};
    for (struct value *list = tars.len ? value_add_list(arena, fields.map, "tars") : NULL; tars.len;)
        value_add_bytes(arena, list, NULL, bytes_take(&tars, TAR_SIZE));
    if (!is_sim)
        add_byte(&fields, "services");
    note_missing(&fields);
}

static void add_parameters(struct arena *arena, struct value *map, struct bytes parameters)
{
    struct bytes system = {0}, uicc = {0}, found;
    if (tlv_find(parameters, TLV_BER, TAG_SYSTEM_PARAMETERS, &system) &&
        tlv_find(system, TLV_BER, TAG_SIM_TOOLKIT, &found))
        add_toolkit(arena, map, found, true);
    if (tlv_find(parameters, TLV_BER, TAG_UICC_PARAMETERS, &uicc)) {
        if (tlv_find(uicc, TLV_BER, TAG_UICC_TOOLKIT, &found))
            add_toolkit(arena, map, found, false);
        if (tlv_find(uicc, TLV_BER, TAG_UICC_ACCESS, &found))
            value_add_bytes(arena, map, "access", found);
        if (tlv_find(uicc, TLV_BER, TAG_UICC_ADMINISTRATIVE_ACCESS, &found))
            value_add_bytes(arena, map, "administrative_access", found);
    }
    if (tlv_find(parameters, TLV_BER, TAG_APPLICATION_PARAMETERS, &found) && found.len)
        value_add_bytes(arena, map, "application_parameters", found);
    struct tlv object;
    enum tlv_status status = TLV_OK;
    while (status == TLV_OK)
        status = tlv_next(&parameters, TLV_BER, &object);
    if (status != TLV_END)
        value_add_text(arena, map, "problem", "the lengths of its parameters do not add up");
}

/* GlobalPlatform tables 11-42 to 11-47 give each purpose's fields. */
static struct bytes add_fields(struct fields *fields, uint8_t purpose)
{
    const bool load = purpose & FOR_LOAD, install = purpose & FOR_INSTALL;
    add_counted(fields, load || install ? "load_file" : "security_domain");
    add_counted(fields, load ? "security_domain" : "module");
    add_counted(fields, load ? "hash" : "application");
    if (!load)
        add_counted(fields, "privileges");
    size_t length = 0;
    if (!fields->missing && !tlv_take_length(&fields->rest, &length))
        fields->missing = "parameters";
    return take(fields, "parameters", length);
}

struct value *describe_install(struct arena *arena, const struct apdu *command)
{
    struct value *map = new_meaning(arena, "install"), *list = value_add_list(arena, map, "for");
    for (const struct name *purpose = purposes; purpose->name; purpose++)
        if (command->p1 & purpose->code)
            value_add_text(arena, list, NULL, purpose->name);
    /* With secure messaging, data that does not add up is ciphered. */
    struct fields trial = {arena, value_add_map(arena, NULL, NULL), command->data}, fields = trial;
    add_fields(&trial, command->p1);
    if (trial.missing && command->cla & (command->cla & 0x40 ? 0x20 : 0x04)) {
        value_add_bool(arena, map, "ciphered", true);
        return map;
    }
    fields.map = map;
    add_parameters(arena, map, add_fields(&fields, command->p1));
    note_missing(&fields);
    return map;
}
