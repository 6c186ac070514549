#include "lib/me/features/network/closed_groups.h"

#include "lib/me/core/cell.h"
#include "lib/me/core/events.h"
#include "lib/me/core/uicc.h"
#include "lib/me/features/network/plmn_selection.h"
#include "lib/me/features/network/registration.h"

enum {
    SERVICE_ALLOWED_CSG = 86,
    SERVICE_OPERATOR_CSG = 90,
    SERVICE_CAG = 137,
};

#define NAME_CODING "ucs2" /* As in EF.HNBN. */

struct groups {
    struct value *csg_lists;         /* Of {plmn, groups}, from both files. */
    const struct value *cag_entries; /* As in EF.CAG. */
    const struct value *reported_csg, *reported_cag;
};

extern const struct feature closed_groups_feature;

static struct groups *state(struct me *me)
{
    return me_state(me, &closed_groups_feature);
}

static bool same_plmn(const struct value *a, const struct value *b)
{
    return text_is(value_get_text(a, "plmn"), value_get_text(b, "plmn"));
}

static bool has_identity(const struct value *groups, int64_t identity)
{
    VALUE_EACH (group, groups)
        if (value_get_int(group, "id", value_int(group, -1)) == identity)
            return true;
    return false;
}

bool closed_groups_has(const struct value *cell, int64_t identity)
{
    const struct value *csg = value_path(cell, "csg.id");
    return (csg && value_int(csg, -1) == identity) || has_identity(value_get(cell, "cag"), identity);
}

static bool is_csg_member(struct me *me, const struct value *cell)
{
    const struct value *identity = value_path(cell, "csg.id");
    VALUE_EACH (list, identity ? state(me)->csg_lists : NULL)
        if (same_plmn(list, cell) && (has_identity(value_get(list, "groups"), value_int(identity, -1)) ||
                                      me_has_fault(me, FAULT_CSG_LIST_IGNORED)))
            return true;
    return false;
}

static bool is_cag_member(struct me *me, const struct value *cell)
{
    VALUE_EACH (entry, state(me)->cag_entries) {
        VALUE_EACH (group, same_plmn(entry, cell) ? value_get(cell, "cag") : NULL) {
            const int64_t identity = value_get_int(group, "id", -1);
            if (has_identity(value_get(entry, "ids"), identity) ||
                (identity >= value_get_int(entry, "first", INT64_MAX) &&
                 identity <= value_get_int(entry, "last", -1)))
                return true;
        }
    }
    return false;
}

static bool is_cag_only(struct me *me, const struct value *cell)
{
    VALUE_EACH (entry, state(me)->cag_entries)
        if (same_plmn(entry, cell) && value_get_true(entry, "cag_only"))
            return true;
    return false;
}

bool closed_groups_admit(struct me *me, const struct value *cell)
{
    if (value_count(value_get(cell, "cag")))
        return is_cag_member(me, cell);
    if (cell_access_of(cell) == ACCESS_NG_RAN)
        return !is_cag_only(me, cell);
    return !value_path(cell, "csg.id") || value_get_true(cell, "hybrid") || is_csg_member(me, cell);
}

static bool camps_on_csg(struct me *me)
{
    return registration_service(me) != SERVICE_NONE && is_csg_member(me, cell_current(me));
}

static const struct value *name_of(struct me *me, const struct value *group)
{
    return me_has_fault(me, FAULT_GROUP_NAMES_DROPPED) ? NULL : value_get(group, "name");
}

static void add_csg(struct me *me, struct value *plmns, const struct value *cell)
{
    if (value_get_true(cell, "off") || !is_csg_member(me, cell))
        return;
    const struct value *name = name_of(me, value_get(cell, "csg"));
    struct value *list = plmns->first;
    while (list && !same_plmn(list, cell))
        list = list->next;
    if (!list) {
        list = MAP_OF(&me->arena, VALUE("plmn", value_get(cell, "plmn")));
        value_add_list(&me->arena, list, "groups");
        value_append(plmns, NULL, list);
    }
    value_append(value_get_mutable(list, "groups"), NULL,
                 MAP_OF(&me->arena, VALUE("csg_id", value_path(cell, "csg.id")), VALUE("hnb_name", name),
                        ONLY_IF(name, TEXT("hnb_name_coding", NAME_CODING))));
}

