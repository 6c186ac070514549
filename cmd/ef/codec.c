/* stk ef decode and stk ef encode */
#include "cmd/ef/offline.h"
#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/pasted.h"
#include "lib/base/tree.h"
#include "lib/base/words.h"
#include "lib/card/client/typed.h"
#include "lib/coding/key_help.h"
#include "lib/ef/contents.h"

enum {
    INDENT = 2,
    LARGEST_SIZE = 0xFFFF,
};

struct job {
    struct cli *cli;
    struct arena scratch;       /* Reset for each input. */
    const struct ef_file *file; /* NULL where the input names its own. */
    size_t size;
    size_t shown;
    struct error error;
};

static bool find_file(struct job *job, const char *name)
{
    job->file = ef_find(name, &job->error);
    if (job->file && ef_is_directory(job->file->structure))
        return FAIL(&job->error, "%s is a directory; 'stk ef list %s' shows its files", ef_name(job->file),
                    name);
    if (job->file && !job->file->fields)
        return FAIL(&job->error, "stk has no fields for %s; its coding is in %s", ef_name(job->file),
                    job->file->clause);
    return job->file != NULL;
}

static bool reads_input(const struct cli *cli)
{
    return cli->operand_count < 2 || (cli->operand_count == 2 && text_is(cli->operands[1], "-"));
}

static enum status complain(struct job *job)
{
    cli_warn(job->cli, "%s", job->error.message);
    return STATUS_FAILED;
}

/* `step` takes one item, and says READ_BAD for any that it cannot handle. */
static enum status each_input(struct job *job, const char *path,
                              enum read_status (*step)(struct job *job, struct lines *lines,
                                                       enum status *status))
{
    struct lines lines;
    if (!lines_open(&lines, &job->cli->arena, path, &job->error))
        return cli_refuse(job->cli, "%s", job->error.message);
    cli_expect_input(job->cli, path, "paste the contents");
    lines.output = &job->cli->out;
    enum status status = STATUS_OK;
    for (enum read_status read; status != STATUS_UNUSABLE && !job->cli->out.failure &&
                                (read = step(job, &lines, &status)) != READ_END;) {
        if (read != READ_OK)
            status = status_worst(complain(job), read == READ_FAILED ? STATUS_UNUSABLE : status);
        arena_reset(&job->scratch);
    }
    lines_close(&lines);
    return status;
}

/* ---- Decoding ---- */

static void write_decoded(struct job *job, const struct value *line, struct bytes contents)
{
    struct writer *out = &job->cli->out;
    writer_puts(out, job->shown++ ? "\n" : "");
    writer_styled(out, STYLE_BOLD, job->file->path);
    writer_styled(out, STYLE_DIM, arena_printf(&job->scratch, "  %s", job->file->title));
    writer_char(out, '\n');
    const struct value *value = value_get(line, "value");
    if (value->type == VALUE_NULL) {
        writer_printf(out, "%*sunused\n", INDENT, "");
        return;
    }
    static const char *const hidden[] = {"hex", NULL};
    tree_write(out, &job->scratch, value,
               &(struct tree_view){.source = contents,
                                   .problems = value_get(line, "problems"),
                                   .hidden = hidden,
                                   .tail = value_get(value, "hex") ? NULL : "unused",
                                   .indent = INDENT});
}

static enum status decode(struct job *job, struct bytes contents)
{
    struct arena *arena = &job->scratch;
    struct value *line = value_add_map(arena, NULL, NULL);
    value_add_text(arena, line, "path", job->file->path);
    value_add_text(arena, line, "fid", arena_printf(arena, "%04X", job->file->fid));
    value_add_text(arena, line, "structure", ef_structure_names[job->file->structure].name);
    value_add_bytes(arena, line, "hex", contents);
    const bool sound = ef_decode(arena, job->file, contents, line);
    if (job->cli->json)
        value_write_line(&job->cli->out, line);
    else
        write_decoded(job, line, contents);
    return sound ? STATUS_OK : STATUS_FAILED;
}

/* A file's bytes have no form to know them by, so only the longest run on a line can be meant. */
static bool read_hex(struct job *job, struct bytes text, struct bytes *out)
{
    const struct hex_run *best = pasted_runs(&job->scratch, text);
    for (const struct hex_run *run = best; run; run = run->next)
        best = run->end - run->start > best->end - best->start ? run : best;
    if (!best) {
        pasted_explain(text, &job->error);
        return false;
    }
    *out = best->bytes;
    return pasted_check(text, best, &job->error);
}

static enum read_status decode_line(struct job *job, struct lines *lines, enum status *status)
{
    struct bytes line, contents;
    const enum read_status read = lines_next(lines, &line, &job->error);
    if (read != READ_OK)
        return read;
    const uint8_t first = line.data[strspn((const char *)line.data, " \t")];
    if (!first || first == '#')
        return READ_OK;
    if (!read_hex(job, line, &contents)) {
        error_prefix(&job->error, "%s:%zu", lines->name, lines->number);
        return READ_BAD;
    }
    *status = status_worst(*status, decode(job, contents));
    return READ_OK;
}

static enum status decode_argument(struct job *job, const char *text, const char *place)
{
    struct bytes contents;
    if (cli_names_file(text))
        return each_input(job, text, decode_line);
    if (read_hex(job, bytes_of_text(text), &contents))
        return decode(job, contents);
    error_prefix(&job->error, "%s", place);
    return complain(job);
}

