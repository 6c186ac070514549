#include "lib/ef/catalogue.h"

#include <ctype.h>

#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/ef/files/tables.h"

const struct name ef_structure_names[] = {{EF_TRANSPARENT, "transparent"},
                                          {EF_LINEAR_FIXED, "linear_fixed"},
                                          {EF_CYCLIC, "cyclic"},
                                          {EF_BER_TLV, "ber_tlv"},
                                          {EF_DF, "df"},
                                          {EF_ADF, "adf"},
                                          {0}};

const struct name ef_condition_names[] = {{EF_NEVER, "never"}, {EF_ALWAYS, "always"}, {EF_PIN, "pin"},
                                          {EF_PIN2, "pin2"},   {EF_ADM, "adm"},       {0}};

const struct ef_access ef_always_never = {EF_ALWAYS, EF_NEVER, EF_NEVER, EF_ADM, EF_ADM};
const struct ef_access ef_always_pin = {EF_ALWAYS, EF_PIN, EF_NEVER, EF_ADM, EF_ADM};
const struct ef_access ef_always_adm = {EF_ALWAYS, EF_ADM, EF_NEVER, EF_ADM, EF_ADM};
const struct ef_access ef_pin_pin = {EF_PIN, EF_PIN, EF_NEVER, EF_ADM, EF_ADM};
const struct ef_access ef_pin_pin2 = {EF_PIN, EF_PIN2, EF_NEVER, EF_ADM, EF_ADM};
const struct ef_access ef_pin_adm = {EF_PIN, EF_ADM, EF_NEVER, EF_ADM, EF_ADM};
const struct ef_access ef_adm_adm = {EF_ADM, EF_ADM, EF_NEVER, EF_ADM, EF_ADM};
const struct ef_access ef_counter = {EF_PIN, EF_PIN, EF_PIN, EF_ADM, EF_ADM};
const struct ef_access ef_open = {EF_ALWAYS, EF_ALWAYS, EF_NEVER, EF_ALWAYS, EF_ALWAYS};
const struct ef_access ef_emergency = {EF_ALWAYS, EF_PIN, EF_NEVER, EF_PIN, EF_PIN};
const struct ef_access ef_pin_rehabilitates_adm = {EF_PIN, EF_ADM, EF_NEVER, EF_ADM, EF_PIN};
const struct ef_access ef_pin_rehabilitates_pin = {EF_PIN, EF_PIN, EF_NEVER, EF_ADM, EF_PIN};
const struct ef_access ef_pin2_invalidates_pin = {EF_PIN, EF_PIN, EF_NEVER, EF_PIN2, EF_PIN2};
const struct ef_access ef_pin2_invalidates_pin2 = {EF_PIN, EF_PIN2, EF_NEVER, EF_PIN2, EF_PIN2};

const struct ef_file *ef_next(const struct ef_file *previous)
{
    if (!previous)
        return ef_mf_table;
    return previous[1].path ? previous + 1 : previous[1].more;
}

const struct ef_file *ef_next_child(const struct ef_file *parent, const struct ef_file *previous)
{
    if (!parent || !ef_is_directory(parent->structure))
        return NULL;
    const size_t length = strlen(parent->path);
    for (const struct ef_file *file = ef_next(previous ? previous : parent); file; file = ef_next(file))
        if (strncmp(file->path, parent->path, length) == 0 && ef_name(file) == file->path + length + 1)
            return file;
    return NULL;
}

const char *ef_name(const struct ef_file *file)
{
    const char *slash = strrchr(file->path, '/');
    return slash ? slash + 1 : file->path;
}

const struct ef_file *ef_parent(const struct ef_file *file)
{
    const size_t length = (size_t)(ef_name(file) - file->path);
    for (const struct ef_file *other = ef_next(NULL); length && other; other = ef_next(other))
        if (ef_is_directory(other->structure) && strncmp(other->path, file->path, length - 1) == 0 &&
            !other->path[length - 1])
            return other;
    return NULL;
}

const struct ef_file *ef_by_path(const char *path)
{
    const struct ef_file *file = ef_next(NULL);
    while (file && !text_is(file->path, path))
        file = ef_next(file);
    return file;
}

