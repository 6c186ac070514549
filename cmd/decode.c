#include "cmd/common/ota_options.h"
#include "cmd/decode/other.h"
#include "lib/base/build.h"
#include "lib/base/file.h"
#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/pasted.h"
#include "lib/base/words.h"
#include "lib/cat/input.h"
#include "lib/cat/summary.h"
#include "lib/ota/opener.h"
#include "lib/trace/meaning/alone.h"

enum {
    WIDEST_GROUP = 4, /* Bytes that people write together. */
    SHOWN_BYTES = 8,
};

struct job {
    struct cli *cli;
    struct arena arena; /* Reset for each message. */
    enum cat_kind kind;
    size_t count; /* Of messages and complaints. */
    size_t shown;
    enum status status;
    struct opener opener; /* It has no keys without --keys. */
};

static void complain(struct job *job, enum status status, const struct error *error)
{
    job->count++;
    cli_warn(job->cli, "%s", error->message);
    job->status = status_worst(job->status, status);
}

/* The secured packet that these bytes complete, or NULL. */
static const struct value *open_packet(struct job *job, const struct unwrapped *found)
{
    struct ota_part part;
    bool known;
    if (!job->opener.keys)
        return NULL;
    if (ota_part_of_message(found->message, &part))
        return opener_part(&job->opener, &job->arena, &part);
    const struct bytes reply = bytes_slice(found->whole, found->header.len, SIZE_MAX);
    return ota_part_of_user_data(reply, &part) && part.announces
               ? opener_any(&job->opener, &job->arena, reply, &known)
               : NULL;
}

static bool show(struct job *job, const struct unwrapped *found, struct error *error)
{
    struct writer *out = &job->cli->out;
    const struct value *other = job->kind == CAT_DETECT ? describe_other(&job->arena, found) : NULL;
    const struct value *message = other ? other : cat_decode_unwrapped(&job->arena, found, error);
    if (!message)
        return false;
    job->count++;
    const struct value *packet = open_packet(job, found);
    if (packet_is_damaged(packet))
        job->status = status_worst(job->status, STATUS_FAILED);
    if (job->cli->json) {
        value_write_line(
            out, packet ? MAP_OF(&job->arena, ALL_OF(message), VALUE(value_get_text(packet, "kind"), packet))
                        : message);
    } else {
        writer_puts(out, job->shown++ ? "\n" : "");
        if (other)
            write_other(out, &job->arena, other);
        else
            cat_write_tree(out, &job->arena, message, found->message, 0);
        if (packet)
            packet_write(out, &job->arena, packet, 0);
    }
    if (!other && is_guessed_profile(found, message))
        cli_warn(
            job->cli,
            "%s: nothing marks these bytes as a TERMINAL PROFILE, so that is a guess; --as names their kind",
            hex_text(&job->arena, bytes_slice(found->message, 0, SHOWN_BYTES)));
    if (other ? described_problem(other) != NULL : cat_first_error(message) != NULL)
        job->status = status_worst(job->status, STATUS_FAILED);
    return true;
}

static bool is_binary(struct bytes line)
{
    for (size_t i = 0; i < line.len; i++)
        if (line.data[i] < '\a')
            return true;
    return false;
}

