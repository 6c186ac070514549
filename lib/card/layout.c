/* The size and contents that a profile gives to a file. */
#include "lib/base/words.h"
#include "lib/card/settings.h"
#include "lib/ef/contents.h"

enum {
    LARGEST_RECORD = 0xFF,
    LAST_SERVICE = 8 * 255,
};

/* `start`, cut or continued to `size` with the repeated `fill`. */
static void put_sized(struct buf *out, struct bytes start, size_t size, struct bytes fill)
{
    buf_add(out, bytes_slice(start, 0, size));
    const size_t missing = start.len < size ? size - start.len : 0;
    if (fill.len == 1)
        buf_fill(out, fill.data[0], missing);
    else
        for (size_t i = 0; i < missing; i++)
            buf_byte(out, fill.data[i % fill.len]);
}

/* `change` laid over `old`: maps are merged, and all else is replaced. A `hex` would undo the change. */
static const struct value *merge(struct arena *arena, const struct value *old, const struct value *change)
{
    if (!value_is(old, VALUE_MAP) || !value_is(change, VALUE_MAP) || value_get(change, "hex"))
        return change;
    struct value *merged = value_add_map(arena, NULL, NULL);
    VALUE_EACH (member, old)
        if (!value_get(change, member->key) && !text_is(member->key, "hex"))
            value_add_shared(arena, merged, member->key, member);
    VALUE_EACH (member, change)
        value_add_shared(arena, merged, member->key, merge(arena, value_get(old, member->key), member));
    return merged;
}

static bool is_encodable(struct arena *arena, const struct ef_file *entry, const struct value *value)
{
    struct bytes unused;
    struct error ignored;
    return ef_encode(arena, entry, value, 0, &unused, &ignored);
}

/* Old fields stay, but for those that contradict the change: a type of number, say, when a + is new. */
static const struct value *changed_value(struct arena *arena, const struct ef_file *entry,
                                         const struct value *old, const struct value *change)
{
    const struct value *merged = merge(arena, old, change);
    if (merged == change || is_encodable(arena, entry, merged) || !is_encodable(arena, entry, change))
        return merged;
    VALUE_EACH (member, old) {
        struct value *one = value_add_map(arena, NULL, NULL);
        value_add_shared(arena, one, member->key, member);
        merged = merge(arena, one, change);
        change = is_encodable(arena, entry, merged) ? merged : change;
    }
    return change;
}

/* A dump has both. Neither may win silently when somebody has edited the other. */
static bool check_agreement(struct arena *arena, const struct ef_file *entry, struct bytes hex,
                            const struct value *value, struct error *error)
{
    struct bytes encoded;
    if (!value || value_equal(value, ef_value(arena, entry, hex)) ||
        (ef_encode(arena, entry, value, hex.len, &encoded, error) && bytes_equal(encoded, hex)))
        return true;
    return FAIL(error, "hex and value disagree; keep the one that you mean");
}

/* Replaces `bytes` with what `hex` or `value` says. A value is encoded at `size`, or at its own with 0. */
static bool apply_body(struct arena *arena, const struct ef_file *entry, const struct value *settings,
                       size_t size, struct bytes *bytes, struct error *error)
{
    const struct value *value = value_get(settings, "value");
    if (value_get(settings, "hex"))
        return setting_bytes(arena, settings, "hex", 0, EF_SIZE_LIMIT, bytes, error) &&
               check_agreement(arena, entry, *bytes, value, error);
    if (!value)
        return true;
    value = changed_value(arena, entry, bytes->len ? ef_value(arena, entry, *bytes) : NULL, value);
    return ef_encode(arena, entry, value, size, bytes, error) || FAIL_IN(error, "value");
}

/* One bit a service, from the first byte on. Any file without a codec may be such a table. */
static bool is_service_table(const struct ef_file *entry)
{
    return !entry || !entry->fields ||
           entry->fields->codec == ef_by_path("MF/ADF.USIM/EF.UST")->fields->codec;
}

