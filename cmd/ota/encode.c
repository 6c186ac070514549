/* stk ota encode, and the packets that stk ota send sends. */
#include "cmd/common/interrupt.h"
#include "cmd/ota/ota.h"
#include "lib/base/build.h"
#include "lib/base/json.h"
#include "lib/base/pasted.h"
#include "lib/base/words.h"

/* An argument is one APDU of any case, or several as the compact format has them. */
static bool add_apdus(struct bytes bytes, struct value *apdus, struct arena *arena, struct error *error)
{
    struct apdu one;
    if (apdu_parse(bytes, &one) && one.data.len <= LONGEST_LC && (!one.data.len || !rfm_reads_data(bytes))) {
        value_add_bytes(arena, apdus, NULL, bytes);
        return true;
    }
    struct rfm_reader reader = {RFM_COMPACT, bytes};
    for (struct rfm_item item; rfm_next(&reader, &item);)
        value_add_bytes(arena, apdus, NULL, item.value);
    return !reader.fault || FAIL(error, "its lengths do not make APDUs; --data takes any bytes");
}

static bool script_of_operands(struct sender *sender, struct bytes *script, struct error *error)
{
    struct cli *cli = sender->cli;
    struct arena *arena = &cli->arena;
    struct value *apdus = value_add_list(arena, NULL, NULL);
    struct buf items = {.arena = arena};
    enum rfm_format format;
    if (!sender_format(sender, &format, error))
        return false;
    const char *split = cli_split_bytes(cli);
    const size_t count = split ? 1 : cli->operand_count;
    for (size_t i = 0; i < count; i++) {
        const char *place = split ? "the arguments" : arena_printf(arena, "argument %zu", i + 1);
        if (!pasted_alone(arena, bytes_of_text(split ? split : cli->operands[i]), script, error))
            return FAIL_IN(error, "%s", place);
        const struct rfm_reader whole = rfm_read(*script);
        if (count == 1 && whole.format != RFM_COMPACT && !whole.fault)
            return true;
        if (!add_apdus(*script, apdus, arena, error))
            return FAIL_IN(error, "%s", place);
    }
    VALUE_EACH (apdu, apdus) {
        if (format == RFM_COMPACT && apdu->next && rfm_reads_data(apdu->bytes))
            cli_warn(cli, "a compact script may read only with its last command; see --format");
        rfm_put_command(&items, format, apdu->bytes, !apdu->next);
    }
    *script = rfm_wrap(arena, format, false, buf_bytes(&items));
    return true;
}

static enum status take_arguments(struct packet_user *user)
{
    struct cli *cli = user->sender.cli;
    struct error error;
    struct bytes script;
    const char *data = cli_option(cli, "data");
    if (data && cli->operand_count)
        return cli_refuse(cli, "give --data or APDUs, not both");
    if (!data && !script_of_operands(&user->sender, &script, &error))
        return cli_refuse(cli, "%s", error.message);
    const struct value *line =
        sender_seal(&user->sender, &cli->arena,
                    MAP_OF(&cli->arena, data ? TEXT("data", data) : DATA("data", script)), &error);
    return line ? user->take(user, &cli->arena, line) : cli_refuse(cli, "%s", error.message);
}

/* An order, or a line of `stk ota encode`, whose packet stays as it is. */
static const struct value *line_of(struct sender *sender, struct arena *arena, const struct value *order,
                                   struct error *error)
{
    static const char *const keys[] = {"spi", "kic", "kid", "tar", "counter", "data", NULL};
    struct bytes packet;
    uint32_t tar;
    if (!value_get(order, "packet"))
        return value_check_keys(arena, order, keys, error) ? sender_seal(sender, arena, order, error) : NULL;
    if (!value_bytes(arena, value_get(order, "packet"), &packet, error) || !ota_command_tar(packet, &tar)) {
        error_set(error, "packet: expected a command packet, in hex");
        return NULL;
    }
    const int64_t counter = value_get_int(order, "counter", 0);
    struct value *line =
        order_messages(arena, packet, (uint8_t)counter, cli_option(sender->cli, "originator"), error);
    return line ? MAP_OF(arena, ALL_OF(line), TEXT("tar", arena_printf(arena, "%06X", tar)),
                         INT("counter", counter))
                : NULL;
}

static enum status take_lines(struct packet_user *user)
{
    struct cli *cli = user->sender.cli;
    struct arena arena = {0};
    struct lines lines;
    struct error error;
    if (!lines_open(&lines, &cli->arena, "-", &error))
        return cli_refuse(cli, "%s", error.message);
    cli_expect_input(cli, "-", "type a JSON object a line");
    lines.output = &cli->out;
    enum status status = STATUS_OK;
    for (; status != STATUS_UNUSABLE && !cli->out.failure && !(status && user->stops_at_failure);
         arena_reset(&arena)) {
        struct value *order;
        const enum read_status read = value_read(&arena, &lines, &order, &error);
        if (read == READ_END || interrupt_seen())
            break;
        const struct value *line = read == READ_OK ? line_of(&user->sender, &arena, order, &error) : NULL;
        if (read == READ_OK && !line)
            error_prefix(&error, "%s", lines_place(&arena, &lines, lines.number));
        if (!line)
            cli_warn(cli, "%s", error.message);
        status = status_worst(status, line                  ? user->take(user, &arena, line)
                                      : read == READ_FAILED ? STATUS_UNUSABLE
                                                            : STATUS_FAILED);
    }
    arena_free(&arena);
    lines_close(&lines);
    return status;
}

enum status ota_each_packet(struct packet_user *user)
{
    const struct cli *cli = user->sender.cli;
    const bool from_input =
        !cli->operand_count || (cli->operand_count == 1 && text_is(cli->operands[0], "-"));
    return from_input && !cli_option(cli, "data") ? take_lines(user) : take_arguments(user);
}

static enum status write_packet(struct packet_user *user, struct arena *arena, const struct value *line)
{
    sender_write(&user->sender, arena, line);
    return STATUS_OK;
}

enum status ota_encode_command(struct cli *cli)
{
    struct packet_user user = {.take = write_packet};
    return sender_start(&user.sender, cli) ? ota_each_packet(&user) : STATUS_UNUSABLE;
}
