#include "lib/me/cell.h"

struct cell {
    const struct value *current;
};

extern const struct feature cell_feature;

const struct value *cell_current(struct me *me)
{
    struct cell *cell = me_state(me, &cell_feature);
    if (!cell->current)
        cell->current = MAP_OF(&me->arena, TEXT("radio", "utran"), TEXT("plmn", "001-01"), INT("area", 1),
                               INT("cell", 1));
    return cell->current;
}

enum radio_access cell_access(struct me *me)
{
    static const struct {
        const char *radio;
        enum radio_access access;
    } radios[] = {{"geran", ACCESS_GERAN},
                  {"e_utran", ACCESS_E_UTRAN},
                  {"nb_iot", ACCESS_E_UTRAN},
                  {"ng_ran", ACCESS_NG_RAN}};
    for (size_t i = 0; i < COUNT_OF(radios); i++)
        if (text_is(radios[i].radio, value_get_text(cell_current(me), "radio")))
            return radios[i].access;
    return ACCESS_UTRAN;
}

const struct value *cell_location(struct me *me)
{
    static const char *const keys[][2] = {
        [ACCESS_GERAN] = {"lac", "cell_id"},
        [ACCESS_UTRAN] = {"lac", "cell_id"},
        [ACCESS_E_UTRAN] = {"tac", "eci"},
        [ACCESS_NG_RAN] = {"tac", "nci"},
    };
    const struct value *cell = cell_current(me);
    const enum radio_access access = cell_access(me);
    return MAP_OF(&me->arena, VALUE("plmn", value_get(cell, "plmn")),
                  VALUE(keys[access][0], value_get(cell, "area")),
                  VALUE(keys[access][1], value_get(cell, "cell")),
                  ONLY_IF(access == ACCESS_UTRAN, INT("rnc_id", value_get_int(cell, "rnc", 1))));
}

static void change_cell(struct me *me, const struct value *message)
{
    struct cell *cell = me_state(me, &cell_feature);
    cell->current = MAP_OF(&me->arena, ALL_OF(cell_current(me)), ALL_OF(message));
}

const struct feature cell_feature = {
    .state_size = sizeof(struct cell),
    .outlives_card = true,
    .inputs = INPUTS({EVENT_FROM_NETWORK, "CELL", change_cell}),
};