/* A service is given by its number, or by the name that the file's codec has for it. */
static bool service_number(const struct ef_file *entry, const struct value *service, size_t *number,
                           struct arena *arena, struct error *error)
{
    if (!value_text(service)) {
        *number = (size_t)service->number;
        return (value_is(service, VALUE_INT) && service->number >= 1 && service->number <= LAST_SERVICE) ||
               FAIL(error, "expected service names, or numbers from 1 to %d", LAST_SERVICE);
    }
    const struct name *names = entry && entry->fields ? entry->fields->names : NULL;
    const struct name *name = names ? name_of_text(names, service->text) : NULL;
    if (name) {
        *number = name->code;
        return true;
    }
    struct suggestion suggestion = {.typed = service->text};
    for (name = names; name && name->name; name++)
        suggestion_offer(&suggestion, name->name);
    return FAIL(error, "unknown service '%s'%s", service->text, suggestion_hint(arena, &suggestion));
}

/* A table that is too short for a service grows. */
static bool switch_services(const struct ef_file *entry, const struct value *services, bool on,
                            struct buf *table, struct error *error)
{
    if (services && !value_is(services, VALUE_LIST))
        return FAIL(error, "%s: expected a list of services", services->key);
    if (services && !is_service_table(entry))
        return FAIL(error, "%s: this is no table of one bit a service; give value or hex", services->key);
    VALUE_EACH (service, services) {
        size_t number;
        if (!service_number(entry, service, &number, table->arena, error))
            return FAIL_IN(error, "%s", services->key);
        const size_t byte = (number - 1) / 8;
        const uint8_t bit = (uint8_t)(1U << (number - 1) % 8);
        if (on && byte >= table->len)
            buf_fill(table, 0, byte + 1 - table->len);
        if (byte < table->len)
            table->data[byte] = on ? table->data[byte] | bit : table->data[byte] & (uint8_t)~bit;
    }
    return true;
}

static bool apply_transparent(struct arena *arena, struct card_file *file, const struct value *settings,
                              struct error *error)
{
    const bool services = value_get(settings, "enable") || value_get(settings, "disable");
    const bool sized = value_get(settings, "size");
    const bool has_hex = value_get(settings, "hex");
    const size_t usual_size = file->entry && file->structure == EF_TRANSPARENT ? file->entry->size : 0;
    size_t size = file->present && file->contents.data ? file->contents.len : usual_size;
    const uint8_t usual_fill = services ? 0x00 : 0xFF;
    struct bytes fill = {&usual_fill, 1};
    if (!setting_number(settings, "size", 0, EF_SIZE_LIMIT, &size, error) ||
        !setting_bytes(arena, settings, "fill", 1, LARGEST_RECORD, &fill, error))
        return false;
    struct bytes body = value_get(settings, "fill") ? (struct bytes){0} : file->contents;
    const struct bytes old = body;
    if (!apply_body(arena, file->entry, settings, size, &body, error)) {
        /* A value that needs more room gets it, unless a size was asked for. */
        struct error ignored;
        body = old;
        if (sized || has_hex || !apply_body(arena, file->entry, settings, 0, &body, &ignored))
            return false;
    }
    if (has_hex && sized && body.len > size)
        return FAIL(error, "hex has %zu bytes, but size is %zu", body.len, size);
    if (!sized && (has_hex || value_get(settings, "value")))
        size = body.len;
    struct buf contents = {.arena = arena};
    put_sized(&contents, body, size, fill);
    if (!switch_services(file->entry, value_get(settings, "enable"), true, &contents, error) ||
        !switch_services(file->entry, value_get(settings, "disable"), false, &contents, error))
        return false;
    file->contents = bytes_copy(arena, buf_bytes(&contents));
    return true;
}

/* A record is its hex, or {hex, value}, or null for an empty one. */
static bool apply_record(struct arena *arena, const struct ef_file *entry, const struct value *settings,
                         size_t size, struct bytes *record, struct error *error)
{
    static const char *const keys[] = {"hex", "value", "problems", NULL};
    bool read = true;
    if (value_is(settings, VALUE_NULL))
        *record = (struct bytes){0};
    else if (value_is(settings, VALUE_MAP))
        read = value_check_keys(arena, settings, keys, error) &&
               apply_body(arena, entry, settings, size, record, error);
    else
        read = value_bytes(arena, settings, record, error);
    if (!read)
        return false;
    return record->len <= size || FAIL(error, "it has %zu bytes, but record_size is %zu", record->len, size);
}

