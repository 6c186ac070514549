/* The reports are in unaligned PER (ITU-T X.691). A field's comment is its name in the ASN.1. */
#include "lib/cat/rrc_report.h"

#include "lib/base/words.h"

struct reader {
    struct arena *arena;
    struct bytes bytes;
    size_t position;     /* In bits. */
    const char *problem; /* The first; from then on, everything reads as 0. */
};

static void refuse(struct reader *reader, const char *problem)
{
    if (!reader->problem)
        reader->problem = problem;
}

static void skip(struct reader *reader, size_t width)
{
    reader->position += width;
    if (reader->position > 8 * reader->bytes.len)
        refuse(reader, "a report that is cut short");
}

static uint32_t take(struct reader *reader, uint32_t width)
{
    uint32_t number = 0;
    skip(reader, width);
    for (size_t bit = reader->position - width; !reader->problem && bit < reader->position; bit++)
        number = number << 1 | (reader->bytes.data[bit / 8] >> (7 - bit % 8) & 1);
    return number;
}

static void take_field(struct reader *reader, struct value *map, const char *key, uint32_t width)
{
    value_add_int(reader->arena, map, key, take(reader, width));
}

static void take_choice(struct reader *reader, uint32_t width, uint32_t wanted)
{
    if (take(reader, width) != wanted)
        refuse(reader, "another kind of report");
}

static void take_absent(struct reader *reader, uint32_t count)
{
    if (take(reader, count))
        refuse(reader, "a report with an optional field that must be absent");
}

/* A bit map of the additions, then each with its length. */
static void skip_extensions(struct reader *reader)
{
    take_absent(reader, 1);
    uint32_t present = 0;
    for (uint32_t count = take(reader, 6) + 1; count; count--)
        present += take(reader, 1);
    while (present--)
        skip(reader, 8 * (size_t)(take(reader, 1) ? take(reader, 15) : take(reader, 7)));
}

static void take_identity(struct reader *reader, struct value *report, uint32_t width)
{
    value_add_int(reader->arena, report, "identity", take(reader, width) + 1);
}

typedef void cell_reader(struct reader *reader, struct value *cell);

static void take_cells(struct reader *reader, struct value *cells, uint32_t width, cell_reader *take_cell)
{
    for (uint32_t count = take(reader, width) + 1; count; count--)
        take_cell(reader, value_add_map(reader->arena, cells, NULL));
}

/* ---- TS 25.331, FDD. The scrambling code, RSCP and Ec/No go by the names that they have in E-UTRAN. ---- */

static void take_utran_cell(struct reader *reader, struct value *cell)
{
    take_absent(reader, 3);
    take_choice(reader, 1, 0); /* fdd */
    const bool quality = take(reader, 1), power = take(reader, 1), pathloss = take(reader, 1);
    take_field(reader, cell, "pci", 9);
    if (quality)
        take_field(reader, cell, "rsrq", 6);
    if (power)
        take_field(reader, cell, "rsrp", 7);
    skip(reader, pathloss ? 7 : 0);
}

/* Of several frequencies, the first. */
static void take_utran(struct reader *reader, struct value *report, bool other_frequency)
{
    take_choice(reader, 1, 1); /* measuredResults */
    take_absent(reader, 4);
    take_identity(reader, report, 4);
    take_choice(reader, 3, other_frequency);
    if (other_frequency) {
        skip(reader, 3);
        take_choice(reader, 1, 1); /* frequencyInfo */
        take_absent(reader, 1);
        take_choice(reader, 2, 2);              /* interFreqCellMeasuredResultsList; fdd */
        skip(reader, take(reader, 1) ? 14 : 0); /* uarfcn-UL */
        take_field(reader, report, "frequency", 14);
    }
    take_cells(reader, value_add_list(reader->arena, report, "cells"), 5, take_utran_cell);
}

/* ---- TS 36.331 ---- */

static void skip_plmn(struct reader *reader)
{
    skip(reader, take(reader, 1) ? 12 : 0);
    skip(reader, take(reader, 1) ? 12 : 8);
}

static void skip_cgi_info(struct reader *reader)
{
    const bool more_plmns = take(reader, 1);
    skip_plmn(reader);
    skip(reader, 28 + 16); /* cellIdentity, trackingAreaCode */
    for (uint32_t count = more_plmns ? take(reader, 3) + 1 : 0; count; count--)
        skip_plmn(reader);
}