const struct value *closed_groups_csg_list(struct me *me)
{
    if (!camps_on_csg(me))
        return NULL;
    struct value *plmns = value_add_list(&me->arena, NULL, NULL);
    add_csg(me, plmns, cell_current(me));
    VALUE_EACH (cell, cell_neighbours(me))
        add_csg(me, plmns, cell);
    return MAP_OF(&me->arena, VALUE("csg_id_list", plmns));
}

const struct value *closed_groups_cag_list(struct me *me)
{
    const struct value *cell = cell_current(me);
    if (registration_service(me) == SERVICE_NONE || !is_cag_member(me, cell))
        return NULL;
    struct arena *arena = &me->arena;
    struct value *identities = value_add_list(arena, NULL, NULL), *names = value_add_list(arena, NULL, NULL),
                 *entries = value_add_list(arena, NULL, NULL);
    VALUE_EACH (group, value_get(cell, "cag")) {
        const char *name = value_text(name_of(me, group));
        value_add_int(arena, identities, NULL, value_get_int(group, "id", 0));
        value_add_text(arena, names, NULL, name ? name : "");
    }
    value_append(entries, NULL,
                 MAP_OF(arena, VALUE("plmn", value_get(cell, "plmn")),
                        BOOL("cag_only", is_cag_only(me, cell)), VALUE("cag_ids", identities)));
    return MAP_OF(arena, VALUE("cag_information_list", entries), VALUE("cag_network_names", names));
}

static const struct value *csg_objects(struct me *me)
{
    const struct value *cell = cell_current(me), *name = name_of(me, value_get(cell, "csg"));
    return camps_on_csg(me) ? MAP_OF(&me->arena, VALUE("csg_id", value_path(cell, "csg.id")),
                                     ONLY_IF(name, VALUE("hnb_name", MAP_OF(&me->arena, VALUE("text", name),
                                                                            TEXT("coding", NAME_CODING)))),
                                     VALUE("plmn_id", value_get(cell, "plmn")))
                            : NULL;
}

/* `objects` describe the group, and are NULL outside any (TS 31.111 clauses 7.5.3 and 7.5.26). */
static void report(struct me *me, const char *event, const struct value *objects,
                   const struct value **reported)
{
    if (objects == *reported || (objects && *reported && value_equal(objects, *reported)))
        return;
    *reported = objects;
    if (!objects && me_has_fault(me, FAULT_LEAVING_GROUP_NOT_REPORTED))
        return;
    const bool camped = objects != NULL, manual = camped && plmn_group_was_chosen(me);
    const struct value *status =
        MAP_OF(&me->scratch, TEXT("status", camped ? "camped" : "not_camped"),
               BOOL("additional_information", camped), BOOL("manual_selection", manual),
               BOOL("other_selection", camped && !manual));
    event_download(me, event,
                   MAP_OF(&me->scratch,
                          ONLY_IF(registration_service(me) != SERVICE_NONE,
                                  TEXT("access_technology", cell_technology(me))),
                          VALUE(arena_printf(&me->scratch, "%s_status", event), status), ALL_OF(objects)));
}

void closed_groups_report(struct me *me)
{
    report(me, "csg_cell_selection", csg_objects(me), &state(me)->reported_csg);
    report(me, "cag_cell_selection", closed_groups_cag_list(me), &state(me)->reported_cag);
}

static void read_csg_lists(struct me *me, uint32_t service, const char *file)
{
    VALUE_EACH (record, uicc_has_service(me, service) ? uicc_read_records(me, file) : NULL)
        VALUE_EACH (list, value_get(record, "lists"))
            value_add_shared(&me->arena, state(me)->csg_lists, NULL, list);
}

static void read_groups(struct me *me)
{
    struct groups *groups = state(me);
    groups->csg_lists = value_add_list(&me->arena, NULL, NULL);
    read_csg_lists(me, SERVICE_ALLOWED_CSG, "EF.ACSGL");
    read_csg_lists(me, SERVICE_OPERATOR_CSG, "EF.OCSGL");
    if (uicc_has_service(me, SERVICE_CAG))
        groups->cag_entries = value_get(uicc_read(me, "EF.CAG", 0), "entries");
}

static void take_cag_information(struct me *me, const struct value *message)
{
    if (value_get(message, "cag_information"))
        state(me)->cag_entries = value_get(message, "cag_information");
}

const struct feature closed_groups_feature = {
    .state_size = sizeof(struct groups),
    .inputs = INPUTS({EVENT_FROM_NETWORK, "REGISTRATION ACCEPT", take_cag_information}),
    .initialise = read_groups,
};
