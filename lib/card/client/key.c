#include "lib/card/client/key.h"

#include <string.h>

#include "lib/base/hex.h"
#include "lib/coding/tlv.h"

enum {
    SHORTEST_KEY = 4,
    KEY_SIZE = 8,
    ATTEMPTS_UNKNOWN = -1,
    NOT_NEEDED = -2,
    CHARACTERISTICS_2G = 13, /* Its top bit says that CHV1 is disabled. */
};

/* TS 102 221 table 9.3 and TS 51.011 clause 9.2.1. */
static const struct {
    const char *name;
    uint8_t reference, reference_2g;
    size_t status_2g; /* Where the MF's description counts the attempts; 0 if nowhere. */
} keys[KEY_COUNT] = {
    [KEY_PIN] = {.name = "PIN", .reference = 0x01, .reference_2g = 0x01, .status_2g = 18},
    [KEY_PIN2] = {.name = "PIN2", .reference = 0x81, .reference_2g = 0x02, .status_2g = 20},
    [KEY_ADM] = {.name = "ADM key", .reference = 0x0A, .reference_2g = 0x0A},
};

const char *client_key_name(enum client_key key)
{
    return keys[key].name;
}

bool client_key_parse(struct arena *arena, enum client_key key, const char *text, struct bytes *out,
                      struct error *error)
{
    const size_t length = strlen(text);
    if (key == KEY_ADM && length == 2 * KEY_SIZE && hex_parse(arena, text, out, error) &&
        out->len == KEY_SIZE)
        return true;
    if (length < SHORTEST_KEY || length > KEY_SIZE || strspn(text, "0123456789") != length)
        return FAIL(error, "the %s must be 4 to 8 digits%s", keys[key].name,
                    key == KEY_ADM ? ", or 16 hex digits" : "");
    struct buf padded = {.arena = arena};
    buf_puts(&padded, text);
    buf_fill(&padded, 0xFF, KEY_SIZE - length);
    *out = buf_bytes(&padded);
    return true;
}

static int attempts_2g(struct bytes mf, enum client_key key)
{
    const size_t at = keys[key].status_2g;
    if (!at || mf.len <= at)
        return ATTEMPTS_UNKNOWN;
    return key == KEY_PIN && mf.data[CHARACTERISTICS_2G] & 0x80 ? NOT_NEEDED : mf.data[at] & 0x0F;
}

/* TS 102 221 clause 9.5.2: a bit for each key reference that follows. */
static bool is_disabled(struct bytes template, uint8_t reference)
{
    struct bytes enabled;
    struct tlv object;
    if (!tlv_find(template, TLV_BER, TAG_PIN_STATUS, &enabled))
        return false;
    for (size_t bit = 0; bit < 8 * enabled.len && tlv_next(&template, TLV_BER, &object) == TLV_OK;) {
        if (object.tag != TAG_KEY_REFERENCE)
            continue;
        if (bytes_equal(object.value, BYTES(reference)))
            return !(enabled.data[bit / 8] & 0x80 >> bit % 8);
        bit++;
    }
    return false;
}

/* It leaves the USIM selected if there is one, as PIN2 belongs to it. */
static bool count_attempts(struct client *client, enum client_key key, int *attempts, struct error *error)
{
    const struct place *usim = place_of(client->arena, ef_by_path("MF/ADF.USIM"));
    struct bytes response, reply;
    enum client_outcome outcome = client_select(client, usim, &response, error);
    if (outcome == CLIENT_ABSENT)
        outcome = client_select(client, usim->parent, &response, error);
    struct fcp fcp;
    if (outcome != CLIENT_DONE || !fcp_parse(response, &fcp, error))
        return false;
    if (client->cla == CLASS_2G || (key != KEY_ADM && is_disabled(fcp.pin_status, keys[key].reference))) {
        *attempts = client->cla == CLASS_2G ? attempts_2g(response, key) : NOT_NEEDED;
        return true;
    }
    outcome =
        client_send(client, (struct apdu){.ins = INS_VERIFY_PIN, .p2 = keys[key].reference}, &reply, error);
    if (outcome == CLIENT_LOST)
        return false;
    const uint16_t status = reply_status(reply);
    if ((status & 0xFFF0) == SW_ATTEMPTS_LEFT)
        *attempts = status & 0x0F;
    else
        *attempts = outcome == CLIENT_DONE ? NOT_NEEDED : status == SW_BLOCKED ? 0 : ATTEMPTS_UNKNOWN;
    return true;
}

static bool verify(struct client *client, enum client_key key, struct bytes value, int attempts,
                   struct error *error)
{
    const struct apdu command = {.ins = INS_VERIFY_PIN,
                                 .p2 = client->cla == CLASS_2G ? keys[key].reference_2g : keys[key].reference,
                                 .data = value};
    struct bytes reply;
    const enum client_outcome outcome = client_send(client, command, &reply, error);
    if (outcome != CLIENT_REFUSED)
        return outcome == CLIENT_DONE;
    const uint16_t status = reply_status(reply);
    int left = ATTEMPTS_UNKNOWN;
    if ((status & 0xFFF0) == SW_ATTEMPTS_LEFT)
        left = status & 0x0F;
    else if (status == SW_WRONG_2G && attempts > 0)
        left = attempts - 1;
    if (left == 0 || status == SW_BLOCKED_2G)
        return FAIL(error, "the %s is wrong, and is now blocked", keys[key].name);
    if (left > 0)
        return FAIL(error, "the %s is wrong; %d attempt%s left", keys[key].name, left,
                    left == 1 ? " is" : "s are");
    return FAIL_IN(error, "the card did not accept the %s", keys[key].name);
}

bool client_present(struct client *client, enum client_key key, struct bytes value, bool force,
                    struct error *error)
{
    const char *name = keys[key].name;
    int attempts;
    if (!count_attempts(client, key, &attempts, error))
        return false;
    if (attempts == NOT_NEEDED)
        return true;
    if (attempts == 0)
        return FAIL(error, "the %s is blocked", name);
    if (attempts == 1 && !force)
        return FAIL(error, "the %s has one attempt left, so it was not tried; --force tries it", name);
    if (attempts == ATTEMPTS_UNKNOWN && !force)
        return FAIL(
            error,
            "the card does not say how many attempts the %s has, so it was not tried; --force tries it",
            name);
    return verify(client, key, value, attempts, error);
}
