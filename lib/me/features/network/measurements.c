/* The reports are RRC messages in unaligned PER. A field's comment is its name in the ASN.1. */
#include "lib/me/features/network/measurements.h"

#include "lib/me/core/cell.h"

enum {
    MOST_CELLS = 6,
};

struct bits {
    struct buf buf;
    uint32_t used; /* Of the last byte. */
};

static void put(struct bits *bits, int64_t value, uint32_t width)
{
    while (width--) {
        if (!bits->used)
            buf_byte(&bits->buf, 0);
        bits->buf.data[bits->buf.len - 1] |= (uint8_t)(((uint64_t)value >> width & 1) << (7 - bits->used));
        bits->used = (bits->used + 1) % 8;
    }
}

static void put_field(struct bits *bits, const struct value *cell, const char *key, uint32_t width)
{
    put(bits, value_get_int(cell, key, 0), width);
}

/* `cells` are the neighbours on one frequency; `other` says that it is not the serving cell's. */
typedef void report_writer(struct bits *bits, const struct value *serving, const struct value *cells,
                           bool other);

static void put_utran_cell(struct bits *bits, const struct value *cell)
{
    put(bits, 0, 4); /* No identity or synchronisation; fdd */
    put(bits, 6, 3); /* cpich-Ec-N0 and cpich-RSCP, no pathloss */
    put_field(bits, cell, "pci", 9);
    put_field(bits, cell, "rsrq", 6);
    put_field(bits, cell, "rsrp", 7);
}

/* TS 25.331 */
static void write_utran(struct bits *bits, const struct value *serving, const struct value *cells, bool other)
{
    put(bits, 0x10, 5); /* Only measuredResults */
    put(bits, 0, 4);    /* measurementIdentity 1 */
    put(bits, other, 3);
    if (other) {
        put(bits, 0, 3); /* One frequency */
        put(bits, 5, 3); /* frequencyInfo and the cells */
        put(bits, 0, 2); /* fdd, no uarfcn-UL */
        put_field(bits, value_first(cells), "frequency", 14);
    }
    put(bits, (int64_t)value_count(cells) - other, 5);
    if (!other)
        put_utran_cell(bits, serving);
    VALUE_EACH (cell, cells)
        put_utran_cell(bits, cell);
}

/* TS 36.331 */
static void write_e_utran(struct bits *bits, const struct value *serving, const struct value *cells,
                          bool other)
{
    if (other)
        put_field(bits, value_first(cells), "frequency", 16);
    put(bits, 0, 6); /* measurementReport-r8, no extensions */
    put(bits, value_count(cells) > 0, 1);
    put(bits, 0, 5); /* measId 1 */
    put_field(bits, serving, "rsrp", 7);
    put_field(bits, serving, "rsrq", 6);
    if (value_count(cells))
        put(bits, (int64_t)value_count(cells) - 1, 6); /* measResultListEUTRA, and its size */
    VALUE_EACH (cell, cells) {
        put(bits, 0, 1); /* No cgi-Info */
        put_field(bits, cell, "pci", 9);
        put(bits, 3, 3); /* rsrpResult and rsrqResult */
        put_field(bits, cell, "rsrp", 7);
        put_field(bits, cell, "rsrq", 6);
    }
}

static void put_nr_cell(struct bits *bits, const struct value *cell)
{
    put(bits, 1, 2); /* physCellId */
    put_field(bits, cell, "pci", 10);
    put(bits, 2, 3); /* Only resultsSSB-Cell */
    put(bits, 6, 3); /* rsrp and rsrq, no sinr */
    put_field(bits, cell, "rsrp", 7);
    put_field(bits, cell, "rsrq", 7);
}

