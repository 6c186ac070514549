#include "lib/card/client/pin_status.h"

#include "lib/coding/tlv.h"

enum {
    /* TS 51.011 clause 9.2.1. The counters are those of CHV1, its PUK, CHV2 and its PUK. */
    CHARACTERISTICS_2G = 13,
    CHV1_DISABLED = 0x80,
    COUNTERS_2G = 18,
    SHORTEST_STATUS_2G = 22,
    CHV2 = 2,
};

struct pin_state {
    bool listed, enabled;
    bool used; /* Its usage qualifier, if it has one, says that it is to be verified. */
};

/* TS 102 221 clause 9.5.2: a bit for each key reference that follows. */
static struct pin_state state_of(struct bytes template, uint8_t reference)
{
    struct bytes bits = {0};
    struct tlv object;
    bool used = true;
    tlv_find(template, TLV_BER, TAG_PIN_STATUS, &bits);
    for (size_t bit = 0; bit < 8 * bits.len && tlv_next(&template, TLV_BER, &object) == TLV_OK;) {
        if (object.tag == TAG_USAGE_QUALIFIER && object.value.len)
            used = object.value.data[0] & USE_FOR_VERIFICATION;
        if (object.tag != TAG_KEY_REFERENCE)
            continue;
        if (bytes_equal(object.value, BYTES(reference)))
            return (struct pin_state){true, bits.data[bit / 8] & 0x80 >> bit % 8, used};
        used = true;
        bit++;
    }
    return (struct pin_state){0};
}

static bool is_wanted(struct bytes template, uint8_t reference)
{
    const struct pin_state state = state_of(template, reference);
    return state.enabled && state.used;
}

struct candidates {
    size_t count;
    uint8_t likeliest;
    bool any_wanted;
};

/* With `paired`, only those whose partner on the other level is listed too (clause 9.4.3). */
static struct candidates candidates_in(struct bytes template, uint8_t level, bool paired)
{
    struct candidates found = {0};
    for (uint32_t number = REFERENCE_FIRST_PIN; number <= REFERENCE_LAST_PIN; number++) {
        const uint8_t reference = (uint8_t)(level | number);
        if (!state_of(template, reference).listed ||
            (paired && !state_of(template, reference ^ REFERENCE_LOCAL).listed))
            continue;
        const bool wanted = is_wanted(template, reference);
        if (!found.count++ || (wanted && !found.any_wanted))
            found.likeliest = reference;
        found.any_wanted |= wanted;
    }
    return found;
}

enum pin_finding pin_template_find(struct bytes template, bool local, uint8_t *reference)
{
    const uint8_t level = local ? REFERENCE_LOCAL : 0;
    struct bytes bits;
    *reference = level | REFERENCE_FIRST_PIN;
    if (!tlv_find(template, TLV_BER, TAG_PIN_STATUS, &bits) || !bits.len)
        return PIN_UNCERTAIN;
    struct candidates found = candidates_in(template, level, true);
    if (!found.count)
        found = candidates_in(template, level, false);
    if (found.any_wanted) {
        *reference = found.likeliest;
        return found.count == 1 ? PIN_WANTED : PIN_UNCERTAIN;
    }
    if (!local && is_wanted(template, REFERENCE_UNIVERSAL_PIN)) {
        *reference = REFERENCE_UNIVERSAL_PIN;
        return PIN_WANTED;
    }
    return found.count || !local ? PIN_NOT_NEEDED : PIN_UNLISTED;
}

bool chv1_is_disabled(struct bytes directory)
{
    return directory.len > CHARACTERISTICS_2G && directory.data[CHARACTERISTICS_2G] & CHV1_DISABLED;
}

int chv_attempts_left(struct bytes directory, const struct apdu *command)
{
    const size_t at = COUNTERS_2G + (command->p2 == CHV2 ? 2U : 0U) + (command->ins == INS_UNBLOCK_PIN);
    return command->p2 > CHV2 || directory.len <= at ? ATTEMPTS_UNKNOWN : directory.data[at] & 0x0F;
}

/* TS 102 221 clauses 11.1.9.1.2 and 11.1.13.1.2: without data, these two commands only give the counter. */
bool pin_attempts_left(const struct client_port *port, struct arena *arena, const struct apdu *command,
                       int *attempts, struct error *error)
{
    const bool is_2g = command->cla == CLASS_2G;
    const struct apdu query =
        is_2g
            ? (struct apdu){CLASS_2G, INS_STATUS, .le = SHORTEST_STATUS_2G}
            : (struct apdu){command->cla, command->ins == INS_UNBLOCK_PIN ? INS_UNBLOCK_PIN : INS_VERIFY_PIN,
                            .p2 = command->p2};
    struct bytes reply;
    if (!port->command(port->context, arena, &query, &reply, error))
        return false;
    const uint16_t status = reply_status(reply);
    if (is_2g)
        *attempts = chv_attempts_left(reply_data(reply), command);
    else if ((status & 0xFFF0) == SW_ATTEMPTS_LEFT)
        *attempts = status & 0x0F;
    else if (status_is_success(status))
        *attempts = ATTEMPTS_NOT_NEEDED;
    else
        *attempts = status == SW_BLOCKED          ? 0
                    : status == SW_DATA_NOT_FOUND ? ATTEMPTS_NO_SUCH_KEY
                                                  : ATTEMPTS_UNKNOWN;
    return true;
}
