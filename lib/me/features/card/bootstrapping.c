#include "lib/me/features/card/bootstrapping.h"

#include "lib/me/core/uicc.h"

enum {
    CHALLENGE_SIZE = 16,
};

struct bootstrapping {
    bool started;
    const struct value *rand; /* Of the challenge that the card has accepted. */
};

extern const struct feature bootstrapping_feature;

static struct bootstrapping *state(struct me *me)
{
    return me_state(me, &bootstrapping_feature);
}

/* The identity is that of TS 23.003 13.3. */
void bootstrapping_start(struct me *me)
{
    const char *imsi = value_get_text(uicc_read(me, "MF/ADF.USIM/EF.IMSI", 0), "imsi");
    const bool long_mnc = value_get_int(uicc_read(me, "MF/ADF.USIM/EF.AD", 0), "mnc_length", 2) == 3;
    if (!imsi || strlen(imsi) < MCC_DIGITS)
        return;
    const char *impi = arena_printf(&me->scratch, "%s@ims.mnc%s%.*s.mcc%.3s.3gppnetwork.org", imsi,
                                    long_mnc ? "" : "0", long_mnc ? 3 : 2, imsi + MCC_DIGITS, imsi);
    *state(me) = (struct bootstrapping){.started = true};
    me_send(me, "BOOTSTRAPPING REQUEST", MAP_OF(&me->scratch, TEXT("impi", impi)));
}

static bool add_sized(struct buf *data, const struct value *value)
{
    struct bytes bytes;
    struct error ignored;
    if (!value || !value_bytes(data->arena, value, &bytes, &ignored) || bytes.len != CHALLENGE_SIZE)
        return false;
    buf_byte(data, CHALLENGE_SIZE);
    buf_add(data, bytes);
    return true;
}

/* TS 31.102 7.1.2.3. A challenge that the card takes for false ends the procedure. */
static void challenged(struct me *me, const struct value *challenge)
{
    const bool as_gba = !me_has_fault(me, FAULT_BOOTSTRAPPING_IN_AKA_CONTEXT);
    struct buf data = {.arena = &me->scratch};
    if (as_gba)
        buf_byte(&data, TAG_BOOTSTRAPPING);
    if (!state(me)->started || !add_sized(&data, value_get(challenge, "rand")) ||
        !add_sized(&data, value_get(challenge, "autn")))
        return;
    struct bytes answer =
        reply_data(uicc_transmit(me, (struct apdu){CLASS_ISO, INS_AUTHENTICATE, 0,
                                                   as_gba ? CONTEXT_GBA : CONTEXT_AKA, buf_bytes(&data)}));
    *state(me) = (struct bootstrapping){.started = answer.len > 2};
    if (!state(me)->started)
        return;
    const bool accepted = bytes_number(bytes_take(&answer, 1)) == TAG_SUCCESS;
    const size_t size = (size_t)bytes_number(bytes_take(&answer, 1));
    state(me)->rand = accepted ? value_get(challenge, "rand") : NULL;
    me_send(me, "BOOTSTRAPPING RESPONSE",
            MAP_OF(&me->scratch, DATA(accepted ? "res" : "auts", bytes_take(&answer, size))));
}

static void finished(struct me *me, const struct value *result)
{
    if (state(me)->rand && !me_has_fault(me, FAULT_BOOTSTRAPPING_NOT_STORED))
        uicc_write(me, "MF/ADF.USIM/EF.GBABP", 0,
                   MAP_OF(&me->scratch, VALUE("rand", state(me)->rand),
                          VALUE("b_tid", value_get(result, "b_tid")),
                          VALUE("lifetime", value_get(result, "lifetime"))));
    *state(me) = (struct bootstrapping){0};
}

const struct feature bootstrapping_feature = {
    .state_size = sizeof(struct bootstrapping),
    .inputs = INPUTS({EVENT_FROM_NETWORK, "BOOTSTRAPPING CHALLENGE", challenged},
                     {EVENT_FROM_NETWORK, "BOOTSTRAPPING RESULT", finished}),
};
