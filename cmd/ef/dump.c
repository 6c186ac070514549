#include "cmd/ef/card.h"

#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/card/client/image.h"
#include "lib/card/client/image_text.h"
#include "lib/card/client/phonebook_places.h"

struct dump {
    struct cli *cli;
    struct client *client;
    size_t files, omitted, unreadable;
    bool locked; /* A file that the PIN opens was refused. */
    enum status status;
};

static void write_file(struct dump *dump, const struct place *place, const struct value *line)
{
    struct cli *cli = dump->cli;
    if (cli->json) {
        value_write_line(&cli->out, line);
        return;
    }
    writer_puts(&cli->out, dump->files ? "\n" : "");
    image_write(&cli->out, &cli->arena, place, line);
}

/* In a whole directory, it is no failure that the issuer keeps a file from us. */
static void note_refusal(struct dump *dump, const struct file_image *image, bool named)
{
    const struct ef_file *entry = image->place->entry;
    const enum ef_condition read = entry ? entry->access->read : EF_ALWAYS;
    const bool usual = read == EF_NEVER || read == EF_ADM || image->fcp.deactivated;
    dump->unreadable++;
    dump->locked = dump->locked || (!usual && read == EF_PIN);
    if (named || !usual)
        dump->status = status_worst(dump->status, STATUS_FAILED);
}

static void report(struct dump *dump, const struct place *place, enum client_outcome outcome,
                   const struct error *error)
{
    cli_warn(dump->cli, "%s: %s", place->path, error->message);
    dump->status = status_worst(dump->status, outcome == CLIENT_LOST ? STATUS_UNUSABLE : STATUS_FAILED);
}

static void dump_file(struct dump *dump, const struct place *place, bool named)
{
    struct cli *cli = dump->cli;
    const bool secret = place->entry && place->entry->secret && !named && !cli_switch(cli, "keys");
    struct error error;
    struct file_image image;
    const enum client_outcome outcome =
        (secret ? client_inspect : client_read)(dump->client, place, &image, &error);
    ef_show_progress(cli, NULL, 0, 0);
    if (outcome == CLIENT_ABSENT && !named)
        return;
    if (outcome == CLIENT_ABSENT || outcome == CLIENT_LOST || ef_is_directory(image.fcp.structure)) {
        report(dump, place, outcome, &error);
        return;
    }
    struct value *line = image_describe(&cli->arena, &image, outcome == CLIENT_DONE && !secret);
    if (outcome == CLIENT_REFUSED) {
        value_add_text(&cli->arena, line, "error", error.message);
        note_refusal(dump, &image, named);
    } else if (secret) {
        value_add_text(&cli->arena, line, "omitted", "it holds keys");
        dump->omitted++;
    }
    write_file(dump, place, line);
    dump->files++;
}

static bool goes_on(const struct dump *dump)
{
    return dump->status != STATUS_UNUSABLE && !dump->cli->out.failure;
}

/* Whether the card has it. */
static bool enter(struct dump *dump, const struct place *directory, bool named)
{
    struct error error;
    struct bytes response;
    const enum client_outcome outcome = client_select(dump->client, directory, &response, &error);
    ef_show_progress(dump->cli, NULL, 0, 0);
    if (outcome != CLIENT_DONE && (outcome != CLIENT_ABSENT || named))
        report(dump, directory, outcome, &error);
    return outcome == CLIENT_DONE;
}

/* A phone book may have any number of files of one kind, wherever its EF.PBR puts them. */
static void dump_phonebook_kind(struct dump *dump, const struct phonebook *book, const struct place *usual)
{
    if (phonebook_leaves(book, usual->entry))
        dump_file(dump, usual, false);
    for (size_t i = 0; i < book->count && goes_on(dump); i++)
        if (book->files[i].row == usual->entry)
            dump_file(dump, phonebook_place(&dump->cli->arena, usual->parent, book, &book->files[i]), false);
}

static bool path_is_within(const char *path, const struct place *directory)
{
    return text_starts(path, directory->path) && strchr("/", path[strlen(directory->path)]);
}

static void dump_directory(struct dump *dump, const struct place *top)
{
    size_t total = 0, done = 0;
    for (const struct ef_file *entry = top->entry; entry; entry = ef_next(entry))
        total += path_is_within(entry->path, top);
    const struct place *absent = NULL;
    const struct phonebook *book = NULL;
    for (const struct ef_file *entry = top->entry; entry && goes_on(dump); entry = ef_next(entry)) {
        if (!path_is_within(entry->path, top))
            continue;
        done++;
        if (absent && path_is_within(entry->path, absent))
            continue;
        const struct place *place = place_of(&dump->cli->arena, entry);
        ef_show_progress(dump->cli, entry->path, done, total);
        if (book && ef_is_phonebook_member(entry))
            dump_phonebook_kind(dump, book, place);
        else if (!ef_is_directory(entry->structure))
            dump_file(dump, place, false);
        else if (!enter(dump, place, entry == top->entry))
            absent = place;
        if (ef_is_phonebook_reference(entry) && goes_on(dump))
            book = client_read_phonebook(dump->client, place->parent);
    }
}

enum status ef_dump(struct cli *cli)
{
    struct card_session session;
    if (!card_session_open(cli, &session, SESSION_DUMP))
        return STATUS_UNUSABLE;
    const struct place **places = ef_named_places(cli, &session.client, 0);
    struct dump dump = {
        .cli = cli, .client = &session.client, .status = places ? STATUS_OK : STATUS_UNUSABLE};
    for (; places && *places && goes_on(&dump); places++) {
        if ((*places)->entry && ef_is_directory((*places)->entry->structure))
            dump_directory(&dump, *places);
        else
            dump_file(&dump, *places, true);
    }
    card_session_close(&session);
    if (dump.omitted)
        cli_warn(cli, "left out the contents of %zu key file%s; --keys includes them", dump.omitted,
                 plural(dump.omitted));
    if (dump.unreadable)
        cli_warn(cli, "%zu of %zu file%s could not be read%s", dump.unreadable, dump.files,
                 plural(dump.files),
                 dump.locked && !cli_option(cli, "pin") ? "; if the card has a PIN, give it with --pin" : "");
    return dump.status;
}
