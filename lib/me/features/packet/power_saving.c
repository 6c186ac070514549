/* The card in power saving mode and in extended DRX (TS 31.102 clauses 5.1.10 and 5.1.11). */
#include "lib/me/core/uicc.h"
#include "lib/me/features/network/registration.h"
#include "lib/me/features/packet/channel.h"

enum {
    SUSPEND = 0,
    RESUME = 1,
};

/* How long before the end of an eDRX cycle the card is resumed. */
#define RESUMPTION_TIME SECONDS(1)

struct power_saving {
    int64_t active_time, periodic_update, edrx_cycle; /* As the network granted them; 0 for not at all. */
    bool card_can_suspend, deactivated;
    struct bytes resume_token, card_identity;
    int64_t poll_interval;
};

extern const struct feature power_saving_feature;

static struct power_saving *saving_of(struct me *me)
{
    return me_state(me, &power_saving_feature);
}

static void stop_polling(struct me *me)
{
    saving_of(me)->poll_interval = me->poll_interval;
    me->poll_interval = 0;
}

/* TS 102 221 11.1.22. */
static void suspend(struct me *me)
{
    static const uint8_t second_to_ten_days[] = {0x00, 0x01, 0x04, 0x01};
    const struct bytes reply =
        uicc_transmit(me, (struct apdu){CLASS_UICC, INS_SUSPEND_UICC, SUSPEND,
                                        .data = {second_to_ten_days, sizeof second_to_ten_days}});
    if (reply_status(reply) != SW_OK)
        return;
    saving_of(me)->resume_token =
        bytes_copy(&me->arena, bytes_slice(reply_data(reply), SUSPEND_DURATION_SIZE, SIZE_MAX));
    stop_polling(me);
}

static void resume(struct me *me)
{
    struct power_saving *saving = saving_of(me);
    const struct bytes token = saving->resume_token;
    saving->resume_token.len = 0;
    me->harness->reset(me->harness);
    me->poll_interval = saving->poll_interval;
    if (me_has_fault(me, FAULT_CARD_NOT_RESUMED) ||
        !status_is_success(reply_status(
            uicc_transmit(me, (struct apdu){CLASS_UICC, INS_SUSPEND_UICC, RESUME, .data = token}))))
        uicc_power_on(me);
}

/* The contents, joined, of the files that tell whether a card is still the same. */
static struct bytes read_card_identity(struct me *me)
{
    const char *const files[] = {
        "MF/EF.ICCID", uicc_has_service(me, SERVICE_SUPI_NAI) ? "EF.SUPI_NAI" : "MF/ADF.USIM/EF.IMSI",
        "MF/ADF.USIM/EF.EPSLOCI"};
    struct buf identity = {.arena = &me->arena};
    struct bytes contents;
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (uicc_read_bytes(me, files[i], 0, &contents))
            buf_add(&identity, contents);
    return buf_bytes(&identity);
}

/* False if it is another card. */
static bool reactivate(struct me *me)
{
    const struct bytes before = saving_of(me)->card_identity;
    uicc_power_on(me);
    return me_has_fault(me, FAULT_CARD_NOT_VERIFIED) || bytes_equal(before, read_card_identity(me));
}

static void wake(struct me *me, int update)
{
    if (saving_of(me)->resume_token.len)
        resume(me);
    if (saving_of(me)->deactivated && !reactivate(me))
        registration_attach(me);
    else if (update)
        registration_update(me);
}

static void enter_psm(struct me *me, int argument)
{
    (void)argument;
    struct power_saving *saving = saving_of(me);
    if (me->command.message || me->pending)
        return;
    if (saving->card_can_suspend && me_option(me, O_PSM_SUSPEND_UICC)) {
        suspend(me);
    } else if (!saving->card_can_suspend && me_option(me, O_PSM_DEAC_UICC) &&
               (!channel_any_open(me) || me_has_fault(me, FAULT_CARD_DEACTIVATED_UNDER_CHANNEL))) {
        saving->card_identity = read_card_identity(me);
        saving->deactivated = true;
        stop_polling(me);
    }
}

static void go_idle(struct me *me, const struct value *message)
{
    (void)message;
    const struct power_saving *saving = saving_of(me);
    if (saving->active_time && saving->periodic_update > saving->active_time) {
        me_after(me, saving->active_time, enter_psm, 0);
        me_after(me, saving->periodic_update, wake, true);
    } else if (saving->edrx_cycle > RESUMPTION_TIME && saving->card_can_suspend && !me->command.message &&
               me_option(me, O_eDRX_SUSPEND_UICC)) {
        suspend(me);
        me_after(me, saving->edrx_cycle - RESUMPTION_TIME, wake, false);
    }
}

static int64_t seconds_in(const struct value *message, const char *key)
{
    return (int64_t)((double)SECONDS(1) * value_real(value_get(message, key), 0));
}

static void note_timers(struct me *me, const struct value *message)
{
    struct power_saving *saving = saving_of(me);
    saving->active_time = seconds_in(message, "t3324");
    saving->periodic_update = seconds_in(message, "t3412");
    saving->edrx_cycle = seconds_in(message, "edrx_cycle");
}

static void ask_for_timers(struct me *me, const struct value *action)
{
    (void)action;
    saving_of(me)->card_can_suspend = value_get_true(uicc_read(me, "MF/EF.UMPC", 0), "suspension");
    registration_update(me);
}

const struct feature power_saving_feature = {
    .state_size = sizeof(struct power_saving),
    .inputs = INPUTS({EVENT_USER, "enable_power_saving", ask_for_timers},
                     {EVENT_FROM_NETWORK, "TRACKING AREA UPDATE ACCEPT", note_timers},
                     {EVENT_FROM_NETWORK, "RRC CONNECTION RELEASE", go_idle}),
};