static void decode_lines(struct job *job, struct lines *lines)
{
    size_t binary_lines = 0; /* One complaint does for all. */
    lines->output = &job->cli->out;
    for (enum read_status status = READ_OK; status != READ_END && status != READ_FAILED;) {
        struct cat_input input;
        struct error error;
        arena_reset(&job->arena);
        status = cat_read(&job->arena, lines, job->kind, &input, &error);
        if (lines_abandoned(lines))
            return;
        const bool binary = status == READ_BAD && is_binary(buf_bytes(&lines->line));
        if (binary && binary_lines++)
            continue;
        if (binary)
            error_set(&error, "%s: this is not text; --binary reads raw bytes, and 'stk trace' a capture",
                      lines_place(&job->arena, lines, lines->number));
        if (status == READ_BAD || status == READ_FAILED)
            complain(job, status == READ_BAD ? STATUS_FAILED : STATUS_UNUSABLE, &error);
        if (status != READ_OK)
            continue;
        if (!show(job, &input.found, &error)) {
            error_prefix(&error, "%s", lines_place(&job->arena, lines, input.line));
            complain(job, STATUS_FAILED, &error);
        } else if (input.found.ambiguous) {
            cli_warn(job->cli, "%s: column %zu: 90 00 is read as a status word, not as a data object",
                     lines_place(&job->arena, lines, input.last_line), input.last_column);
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
        cli_expect_input(job->cli, path, "paste messages");
        decode_lines(job, &lines);
        lines_close(&lines);
    } else {
        complain(job, STATUS_UNUSABLE, &error);
    }
}

/* The shell splits spaced hex into words, which belong together again. */
static bool was_split(struct job *job, size_t first, size_t end)
{
    for (size_t i = first; i < end && end - first > 1; i++) {
        const struct hex_run *run = pasted_runs(&job->cli->arena, bytes_of_text(job->cli->operands[i]));
        if (run && run->opens_line && !run->next && !run->odd &&
            (run->bytes.len == 1 ||
             (run->bytes.len <= WIDEST_GROUP && cat_unwrap(run->bytes, job->kind).incomplete)))
            return true;
    }
    return false;
}

/* A message may go on in the next argument, as in the next line of a file. */
static void decode_arguments(struct job *job, size_t first, size_t end)
{
    struct arena *arena = &job->cli->arena;
    const bool split = was_split(job, first, end);
    struct buf text = {.arena = arena}, places = {.arena = arena};
    struct lines lines;
    struct bytes line;
    struct error error;
    for (size_t i = first; i < end; i++) {
        const char *operand = job->cli->operands[i];
        lines_start(&lines, arena, "", -1, bytes_of_text(operand));
        while (lines_next(&lines, &line, &error) == READ_OK) {
            const char *place = split ? "the arguments"
                                : strpbrk(operand, "\r\n")
                                    ? arena_printf(arena, "argument %zu, line %zu", i + 1, lines.number)
                                    : arena_printf(arena, "argument %zu", i + 1);
            memcpy(buf_extend(&places, sizeof place), &place, sizeof place);
            buf_add(&text, line);
            buf_byte(&text, split && lines.unread.len == 0 ? ' ' : '\n');
        }
    }
    const size_t before = job->count;
    lines_start(&lines, arena, "the arguments", -1, buf_bytes(&text));
    lines.places = (const char *const *)(void *)places.data;
    decode_lines(job, &lines);
    error_set(&error, "argument %zu: there is no message in it", first + 1);
    if (job->count == before)
        complain(job, STATUS_FAILED, &error);
}

static void decode_operands(struct job *job)
{
    struct cli *cli = job->cli;
    for (size_t first = 0, end = 0; first < cli->operand_count; first = end) {
        while (end < cli->operand_count && !cli_switch(cli, "binary") && !cli_names_file(cli->operands[end]))
            end++;
        if (end == first)
            decode_file(job, cli->operands[end++]);
        else
            decode_arguments(job, first, end);
    }
}

static enum status run(struct cli *cli)
{
    static const char *const kinds[] = {"command", "response", "envelope", "profile", "control_result", NULL};
    struct ota_keys keys;
    if (cli_choice(cli, "as", kinds) < 0 || !cli_ota_keys(cli, &keys))
        return STATUS_UNUSABLE;
    struct job job = {.cli = cli,
                      .kind = cat_kind_of(cli_option(cli, "as")),
                      .opener = {cli_option(cli, "keys") ? &keys : NULL, .assembly.arena = &cli->arena}};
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
    .about = "Decodes proactive commands, terminal responses, envelopes, terminal profiles and control\n"
             "results, from the arguments, from files or from standard input. Paste them as they are: with\n"
             "separators, as a C array, in a table, an AT command or a log line, or as a whole APDU. It\n"
             "also decodes an ATR, any other APDU, and a card's reply.",
    .options =
        (const struct cli_option[]){
            {"as", "KIND", "command, response, envelope, profile or control_result (default: detect it)"},
            {"binary", NULL, "the files, or standard input, hold raw bytes and not hex"},
            OTA_KEYS_OPTION,
            {0}},
    .example = "stk decode D01A8103012180820281028D0F04546F6F6C6B697420546573742031",
    .run = run,
};
