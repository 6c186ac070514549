#include "lib/me/features/network/registration.h"

#include "lib/me/core/cell.h"
#include "lib/me/core/uicc.h"
#include "lib/me/features/network/network_events.h"
#include "lib/me/features/network/plmn_selection.h"

enum {
    MOST_CONTRIBUTORS = 4,
};

struct procedure {
    const char *request, *type;
    const char *complete;    /* The answer to its acceptance, or NULL. */
    const char *update_type; /* TS 31.111 8.92 */
};

static const struct procedure attaches[] = {
    [ACCESS_GERAN] = {"ATTACH REQUEST", "gprs", "ATTACH COMPLETE", "gprs_attach"},
    [ACCESS_UTRAN] = {"ATTACH REQUEST", "gprs", "ATTACH COMPLETE", "gprs_attach"},
    [ACCESS_E_UTRAN] = {"ATTACH REQUEST", "eps", "ATTACH COMPLETE", "eps_attach"},
    [ACCESS_NG_RAN] = {"REGISTRATION REQUEST", "initial", "REGISTRATION COMPLETE", "initial_registration"},
};

static const struct procedure updates[] = {
    [ACCESS_GERAN] = {"LOCATION UPDATING REQUEST", "normal", NULL, "normal_location_updating"},
    [ACCESS_UTRAN] = {"LOCATION UPDATING REQUEST", "normal", NULL, "normal_location_updating"},
    [ACCESS_E_UTRAN] = {"TRACKING AREA UPDATE REQUEST", "normal", NULL, "ta_updating"},
    [ACCESS_NG_RAN] = {"REGISTRATION REQUEST", "mobility", "REGISTRATION COMPLETE",
                       "mobility_registration_updating"},
};

struct registration {
    enum service_state service;
    bool attached, card_refused;
    const struct procedure *pending;
    const struct value *area; /* The cell of the last request, or of the silent start. */
    const struct value *slices;
    const char *imsi, *nai;
    registration_contributor *contributors[MOST_CONTRIBUTORS];
};

extern const struct feature registration_feature;

static struct registration *state(struct me *me)
{
    return me_state(me, &registration_feature);
}

enum service_state registration_service(struct me *me)
{
    return state(me)->service;
}

const char *registration_status(struct me *me)
{
    static const char *const statuses[] = {[SERVICE_NORMAL] = "normal_service",
                                           [SERVICE_LIMITED] = "limited_service",
                                           [SERVICE_NONE] = "no_service"};
    return statuses[state(me)->service];
}

const struct value *registration_slices(struct me *me)
{
    return cell_access(me) == ACCESS_NG_RAN ? state(me)->slices : NULL;
}

void registration_add_contributor(struct me *me, registration_contributor *contribute)
{
    registration_contributor **slots = state(me)->contributors;
    size_t i = 0;
    while (i < MOST_CONTRIBUTORS - 1 && slots[i] && slots[i] != contribute)
        i++;
    slots[i] = contribute;
}

static void settle(struct me *me, enum service_state service)
{
    state(me)->service = service;
    network_events_report(me);
}

static struct value *begin(struct me *me, const struct procedure *procedure)
{
    state(me)->pending = procedure;
    state(me)->area = cell_current(me);
    return MAP_OF(&me->arena, TEXT("type", procedure->type),
                  VALUE("plmn", value_get(cell_current(me), "plmn")));
}

void registration_attach(struct me *me)
{
    struct registration *registration = state(me);
    const struct procedure *procedure = &attaches[cell_access(me)];
    struct value *request = begin(me, procedure);
    value_set(&me->arena, request,
              cell_access(me) == ACCESS_NG_RAN && registration->nai ? TEXT("nai", registration->nai)
                                                                    : TEXT("imsi", registration->imsi));
    registration->attached = false;
    registration->service = SERVICE_LIMITED;
    for (size_t i = 0; i < MOST_CONTRIBUTORS && registration->contributors[i]; i++)
        if (!registration->contributors[i](me, request))
            return;
    me_send(me, procedure->request, request);
}

void registration_detach(struct me *me)
{
    struct registration *registration = state(me);
    registration->attached = false;
    registration->pending = NULL;
    registration->slices = NULL;
    registration->service = SERVICE_LIMITED;
    me_send(me, cell_access(me) == ACCESS_NG_RAN ? "DEREGISTRATION REQUEST" : "DETACH REQUEST", NULL);
}

void registration_update(struct me *me)
{
    const struct procedure *procedure = &updates[cell_access(me)];
    me_send(me, procedure->request, begin(me, procedure));
}

