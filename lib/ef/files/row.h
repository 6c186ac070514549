/* What the catalogue says of one file. */
#ifndef STK_EF_FILES_ROW_H
#define STK_EF_FILES_ROW_H

#include "lib/coding/field.h"

enum ef_structure {
    EF_TRANSPARENT,
    EF_LINEAR_FIXED,
    EF_CYCLIC,
    EF_BER_TLV,
    EF_DF, /* The MF too. */
    EF_ADF,
};

enum ef_condition {
    EF_NEVER,
    EF_ALWAYS,
    EF_PIN,
    EF_PIN2,
    EF_ADM,
};

/* Where a standard leaves the choice to the issuer, this is the choice of GSMA TS.48. */
struct ef_access {
    enum ef_condition read, update, increase, deactivate, activate;
};

enum {
    EF_MOST_RECORDS = 254,
    FID_SIZE = 2,
    FID_MF = 0x3F00,
    FID_CURRENT_ADF = 0x7FFF,
};

struct ef_file {
    const char *path; /* "MF/ADF.USIM/EF.IMSI" */
    const char *title;
    const char *clause; /* "TS 31.102 4.2.2" */
    uint16_t fid;       /* FID_CURRENT_ADF for an ADF. */
    enum ef_structure structure;
    const struct ef_access *access;
    uint8_t sfi;                /* 0 if it has none. */
    uint16_t size;              /* Of the file or of one record, by default. */
    uint16_t min_size;          /* 0 if `size` is the only one allowed. */
    uint8_t records;            /* By default. */
    bool secret;                /* It holds keys. */
    bool fid_varies;            /* The issuer chooses; `fid` is that of our cards. */
    struct bytes aid;           /* How every AID of this application starts. */
    const struct field *fields; /* NULL without a codec. */
    const struct ef_file *more; /* Only in the row that ends a table: the next table. */
};

#endif
