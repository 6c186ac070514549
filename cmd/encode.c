#include "cmd/common/cli.h"
#include "lib/base/file.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/cat/describe.h"
#include "lib/cat/layout.h"
#include "lib/cat/typed/typed.h"
#include "lib/cat/wrap.h"
#include "lib/coding/key_help.h"

struct job {
    struct cli *cli;
    struct arena *arena;
    enum cat_kind kind;
    bool apdu, at, shorten;
};

/* The short form is for making sound messages, so say when one is not, unless that was asked for. */
static void warn_of_problems(const struct job *job, const struct value *message, enum cat_kind kind,
                             struct bytes bytes)
{
    if (value_get(message, "objects") || value_get(message, "omit") || value_get(message, "extra"))
        return;
    const struct value *problems = value_get(cat_decode(job->arena, bytes, kind), "problems");
    VALUE_EACH (problem, problems)
        cli_warn(job->cli, "warning: %s (%s)", value_get_text(problem, "message"),
                 value_get_text(problem, "clause"));
}

static bool encode_message(const struct job *job, const struct value *message, struct error *error)
{
    struct bytes bytes;
    const enum cat_kind kind = cat_kind_given(message, job->kind);
    if (!cat_encode(job->arena, message, job->kind, &bytes, error))
        return false;
    if (job->shorten) {
        const struct value *shortest = cat_shorten(job->arena, cat_decode(job->arena, bytes, kind), error);
        if (shortest)
            value_write_line(&job->cli->out, shortest);
        return shortest;
    }
    if ((job->apdu || job->at) && (kind == CAT_DETECT || bytes.len > cat_size_limit(kind)))
        return FAIL(error, "no APDU or AT command can carry this message");
    warn_of_problems(job, message, kind, bytes);
    cat_write_wrapped(&job->cli->out, job->arena, kind, bytes, (struct wrapping){job->apdu, job->at});
    return true;
}

static enum status encode_value(const struct job *job, const struct lines *lines, const struct value *value)
{
    struct error error;
    if (value->type != VALUE_LIST) {
        if (encode_message(job, value, &error))
            return STATUS_OK;
        cli_warn(job->cli, "%s:%zu: %s", lines->name, lines->number, error.message);
        return STATUS_FAILED;
    }
    enum status status = STATUS_OK;
    VALUE_EACH (message, value)
        status = status_worst(status, encode_value(job, lines, message));
    return status;
}

static enum status encode_stream(const struct job *job, struct lines *lines)
{
    enum status status = STATUS_OK;
    lines->output = &job->cli->out;
    while (!job->cli->out.failure) {
        struct value *value;
        struct error error;
        arena_reset(job->arena);
        const enum read_status read = value_read(job->arena, lines, &value, &error);
        if (read == READ_END)
            break;
        if (read == READ_FAILED)
            return cli_refuse(job->cli, "%s", error.message);
        if (read == READ_BAD)
            cli_warn(job->cli, "%s", error.message);
        status = status_worst(status, read == READ_BAD ? STATUS_FAILED : encode_value(job, lines, value));
    }
    return status;
}

static bool is_json(const char *operand)
{
    return *operand == '{' || *operand == '[';
}

static enum status encode_operand(const struct job *job, const char *operand)
{
    struct lines lines;
    struct error error;
    cli_expect_input(job->cli, operand, "type messages as JSON");
    if (is_json(operand))
        lines_start(&lines, &job->cli->arena, "argument", -1, bytes_of_text(operand));
    else if (!lines_open(&lines, &job->cli->arena, operand, &error))
        return cli_refuse(job->cli, "%s", error.message);
    const enum status status = encode_stream(job, &lines);
    lines_close(&lines);
    return status;
}

static struct value *message_of_words(struct cli *cli, size_t count, struct error *error)
{
    return typed_message(&cli->arena, cli->operands, count, cat_kind_of(cli_option(cli, "as")), error);
}

static bool names_type(struct cli *cli)
{
    if (!cli->operand_count)
        return false;
    const char *first = cli->operands[0];
    if (is_json(first) || text_is(first, "-") || strpbrk(first, "./"))
        return false;
    return typed_is_type(&cli->arena, first) || !file_exists(first);
}

static enum status list_types(struct cli *cli)
{
    const struct value *catalogue = cat_catalogue(&cli->arena);
    VALUE_EACH (entry, catalogue) {
        const char *event = value_get_text(entry, "event"), *code = value_get_text(entry, "code");
        if (cli->json) {
            value_write_line(&cli->out, entry);
            continue;
        }
        writer_column(&cli->out, STYLE_ACCENT,
                      text_dashed(&cli->arena, event ? event : value_get_text(entry, "type")), 34);
        writer_column(&cli->out, STYLE_PLAIN, event ? "event" : value_get_text(entry, "kind"), 16);
        writer_column(&cli->out, STYLE_PLAIN, code ? code : "", 4);
        writer_styled(&cli->out, STYLE_DIM, value_get_text(entry, "clause"));
        writer_char(&cli->out, '\n');
    }
    return STATUS_OK;
}

