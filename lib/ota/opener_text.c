/* Opened packets, for people. */
#include "lib/base/fold.h"
#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/ota/opener.h"
#include "lib/ota/rfm.h"

enum {
    LABEL_WIDTH = 11,
    NAME_WIDTH = 18,
};

bool packet_is_damaged(const struct value *packet)
{
    return value_get(packet, "error") || text_is(value_get_text(packet, "checksum"), "wrong");
}

const char *packet_failure(struct arena *arena, const struct value *packet)
{
    if (packet_is_damaged(packet))
        return value_get(packet, "error") ? value_get_text(packet, "error")
                                          : "the response's checksum is wrong";
    if (!value_get(packet, "status"))
        return arena_printf(arena, "the response cannot be read: %s", value_get_text(packet, "note"));
    if (value_get_int(packet, "status", OTA_OK) != OTA_OK)
        return arena_printf(arena, "the card answered: %s (%02X)",
                            text_words(arena, value_get_text(packet, "status_name")),
                            (unsigned)value_get_int(packet, "status", OTA_OK));
    if (value_get(packet, "script_error"))
        return arena_printf(arena, "the script failed: %s",
                            text_words(arena, value_get_text(packet, "script_error")));
    VALUE_EACH (reply, value_get(packet, "replies")) {
        const uint16_t status = reply_status(value_get(reply, "status")->bytes);
        const int64_t number =
            value_get_int(packet, "executed", (int64_t)value_count(value_get(packet, "replies")));
        if (rfm_status_is_error(status))
            return arena_printf(arena, "command %d of the script failed: %s (%04X)", (int)number,
                                status_words(status), status);
    }
    return NULL;
}

struct sheet {
    struct writer *out;
    struct arena *arena;
    size_t indent;
};

static void write_row(const struct sheet *sheet, const char *label, enum style style, const char *text)
{
    if (!text)
        return;
    writer_spaces(sheet->out, sheet->indent);
    writer_column(sheet->out, STYLE_DIM, label, LABEL_WIDTH);
    fold_start(sheet->out, sheet->indent + LABEL_WIDTH);
    writer_styled(sheet->out, style, text);
    fold_end(sheet->out);
}

/* NULL if there are no bytes. */
static const char *hex_of(const struct sheet *sheet, const struct value *map, const char *key)
{
    const struct value *value = value_get(map, key);
    return value_is(value, VALUE_BYTES) && value->bytes.len ? hex_text(sheet->arena, value->bytes) : NULL;
}

static const char *security_words(const struct sheet *sheet, const struct value *packet)
{
    static const char *const integrity[] = {"no checksum", "CRC", "checksum", "signature"};
    static const char *const counters[] = {"no counter", "counter unchecked", "counter higher",
                                           "counter one higher"};
    const uint16_t spi = (uint16_t)bytes_number(value_get(packet, "spi")->bytes);
    return arena_printf(sheet->arena, "SPI %04X, KIc %s, KID %s: %s, %s%s", spi, hex_of(sheet, packet, "kic"),
                        hex_of(sheet, packet, "kid"), integrity[spi_integrity(spi, OTA_COMMAND)],
                        spi_ciphers(spi, OTA_COMMAND) ? "ciphered, " : "", counters[spi_counter_mode(spi)]);
}

static void write_commands(const struct sheet *sheet, const struct value *commands)
{
    size_t number = 0;
    VALUE_EACH (command, commands) {
        const char *hex = hex_of(sheet, command, value_get(command, "apdu") ? "apdu" : "hex");
        const char *detail = value_get_text(command, value_get(command, "apdu") ? "file" : "meaning");
        write_row(sheet, arena_printf(sheet->arena, "command %zu", ++number), STYLE_PLAIN,
                  arena_printf(sheet->arena, "%-*s%s%s%s", NAME_WIDTH, value_get_text(command, "name"),
                               hex ? hex : "", detail ? "  " : "", detail ? detail : ""));
    }
}

static void write_replies(const struct sheet *sheet, const struct value *packet)
{
    if (value_get(packet, "executed"))
        write_row(sheet, "executed", STYLE_PLAIN,
                  arena_printf(sheet->arena, "%d", (int)value_get_int(packet, "executed", 0)));
    VALUE_EACH (reply, value_get(packet, "replies")) {
        const char *data = hex_of(sheet, reply, "data");
        const uint16_t status = reply_status(value_get(reply, "status")->bytes);
        write_row(sheet, "reply", rfm_status_is_error(status) ? STYLE_BAD : STYLE_PLAIN,
                  arena_printf(sheet->arena, "%s%s%04X  %s", data ? data : "", data ? " " : "", status,
                               status_words(status)));
    }
}

void packet_write(struct writer *out, struct arena *arena, const struct value *packet, size_t indent)
{
    const struct sheet sheet = {out, arena, indent + 2};
    const struct value *counter = value_get(packet, "counter"), *status = value_get(packet, "status");
    const char *checksum = value_get_text(packet, "checksum"),
               *fault = value_get_text(packet, "script_error");
    writer_spaces(out, indent);
    writer_styled(out, STYLE_BOLD, text_words(arena, value_get_text(packet, "kind")));
    if (value_get(packet, "tar"))
        writer_printf(out, "  TAR %s", hex_of(&sheet, packet, "tar"));
    if (value_is(counter, VALUE_INT))
        writer_printf(out, ", counter %lld", (long long)counter->number);
    writer_char(out, '\n');
    write_row(&sheet, "security", STYLE_PLAIN,
              value_get(packet, "spi") ? security_words(&sheet, packet) : NULL);
    if (status)
        write_row(&sheet, "status", status->number ? STYLE_BAD : STYLE_GOOD,
                  arena_printf(arena, "%s (%02X)", text_words(arena, value_get_text(packet, "status_name")),
                               (unsigned)status->number));
    write_row(&sheet, "checksum",
              text_is(checksum, "wrong") ? STYLE_BAD
              : text_is(checksum, "ok")  ? STYLE_GOOD
                                         : STYLE_PLAIN,
              checksum);
    write_commands(&sheet, value_get(packet, "commands"));
    write_replies(&sheet, packet);
    if (fault || (!value_get(packet, "commands") && !value_get(packet, "replies")))
        write_row(&sheet, "data", STYLE_PLAIN, hex_of(&sheet, packet, "data"));
    write_row(&sheet, "unread", STYLE_DIM, hex_of(&sheet, packet, "unread"));
    write_row(&sheet, "script", STYLE_BAD, fault ? text_words(arena, fault) : NULL);
    write_row(&sheet, "note", STYLE_WARNING, value_get_text(packet, "note"));
    write_row(&sheet, "error", STYLE_BAD, value_get_text(packet, "error"));
}