/* TS 38.331 */
static void write_ng_ran(struct bits *bits, const struct value *serving, const struct value *cells,
                         bool other)
{
    if (other)
        put_field(bits, value_first(cells), "frequency", 24);
    put(bits, 0, 4); /* measurementReport, no extensions */
    put(bits, value_count(cells) > 0, 1);
    put(bits, 0, 6);  /* measId 1 */
    put(bits, 0, 12); /* One MeasResultServMO, of servCellId 0 */
    put_nr_cell(bits, serving);
    if (value_count(cells))
        put(bits, (int64_t)value_count(cells) - 1, 4); /* measResultListNR, and its size */
    VALUE_EACH (cell, cells)
        put_nr_cell(bits, cell);
}

static const struct measurement {
    const char *name;
    enum radio_access access;
    bool other_frequency;
    report_writer *write;
} measurements[] = {
    {"utran_intra_frequency", ACCESS_UTRAN, false, write_utran},
    {"utran_inter_frequency", ACCESS_UTRAN, true, write_utran},
    {"e_utran_intra_frequency", ACCESS_E_UTRAN, false, write_e_utran},
    {"e_utran_inter_frequency", ACCESS_E_UTRAN, true, write_e_utran},
    {"ng_ran_intra_frequency", ACCESS_NG_RAN, false, write_ng_ran},
    {"ng_ran_inter_frequency", ACCESS_NG_RAN, true, write_ng_ran},
};

/* The neighbours on the serving frequency, or on the first other one. */
static const struct value *measured_cells(struct me *me, bool other)
{
    const int64_t own = value_get_int(cell_current(me), "frequency", 0);
    int64_t wanted = own;
    struct value *cells = value_add_list(&me->scratch, NULL, NULL);
    VALUE_EACH (cell, cell_neighbours(me)) {
        const int64_t frequency = value_get_int(cell, "frequency", 0);
        if (cell_access_of(cell) != cell_access(me) || value_get_true(cell, "off") ||
            (frequency != own) != other)
            continue;
        if (!value_count(cells))
            wanted = frequency;
        const struct value *levels =
            me_has_fault(me, FAULT_NEIGHBOUR_LEVELS_COPIED) ? cell_current(me) : cell;
        if (frequency == wanted && value_count(cells) < MOST_CELLS)
            value_append(cells, NULL,
                         MAP_OF(&me->scratch, ALL_OF(cell), VALUE("rsrp", value_get(levels, "rsrp")),
                                VALUE("rsrq", value_get(levels, "rsrq"))));
    }
    return cells;
}

static const struct value *rrc_results(struct me *me, const struct measurement *measurement)
{
    const bool other = measurement->other_frequency != me_has_fault(me, FAULT_MEASUREMENT_KINDS_SWAPPED);
    const struct value *cells = measured_cells(me, other);
    struct bits bits = {{.arena = &me->scratch}};
    if (!other || value_count(cells))
        measurement->write(&bits, cell_current(me), cells, other);
    return MAP_OF(&me->scratch,
                  VALUE("measurements", MAP_OF(&me->scratch, DATA("hex", buf_bytes(&bits.buf)))));
}

static const struct value *geran_results(struct me *me)
{
    const struct value *cell = cell_current(me), *channels = value_get(cell, "bcch");
    const int64_t level = value_get_int(cell, "rxlev", 0);
    return MAP_OF(&me->scratch,
                  VALUE("measurements", MAP_OF(&me->scratch, TEXT("radio", "geran"), INT("rxlev_full", level),
                                               INT("rxlev_sub", level))),
                  ONLY_IF(!me_has_fault(me, FAULT_BCCH_LIST_MISSING),
                          channels ? VALUE("bcch_channel_list", channels) : NIL("bcch_channel_list")));
}

const struct value *measurements_objects(struct me *me)
{
    const struct value *qualifier = me_object(me, "measurement_qualifier");
    if (!qualifier)
        return cell_access(me) == ACCESS_GERAN ? geran_results(me) : NULL;
    for (size_t i = 0; i < COUNT_OF(measurements); i++)
        if (text_is(measurements[i].name, value_get_text(qualifier, "measurement")) &&
            measurements[i].access == cell_access(me))
            return rrc_results(me, &measurements[i]);
    return NULL;
}
