#include "cmd/seq/import.h"

#include "cmd/common/interrupt.h"
#include "lib/base/build.h"
#include "lib/base/clock.h"
#include "lib/base/file.h"
#include "lib/base/fold.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/document/document.h"
#include "lib/seq/import/folder.h"
#include "lib/seq/import/import.h"

enum {
    ID_WIDTH = 36,
    STATUS_WIDTH = 10,
};

/* A terminal has one line that changes. A log gets a line now and then. */
static const int64_t redraw_interval = SECONDS(0.1), log_interval = SECONDS(5);

struct meter {
    struct cli *cli;
    const char *file;
    int64_t due;
};

static void show_progress(void *context, size_t done, const char *unit)
{
    struct meter *meter = context;
    struct writer *err = &meter->cli->err;
    if (clock_now() < meter->due)
        return;
    meter->due = clock_now() + (err->terminal ? redraw_interval : log_interval);
    writer_printf(err, "%s%s: reading ", err->terminal ? "\r\033[K" : "", meter->cli->title);
    writer_styled(err, STYLE_PLAIN, meter->file);
    writer_printf(err, ": %zu %s%s", done, unit, err->terminal ? "" : "\n");
    writer_flush(err);
}

static bool read_parts(struct cli *cli, struct part *parts, struct error *error)
{
    struct document document = {.arena = &cli->arena};
    struct meter meter = {cli, .due = clock_now() + redraw_interval};
    bool ok = true;
    for (size_t i = 0; ok && i < cli->operand_count; i++) {
        const char *path = cli->operands[i], *slash = strrchr(path, '/');
        const struct block *last = document.last;
        meter.file = slash ? slash + 1 : file_name(path);
        ok = document_read(&document, path, &(struct progress){show_progress, &meter}, error);
        const char *dot = strrchr(meter.file, '.');
        const size_t stem = dot ? (size_t)(dot - meter.file) : strlen(meter.file);
        parts[i] =
            (struct part){last ? last->next : document.first, arena_copy(&cli->arena, meter.file, stem)};
    }
    writer_puts(&cli->err, cli->err.terminal ? "\r\033[K" : "");
    return ok;
}

static void write_result(struct cli *cli, const struct value *result)
{
    const char *status = value_get_text(result, "status");
    if (cli->json) {
        value_write_line(&cli->out, MAP_OF(&cli->arena, VALUE("id", value_get(result, "id")),
                                           VALUE("file", value_get(result, "file")), ALL_OF(result)));
        return;
    }
    writer_column(&cli->out, STYLE_BOLD, value_get_text(result, "id"), ID_WIDTH);
    writer_column(&cli->out,
                  text_is(status, "complete") ? STYLE_GOOD
                  : text_is(status, "void")   ? STYLE_DIM
                                              : STYLE_WARNING,
                  status, STATUS_WIDTH);
    fold_text(&cli->out, ID_WIDTH + STATUS_WIDTH, STYLE_PLAIN, value_get_text(result, "title"));
    for (const char *const *key = (const char *const[]){"problems", "remarks", NULL}; *key; key++) {
        VALUE_EACH (item, value_get(result, *key)) {
            writer_spaces(&cli->out, 4);
            fold_text(&cli->out, 4, text_is(*key, "problems") ? STYLE_WARNING : STYLE_DIM,
                      value_get_text(item, "message"));
        }
    }
}

static size_t count_status(const struct value *results, const char *status)
{
    size_t count = 0;
    VALUE_EACH (result, results)
        count += text_is(value_get_text(result, "status"), status);
    return count;
}

enum status seq_import(struct cli *cli)
{
    struct arena *arena = &cli->arena;
    const char *folder = cli_option(cli, "output");
    if (!cli->operand_count)
        return cli_refuse(cli, "name the standard: ETSI's PDF, or 3GPP's zip or .docx files");
    if (!folder || !*folder)
        return cli_refuse(cli, "name the folder for the sequences with --output");
    struct part *parts = ARENA_ARRAY(arena, struct part, cli->operand_count);
    struct planner planner;
    struct error error;
    interrupt_catch_once();
    if (!folder_check(folder, &error) || !planner_start(&planner, arena, NULL, &error) ||
        !read_parts(cli, parts, &error))
        return cli_refuse(cli, "%s", error.message);
    struct phrasebook *book = phrasebook_open(arena, &error);
    if (!book)
        return cli_refuse(cli, "%s", error.message);
    struct value *results = import_sequences(arena, book, &planner, parts, cli->operand_count, &error);
    phrasebook_close(book);
    struct value *kept = value_add_list(arena, NULL, NULL);
    if (!results)
        return cli_refuse(cli, "%s: %s", text_joined(arena, cli->operands, cli->operand_count),
                          error.message);
    if (!folder_write(arena, folder, results, kept, &error))
        return cli_refuse(cli, "%s", error.message);
    VALUE_EACH (result, results)
        write_result(cli, result);
    writer_flush(&cli->out);
    VALUE_EACH (path, kept)
        cli_warn(cli, "a file that was not as an import had left it is kept as %s", path->text);
    cli_warn(cli, "%zu complete, %zu partial and %zu void; run them with --catalogue %s",
             count_status(results, "complete"), count_status(results, "partial"),
             count_status(results, "void"), folder);
    return STATUS_OK;
}