static void take_e_utran_cell(struct reader *reader, struct value *cell)
{
    const bool identified = take(reader, 1);
    take_field(reader, cell, "pci", 9);
    if (identified)
        skip_cgi_info(reader);
    const bool extended = take(reader, 1), power = take(reader, 1), quality = take(reader, 1);
    if (power)
        take_field(reader, cell, "rsrp", 7);
    if (quality)
        take_field(reader, cell, "rsrq", 6);
    if (extended)
        skip_extensions(reader);
}

static void take_e_utran(struct reader *reader, struct value *report, bool other_frequency)
{
    if (other_frequency)
        take_field(reader, report, "frequency", 16);
    take_choice(reader, 4, 0); /* measurementReport-r8 */
    skip(reader, 2);           /* Later additions come after all that is read. */
    const bool neighbours = take(reader, 1);
    take_identity(reader, report, 5);
    struct value *serving = value_add_map(reader->arena, report, "serving"),
                 *cells = value_add_list(reader->arena, report, "cells");
    take_field(reader, serving, "rsrp", 7);
    take_field(reader, serving, "rsrq", 6);
    if (neighbours) {
        take_choice(reader, 3, 0); /* measResultListEUTRA */
        take_cells(reader, cells, 3, take_e_utran_cell);
    }
}

/* ---- TS 38.331 ---- */

/* MeasQuantityResults */
static void take_nr_quantities(struct reader *reader, struct value *cell)
{
    static const char *const keys[] = {"rsrp", "rsrq", "sinr"};
    const uint32_t present = take(reader, COUNT_OF(keys));
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (present >> (COUNT_OF(keys) - 1 - i) & 1)
            take_field(reader, cell, keys[i], 7);
}

/* The results from the SSB, or else from the CSI-RS. */
static void take_nr_cell(struct reader *reader, struct value *cell)
{
    const bool extended = take(reader, 1);
    if (take(reader, 1))
        take_field(reader, cell, "pci", 10);
    take_absent(reader, 1); /* rsIndexResults */
    const bool ssb = take(reader, 1), csi = take(reader, 1);
    if (ssb || csi)
        take_nr_quantities(reader, cell);
    if (ssb && csi)
        take_nr_quantities(reader, value_add_map(reader->arena, NULL, NULL));
    if (extended)
        skip_extensions(reader); /* cgi-Info */
}

/* MeasResultServMO */
static void take_nr_serving_cell(struct reader *reader, struct value *cell)
{
    const bool extended = take(reader, 1);
    take_absent(reader, 1); /* measResultBestNeighCell */
    skip(reader, 5);        /* servCellId */
    take_nr_cell(reader, cell);
    if (extended)
        skip_extensions(reader);
}

static void take_ng_ran(struct reader *reader, struct value *report, bool other_frequency)
{
    if (other_frequency)
        take_field(reader, report, "frequency", 24);
    take_choice(reader, 1, 0); /* measurementReport */
    skip(reader, 3);           /* Later additions come after all that is read. */
    const bool neighbours = take(reader, 1);
    take_identity(reader, report, 6);
    struct value *serving = value_add_list(reader->arena, NULL, NULL);
    take_cells(reader, serving, 5, take_nr_serving_cell);
    value_add_shared(reader->arena, report, "serving", value_first(serving));
    struct value *cells = value_add_list(reader->arena, report, "cells");
    if (neighbours) {
        take_choice(reader, 1, 0); /* measResultListNR */
        take_cells(reader, cells, 3, take_nr_cell);
    }
}

const struct value *rrc_report_read(struct arena *arena, const char *measurement, struct bytes contents)
{
    static const struct {
        const char *name;
        void (*take)(struct reader *reader, struct value *report, bool other_frequency);
        bool other_frequency;
    } kinds[] = {
        {"utran_intra_frequency", take_utran},     {"utran_inter_frequency", take_utran, true},
        {"e_utran_intra_frequency", take_e_utran}, {"e_utran_inter_frequency", take_e_utran, true},
        {"ng_ran_intra_frequency", take_ng_ran},   {"ng_ran_inter_frequency", take_ng_ran, true},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (!text_is(kinds[i].name, measurement))
            continue;
        struct reader reader = {arena, contents};
        struct value *report = value_add_map(arena, NULL, NULL);
        kinds[i].take(&reader, report, kinds[i].other_frequency);
        return reader.problem ? value_add_text(arena, NULL, NULL, reader.problem) : report;
    }
    return NULL;
}
