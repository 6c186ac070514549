#include "lib/me/core/cell.h"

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

enum radio_access cell_access_of(const struct value *cell)
{
    static const struct {
        const char *radio;
        enum radio_access access;
    } radios[] = {{"geran", ACCESS_GERAN},
                  {"e_utran", ACCESS_E_UTRAN},
                  {"nb_iot", ACCESS_E_UTRAN},
                  {"ng_ran", ACCESS_NG_RAN}};
    for (size_t i = 0; i < COUNT_OF(radios); i++)
        if (text_is(radios[i].radio, value_get_text(cell, "radio")))
            return radios[i].access;
    return ACCESS_UTRAN;
}

enum radio_access cell_access(struct me *me)
{
    return cell_access_of(cell_current(me));
}

const char *cell_technology(struct me *me)
{
    static const char *const names[][2] = {
        [ACCESS_GERAN] = {"gsm", "gsm"},
        [ACCESS_UTRAN] = {"utran", "utran"},
        [ACCESS_E_UTRAN] = {"e_utran", "satellite_e_utran"},
        [ACCESS_NG_RAN] = {"ng_ran", "satellite_ng_ran"},
    };
    const bool satellite =
        value_get_true(cell_current(me), "satellite") && !me_has_fault(me, FAULT_SATELLITE_OVERLOOKED);
    return names[cell_access(me)][satellite];
}

/* TS 31.111 clauses 8.19.3 and 8.19.4. Our satellite cells broadcast one tracking area. */
static const struct value *satellite_areas(struct me *me)
{
    const struct value *cell = cell_current(me);
    if (!value_get_true(cell, "satellite") || cell_access(me) < ACCESS_E_UTRAN)
        return NULL;
    struct value *areas = value_add_list(&me->arena, NULL, NULL);
    value_append(
        areas, NULL,
        MAP_OF(&me->arena, VALUE("plmn", value_get(cell, "plmn")), VALUE("tac", value_get(cell, "area"))));
    return MAP_OF(&me->arena,
                  TEXT("object", cell_access(me) == ACCESS_NG_RAN ? "ng_ran_tai_list" : "e_utran_tai_list"),
                  VALUE("areas", areas));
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
                  ONLY_IF(access == ACCESS_UTRAN, INT("rnc_id", value_get_int(cell, "rnc", 1))),
                  VALUE("satellite", satellite_areas(me)));
}

/* What one cell does not pass on to the next. */
static struct value *surroundings(struct me *me)
{
    static const char *const own[] = {"csg",  "cag",   "hybrid",         "off",       "pci",       "rsrp",
                                      "rsrq", "rxlev", "timing_advance", "connected", "neighbours"};
    struct value *shared = MAP_OF(&me->arena, ALL_OF(cell_current(me)));
    for (size_t i = 0; i < COUNT_OF(own); i++)
        value_remove(shared, own[i]);
    return shared;
}

const struct value *cell_neighbours(struct me *me)
{
    struct value *cells = value_add_list(&me->arena, NULL, NULL);
    VALUE_EACH (neighbour, value_get(cell_current(me), "neighbours"))
        value_append(cells, NULL, MAP_OF(&me->arena, ALL_OF(surroundings(me)), ALL_OF(neighbour)));
    return cells;
}

static bool is_same_cell(const struct value *a, const struct value *b)
{
    static const char *const identity[] = {"radio", "plmn", "cell"};
    for (size_t i = 0; i < COUNT_OF(identity); i++)
        if (!value_equal(value_get(a, identity[i]), value_get(b, identity[i])))
            return false;
    return true;
}

void cell_reselect(struct me *me, const struct value *neighbour)
{
    struct cell *cell = me_state(me, &cell_feature);
    struct value *others = value_add_list(&me->arena, NULL, NULL),
                 *left = MAP_OF(&me->arena, ALL_OF(cell_current(me)));
    value_remove(left, "neighbours");
    value_remove(left, "timing_advance");
    value_remove(left, "connected");
    value_append(others, NULL, left);
    VALUE_EACH (other, cell_neighbours(me))
        if (!is_same_cell(other, neighbour))
            value_add_shared(&me->arena, others, NULL, other);
    cell->current = MAP_OF(&me->arena, ALL_OF(neighbour), VALUE("neighbours", others));
}

static void change_cell(struct me *me, const struct value *message)
{
    struct cell *cell = me_state(me, &cell_feature);
    const struct value *changed = MAP_OF(&me->arena, ALL_OF(cell_current(me)), ALL_OF(message));
    cell->current = is_same_cell(changed, cell_current(me))
                        ? changed
                        : MAP_OF(&me->arena, ALL_OF(surroundings(me)), ALL_OF(message));
}

static void advance_timing(struct me *me, const struct value *message)
{
    change_cell(me, MAP_OF(&me->arena, VALUE("timing_advance", value_get(message, "value")),
                           BOOL("connected", true)));
}

static void release_connection(struct me *me, const struct value *message)
{
    (void)message;
    change_cell(me, MAP_OF(&me->arena, BOOL("connected", false),
                           ONLY_IF(me_has_fault(me, FAULT_TIMING_ADVANCE_FORGOTTEN), NIL("timing_advance"))));
}

const struct feature cell_feature = {
    .state_size = sizeof(struct cell),
    .outlives_card = true,
    .inputs = INPUTS({EVENT_FROM_NETWORK, "CELL", change_cell},
                     {EVENT_FROM_NETWORK, "TIMING ADVANCE COMMAND", advance_timing},
                     {EVENT_FROM_NETWORK, "RRC RELEASE", release_connection}),
};
