/* The RRC MeasurementReport in a network measurement results object (TS 31.111 clause 8.22). The object does
 * not say which kind it holds: only the command's measurement qualifier does. */
#ifndef STK_CAT_RRC_REPORT_H
#define STK_CAT_RRC_REPORT_H

#include "lib/base/value.h"

/* {frequency, identity, serving, cells}, where a cell is {pci, rsrp, rsrq} as RRC codes them; or a text that
 * says why `contents` is no such report. NULL unless `measurement` names an intra-frequency or
 * inter-frequency measurement. */
const struct value *rrc_report_read(struct arena *arena, const char *measurement, struct bytes contents);

#endif
