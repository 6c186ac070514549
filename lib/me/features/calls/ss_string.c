/* A string is a procedure's prefix, a service code, up to three fields that each follow a *, and # (TS 22.030
 * clause 6.5.2). */
#include "lib/me/features/calls/ss_string.h"

enum {
    MOST_FIELDS = 4,
    SHORTEST_NO_REPLY_TIME = 5,
    LONGEST_NO_REPLY_TIME = 30,
};

/* Longer prefixes first. */
static const struct procedure {
    const char *prefix, *operation;
} procedures[] = {
    {"**", "register_ss"}, {"##", "erase_ss"},     {"*#", "interrogate_ss"},
    {"*", "activate_ss"},  {"#", "deactivate_ss"},
};

/* Annex B. */
static const struct service {
    const char *code, *name;
    size_t group_field; /* Which field names the basic service group; 0 if none does. */
    bool forwards;
} services[] = {
    {"21", "cfu", 2, true},
    {"67", "cfb", 2, true},
    {"61", "cfnry", 2, true},
    {"62", "cfnrc", 2, true},
    {"002", "all_forwarding", 2, true},
    {"004", "all_conditional_forwarding", 2, true},
    {"33", "baoc", 2},
    {"331", "boic", 2},
    {"332", "boic_except_home", 2},
    {"35", "baic", 2},
    {"351", "bic_roaming", 2},
    {"330", "all_barring", 2},
    {"333", "outgoing_barring", 2},
    {"353", "incoming_barring", 2},
    {"43", "call_waiting", 1},
    {"30", "clip"},
    {"31", "clir"},
    {"76", "colp"},
    {"77", "colr"},
    {"300", "cnap"},
};

/* Annex C. */
static const struct group {
    const char *code, *key, *name;
} groups[] = {
    {""},
    {"10", "teleservice", "all"},
    {"11", "teleservice", "telephony"},
    {"12", "teleservice", "all_data"},
    {"13", "teleservice", "all_facsimile"},
    {"16", "teleservice", "all_short_messages"},
    {"19", "teleservice", "all_except_short_messages"},
    {"20", "bearer_service", "all"},
    {"21", "bearer_service", "all_asynchronous"},
    {"22", "bearer_service", "all_synchronous"},
    {"24", "bearer_service", "all_circuit_synchronous"},
    {"25", "bearer_service", "all_circuit_asynchronous"},
};

static const struct procedure *procedure_of(const char *string)
{
    for (size_t i = 0; i < COUNT_OF(procedures); i++)
        if (text_starts(string, procedures[i].prefix))
            return &procedures[i];
    return NULL;
}

static const struct service *service_of(const char *code)
{
    for (size_t i = 0; i < COUNT_OF(services); i++)
        if (text_is(code, services[i].code))
            return &services[i];
    return NULL;
}

static const struct group *group_of(const char *code)
{
    for (size_t i = 0; i < COUNT_OF(groups); i++)
        if (text_is(code, groups[i].code))
            return &groups[i];
    return NULL;
}

/* The service code, then the other fields, which are "" where the string leaves them out. */
static bool split(struct arena *arena, const char *rest, const char *fields[MOST_FIELDS])
{
    for (size_t i = 0; i < MOST_FIELDS; i++) {
        const size_t length = strcspn(rest, "*#");
        fields[i] = arena_printf(arena, "%.*s", (int)length, rest);
        rest += length + (rest[length] == '*');
    }
    return text_is(rest, "#");
}

static bool add_forwarding(struct me *me, struct value *operation, const char *const fields[MOST_FIELDS],
                           bool international)
{
    struct arena *arena = &me->arena;
    const char *number = fields[1];
    int64_t seconds = 0;
    if (*fields[3] && (!text_number(fields[3], &seconds) || seconds < SHORTEST_NO_REPLY_TIME ||
                       seconds > LONGEST_NO_REPLY_TIME))
        return false;
    if (*number) {
        const bool lacks_plus = international && *number != '+' && !me_has_fault(me, FAULT_SS_TON_LOST);
        value_set(arena, operation,
                  TEXT("forwarded_to", arena_printf(arena, "%s%s", lacks_plus ? "+" : "", number)));
    }
    /* An activation that brings data is a registration. */
    if ((*number || seconds) && text_is(value_get_text(operation, "operation"), "activate_ss"))
        value_set(arena, operation, TEXT("operation", "register_ss"));
    value_set(arena, operation, ONLY_IF(seconds, INT("no_reply_time", seconds)));
    value_set(arena, operation, ONLY_IF(me_option(me, O_longFTN), BOOL("long_number_supported", true)));
    return true;
}

/* Clause 6.5.4: **03*SERVICE*OLD*NEW*NEW#, for all barring or for all services. The network asks for the
 * passwords. */
static const struct value *password_registration(struct me *me, const char *string)
{
    const char *rest = text_starts(string, "**03*")  ? string + strlen("**03*")
                       : text_starts(string, "*03*") ? string + strlen("*03*")
                                                     : NULL;
    const char *fields[MOST_FIELDS];
    if (!rest || !split(&me->arena, rest, fields) || (*fields[0] && !service_of(fields[0])))
        return NULL;
    return MAP_OF(&me->arena, TEXT("operation", "register_password"),
                  TEXT("service", *fields[0] ? service_of(fields[0])->name : "all"));
}

bool ss_string_is_local(const char *dialled)
{
    static const char *const starts[] = {"**04*", "**042*", "**05*", "**052*", "*#06#"};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (text_starts(dialled, starts[i]))
            return true;
    return false;
}

const struct value *ss_string_operation(struct me *me, const struct value *ss_string)
{
    const char *string = value_get_text(ss_string, "string"), *fields[MOST_FIELDS];
    const struct procedure *procedure = string ? procedure_of(string) : NULL;
    const struct value *registration = procedure ? password_registration(me, string) : NULL;
    if (registration)
        return registration;
    if (!procedure || !split(&me->arena, string + strlen(procedure->prefix), fields))
        return NULL;
    const struct service *service = service_of(fields[0]);
    const struct group *group = group_of(service && service->group_field ? fields[service->group_field] : "");
    if (!service || !group)
        return NULL;
    struct value *operation =
        MAP_OF(&me->arena, TEXT("operation", procedure->operation), TEXT("service", service->name),
               ONLY_IF(group->key, TEXT(group->key, group->name)));
    const bool international = text_is(value_get_text(ss_string, "ton"), "international");
    return !service->forwards || add_forwarding(me, operation, fields, international) ? operation : NULL;
}
