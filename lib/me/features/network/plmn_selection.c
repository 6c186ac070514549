#include "lib/me/features/network/plmn_selection.h"

#include "lib/me/core/cell.h"
#include "lib/me/core/events.h"
#include "lib/me/core/uicc.h"
#include "lib/me/features/network/closed_groups.h"
#include "lib/me/features/network/registration.h"

enum {
    SERVICE_USER_SELECTOR = 20,
    SERVICE_OPERATOR_SELECTOR = 42,
};

#define FPLMN "MF/ADF.USIM/EF.FPLMN"
#define SEARCH_TIME SECONDS(2)

struct selection {
    const char *home;
    const struct value *user_list, *operator_list, *forbidden;
    struct value *forbidden_areas; /* A list of cells. */
    const struct value *choice;    /* The user's {plmn, group}, or NULL in automatic mode. */
};

extern const struct feature plmn_selection_feature;

static struct selection *state(struct me *me)
{
    return me_state(me, &plmn_selection_feature);
}

static const struct value *read_plmns(struct me *me, const char *file)
{
    return value_get(uicc_read(me, file, 0), "plmns");
}

void plmn_read_lists(struct me *me, const char *imsi)
{
    struct selection *selection = state(me);
    const int mnc_digits = (int)value_get_int(uicc_read(me, "MF/ADF.USIM/EF.AD", 0), "mnc_length", 2);
    selection->home = imsi && strlen(imsi) > MCC_DIGITS
                          ? arena_printf(&me->arena, "%.3s-%.*s", imsi, mnc_digits, imsi + MCC_DIGITS)
                          : NULL;
    selection->user_list =
        uicc_has_service(me, SERVICE_USER_SELECTOR) ? read_plmns(me, "MF/ADF.USIM/EF.PLMNwAcT") : NULL;
    selection->operator_list =
        uicc_has_service(me, SERVICE_OPERATOR_SELECTOR) ? read_plmns(me, "MF/ADF.USIM/EF.OPLMNwAcT") : NULL;
    selection->forbidden = read_plmns(me, FPLMN);
    selection->forbidden_areas = value_add_list(&me->arena, NULL, NULL);
}

static const char *plmn_of(const struct value *cell)
{
    return value_get_text(cell, "plmn");
}

bool plmn_is_home(struct me *me)
{
    return text_is(state(me)->home, plmn_of(cell_current(me)));
}

bool plmn_same_area(const struct value *known, const struct value *cell)
{
    return known && cell_access_of(known) == cell_access_of(cell) && text_is(plmn_of(known), plmn_of(cell)) &&
           value_get_int(known, "area", 0) == value_get_int(cell, "area", 0);
}

/* TS 31.102 4.2.5: one of the two E-UTRAN mode bits alone leaves the other mode out. */
static bool covers(const struct value *technologies, const struct value *cell)
{
    const bool satellite = value_get_true(cell, "satellite"),
               narrow = text_is(value_get_text(cell, "radio"), "nb_iot");
    const bool has_narrow = value_lists(technologies, "e_utran_nb_s1"),
               has_wide = value_lists(technologies, "e_utran_wb_s1");
    switch (cell_access_of(cell)) {
    case ACCESS_GERAN:
        return value_lists(technologies, "gsm");
    case ACCESS_UTRAN:
        return value_lists(technologies, "utran");
    case ACCESS_E_UTRAN:
        if (satellite)
            return value_lists(technologies, narrow ? "satellite_e_utran_nb_s1" : "satellite_e_utran_wb_s1");
        return value_lists(technologies, "e_utran") && (has_narrow == has_wide || has_narrow == narrow);
    default:
        return value_lists(technologies, satellite ? "satellite_ng_ran" : "ng_ran");
    }
}

/* 0 for the home network, then the user's list, the operator's, and all others alike (4.4.3.1.1). */
static size_t rank(struct me *me, const struct value *cell)
{
    const struct selection *selection = state(me);
    const struct value *selectors[] = {selection->user_list, selection->operator_list};
    if (text_is(selection->home, plmn_of(cell)))
        return 0;
    size_t place = 1;
    for (size_t i = 0; i < COUNT_OF(selectors); i++) {
        VALUE_EACH (entry, selectors[i]) {
            if (text_is(plmn_of(entry), plmn_of(cell)) &&
                (covers(value_get(entry, "technologies"), cell) ||
                 me_has_fault(me, FAULT_STEERING_TECHNOLOGY_IGNORED)))
                return place;
            place++;
        }
    }
    return place;
}

static bool is_suitable(struct me *me, const struct value *cell)
{
    const struct selection *selection = state(me);
    VALUE_EACH (area, selection->forbidden_areas)
        if (plmn_same_area(area, cell))
            return false;
    if (value_get_true(cell, "off") || !closed_groups_admit(me, cell))
        return false;
    return selection->choice ? text_is(plmn_of(selection->choice), plmn_of(cell))
                             : !value_lists(selection->forbidden, plmn_of(cell));
}

