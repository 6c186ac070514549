#include "cmd/common/ota_options.h"

#include "cmd/common/card_session.h"
#include "lib/base/build.h"
#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/words.h"

static const char *const packet_options[] = {"spi", "kic", "kid", "tar", "counter", "format", "originator"};

bool cli_ota_keys(struct cli *cli, struct ota_keys *keys)
{
    struct error error;
    *keys = (struct ota_keys){0};
    if (!cli_option(cli, "keys") || ota_keys_load(&cli->arena, cli_option(cli, "keys"), keys, &error))
        return true;
    cli_warn(cli, "--keys: %s", error.message);
    return false;
}

bool sender_start(struct sender *sender, struct cli *cli)
{
    *sender = (struct sender){cli, .options = value_add_map(&cli->arena, NULL, NULL)};
    for (size_t i = 0; i < COUNT_OF(packet_options); i++)
        value_set(&cli->arena, sender->options, TEXT(packet_options[i], cli_option(cli, packet_options[i])));
    return cli_ota_keys(cli, &sender->keys);
}

static int64_t *latest_counter(struct sender *sender, const struct ota_security *security)
{
    return &sender->latest_counters[ota_key_number(ota_counter_identifier(security))];
}

struct value *sender_seal(struct sender *sender, struct arena *arena, const struct value *order,
                          struct error *error)
{
    struct ota_packet packet;
    struct bytes sealed;
    if (!order_read(arena, MAP_OF(arena, ALL_OF(sender->options), ALL_OF(order)), &sender->keys, &packet,
                    error))
        return NULL;
    int64_t *latest = latest_counter(sender, &packet.security);
    if (spi_counter_mode(packet.security.spi) != COUNTER_NONE) {
        packet.counter = *latest && !value_get(order, "counter") ? *latest : packet.counter;
        *latest = packet.counter + 1;
    }
    if (packet.counter > OTA_LAST_COUNTER) {
        error_set(error, "the counter has reached its end");
        return NULL;
    }
    if (!ota_seal(arena, &packet, &sender->keys, &sealed, error)) {
        if (!cli_option(sender->cli, "keys"))
            error_prefix(error, "there is no --keys FILE");
        return NULL;
    }
    /* A card joins the parts that have the same reference, so packets in a row need different ones. */
    struct value *line =
        order_messages(arena, sealed, (uint8_t)(packet.counter ? packet.counter : (int64_t)sender->written),
                       cli_option(sender->cli, "originator"), error);
    if (line) {
        value_add_text(arena, line, "tar", arena_printf(arena, "%06X", packet.tar));
        value_add_int(arena, line, "counter", packet.counter);
    }
    return line;
}

void sender_write(struct sender *sender, struct arena *arena, const struct value *line)
{
    struct writer *out = &sender->cli->out;
    const size_t count = value_count(value_get(line, "envelopes"));
    const bool first = !sender->written++;
    if (sender->cli->json) {
        value_write_line(out, line);
        return;
    }
    writer_puts(out, first ? "" : "\n");
    writer_styled(out, STYLE_BOLD, "command packet");
    writer_printf(out, "  TAR %s, counter %lld, in %zu short message%s\n", value_get_text(line, "tar"),
                  (long long)value_get_int(line, "counter", 0), count, plural(count));
    writer_column(out, STYLE_DIM, "  packet", strlen("  envelope  "));
    writer_printf(out, "%s\n", hex_text(arena, value_get(line, "packet")->bytes));
    VALUE_EACH (envelope, value_get(line, "envelopes")) {
        writer_styled(out, STYLE_DIM, "  envelope  ");
        writer_printf(out, "%s\n", hex_text(arena, envelope->bytes));
    }
}

static bool given_tar(const struct sender *sender, uint32_t *tar, struct error *error)
{
    const char *text = cli_option(sender->cli, "tar");
    struct bytes bytes = {0};
    if (text && (!hex_parse(&sender->cli->arena, text, &bytes, error) || bytes.len != TAR_SIZE))
        return FAIL(error, "--tar takes 3 bytes in hex, not '%s'", text);
    *tar = (uint32_t)bytes_number(bytes);
    return true;
}

bool sender_format(const struct sender *sender, enum rfm_format *format, struct error *error)
{
    const char *name = cli_option(sender->cli, "format");
    uint32_t tar;
    if (!given_tar(sender, &tar, error))
        return false;
    *format = name ? RFM_COMPACT : rfm_format_of_tar(tar);
    while (name && rfm_format_names[*format] && !text_is(rfm_format_names[*format], name))
        (*format)++;
    return rfm_format_names[*format] ||
           FAIL(error, "--format takes compact, expanded or indefinite, not '%s'", name);
}

bool cli_check_ota_options(struct cli *cli)
{
    for (size_t i = 0; i < COUNT_OF(packet_options) && !cli_switch(cli, "ota"); i++) {
        if (cli_option(cli, packet_options[i])) {
            cli_warn(cli, "--%s is for --ota", packet_options[i]);
            return false;
        }
    }
    return true;
}

bool sender_start_update(const struct sender *sender, struct remote_update *update, struct error *error)
{
    *update = (struct remote_update){&sender->cli->arena, .has_tar = cli_option(sender->cli, "tar") != NULL};
    return sender_format(sender, &update->format, error) && given_tar(sender, &update->tar, error);
}

bool sender_write_update(struct sender *sender, const struct remote_update *update, struct error *error)
{
    struct arena *arena = update->arena;
    struct value *lines = value_add_list(arena, NULL, NULL);
    for (const struct remote_script *script = update->first; script; script = script->next) {
        const struct value *order =
            MAP_OF(arena, TEXT("tar", arena_printf(arena, "%06X", script->tar)),
                   DATA("data", rfm_wrap(arena, update->format, false, buf_bytes(&script->items))));
        struct value *line = sender_seal(sender, arena, order, error);
        if (!line)
            return false;
        value_append(lines, NULL, line);
    }
    VALUE_EACH (line, lines)
        sender_write(sender, arena, line);
    return true;
}

const char *sender_options_again(struct sender *sender)
{
    struct cli *cli = sender->cli;
    struct buf words = {.arena = &cli->arena};
    struct ota_security security;
    struct error ignored;
    enum rfm_format format;
    if (!cli_option(cli, "tar") && sender_format(sender, &format, &ignored))
        buf_printf(&words, " --tar %06X", format == RFM_COMPACT ? TAR_SHARED_COMPACT : TAR_SHARED_EXPANDED);
    if (cli_option(cli, "keys"))
        buf_printf(&words, " --keys %s", shell_word(&cli->arena, cli_option(cli, "keys")));
    VALUE_EACH (option, sender->options)
        if (!text_is(option->key, "counter"))
            buf_printf(&words, " --%s %s", option->key, shell_word(&cli->arena, option->text));
    if (order_read_security(&cli->arena, sender->options, &sender->keys, &security, &ignored) &&
        *latest_counter(sender, &security))
        buf_printf(&words, " --counter %lld", (long long)(*latest_counter(sender, &security))++);
    return buf_text(&words);
}
