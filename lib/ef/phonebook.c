#include "lib/ef/phonebook.h"

#include "lib/base/words.h"
#include "lib/coding/tlv.h"

enum {
    TAG_TYPE_1 = 0xA8,
    TAG_TYPE_3 = 0xAA,
    TAG_FIRST_FILE = 0xC0,
};

/* By tag, from C0. A record may list a second file of some kinds. */
static const struct {
    const char *name, *further;
} kinds[] = {{"EF.ADN"}, {"EF.IAP"}, {"EF.EXT1"}, {"EF.SNE"}, {"EF.ANR", "EF.ANR2"},     {"EF.PBC"},
             {"EF.GRP"}, {"EF.AAS"}, {"EF.GAS"},  {"EF.UID"}, {"EF.EMAIL", "EF.EMAIL2"}, {"EF.CCP1"},
             {"EF.PURI"}};

bool ef_is_phonebook_reference(const struct ef_file *file)
{
    return file && text_is(ef_name(file), "EF.PBR");
}

bool ef_is_phonebook_member(const struct ef_file *file)
{
    return file && file->fid_varies && strstr(file->path, "/DF.PHONEBOOK/");
}

static const struct ef_file *child_named(const struct ef_file *directory, const char *name)
{
    const struct ef_file *file = ef_next_child(directory, NULL);
    while (file && !text_is(ef_name(file), name))
        file = ef_next_child(directory, file);
    return file;
}

const struct phonebook_file *phonebook_by_fid(const struct phonebook *book, uint16_t fid)
{
    for (size_t i = 0; i < book->count; i++)
        if (book->files[i].fid == fid)
            return &book->files[i];
    return NULL;
}

const struct phonebook_file *phonebook_by_sfi(const struct phonebook *book, uint8_t sfi)
{
    for (size_t i = 0; sfi && i < book->count; i++)
        if (book->files[i].sfi == sfi)
            return &book->files[i];
    return NULL;
}

const struct phonebook_file *phonebook_first_of(const struct phonebook *book, const struct ef_file *row)
{
    for (size_t i = 0; i < book->count; i++)
        if (book->files[i].row == row)
            return &book->files[i];
    return NULL;
}

/* What is read later replaces what is known of the same identifiers: the card may have been changed. */
static void add_file(struct phonebook *book, struct phonebook_file file)
{
    size_t place = book->count;
    for (size_t i = 0; i < book->count; i++) {
        place = book->files[i].fid == file.fid ? i : place;
        book->files[i].sfi = book->files[i].sfi == file.sfi ? 0 : book->files[i].sfi;
    }
    if (place == PHONEBOOK_MOST_FILES || !file.row)
        return;
    book->files[place] = file;
    book->count += place == book->count;
}

void phonebook_add_record(struct phonebook *book, const struct ef_file *reference, struct bytes record)
{
    bool seen[COUNT_OF(kinds)] = {0};
    struct tlv type, file;
    while (tlv_next(&record, TLV_BER, &type) == TLV_OK && type.tag >= TAG_TYPE_1 && type.tag <= TAG_TYPE_3) {
        book->directory = ef_parent(reference);
        while (tlv_next(&type.value, TLV_BER, &file) == TLV_OK) {
            const size_t kind = file.tag - TAG_FIRST_FILE;
            if (kind >= COUNT_OF(kinds) || file.value.len < FID_SIZE)
                continue;
            const char *name = seen[kind] && kinds[kind].further ? kinds[kind].further : kinds[kind].name;
            seen[kind] = true;
            add_file(book,
                     (struct phonebook_file){child_named(book->directory, name),
                                             (uint16_t)bytes_number(bytes_slice(file.value, 0, FID_SIZE)),
                                             (uint8_t)bytes_number(bytes_slice(file.value, FID_SIZE, 1))});
        }
    }
}