/* The best suitable neighbour that ranks before `limit`, in the country of that code if one is given. */
static bool move_to_best(struct me *me, size_t limit, const char *country)
{
    const struct value *best = NULL;
    VALUE_EACH (cell, cell_neighbours(me)) {
        if (is_suitable(me, cell) && rank(me, cell) < limit && plmn_of(cell) &&
            (!country || !strncmp(country, plmn_of(cell), MCC_DIGITS))) {
            best = cell;
            limit = rank(me, cell);
        }
    }
    if (best)
        cell_reselect(me, best);
    return best != NULL;
}

bool plmn_find_suitable_cell(struct me *me)
{
    return is_suitable(me, cell_current(me)) || move_to_best(me, SIZE_MAX, NULL);
}

static bool store_forbidden(struct me *me, const struct value *plmns)
{
    state(me)->forbidden = plmns;
    return uicc_write(me, FPLMN, 0, MAP_OF(&me->arena, VALUE("plmns", plmns)));
}

/* When the file is full, the oldest entry makes room (TS 31.102 4.2.16). */
static void forbid(struct me *me, const char *plmn)
{
    const struct value *before = state(me)->forbidden;
    for (size_t dropped = 0; dropped < 2; dropped++) {
        struct value *plmns = value_add_list(&me->arena, NULL, NULL);
        for (const struct value *kept = value_at(before, dropped); kept; kept = kept->next)
            if (value_text(kept))
                value_add_text(&me->arena, plmns, NULL, kept->text);
        value_add_text(&me->arena, plmns, NULL, plmn);
        if (store_forbidden(me, plmns))
            return;
    }
}

bool plmn_note_rejection(struct me *me, const char *cause)
{
    const struct selection *selection = state(me);
    const char *plmn = plmn_of(cell_current(me));
    const bool whole_network = text_is(cause, "plmn_not_allowed");
    if (!whole_network && !text_is(cause, "area_not_allowed") &&
        !text_is(cause, "roaming_not_allowed_in_area") && !text_is(cause, "no_suitable_cells_in_area"))
        return false;
    /* The home network is never listed as forbidden (3.1), and the list does not bind the user's choice. */
    const bool listable = whole_network && plmn && !text_is(selection->home, plmn);
    if (listable && !value_lists(selection->forbidden, plmn))
        forbid(me, plmn);
    if (!listable || selection->choice)
        value_add_shared(&me->arena, selection->forbidden_areas, NULL, cell_current(me));
    return true;
}

/* ---- Steering of roaming (4.4.6) ---- */

static void search(struct me *me, int unused)
{
    (void)unused;
    if (me->on && !state(me)->choice)
        move_to_best(me, rank(me, cell_current(me)), plmn_of(cell_current(me)));
    registration_review(me);
}

static void allow_again(struct me *me, const struct value *entries)
{
    struct value *kept = value_add_list(&me->arena, NULL, NULL);
    VALUE_EACH (forbidden, state(me)->forbidden) {
        const struct value *entry = value_first(entries);
        while (entry && !text_is(plmn_of(entry), value_text(forbidden)))
            entry = entry->next;
        if (!entry)
            value_add_shared(&me->arena, kept, NULL, forbidden);
    }
    if (me_has_fault(me, FAULT_FORBIDDEN_PLMNS_NOT_WRITTEN))
        state(me)->forbidden = kept;
    else if (value_count(kept) != value_count(state(me)->forbidden))
        store_forbidden(me, kept);
}

void plmn_steer(struct me *me, const struct value *list)
{
    struct selection *selection = state(me);
    const struct value *entries = value_get(list, "plmns");
    if (!value_count(entries))
        return;
    struct value *merged = value_add_copy(&me->arena, NULL, NULL, entries);
    for (const struct value *kept = value_at(selection->operator_list, value_count(entries)); kept;
         kept = kept->next)
        value_add_shared(&me->arena, merged, NULL, kept);
    selection->operator_list = merged;
    allow_again(me, entries);
    if (!me_has_fault(me, FAULT_STEERING_WITHOUT_SEARCH))
        me_after(me, SEARCH_TIME, search, 0);
}

/* ---- The user's choice ---- */

const char *plmn_search_mode(struct me *me)
{
    return state(me)->choice && !me_has_fault(me, FAULT_SEARCH_MODE_ALWAYS_AUTOMATIC) ? "manual"
                                                                                      : "automatic";
}

static bool is_chosen_group(struct me *me, const struct value *cell)
{
    const struct value *group = value_get(state(me)->choice, "group");
    return group && closed_groups_has(cell, value_int(group, -1));
}

bool plmn_group_was_chosen(struct me *me)
{
    return is_chosen_group(me, cell_current(me));
}

static void select_network(struct me *me, const struct value *action)
{
    const char *before = plmn_search_mode(me);
    state(me)->choice = plmn_of(action) ? action : NULL;
    if (!text_is(before, plmn_search_mode(me)))
        event_download(me, "network_search_mode_change",
                       MAP_OF(&me->scratch, TEXT("network_search_mode", plmn_search_mode(me))));
    VALUE_EACH (cell, cell_neighbours(me))
        if (!plmn_group_was_chosen(me) && is_chosen_group(me, cell) && is_suitable(me, cell))
            cell_reselect(me, cell);
    registration_review(me);
}

const struct feature plmn_selection_feature = {
    .state_size = sizeof(struct selection),
    .outlives_card = true,
    .inputs = INPUTS({EVENT_USER, "select_network", select_network}),
};
