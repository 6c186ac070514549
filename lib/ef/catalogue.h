/* Every directory and file that the standards name, as constant rows; see doc/files.md. contents.h decodes
 * and encodes what they hold, and fcp.h reads what SELECT says about them. */
#ifndef STK_EF_CATALOGUE_H
#define STK_EF_CATALOGUE_H

#include "lib/ef/files/row.h"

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
/* The file that such a name means; of several, the USIM's. NULL if there is none. */
const struct ef_file *ef_by_name(const char *name);
/* Says that no file has the name, and suggests the nearest. Returns false. */
bool ef_refuse_name(const char *name, struct error *error);
/* Those two in one. */
const struct ef_file *ef_find(const char *name, struct error *error);

/* As JSON has them: "transparent", "linear_fixed", "cyclic", "ber_tlv", "df", "adf"; and "never", "always",
 * "pin", "pin2", "adm". Each list is in the order of its enum. */
extern const struct name ef_structure_names[], ef_condition_names[];

#endif
