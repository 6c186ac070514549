#include "cmd/ef/card.h"
#include "cmd/ef/offline.h"

#include "lib/base/data.h"
#include "lib/base/file.h"
#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/card/client/compare.h"
#include "lib/card/client/image_text.h"
#include "lib/ef/contents.h"

struct change {
    struct file_image old, new;
};

static bool read_dump(struct arena *arena, const char *path, struct value *requests, struct error *error)
{
    struct lines lines;
    if (!lines_load(&lines, arena, path, error))
        return false;
    struct value *line;
    enum read_status status;
    while ((status = value_read(arena, &lines, &line, error)) == READ_OK) {
        if (!value_get_text(line, "path")) {
            error_set(error, "%s:%zu: a line of a dump needs a 'path'", lines.name, lines.number);
            break;
        }
        if (!value_get(line, "omitted") && !value_get(line, "error"))
            value_append(requests, NULL, line);
    }
    return status == READ_END && (requests->first || FAIL(error, "%s has nothing to write", lines.name));
}

static bool is_profile(struct arena *arena, const char *name)
{
    struct lines lines;
    struct error ignored;
    struct value *first;
    if (data_find("profiles", name))
        return true;
    if (!file_is_regular(name))
        return !cli_names_file(name);
    const bool profile = lines_open(&lines, arena, name, &ignored) &&
                         value_read(arena, &lines, &first, &ignored) == READ_OK &&
                         (value_get(first, "files") || value_get(first, "base"));
    lines_close(&lines);
    return profile;
}

/* Its layers are resolved into the lines that a dump of it would have. */
static bool read_profile(struct cli *cli, const char *name, struct value *requests, struct error *error)
{
    const struct card_profile *profile = card_profile_load(&cli->arena, name, error);
    if (!profile)
        return false;
    for (const struct expected_file *file = profile_files(&cli->arena, profile); file->image.place; file++) {
        const struct ef_file *entry = file->image.place->entry;
        const bool ignored = value_is(file->dont_care, VALUE_BOOL) && value_true(file->dont_care);
        if (!ignored && !(entry && entry->secret && !cli_switch(cli, "keys")))
            value_append(requests, NULL, image_describe(&cli->arena, &file->image, true));
    }
    return true;
}

/* The digits of an ICCID are good hex too, and would be written unswapped. */
static bool check_plainly_hex(struct arena *arena, const char *name, const char *word, struct error *error)
{
    const struct ef_file *file = ef_find(name, error);
    if (!file || !file->fields || word[strspn(word, "0123456789")])
        return true;
    struct bytes encoded;
    if (!ef_encode(arena, file, value_add_text(arena, NULL, NULL, word), 0, &encoded, error) ||
        text_is(hex_text(arena, encoded), word))
        return true;
    const struct value *fields = ef_value(arena, file, encoded);
    return value_count(fields) != 1 ||
           FAIL(error, "'%s' could be hex or a value; put hex= or %s= before it", word, fields->first->key);
}

/* Hex, the JSON of a value, or KEY=VALUE words. */
static bool read_contents(struct cli *cli, struct value *contents, struct error *error)
{
    const char *first = cli->operands[1];
    if (cli->operand_count == 2 && !strpbrk(first, "={") && !text_is(first, "null")) {
        value_add_text(&cli->arena, contents, "hex", first);
        return check_plainly_hex(&cli->arena, cli->operands[0], first, error);
    }
    const bool json = cli->operand_count == 2 && (*first == '{' || text_is(first, "null"));
    struct value *value = json ? value_parse(&cli->arena, bytes_of_text(first), "the value", 1, error)
                               : value_add_map(&cli->arena, NULL, NULL);
    if (!value)
        return false;
    value_append(contents, "value", value);
    for (size_t i = 1; !json && i < cli->operand_count; i++) {
        const struct ef_file *file = ef_find(cli->operands[0], error);
        if (!file || !ef_assign(&cli->arena, file, cli->operands[i], value, error))
            return false;
    }
    return true;
}

/* Each request has the form of a dump's line. */
static bool read_requests(struct cli *cli, struct value *requests, struct error *error)
{
    struct arena *arena = &cli->arena;
    const char *from = cli_option(cli, "from"), *record = cli_option(cli, "record");
    if (from ? record != NULL : cli->operand_count < 2)
        return FAIL(error, "give a file's name and its contents, or --from PROFILE");
    if (from)
        return is_profile(arena, from) ? read_profile(cli, from, requests, error)
                                       : read_dump(arena, from, requests, error);
    int64_t number;
    if (record && !text_number(record, &number))
        return FAIL(error, "--record takes a number, not '%s'", record);
    struct value *line = value_add_map(arena, requests, NULL);
    value_add_text(arena, line, "path", cli->operands[0]);
    return read_contents(
        cli, record ? value_add_map(arena, value_add_map(arena, line, "records"), record) : line, error);
}

static bool check_record_option(const struct cli *cli, const struct file_image *old, struct error *error)
{
    const bool records = ef_has_records(old->fcp.structure);
    if (!cli_option(cli, "from") && records != cli_switch(cli, "record"))
        return FAIL(error, "%s", records ? "it has records; choose one with --record" : "it has no records");
    return true;
}

static bool check_identifier(const struct cli *cli, const struct reader *reader, const struct change *change,
                             struct error *error)
{
    const struct ef_file *entry = change->old.place->entry;
    if (entry && entry->fid_varies && reader->physical && !cli_switch(cli, "trust-fid") &&
        !bytes_equal(change->old.contents, change->new.contents))
        return FAIL(error, "the issuer chooses its identifier, so %04X may be another file; see --trust-fid",
                    entry->fid);
    return true;
}

