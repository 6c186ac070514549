#include "lib/trace/meaning/atr.h"

#include "lib/trace/meaning/parts.h"

enum {
    DIRECT = 0x3B,
    INVERSE = 0x3F,
    LONGEST_ATR = 33,
    HAS_TA = 0x10,
    HAS_TB = 0x20,
    HAS_TC = 0x40,
    HAS_TD = 0x80,
    GLOBAL_PROTOCOL = 15,
    ABSENT = -1,
    TB_EUICC = 0x82, /* TS 102 221 table 6.7: b8, and b2 for the functions of an eUICC. */
};

struct atr {
    uint32_t protocols; /* Bit n for T=n. */
    int speed, global_ta, global_tb;
    struct bytes historical;
    size_t size; /* As its counts say. */
    bool has_check;
};

static int take_if(struct bytes bytes, size_t *at, bool present)
{
    *at += present;
    return present && *at <= bytes.len ? bytes.data[*at - 1] : ABSENT;
}

bool atr_has_start(struct bytes bytes)
{
    return bytes.len >= 2 && (bytes.data[0] == DIRECT || bytes.data[0] == INVERSE);
}

static bool parse(struct bytes bytes, struct atr *atr)
{
    if (!atr_has_start(bytes))
        return false;
    *atr = (struct atr){.speed = ABSENT, .global_ta = ABSENT, .global_tb = ABSENT};
    size_t at = 2;
    for (int present = bytes.data[1], group = 1; present != ABSENT; group++) {
        const bool first_global =
            group > 2 && (present & 0x0F) == GLOBAL_PROTOCOL && atr->global_ta == ABSENT;
        const int ta = take_if(bytes, &at, present & HAS_TA), tb = take_if(bytes, &at, present & HAS_TB);
        take_if(bytes, &at, present & HAS_TC);
        atr->speed = group == 1 ? ta : atr->speed;
        atr->global_ta = first_global ? ta : atr->global_ta;
        atr->global_tb = first_global ? tb : atr->global_tb;
        present = take_if(bytes, &at, present & HAS_TD);
        atr->protocols |= present == ABSENT ? 0 : 1U << (present & 0x0F);
    }
    const size_t historical = bytes.data[1] & 0x0FU;
    atr->historical = bytes_slice(bytes, at, historical);
    atr->has_check = atr->protocols > 1;
    atr->size = at + historical + atr->has_check;
    return true;
}

bool atr_is_plausible(struct bytes bytes)
{
    struct atr atr;
    return bytes.len <= LONGEST_ATR && parse(bytes, &atr) && bytes.len >= atr.size &&
           (bytes.data[0] == DIRECT || bytes.data[1]); /* 3F 00 is the MF. */
}

/* ISO/IEC 7816-3 tables 7 and 8. */
static void add_speed(struct arena *arena, struct value *map, int ta)
{
    static const int64_t fi[] = {372, 372, 558, 744,  1116, 1488, 1860, 0,
                                 0,   512, 768, 1024, 1536, 2048, 0,    0};
    static const int64_t di[] = {0, 1, 2, 4, 8, 16, 32, 64, 12, 20, 0, 0, 0, 0, 0, 0};
    if (!fi[ta >> 4] || !di[ta & 0x0F])
        return;
    value_add_int(arena, map, "fi", fi[ta >> 4]);
    value_add_int(arena, map, "di", di[ta & 0x0F]);
}

/* ISO/IEC 7816-3 tables 9 and 10. */
static void add_supply(struct arena *arena, struct value *map, int ta)
{
    static const char *const classes[] = {"A", "B", "C", "D"};
    static const char *const stops[] = {"no", "low", "high", "either"};
    struct value *list = value_add_list(arena, map, "voltage_classes");
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        if (ta >> i & 1)
            value_add_text(arena, list, NULL, classes[i]);
    value_add_text(arena, map, "clock_stop", stops[ta >> 6]);
}

static const char *find_problem(struct arena *arena, struct bytes bytes, const struct atr *atr)
{
    if (bytes.len != atr->size)
        return arena_printf(arena, "it has %zu bytes, and its counts say %zu", bytes.len, atr->size);
    uint8_t check = 0;
    for (size_t i = 1; i < bytes.len; i++)
        check ^= bytes.data[i];
    return atr->has_check && check ? "the check byte is wrong" : NULL;
}

struct value *atr_describe(struct arena *arena, struct bytes bytes)
{
    struct atr atr;
    if (!parse(bytes, &atr))
        return NULL;
    struct value *map = new_meaning(arena, "atr");
    value_add_text(arena, map, "convention", bytes.data[0] == DIRECT ? "direct" : "inverse");
    struct value *protocols = value_add_list(arena, map, "protocols");
    for (uint32_t t = 0; t < GLOBAL_PROTOCOL; t++)
        if ((atr.protocols ? atr.protocols : 1) >> t & 1)
            value_add_text(arena, protocols, NULL, arena_printf(arena, "T=%u", t));
    if (atr.speed != ABSENT)
        add_speed(arena, map, atr.speed);
    if (atr.global_ta != ABSENT)
        add_supply(arena, map, atr.global_ta);
    if (atr.global_tb != ABSENT && (atr.global_tb & TB_EUICC) == TB_EUICC)
        value_add_bool(arena, map, "euicc", true);
    value_add_bytes(arena, map, "historical", atr.historical);
    const char *problem = find_problem(arena, bytes, &atr);
    if (problem)
        value_add_text(arena, map, "problem", problem);
    return map;
}
