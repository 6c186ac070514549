/* Where a card keeps its phone book's files, which only its EF.PBR says (TS 31.102 clause 4.4.2.1). */
#ifndef STK_EF_PHONEBOOK_H
#define STK_EF_PHONEBOOK_H

#include "lib/ef/catalogue.h"

enum {
    PHONEBOOK_MOST_FILES = 96,
};

/* One directory's, from the records read so far. It starts zeroed. */
struct phonebook {
    const struct ef_file *directory; /* NULL until a record has been added. */
    struct phonebook_file {
        const struct ef_file *row; /* Of its kind; its own identifiers may be others. */
        uint16_t fid;
        uint8_t sfi; /* 0 if it has none. */
    } files[PHONEBOOK_MOST_FILES];
    size_t count;
};

bool ef_is_phonebook_reference(const struct ef_file *file);
/* Whether EF.PBR, not the catalogue, says which identifiers such a file has. */
bool ef_is_phonebook_member(const struct ef_file *file);
/* `reference` is the row of EF.PBR. */
void phonebook_add_record(struct phonebook *book, const struct ef_file *reference, struct bytes record);
/* Each gives NULL if the records do not list it. */
const struct phonebook_file *phonebook_by_fid(const struct phonebook *book, uint16_t fid);
const struct phonebook_file *phonebook_by_sfi(const struct phonebook *book, uint8_t sfi);
const struct phonebook_file *phonebook_first_of(const struct phonebook *book, const struct ef_file *row);

#endif
