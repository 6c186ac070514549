/* PINs and access conditions (TS 102 221 clauses 9.5 and 11.1.9 to 11.1.13). */
#include <string.h>

#include "lib/card/commands.h"

enum {
    SHORTEST_PIN = 4,
};

const struct pin_kind pin_kinds[PIN_COUNT] = {
    [PIN_1] = {.name = "pin1", .key_reference = 0x01, .has_puk = true},
    [PIN_2] = {.name = "pin2", .key_reference = 0x81, .has_puk = true},
    [PIN_ADM1] = {.name = "adm1", .key_reference = 0x0A},
    [PIN_ADM2] = {.name = "adm2", .key_reference = 0x0B},
};

/* PIN_COUNT for a condition that no PIN meets. */
static enum pin_id pin_for(enum ef_condition condition)
{
    switch (condition) {
    case EF_PIN:
        return PIN_1;
    case EF_PIN2:
        return PIN_2;
    case EF_ADM:
        return PIN_ADM1;
    default:
        return PIN_COUNT;
    }
}

uint8_t access_key_reference(enum ef_condition condition)
{
    const enum pin_id id = pin_for(condition);
    return id == PIN_COUNT ? 0 : pin_kinds[id].key_reference;
}

bool access_granted(const struct exchange *exchange, enum ef_condition condition)
{
    const struct card *card = exchange->card;
    const enum pin_id id = pin_for(condition);
    if (id == PIN_COUNT)
        return condition == EF_ALWAYS;
    return exchange->remote || !card->store.pins[id].enabled || card->session.verified[id];
}

bool secret_set(struct secret *secret, struct bytes digits)
{
    if (digits.len < SHORTEST_PIN || digits.len > PIN_SIZE)
        return false;
    for (size_t i = 0; i < digits.len; i++)
        if (digits.data[i] < '0' || digits.data[i] > '9')
            return false;
    memcpy(secret->digits, digits.data, digits.len);
    secret->digits[digits.len] = '\0';
    return true;
}

/* One of the PINs in the command's data, without its padding. */
static struct bytes presented(const struct exchange *exchange, size_t position)
{
    struct bytes digits = bytes_slice(exchange->apdu.data, position * PIN_SIZE, PIN_SIZE);
    while (digits.len && digits.data[digits.len - 1] == 0xFF)
        digits.len--;
    return digits;
}

/* Finds the PIN that P2 names, for a command whose data is `count` PINs or, if it got this far, empty. */
static uint16_t find_pin(const struct exchange *exchange, size_t count, enum pin_id *id)
{
    if (exchange->apdu.p1)
        return SW_INCORRECT_PARAMETERS;
    if (exchange->apdu.data.len && exchange->apdu.data.len != count * PIN_SIZE)
        return SW_WRONG_LENGTH;
    for (*id = PIN_1; *id < PIN_COUNT; ++*id)
        if (pin_kinds[*id].key_reference == exchange->apdu.p2)
            return SW_OK;
    return SW_DATA_NOT_FOUND;
}

static uint16_t attempt(struct exchange *exchange, struct secret *secret, uint8_t all_attempts)
{
    if (!secret->attempts)
        return SW_BLOCKED;
    const bool right = bytes_equal(presented(exchange, 0), bytes_of_text(secret->digits));
    const uint8_t left = right ? all_attempts : (uint8_t)(secret->attempts - 1);
    exchange->store->revision += left != secret->attempts;
    secret->attempts = left;
    return right ? SW_OK : SW_ATTEMPTS_LEFT | left;
}

/* Checks the first PIN of the data, which is allowed only while `enabled` is the PIN's state. */
static uint16_t verify(struct exchange *exchange, enum pin_id id, bool enabled)
{
    struct pin *pin = &exchange->store->pins[id];
    if (pin->code.attempts && pin->enabled != enabled)
        return enabled ? SW_DATA_INVALIDATED : SW_CONDITIONS_OF_USE;
    const uint16_t status = attempt(exchange, &pin->code, PIN_ATTEMPTS);
    exchange->card->session.verified[id] = status == SW_OK;
    return status;
}

uint16_t command_verify_pin(struct exchange *exchange)
{
    enum pin_id id;
    const uint16_t status = find_pin(exchange, 1, &id);
    if (status != SW_OK)
        return status;
    if (!exchange->apdu.data.len)
        return SW_ATTEMPTS_LEFT | exchange->store->pins[id].code.attempts;
    return verify(exchange, id, true);
}

uint16_t command_change_pin(struct exchange *exchange)
{
    enum pin_id id;
    struct secret changed = {.attempts = PIN_ATTEMPTS};
    uint16_t status = find_pin(exchange, 2, &id);
    if (status != SW_OK)
        return status;
    if (!secret_set(&changed, presented(exchange, 1)))
        return SW_WRONG_DATA;
    status = verify(exchange, id, true);
    if (status == SW_OK) {
        exchange->store->pins[id].code = changed;
        exchange->store->revision++;
    }
    return status;
}

static uint16_t switch_pin(struct exchange *exchange, bool enable)
{
    enum pin_id id;
    uint16_t status = find_pin(exchange, 1, &id);
    if (status != SW_OK)
        return status;
    if (!pin_kinds[id].has_puk) /* An administrative key is not the user's to switch. */
        return SW_CONDITIONS_OF_USE;
    status = verify(exchange, id, !enable);
    if (status == SW_OK) {
        exchange->store->pins[id].enabled = enable;
        exchange->store->revision++;
    }
    return status;
}

uint16_t command_disable_pin(struct exchange *exchange)
{
    return switch_pin(exchange, false);
}

uint16_t command_enable_pin(struct exchange *exchange)
{
    return switch_pin(exchange, true);
}

uint16_t command_unblock_pin(struct exchange *exchange)
{
    enum pin_id id;
    struct secret changed = {.attempts = PIN_ATTEMPTS};
    uint16_t status = find_pin(exchange, 2, &id);
    if (status != SW_OK)
        return status;
    if (!pin_kinds[id].has_puk)
        return SW_DATA_NOT_FOUND;
    struct pin *pin = &exchange->store->pins[id];
    if (!exchange->apdu.data.len)
        return SW_ATTEMPTS_LEFT | pin->puk.attempts;
    if (!secret_set(&changed, presented(exchange, 1)))
        return SW_WRONG_DATA;
    status = attempt(exchange, &pin->puk, PUK_ATTEMPTS);
    if (status == SW_OK) {
        pin->code = changed;
        pin->enabled = true;
        exchange->card->session.verified[id] = true;
        exchange->store->revision++;
    }
    return status;
}