static enum status plan(struct cli *cli, struct card_session *session, const struct value *request,
                        struct change *change)
{
    struct error error;
    const struct place *place = client_find(&session->client, value_get_text(request, "path"), &error);
    if (!place)
        return cli_refuse(cli, "%s", error.message);
    const enum client_outcome outcome = client_read(&session->client, place, &change->old, &error);
    if (outcome == CLIENT_DONE && check_record_option(cli, &change->old, &error) &&
        image_change(&cli->arena, &change->old, request, &change->new, &error) &&
        check_identifier(cli, session->reader, change, &error))
        return STATUS_OK;
    cli_warn(cli, "%s: %s%s", place->path, outcome == CLIENT_REFUSED ? "cannot read it: " : "",
             error.message);
    return outcome == CLIENT_LOST ? STATUS_UNUSABLE : STATUS_FAILED;
}

static void write_result(struct cli *cli, const struct change *change, const char *result)
{
    struct value *changes = image_differences(&cli->arena, &change->old, &change->new, NULL);
    if (!cli_switch(cli, "keys"))
        differences_hide_keys(changes, change->old.place);
    for (struct value *row = changes->first; row && value_get(row, "got"); row = row->next) {
        value_get_mutable(row, "expected")->key = "old";
        value_get_mutable(row, "got")->key = "new";
    }
    if (cli->json) {
        struct value *line = value_add_map(&cli->arena, NULL, NULL);
        value_add_text(&cli->arena, line, "path", change->old.place->path);
        value_add_text(&cli->arena, line, "result", result);
        value_append(line, "changes", changes);
        value_write_line(&cli->out, line);
    } else {
        writer_styled(&cli->out, STYLE_BOLD, change->old.place->path);
        writer_printf(&cli->out, "  %s\n", text_words(&cli->arena, result));
        differences_write(&cli->out, &cli->arena, changes, "old", "new");
    }
    writer_flush(&cli->out);
}

static const char *key_hint(const struct cli *cli, const struct file_image *file)
{
    const char *option = key_option(file->place);
    return option && !cli_option(cli, option) ? option : NULL;
}

static enum status carry_out(struct cli *cli, struct client *client, const struct change *change)
{
    const bool same = bytes_equal(change->old.contents, change->new.contents);
    if (same || cli_switch(cli, "dry-run")) {
        write_result(cli, change, same ? "unchanged" : "would_change");
        return STATUS_OK;
    }
    struct error error;
    const enum client_outcome outcome = client_write(client, &change->old, change->new.contents, &error);
    if (outcome == CLIENT_DONE) {
        write_result(cli, change, "written");
        return STATUS_OK;
    }
    const char *option = strstr(error.message, "access condition") ? key_hint(cli, &change->old) : NULL;
    cli_warn(cli, "%s: %s%s%s", change->old.place->path, error.message, option ? "; it usually needs --" : "",
             option ? option : "");
    return outcome == CLIENT_LOST ? STATUS_UNUSABLE : STATUS_FAILED;
}

static bool is_repeated(const struct change *changes, size_t last)
{
    for (size_t i = 0; i < last; i++)
        if (changes[i].old.place && text_is(changes[i].old.place->path, changes[last].old.place->path))
            return true;
    return false;
}

/* Those that the operands name. NULL after a complaint. */
static struct value *chosen_requests(struct cli *cli, struct client *client, const struct value *requests)
{
    struct value *chosen = value_add_list(&cli->arena, NULL, NULL);
    const struct place **places = ef_named_places(cli, client, 0);
    for (const struct place **named = places; named && *named; named++) {
        const size_t before = value_count(chosen);
        VALUE_EACH (request, requests) {
            struct error ignored;
            const struct place *place = client_find(client, value_get_text(request, "path"), &ignored);
            if (place && path_is_within(place->path, *named))
                value_add_shared(&cli->arena, chosen, NULL, request);
        }
        if (value_count(chosen) == before) {
            cli_warn(cli, "%s has nothing to write for %s", file_name(cli_option(cli, "from")),
                     (*named)->path);
            return NULL;
        }
    }
    return places ? chosen : NULL;
}

enum status ef_write(struct cli *cli)
{
    struct error error;
    struct value *requests = value_add_list(&cli->arena, NULL, NULL);
    if (!read_requests(cli, requests, &error))
        return cli_refuse(cli, "%s", error.message);
    struct card_session session;
    if (!card_session_open(cli, &session, cli_switch(cli, "dry-run") ? SESSION_REHEARSE : SESSION_WRITE))
        return STATUS_UNUSABLE;
    if (cli_option(cli, "from") && cli->operand_count &&
        !(requests = chosen_requests(cli, &session.client, requests))) {
        card_session_close(&session);
        return STATUS_UNUSABLE;
    }
    /* Nothing is written unless all of it fits. */
    struct change *changes = ARENA_ARRAY(&cli->arena, struct change, value_count(requests));
    enum status status = STATUS_OK;
    size_t count = 0;
    for (const struct value *request = requests->first; request && status != STATUS_UNUSABLE;
         request = request->next) {
        status = status_worst(status, plan(cli, &session, request, &changes[count]));
        if (status == STATUS_OK && is_repeated(changes, count))
            status = cli_refuse(cli, "%s is given twice", changes[count].old.place->path);
        count++;
    }
    if (status != STATUS_OK && cli_option(cli, "from"))
        cli_warn(cli, "nothing was written");
    for (size_t i = 0; i < count && status == STATUS_OK; i++)
        status = carry_out(cli, &session.client, &changes[i]);
    if (status == STATUS_OK && cli->out.terminal && !session.reader->physical && !cli_option(cli, "state") &&
        !cli_switch(cli, "dry-run"))
        cli_warn(cli, "the simulated card forgets this; --state FILE keeps it");
    card_session_close(&session);
    return status;
}