static bool take_kind(struct cli *cli, enum cat_kind *kind)
{
    const char *name = cli_option(cli, "as");
    *kind = cat_kind_of(name);
    if (name && *kind == CAT_DETECT)
        cli_warn(cli, "--as takes command, response, envelope, profile or control_result, not '%s'", name);
    return !name || *kind != CAT_DETECT;
}

static enum status encode_words(const struct job *job)
{
    struct cli *cli = job->cli;
    struct error error;
    const struct value *message = message_of_words(cli, cli->operand_count, &error);
    const struct value *doubts = typed_doubts(job->arena, message);
    VALUE_EACH (doubt, doubts)
        cli_warn(cli, "warning: %s", doubt->text);
    if (message && encode_message(job, message, &error))
        return STATUS_OK;
    cli_warn(cli, "%s", error.message);
    message = message ? message : message_of_words(cli, 1, &error);
    return cli_refuse(cli, "for example: stk encode %s", typed_example(job->arena, message, job->kind));
}

static enum status encode_operands(const struct job *job)
{
    struct cli *cli = job->cli;
    if (names_type(cli))
        return encode_words(job);
    enum status status = cli->operand_count ? STATUS_OK : encode_operand(job, "-");
    for (size_t i = 0; i < cli->operand_count; i++)
        status = status_worst(status, encode_operand(job, cli->operands[i]));
    return status;
}

static enum status run(struct cli *cli)
{
    struct arena arena = {0};
    struct job job = {cli, &arena, .apdu = cli_switch(cli, "apdu"), .at = cli_switch(cli, "at"),
                      .shorten = cli_switch(cli, "short")};
    if (cli_switch(cli, "list"))
        return list_types(cli);
    if (job.shorten && (job.apdu || job.at))
        return cli_refuse(cli, "--short prints JSON, which --apdu and --at cannot wrap");
    if (!take_kind(cli, &job.kind))
        return STATUS_UNUSABLE;
    const enum status status = encode_operands(&job);
    arena_free(&arena);
    return status;
}

static bool help(struct cli *cli)
{
    struct error error;
    const struct value *message = names_type(cli) ? message_of_words(cli, cli->operand_count, &error) : NULL;
    const struct value *rows =
        message ? cat_describe(&cli->arena, message, cat_kind_of(cli_option(cli, "as"))) : NULL;
    if (!rows)
        return false;
    if (cli_switch(cli, "json")) {
        VALUE_EACH (row, rows)
            value_write_line(&cli->out, row);
        return true;
    }
    writer_printf(&cli->out, "usage: %s %s [KEY=VALUE…]\n\n", cli->title,
                  text_dashed(&cli->arena, cli->operands[0]));
    key_help(&cli->out, &cli->arena, rows);
    writer_puts(&cli->out, "\nEach object also takes .cr and .hex. An event, qualifier, bearer or --as KIND\n"
                           "before --help shows the keys that go with it.\n");
    return true;
}

const struct applet encode_applet = {
    .name = "encode",
    .summary = "turn JSON, or a type and its keys, into a toolkit message",
    .operands = "[TYPE [KEY=VALUE…] | FILE… | JSON…]",
    .about = "Prints one line of hex for each message. Give a type and its keys, or give JSON: what\n"
             "'stk decode' writes, or a short form with only the fields that matter. Without arguments,\n"
             "JSON is read from standard input. Dots nest keys, a repeated key makes a list, KEY alone is\n"
             "true, and KEY:=JSON takes any JSON. 'stk encode TYPE --help' lists the keys of a type.",
    .options =
        (const struct cli_option[]){
            {"as", "KIND",
             "command, response, envelope, profile or control_result (default: by the type and keys)"},
            {"apdu", NULL, "wrap each message in its APDU"},
            {"at", NULL, "wrap each in its AT line; with --apdu, in +CSIM"},
            {"short", NULL, "print the shortest JSON for each, not hex"},
            {"list", NULL, "list the commands, envelopes and events that TYPE can be"},
            {0}},
    .example = "stk encode display-text text=Hi wait_for_user\n"
               "stk encode get-input --as response result=ok text=1234 --apdu\n"
               "stk decode D009810301020082028182 | stk encode --short",
    .run = run,
    .help = help,
};