const struct ef_file *ef_by_fid(const struct ef_file *parent, uint16_t fid)
{
    const struct ef_file *file = ef_next_child(parent, NULL);
    while (file && (file->fid != fid || file->structure == EF_ADF))
        file = ef_next_child(parent, file);
    return file;
}

const struct ef_file *ef_by_sfi(const struct ef_file *parent, uint8_t sfi)
{
    const struct ef_file *file = sfi ? ef_next_child(parent, NULL) : NULL;
    while (file && file->sfi != sfi)
        file = ef_next_child(parent, file);
    return file;
}

const struct ef_file *ef_by_aid(struct bytes aid)
{
    const struct ef_file *file = ef_next(NULL);
    while (file && !(file->aid.len && bytes_equal(file->aid, bytes_slice(aid, 0, file->aid.len))))
        file = ef_next(file);
    return file;
}

static bool is_punctuation(uint8_t character)
{
    return character == '.' || character == '_' || character == '-' || character == ' ' || character == '{' ||
           character == '}';
}

static bool spelt_alike(struct bytes typed, const char *name)
{
    for (;; name++) {
        while (typed.len && is_punctuation(typed.data[0]))
            bytes_take(&typed, 1);
        while (is_punctuation((uint8_t)*name))
            name++;
        if (!typed.len || !*name)
            return !typed.len && !*name;
        if (tolower(bytes_take(&typed, 1).data[0]) != tolower((uint8_t)*name))
            return false;
    }
}

static const char *bare_name(const struct ef_file *file)
{
    const char *name = ef_name(file), *dot = strchr(name, '.');
    return dot ? dot + 1 : name;
}

static bool is_called(const struct ef_file *file, struct bytes typed)
{
    if (spelt_alike(typed, ef_name(file)) || spelt_alike(typed, bare_name(file)))
        return true;
    if (!typed.len || !isdigit(typed.data[0]))
        return false;
    char fid[sizeof "FFFF"] = "";
    hex_format(fid, BYTES((uint8_t)(file->fid >> 8), (uint8_t)file->fid));
    return spelt_alike(typed, fid);
}

bool ef_is_named(const struct ef_file *file, const char *name)
{
    const struct bytes whole = bytes_of_text(name);
    for (size_t end = whole.len; file; file = ef_parent(file)) {
        size_t start = end;
        while (start > 0 && name[start - 1] != '/')
            start--;
        if (!is_called(file, bytes_slice(whole, start, end - start)))
            return false;
        if (start <= 1)
            return start == 0 || file->fid == FID_MF;
        end = start - 1;
    }
    return false;
}

const struct ef_file *ef_by_name(const char *name)
{
    const struct ef_file *first = NULL;
    for (const struct ef_file *file = ef_next(NULL); file; file = ef_next(file)) {
        if (!ef_is_named(file, name))
            continue;
        if (text_starts(file->path, USIM))
            return file;
        first = first ? first : file;
    }
    return first;
}

static const struct ef_file *nearest(const char *name)
{
    const bool prefixed = spelt_alike(bytes_slice(bytes_of_text(name), 0, 2), "EF");
    struct suggestion suggestion = {.typed = name};
    for (const struct ef_file *file = ef_next(NULL); file; file = ef_next(file))
        suggestion_offer(&suggestion, prefixed ? ef_name(file) : bare_name(file));
    return suggestion.best ? ef_by_name(suggestion.best) : NULL;
}

bool ef_refuse_name(const char *name, struct error *error)
{
    const char *slash = strrchr(name, '/');
    const struct ef_file *file = slash ? ef_by_name(slash + 1) : NULL;
    file = file ? file : nearest(slash ? slash + 1 : name);
    if (!file)
        return FAIL(error, "unknown file '%s'; 'stk ef list' shows them all", name);
    return FAIL(error, "unknown file '%s'; did you mean '%s'?", name, slash ? file->path : ef_name(file));
}

const struct ef_file *ef_find(const char *name, struct error *error)
{
    const struct ef_file *file = ef_by_name(name);
    if (!file)
        ef_refuse_name(name, error);
    return file;
}
