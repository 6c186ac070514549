#include "lib/me/features/registration.h"

#include "lib/me/cell.h"
#include "lib/me/uicc.h"

enum {
    MOST_CONTRIBUTORS = 4,
    SERVICE_SUPI_NAI = 130,
};

struct registration {
    enum service_state service;
    const char *imsi, *nai;
    const struct value *preferred;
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

void registration_add_contributor(struct me *me, registration_contributor *contribute)
{
    registration_contributor **slots = state(me)->contributors;
    size_t i = 0;
    while (i < MOST_CONTRIBUTORS - 1 && slots[i] && slots[i] != contribute)
        i++;
    slots[i] = contribute;
}

void registration_attach(struct me *me)
{
    struct registration *registration = state(me);
    const bool ng_ran = cell_access(me) == ACCESS_NG_RAN;
    struct value *request = MAP_OF(&me->arena, ONLY_IF(ng_ran, TEXT("type", "initial")),
                                   ng_ran && registration->nai ? TEXT("nai", registration->nai)
                                                               : TEXT("imsi", registration->imsi));
    registration->service = SERVICE_LIMITED;
    for (size_t i = 0; i < MOST_CONTRIBUTORS && registration->contributors[i]; i++)
        if (!registration->contributors[i](me, request))
            return;
    me_send(me, ng_ran ? "REGISTRATION REQUEST" : "ATTACH REQUEST", request);
}

void registration_detach(struct me *me)
{
    state(me)->service = SERVICE_LIMITED;
    me_send(me, cell_access(me) == ACCESS_NG_RAN ? "DEREGISTRATION REQUEST" : "DETACH REQUEST", NULL);
}

void registration_update(struct me *me)
{
    if (cell_access(me) == ACCESS_NG_RAN)
        me_send(me, "REGISTRATION REQUEST", MAP_OF(&me->arena, TEXT("type", "mobility")));
    else
        me_send(me, "TRACKING AREA UPDATE REQUEST", NULL);
}

void registration_steer(struct me *me, const struct value *list)
{
    state(me)->preferred = list;
}

static void accepted(struct me *me, const struct value *message)
{
    (void)message;
    state(me)->service = SERVICE_NORMAL;
    me_send(me, cell_access(me) == ACCESS_NG_RAN ? "REGISTRATION COMPLETE" : "ATTACH COMPLETE", NULL);
}

static void read_identity(struct me *me)
{
    state(me)->imsi = value_get_text(uicc_read(me, "MF/ADF.USIM/EF.IMSI", 0), "imsi");
    state(me)->nai = uicc_has_service(me, SERVICE_SUPI_NAI)
                         ? value_text(value_first(uicc_read(me, "EF.SUPI_NAI", 0)))
                         : NULL;
}

static void start(struct me *me)
{
    if (value_get_true(cell_current(me), "attach"))
        registration_attach(me);
}

static void leave(struct me *me)
{
    if (value_get_true(cell_current(me), "attach") && state(me)->service == SERVICE_NORMAL)
        registration_detach(me);
}

const struct feature registration_feature = {
    .state_size = sizeof(struct registration),
    .inputs = INPUTS({EVENT_FROM_NETWORK, "ATTACH ACCEPT", accepted},
                     {EVENT_FROM_NETWORK, "REGISTRATION ACCEPT", accepted}),
    .initialise = read_identity,
    .start = start,
    .forget = leave,
};
