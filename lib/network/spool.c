#include "lib/network/spool.h"

/* Its key follows it, and then its text, its bytes or its children. */
struct stored_value {
    int64_t type, number;
    size_t key_length, length;
};

static void write_value(FILE *spool, const struct value *value)
{
    const bool sized = value->type == VALUE_TEXT || value->type == VALUE_BYTES;
    const struct stored_value stored = {value->type, value->number, value->key ? strlen(value->key) : 0,
                                        sized ? value->bytes.len : 0};
    fwrite(&stored, sizeof stored, 1, spool);
    fputs(value->key ? value->key : "", spool);
    if (stored.length)
        fwrite(value->bytes.data, 1, stored.length, spool);
    VALUE_EACH (child, value)
        write_value(spool, child);
}

void spool_write(FILE *spool, const struct sighting *sighting)
{
    fwrite(sighting, sizeof *sighting, 1, spool);
    if (sighting->event.detail)
        write_value(spool, sighting->event.detail);
}

static const char *read_text(FILE *spool, struct arena *arena, size_t length)
{
    char *text = arena_zero(arena, length + 1);
    return fread(text, 1, length, spool) == length ? text : NULL;
}

static struct value *read_value(FILE *spool, struct arena *arena, struct value *parent)
{
    struct stored_value stored;
    if (fread(&stored, sizeof stored, 1, spool) != 1)
        return NULL;
    const char *key = read_text(spool, arena, stored.key_length),
               *text = read_text(spool, arena, stored.length);
    if (!key || !text)
        return NULL;
    struct value *value = value_add(arena, parent, *key ? key : NULL, (enum value_type)stored.type);
    if (value->type < VALUE_LIST)
        value->number = stored.number;
    if (value->type == VALUE_TEXT || value->type == VALUE_BYTES)
        value->bytes = (struct bytes){(const uint8_t *)text, stored.length};
    while (value->type >= VALUE_LIST && value->number < stored.number)
        if (!read_value(spool, arena, value))
            return NULL;
    return value;
}

bool spool_read(FILE *spool, struct arena *arena, struct sighting *sighting)
{
    if (fread(sighting, sizeof *sighting, 1, spool) != 1)
        return false;
    return !sighting->event.detail || (sighting->event.detail = read_value(spool, arena, NULL)) != NULL;
}