/* Bytes pasted without quotes arrive as one argument each. */
static enum status decode_arguments(struct job *job)
{
    struct cli *cli = job->cli;
    bool bytewise = job->file->size > 1 || job->file->min_size;
    for (size_t i = 1; i < cli->operand_count; i++)
        bytewise &= strlen(cli->operands[i]) < strlen("FFFF") + (text_starts(cli->operands[i], "0x") ? 2 : 0);
    if (bytewise)
        return decode_argument(job, text_joined(&cli->arena, cli->operands + 1, cli->operand_count - 1),
                               cli->operand_count > 2 ? "the arguments" : "argument 2");
    enum status status = STATUS_OK;
    for (size_t i = 1; i < cli->operand_count; i++)
        status = status_worst(
            status, decode_argument(job, cli->operands[i], arena_printf(&cli->arena, "argument %zu", i + 1)));
    return status;
}

enum status ef_decode_command(struct cli *cli)
{
    struct job job = {.cli = cli};
    if (!cli->operand_count)
        return cli_refuse(cli, "which file? 'stk ef list' shows their names");
    if (!find_file(&job, cli->operands[0]))
        return cli_refuse(cli, "%s", job.error.message);
    const enum status status = reads_input(cli) ? each_input(&job, "-", decode_line) : decode_arguments(&job);
    arena_free(&job.scratch);
    return status;
}

/* ---- Encoding ---- */

static void write_hex_line(struct job *job, struct bytes bytes)
{
    writer_hex(&job->cli->out, bytes);
    writer_char(&job->cli->out, '\n');
}

static bool encode_value(struct job *job, const struct ef_file *file, const struct value *value, size_t size)
{
    struct bytes bytes;
    if (!ef_encode(&job->scratch, file, value, job->size ? job->size : size, &bytes, &job->error))
        return false;
    write_hex_line(job, bytes);
    return true;
}

/* An edited value wins over the hex beside it, which then gives only the size. */
static bool encode_contents(struct job *job, const struct ef_file *file, const struct value *contents)
{
    const struct value *hex = value_get(contents, "hex"), *value = value_get(contents, "value");
    struct bytes bytes = {0};
    if (hex && !value_bytes(&job->scratch, hex, &bytes, &job->error))
        return FAIL_IN(&job->error, "hex");
    if (!value && !hex)
        return FAIL(&job->error, "there is neither 'value' nor 'hex'");
    if (value)
        return encode_value(job, file, value, bytes.len);
    write_hex_line(job, bytes);
    return true;
}

static bool encode_item(struct job *job, const struct value *item)
{
    const char *path = value_get_text(item, "path");
    const struct value *records = path ? value_get(item, "records") : NULL;
    if (!path && !job->file)
        return FAIL(&job->error, "the input has no 'path', so name the file");
    if (!path && !value_get(item, "value"))
        return encode_value(job, job->file, item, 0);
    const struct ef_file *file = job->file ? job->file : ef_by_path(path);
    VALUE_EACH (record, records)
        if (!encode_contents(job, file, record))
            return FAIL_IN(&job->error, "%s", path);
    return records || encode_contents(job, file, item) || FAIL_IN(&job->error, "%s", path ? path : "value");
}

static enum read_status encode_next(struct job *job, struct lines *lines,
                                    enum status *status __attribute__((unused)))
{
    struct value *item;
    const enum read_status read = value_read(&job->scratch, lines, &item, &job->error);
    if (read != READ_OK || encode_item(job, item))
        return read;
    error_prefix(&job->error, "%s:%zu", lines->name, lines->number);
    return READ_BAD;
}

static bool encode_arguments(struct job *job)
{
    const struct cli *cli = job->cli;
    const struct value *item =
        ef_read_words(&job->scratch, job->file, cli->operands + 1, cli->operand_count - 1, &job->error);
    /* Words may set a field that is called `path` or `value`. */
    return item &&
           (*cli->operands[1] == '{' ? encode_item(job, item) : encode_value(job, job->file, item, 0));
}

static bool take_size(struct job *job)
{
    const char *text = cli_option(job->cli, "size");
    int64_t size = 0;
    if (text && (!text_number(text, &size) || size < 1 || size > LARGEST_SIZE))
        return FAIL(&job->error, "--size takes 1 to %d, not '%s'", LARGEST_SIZE, text);
    job->size = (size_t)size;
    return !size || !job->file || ef_check_size(job->file, job->size, &job->error);
}

enum status ef_encode_command(struct cli *cli)
{
    struct job job = {.cli = cli};
    const bool named = cli->operand_count > (cli->operand_count == 1 && text_is(cli->operands[0], "-"));
    if ((named && !find_file(&job, cli->operands[0])) || !take_size(&job))
        return cli_refuse(cli, "%s", job.error.message);
    const enum status status = reads_input(cli)         ? each_input(&job, "-", encode_next)
                               : encode_arguments(&job) ? STATUS_OK
                                                        : cli_refuse(cli, "%s", job.error.message);
    arena_free(&job.scratch);
    return status;
}

bool ef_encode_help(struct cli *cli)
{
    struct job job = {.cli = cli};
    if (!cli->operand_count || !find_file(&job, cli->operands[0]))
        return false;
    writer_printf(&cli->out, "usage: %s %s [KEY=VALUE…]\n\n%s (%s)\n\n", cli->title, job.file->path,
                  job.file->title, job.file->clause);
    key_help(&cli->out, &cli->arena, ef_keys(&cli->arena, job.file));
    return true;
}
