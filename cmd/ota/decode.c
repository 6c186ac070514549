/* stk ota decode */
#include "cmd/ota/ota.h"
#include "lib/base/json.h"
#include "lib/base/pasted.h"
#include "lib/base/words.h"
#include "lib/ota/opener.h"

struct job {
    struct cli *cli;
    struct opener opener;
    struct arena arena; /* Reset for each line. */
    size_t lines_read, shown;
    enum status status;
};

static void complain(struct job *job, const char *place, const char *message)
{
    cli_warn(job->cli, "%s: %s", place, message);
    job->status = status_worst(job->status, STATUS_FAILED);
}

/* False if the bytes are no packet, and carry none. */
static bool show(struct job *job, struct bytes bytes, const char *place)
{
    struct writer *out = &job->cli->out;
    bool known;
    const struct value *packet = opener_any(&job->opener, &job->arena, bytes, &known);
    if (packet && !value_get(packet, "tar")) {
        complain(job, place, value_get_text(packet, "error"));
    } else if (packet && job->cli->json) {
        value_write_line(out, packet);
    } else if (packet) {
        writer_puts(out, job->shown ? "\n" : "");
        packet_write(out, &job->arena, packet, 0);
    }
    job->shown += packet != NULL;
    if (packet_is_damaged(packet))
        job->status = status_worst(job->status, STATUS_FAILED);
    return known;
}

/* A line of `stk ota encode`, or an exchange of a recording, most of which hold no packet. */
static void decode_json(struct job *job, struct bytes text, const char *place)
{
    struct error error;
    struct bytes apdu, reply;
    const struct value *line = value_parse(&job->arena, text, "JSON", 1, &error);
    if (!line) {
        complain(job, place, error.message);
    } else if (value_get(line, "packet")) {
        if (!value_bytes(&job->arena, value_get(line, "packet"), &apdu, &error) || !show(job, apdu, place))
            complain(job, place, "its 'packet' is no secured packet");
    } else if (value_bytes(&job->arena, value_get(line, "apdu"), &apdu, &error) &&
               apdu.len >= APDU_HEADER_SIZE &&
               value_bytes(&job->arena, value_get(line, "reply"), &reply, &error)) {
        const uint8_t ins = apdu.data[1];
        struct ota_part part;
        if (ins == INS_ENVELOPE && ota_part_of_message(bytes_slice(apdu, T0_HEADER_SIZE, SIZE_MAX), &part))
            show(job, apdu, place);
        if (ins == INS_FETCH ? ota_part_of_message(reply_data(reply), &part)
                             : (ins == INS_ENVELOPE || ins == INS_GET_RESPONSE) &&
                                   ota_part_of_user_data(reply_data(reply), &part) && part.announces)
            show(job, reply_data(reply), place);
    }
}

static void decode_text(struct job *job, struct bytes text, const char *place)
{
    struct error error;
    struct bytes bytes;
    const uint8_t first = text.data[strspn((const char *)text.data, " \t")];
    if (!first || first == '#')
        return;
    job->lines_read++;
    if (first == '{')
        decode_json(job, text, place);
    else if (!pasted_alone(&job->arena, text, &bytes, &error))
        complain(job, place, error.message);
    else if (!show(job, bytes, place))
        complain(job, place, "this is no secured packet, nor a short message with one");
}

static void decode_file(struct job *job, const char *path)
{
    struct lines lines;
    struct error error;
    struct bytes line;
    if (!lines_open(&lines, &job->cli->arena, path, &error)) {
        job->status = cli_refuse(job->cli, "%s", error.message);
        return;
    }
    cli_expect_input(job->cli, path, "paste packets");
    lines.output = &job->cli->out;
    for (enum read_status read = READ_OK; read != READ_FAILED && !job->cli->out.failure &&
                                          (read = lines_next(&lines, &line, &error)) != READ_END;) {
        arena_reset(&job->arena);
        if (read == READ_OK) {
            decode_text(job, line, lines_place(&job->arena, &lines, lines.number));
        } else {
            cli_warn(job->cli, "%s", error.message);
            job->status = status_worst(job->status, read == READ_BAD ? STATUS_FAILED : STATUS_UNUSABLE);
        }
    }
    lines_close(&lines);
}

static void decode_operands(struct job *job)
{
    struct cli *cli = job->cli;
    /* Bytes pasted without quotes arrive as one argument each. */
    if (cli->operand_count > 1 && strlen(cli->operands[0]) == 2 && !cli_names_file(cli->operands[0])) {
        decode_text(job, bytes_of_text(text_joined(&cli->arena, cli->operands, cli->operand_count)),
                    "the arguments");
        return;
    }
    if (!cli->operand_count)
        decode_file(job, "-");
    for (size_t i = 0; i < cli->operand_count; i++) {
        if (cli_names_file(cli->operands[i]))
            decode_file(job, cli->operands[i]);
        else
            decode_text(job, bytes_of_text(cli->operands[i]),
                        arena_printf(&cli->arena, "argument %zu", i + 1));
    }
}

enum status ota_decode_command(struct cli *cli)
{
    struct sender options;
    struct ota_security given;
    struct error error;
    if (!sender_start(&options, cli))
        return STATUS_UNUSABLE;
    struct job job = {cli,
                      {&options.keys, value_count(options.options) ? &given : NULL, {.arena = &cli->arena}}};
    if (job.opener.given && !order_read_security(&cli->arena, options.options, &options.keys, &given, &error))
        return cli_refuse(cli, "%s", error.message);
    decode_operands(&job);
    const size_t unfinished = assembly_clear(&job.opener.assembly);
    if (unfinished)
        complain(
            &job, "at the end",
            arena_printf(&cli->arena, "parts are missing from %zu packet%s", unfinished, plural(unfinished)));
    if (job.lines_read && !job.shown && job.status == STATUS_OK)
        complain(&job, "at the end", "the input holds no secured packet");
    arena_free(&job.arena);
    return job.status;
}
