#include "cmd/common/cli.h"
#include "lib/base/file.h"
#include "lib/base/json.h"
#include "lib/base/pasted.h"
#include "lib/base/words.h"
#include "lib/cat/input.h"
#include "lib/cat/summary.h"

struct job {
    struct cli *cli;
    struct arena arena; /* Reset for each message. */
    enum cat_kind kind;
    size_t shown;
    enum status status;
};

static void complain(struct job *job, enum status status, const struct error *error)
{
    cli_warn(job->cli, "%s", error->message);
    job->status = status_worst(job->status, status);
}

static bool show(struct job *job, const struct unwrapped *found, struct error *error)
{
    struct writer *out = &job->cli->out;
    const struct value *message = cat_decode_unwrapped(&job->arena, found, error);
    if (!message)
        return false;
    if (job->cli->json) {
        value_write_line(out, message);
    } else {
        writer_puts(out, job->shown++ ? "\n" : "");
        cat_write_tree(out, &job->arena, message, found->message, 0);
    }
    if (cat_first_error(message))
        job->status = status_worst(job->status, STATUS_FAILED);
    return true;
}

static void decode_lines(struct job *job, struct lines *lines)
{
    lines->output = &job->cli->out;
    for (enum read_status status = READ_OK; status != READ_END && status != READ_FAILED;) {
        struct cat_input input;
        struct error error;
        arena_reset(&job->arena);
        status = cat_read(&job->arena, lines, job->kind, &input, &error);
        if (lines_abandoned(lines))
            return;
        if (status == READ_BAD || status == READ_FAILED)
            complain(job, status == READ_BAD ? STATUS_FAILED : STATUS_UNUSABLE, &error);
        if (status != READ_OK)
            continue;
        if (!show(job, &input.found, &error)) {
            error_prefix(&error, "%s:%zu", lines->name, input.line);
            complain(job, STATUS_FAILED, &error);
        } else if (input.found.ambiguous) {
            cli_warn(job->cli, "%s:%zu: column %zu: 90 00 is read as a status word, not as a data object",
                     lines->name, input.last_line, input.last_column);
        }
    }
}

static void decode_binary(struct job *job, const char *path)
{
    struct bytes bytes;
    struct error error;
    if (!file_read(&job->cli->arena, path, &bytes, &error)) {
        complain(job, STATUS_UNUSABLE, &error);
        return;
    }
    while (bytes.len && !job->cli->out.failure) {
        arena_reset(&job->arena);
        const struct unwrapped found = cat_unwrap(cat_take_message(&bytes), job->kind);
        if (!show(job, &found, &error)) {
            error_prefix(&error, "%s", file_name(path));
            complain(job, STATUS_FAILED, &error);
        }
    }
}

static void decode_file(struct job *job, const char *path)
{
    struct lines lines;
    struct error error;
    if (cli_switch(job->cli, "binary")) {
        decode_binary(job, path);
    } else if (lines_open(&lines, &job->cli->arena, path, &error)) {
        decode_lines(job, &lines);
        lines_close(&lines);
    } else {
        complain(job, STATUS_UNUSABLE, &error);
    }
}

/* A name with a dot or a slash and no hex in it is a file even if it is missing, so that the error says so.
 */
static bool is_file(struct cli *cli, const char *operand)
{
    if (text_is(operand, "-") || cli_switch(cli, "binary") || file_exists(operand))
        return true;
    for (const struct hex_run *run = pasted_runs(&cli->arena, bytes_of_text(operand)); run; run = run->next)
        if (run->bytes.len > 1 && !run->decimal)
            return false;
    return strpbrk(operand, "./") && !strchr(operand, ' ');
}

/* The shell splits spaced hex into words, which belong together again. */
static bool was_split(struct cli *cli)
{
    for (size_t i = 0; i < cli->operand_count; i++) {
        const struct hex_run *run = pasted_runs(&cli->arena, bytes_of_text(cli->operands[i]));
        if (run && run->opens_line && !run->next && run->bytes.len == 1 && !run->odd)
            return true;
    }
    return false;
}

static void decode_operands(struct job *job)
{
    struct cli *cli = job->cli;
    const char *separator = was_split(cli) ? " " : "\n";
    for (size_t i = 0; i < cli->operand_count;) {
        if (is_file(cli, cli->operands[i])) {
            decode_file(job, cli->operands[i++]);
            continue;
        }
        struct buf text = {.arena = &cli->arena};
        for (; i < cli->operand_count && !is_file(cli, cli->operands[i]); i++)
            buf_printf(&text, "%s%s", text.len ? separator : "", cli->operands[i]);
        struct lines lines;
        lines_start(&lines, &cli->arena, "argument", -1, buf_bytes(&text));
        decode_lines(job, &lines);
    }
}

static enum status run(struct cli *cli)
{
    static const char *const kinds[] = {"command", "response", "envelope", "profile", "control_result", NULL};
    if (cli_choice(cli, "as", kinds) < 0)
        return STATUS_UNUSABLE;
    struct job job = {.cli = cli, .kind = cat_kind_of(cli_option(cli, "as"))};
    if (cli->operand_count)
        decode_operands(&job);
    else
        decode_file(&job, "-");
    arena_free(&job.arena);
    return job.status;
}

const struct applet decode_applet = {
    .name = "decode",
    .summary = "show what toolkit messages mean",
    .operands = "[HEX | FILE]…",
    .about = "Decodes proactive commands, terminal responses, envelopes, terminal profiles and control "
             "results, from the\n"
             "arguments, from files or from standard input. Paste them as they are: with separators, as a C "
             "array, in a\n"
             "table, an AT command or a log line, or as a whole APDU.",
    .options =
        (const struct cli_option[]){
            {"as", "KIND", "command, response, envelope, profile or control_result (default: detect it)"},
            {"binary", NULL, "the input is raw bytes, not hex"},
            {0}},
    .example = "stk decode D01A8103012180820281028D0F04546F6F6C6B697420546573742031",
    .run = run,
};
