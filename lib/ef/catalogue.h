/* Every directory and file that the standards name, as constant rows; see doc/files.md. contents.h decodes
 * and encodes what they hold, and fcp.h reads what SELECT says about them. */
#ifndef STK_EF_CATALOGUE_H
#define STK_EF_CATALOGUE_H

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

/* All rows, a directory before what it holds; start with NULL. The first is the MF. */
const struct ef_file *ef_next(const struct ef_file *previous);
const struct ef_file *ef_next_child(const struct ef_file *parent, const struct ef_file *previous);
/* NULL for the MF. */
const struct ef_file *ef_parent(const struct ef_file *file);
/* "EF.IMSI" */
NEVER_NULL const char *ef_name(const struct ef_file *file);

static inline bool ef_is_directory(enum ef_structure structure)
{
    return structure >= EF_DF;
}

static inline bool ef_has_records(enum ef_structure structure)
{
    return structure == EF_LINEAR_FIXED || structure == EF_CYCLIC;
}

/* Each gives NULL on a miss, and takes NULL as a parent that has no children. */
const struct ef_file *ef_by_path(const char *path);
/* Never an ADF. */
const struct ef_file *ef_by_fid(const struct ef_file *parent, uint16_t fid);
const struct ef_file *ef_by_sfi(const struct ef_file *parent, uint8_t sfi);
/* The AID may be whole, or cut anywhere after the application code. */
const struct ef_file *ef_by_aid(struct bytes aid);

/* Whether a name as people type it can mean this file: the end of its path, in names or identifiers, with
 * case, punctuation and the EF or DF in front left aside ("imsi", "EF_IMSI", "ISIM/EF.AD", "7FFF/6F07"). */
bool ef_is_named(const struct ef_file *file, const char *name);
/* The file that such a name means; of several, the USIM's. The error suggests the nearest name. */
const struct ef_file *ef_find(const char *name, struct error *error);

/* As JSON has them: "transparent", "linear_fixed", "cyclic", "ber_tlv", "df", "adf"; and "never", "always",
 * "pin", "pin2", "adm". Each list is in the order of its enum. */
extern const struct name ef_structure_names[], ef_condition_names[];

#endif