/* False, with the service state set, if there is no cell to register on. */
static bool camp(struct me *me)
{
    if (!state(me)->card_refused && plmn_find_suitable_cell(me))
        return true;
    state(me)->pending = NULL;
    settle(me, value_get_true(cell_current(me), "off") ? SERVICE_NONE : SERVICE_LIMITED);
    return false;
}

void registration_review(struct me *me)
{
    const struct registration *registration = state(me);
    if (!me->on || !camp(me))
        return;
    const bool same_area = plmn_same_area(registration->area, cell_current(me));
    if (same_area && registration->pending)
        return;
    if (!registration->attached)
        registration_attach(me);
    else if (!same_area)
        registration_update(me);
    else
        settle(me, SERVICE_NORMAL);
}

static void cell_changed(struct me *me, const struct value *message)
{
    (void)message;
    registration_review(me);
}

static void accepted(struct me *me, const struct value *message)
{
    struct registration *registration = state(me);
    const struct procedure *procedure = registration->pending;
    if (!procedure)
        return;
    registration->pending = NULL;
    registration->attached = true;
    if (value_get(message, "allowed_nssai"))
        registration->slices = value_get(message, "allowed_nssai");
    if (value_get(message, "rejected_nssai") && me_has_fault(me, FAULT_REJECTED_SLICES_SERVED))
        registration->slices = value_get(message, "rejected_nssai");
    if (procedure->complete)
        me_send(me, procedure->complete, NULL);
    settle(me, SERVICE_NORMAL);
}

static bool refuses_card(const char *cause)
{
    static const char *const causes[] = {"imsi_unknown", "illegal_ue", "illegal_me",
                                         "all_services_not_allowed"};
    for (size_t i = 0; i < COUNT_OF(causes); i++)
        if (text_is(cause, causes[i]))
            return true;
    return false;
}

/* After a cause that bars nothing, the terminal tries again when the cell next changes. */
static void rejected(struct me *me, const struct value *message)
{
    struct registration *registration = state(me);
    const struct procedure *procedure = registration->pending;
    const char *cause = value_get_text(message, "cause");
    if (!procedure)
        return;
    if (me_has_fault(me, FAULT_UPDATE_REPORTED_AS_ATTACH))
        procedure = &attaches[cell_access(me)];
    registration->pending = NULL;
    registration->attached = false;
    registration->slices = NULL;
    registration->card_refused = refuses_card(cause);
    network_events_report_rejection(me, procedure->update_type, message);
    settle(me, SERVICE_LIMITED);
    if (plmn_note_rejection(me, cause))
        registration_review(me);
}

static void read_identity(struct me *me)
{
    struct registration *registration = state(me);
    registration->card_refused = false;
    registration->imsi = value_get_text(uicc_read(me, "MF/ADF.USIM/EF.IMSI", 0), "imsi");
    registration->nai = uicc_has_service(me, SERVICE_SUPI_NAI)
                            ? value_text(value_first(uicc_read(me, "EF.SUPI_NAI", 0)))
                            : NULL;
    plmn_read_lists(me, registration->imsi);
}

static void start(struct me *me)
{
    if (!value_get_true(cell_current(me), "attach") && camp(me)) {
        state(me)->attached = true;
        state(me)->area = cell_current(me);
    }
    registration_review(me);
}

static void leave(struct me *me)
{
    if (value_get_true(cell_current(me), "attach") && state(me)->service == SERVICE_NORMAL)
        registration_detach(me);
}

const struct feature registration_feature = {
    .state_size = sizeof(struct registration),
    .inputs =
        INPUTS({EVENT_FROM_NETWORK, "CELL", cell_changed}, {EVENT_FROM_NETWORK, "ATTACH ACCEPT", accepted},
               {EVENT_FROM_NETWORK, "ATTACH REJECT", rejected},
               {EVENT_FROM_NETWORK, "LOCATION UPDATING ACCEPT", accepted},
               {EVENT_FROM_NETWORK, "LOCATION UPDATING REJECT", rejected},
               {EVENT_FROM_NETWORK, "TRACKING AREA UPDATE ACCEPT", accepted},
               {EVENT_FROM_NETWORK, "TRACKING AREA UPDATE REJECT", rejected},
               {EVENT_FROM_NETWORK, "REGISTRATION ACCEPT", accepted},
               {EVENT_FROM_NETWORK, "REGISTRATION REJECT", rejected}),
    .initialise = read_identity,
    .start = start,
    .forget = leave,
};