/* The longest hex in a list of records, which is their size if nothing else gives one. */
static size_t longest_record(struct arena *arena, const struct value *records)
{
    size_t longest = 0;
    VALUE_EACH (record, records) {
        struct bytes hex;
        struct error ignored;
        const struct value *given = value_is(record, VALUE_MAP) ? value_get(record, "hex") : record;
        if (value_bytes(arena, given, &hex, &ignored) && hex.len > longest)
            longest = hex.len;
    }
    return longest < LARGEST_RECORD ? longest : LARGEST_RECORD;
}

static bool measure_records(struct arena *arena, const struct card_file *file, const struct value *settings,
                            size_t *size, size_t *count, struct error *error)
{
    const struct value *records = value_get(settings, "records");
    const bool fresh = !file->record_size && file->entry;
    *size = fresh ? file->entry->size : file->record_size;
    *count = fresh ? file->entry->records : file_record_count(file);
    if (value_is(records, VALUE_LIST)) {
        const size_t longest = longest_record(arena, records);
        *size = longest ? longest : *size;
        *count = value_count(records);
    } else if (records && !value_is(records, VALUE_MAP)) {
        return FAIL(error, "records: expected a list, or an object with record numbers for keys");
    }
    if (!setting_number(settings, "record_size", 1, LARGEST_RECORD, size, error) ||
        !setting_number(settings, "record_count", 1, EF_MOST_RECORDS, count, error))
        return false;
    if (*size < 1 || *size > LARGEST_RECORD)
        return FAIL(error, "it needs a record_size");
    if (*count < 1 || *count > EF_MOST_RECORDS)
        return FAIL(error, "it needs from 1 to %d records", EF_MOST_RECORDS);
    return true;
}

/* The members of `records` apply in order: to the next record in a list, else to a number or to "all". */
static bool apply_each_record(struct arena *arena, const struct ef_file *entry, const struct value *changes,
                              size_t size, size_t count, struct bytes *records, struct error *error)
{
    int64_t number = 0;
    VALUE_EACH (change, changes) {
        const bool all = text_is(change->key, "all");
        if (!change->key || all)
            number = all ? 1 : number + 1;
        else if (!text_number(change->key, &number))
            return FAIL(error, "records: expected a record's number or 'all', not '%s'", change->key);
        if (number < 1 || number > (int64_t)count)
            return FAIL(error, "there is no record %lld: record_count is %zu", (long long)number, count);
        for (size_t i = (size_t)number; i <= (all ? count : (size_t)number); i++)
            if (!apply_record(arena, entry, change, size, &records[i - 1], error))
                return FAIL_IN(error, "record %zu", i);
    }
    return true;
}

static bool apply_records(struct arena *arena, struct card_file *file, const struct value *settings,
                          struct error *error)
{
    const struct value *changes = value_get(settings, "records");
    size_t size;
    size_t count;
    if (!measure_records(arena, file, settings, &size, &count, error))
        return false;
    struct bytes *records = ARENA_ARRAY(arena, struct bytes, count);
    for (size_t i = 0; i < count && !value_is(changes, VALUE_LIST); i++)
        records[i] = file_record(file, i + 1);
    if (!apply_each_record(arena, file->entry, changes, size, count, records, error))
        return false;
    struct buf contents = {.arena = arena};
    for (size_t i = 0; i < count; i++)
        put_sized(&contents, records[i], size, BYTES(0xFF));
    file->contents = buf_bytes(&contents);
    file->record_size = size;
    return true;
}

bool layout_apply(struct arena *arena, struct card_file *file, const struct value *settings,
                  struct error *error)
{
    file->writable = NULL;
    return ef_has_records(file->structure) ? apply_records(arena, file, settings, error)
                                           : apply_transparent(arena, file, settings, error);
}
