#include "lib/card/client/key.h"

#include <string.h>

#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/card/client/pin_status.h"

enum {
    SHORTEST_KEY = 4,
    KEY_SIZE = 8,
    ICCID_SIZE = 10,
};

/* TS 51.011 clause 9.2.9. */
static const struct {
    const char *name;
    uint8_t reference_2g;
} keys[KEY_COUNT] = {
    [KEY_PIN] = {"PIN", 0x01},
    [KEY_PIN2] = {"PIN2", 0x02},
    [KEY_ADM] = {"ADM key", REFERENCE_ADM},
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

/* Bank and identity cards have an MF too, and a PIN with the same reference. */
static bool check_is_sim(struct client *client, struct error *error)
{
    struct file_image iccid;
    const enum client_outcome outcome =
        client_inspect(client, place_of(client->arena, ef_by_path("MF/EF.ICCID")), &iccid, error);
    if (outcome == CLIENT_DONE && iccid.fcp.structure == EF_TRANSPARENT && iccid.fcp.size == ICCID_SIZE)
        return true;
    return outcome != CLIENT_LOST &&
           FAIL(error, "the card has neither a USIM nor EF.ICCID, so it may be no SIM, and no key was tried");
}

/* The USIM, or else the ISIM, since PIN2 belongs to an application; without either, the MF. */
static bool select_owner(struct client *client, struct bytes *response, struct fcp *fcp, struct error *error)
{
    static const char *const applications[] = {PATH_USIM, "MF/ADF.ISIM"};
    for (size_t i = 0; i < COUNT_OF(applications); i++) {
        const struct place *place = place_of(client->arena, ef_by_path(applications[i]));
        const enum client_outcome outcome = client_select(client, place, response, error);
        if (outcome == CLIENT_ABSENT)
            continue;
        if (outcome != CLIENT_DONE || !fcp_parse(*response, fcp, error))
            return FAIL_IN(error, "no key was tried: %s", place->path);
        if (bytes_equal(bytes_slice(fcp->aid, 0, place->aid.len), place->aid))
            return true;
    }
    return (!client->port.physical || check_is_sim(client, error)) &&
           client_select(client, place_of(client->arena, ef_next(NULL)), response, error) == CLIENT_DONE &&
           fcp_parse(*response, fcp, error);
}

/* Sets the command's key reference. */
static bool count_attempts(struct client *client, enum client_key key, bool force, struct apdu *command,
                           int *attempts, struct error *error)
{
    struct bytes response;
    struct fcp fcp;
    if (!select_owner(client, &response, &fcp, error))
        return false;
    if (client->cla == CLASS_2G) {
        command->p2 = keys[key].reference_2g;
        *attempts = key == KEY_PIN && chv1_is_disabled(response) ? ATTEMPTS_NOT_NEEDED
                                                                 : chv_attempts_left(response, command);
        return true;
    }
    command->p2 = REFERENCE_ADM;
    const enum pin_finding finding =
        key == KEY_ADM ? PIN_WANTED : pin_template_find(fcp.pin_status, key == KEY_PIN2, &command->p2);
    if (finding == PIN_UNCERTAIN && !force)
        return FAIL(error,
                    "the card does not say which of its keys is the %s, so it was not tried; --force tries "
                    "reference %02X",
                    keys[key].name, command->p2);
    *attempts = finding == PIN_UNLISTED ? ATTEMPTS_NO_SUCH_KEY : ATTEMPTS_NOT_NEEDED;
    return finding == PIN_NOT_NEEDED || finding == PIN_UNLISTED ||
           pin_attempts_left(&client->port, client->arena, command, attempts, error);
}

static bool verify(struct client *client, enum client_key key, struct apdu command, int attempts,
                   struct error *error)
{
    struct bytes reply;
    const enum client_outcome outcome = client_send(client, command, &reply, error);
    if (outcome == CLIENT_DONE && key == KEY_PIN)
        client->pin = command;
    if (outcome == CLIENT_DONE && key == KEY_PIN2 && text_is(client->application, PATH_USIM))
        client->pin2 = command;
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
    struct apdu command = {client->cla, INS_VERIFY_PIN, .data = value};
    int attempts;
    if (!count_attempts(client, key, force, &command, &attempts, error))
        return false;
    if (attempts == ATTEMPTS_NOT_NEEDED)
        return true;
    if (attempts == ATTEMPTS_NO_SUCH_KEY && (!force || key != KEY_ADM))
        return FAIL(error, "the card has no %s with reference %02X", name, command.p2);
    if (attempts == 0)
        return FAIL(error, "the %s is blocked", name);
    if (attempts == 1 && !force)
        return FAIL(error, "the %s has one attempt left, so it was not tried; --force tries it", name);
    if (attempts == ATTEMPTS_UNKNOWN && !force)
        return FAIL(
            error,
            "the card does not say how many attempts the %s has, so it was not tried; --force tries it",
            name);
    return verify(client, key, command, attempts, error);
}
