#include "lib/seq/judge/timer_names.h"

#include "lib/cat/object.h"
#include "lib/coding/tlv.h"

/* NULL unless the message names a timer that exists. */
static const uint8_t *find_timer(enum step_kind kind, struct bytes message)
{
    struct tlv outer = {.value = message};
    struct bytes timer;
    if (kind != STEP_RESPONSE && (kind == STEP_PROFILE || tlv_next(&message, TLV_BER, &outer) != TLV_OK))
        return NULL;
    return tlv_find(outer.value, TLV_COMPREHENSION, TAG_timer_identifier, &timer) && timer.len == 1 &&
                   timer.data[0] >= 1 && timer.data[0] <= TIMER_COUNT
               ? timer.data
               : NULL;
}

void timer_names_learn(struct timer_names *names, struct bytes expected_command, struct bytes command)
{
    const uint8_t *expected = find_timer(STEP_COMMAND, expected_command),
                  *chosen = find_timer(STEP_COMMAND, command);
    if (!expected || !chosen)
        return;
    /* An exchange of names, so that no two of the card's timers ever share one. */
    const uint8_t freed = *chosen ^ names->differences[*chosen];
    for (uint32_t timer = 1; timer <= TIMER_COUNT; timer++)
        if ((timer ^ names->differences[timer]) == *expected)
            names->differences[timer] = (uint8_t)(timer ^ freed);
    names->differences[*chosen] = *chosen ^ *expected;
}

struct bytes timer_names_apply(const struct timer_names *names, struct arena *arena, enum step_kind kind,
                               struct bytes message)
{
    const uint8_t *timer = find_timer(kind, message);
    if (!timer)
        return message;
    uint8_t *renamed = arena_copy(arena, message.data, message.len);
    renamed[timer - message.data] ^= names->differences[*timer];
    return (struct bytes){renamed, message.len};
}
