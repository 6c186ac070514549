/* What the tables of the catalogue share. Each ends with a row that leads to the next. */
#ifndef STK_EF_FILES_TABLES_H
#define STK_EF_FILES_TABLES_H

#include "lib/ef/files/row.h"

#define TELECOM "MF/DF.TELECOM/"
#define USIM "MF/ADF.USIM/"
#define ISIM "MF/ADF.ISIM/"
#define GSM "MF/DF.GSM/"

extern const struct ef_file ef_mf_table[], ef_telecom_table[], ef_usim_table[], ef_usim_directories_table[],
    ef_isim_table[], ef_gsm_table[], ef_relay_table[];

/* Named for who may read, then who may update. */
extern const struct ef_access ef_always_never, ef_always_pin, ef_always_adm, ef_pin_pin, ef_pin_pin2,
    ef_pin_adm, ef_adm_adm;
extern const struct ef_access ef_counter, ef_open, ef_emergency;
/* The 2G files that FDN and BDN switch off and on, named at the end for who may update. */
extern const struct ef_access ef_pin_rehabilitates_adm, ef_pin_rehabilitates_pin, ef_pin2_invalidates_pin,
    ef_pin2_invalidates_pin2;

#endif
