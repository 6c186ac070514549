/* The card in a modem, through AT+CSIM (TS 27.007 clause 8.17). */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/link/io/stream.h"
#include "lib/link/reader/reader.h"

static const int64_t greeting_time = SECONDS(5), command_time = SECONDS(30);

struct at_reader {
    struct reader reader;
    struct arena arena;
    const char *device;
    struct stream stream;
    struct termios old_settings;
    uint32_t open_channels; /* A bit for each logical channel that was opened through us. */
    bool out_of_step;       /* A late answer would be taken for that of the next command. */
};

/* What a command gave. */
struct answer {
    const char *result;  /* "OK", "ERROR" or "+CME ERROR: …" */
    const char *payload; /* After "+CSIM:", or NULL. */
};

/* TS 27.007 clause 9.2.1. */
static const struct {
    const char *result, *words;
} refusals[] = {
    {"ERROR", "the modem refuses AT+CSIM, or has no card"},
    {"+CME ERROR: 3", "the modem does not allow this APDU"},
    {"+CME ERROR: 4", "the modem does not support AT+CSIM"},
    {"+CME ERROR: 10", "there is no card in the modem"},
    {"+CME ERROR: 11", "the modem wants the PIN first (AT+CPIN)"},
    {"+CME ERROR: 12", "the modem wants the PUK first (AT+CPIN)"},
    {"+CME ERROR: 13", "the card has failed, or was pulled out"},
    {"+CME ERROR: 14", "the card is busy"},
    {"+CME ERROR: 15", "the modem does not accept this card"},
};

/* Skips the echo and unsolicited results. */
static bool await_answer(struct at_reader *at, struct arena *arena, int64_t deadline, struct answer *answer,
                         struct error *error)
{
    struct bytes line;
    enum link_status status;
    while ((status = stream_line(&at->stream, "\r\n", deadline, &line, error)) == LINK_ACTIVE) {
        const bool payload = bytes_equal(bytes_slice(line, 0, strlen("+CSIM:")), bytes_of_text("+CSIM:"));
        if (payload && answer->payload)
            return FAIL(error, "the modem answered twice; is another program using it?");
        if (payload)
            answer->payload = (char *)arena_copy(arena, line.data, line.len) + strlen("+CSIM:");
        if (bytes_equal(line, bytes_of_text("OK")) || bytes_equal(line, bytes_of_text("ERROR")) ||
            bytes_equal(bytes_slice(line, 0, strlen("+CME ERROR")), bytes_of_text("+CME ERROR"))) {
            answer->result = arena_copy(arena, line.data, line.len);
            return true;
        }
    }
    return status == LINK_IDLE ? FAIL(error, "the modem does not answer; is this its AT port?") : false;
}

static bool ask(struct at_reader *at, struct arena *arena, const char *command, int64_t patience,
                struct answer *answer, struct error *error)
{
    *answer = (struct answer){0};
    if (at->out_of_step)
        return FAIL(error, "the modem has stopped answering");
    at->out_of_step = !stream_send(&at->stream, bytes_of_text(command), error) ||
                      !await_answer(at, arena, clock_now() + patience, answer, error);
    return !at->out_of_step;
}

static bool read_reply(struct arena *arena, const struct answer *answer, struct bytes *reply,
                       struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        if (text_is(answer->result, refusals[i].result))
            return FAIL(error, "%s", refusals[i].words);
    if (!text_is(answer->result, "OK"))
        return FAIL(error, "the modem answered %s", answer->result);
    if (!answer->payload)
        return FAIL(error, "the modem answered OK without the card's reply");
    char *rest;
    const unsigned long digits = strtoul(answer->payload, &rest, 10);
    rest += strspn(rest, ", \"");
    const char *hex = arena_copy(arena, rest, strcspn(rest, "\""));
    return (hex_parse(arena, hex, reply, error) && reply->len >= 2 && digits == 2 * reply->len) ||
           FAIL(error, "the modem's answer is damaged: +CSIM:%.60s", answer->payload);
}

static void follow_channels(struct at_reader *at, struct bytes wire, struct bytes reply)
{
    struct apdu apdu;
    if (!apdu_parse(wire, &apdu) || apdu.ins != INS_MANAGE_CHANNEL || !status_is_success(reply_status(reply)))
        return;
    const uint64_t number = apdu.p2 ? apdu.p2 : bytes_number(reply_data(reply));
    const uint32_t bit = number && number < LOGICAL_CHANNELS ? 1U << number : 0;
    at->open_channels = apdu.p1 == P1_CLOSE_CHANNEL ? at->open_channels & ~bit : at->open_channels | bit;
}

static bool transmit(struct reader *reader, struct arena *arena, struct bytes apdu, struct bytes *reply,
                     struct error *error)
{
    struct at_reader *at = (struct at_reader *)reader;
    const char *command = arena_printf(arena, "AT+CSIM=%zu,\"%s\"\r", 2 * apdu.len, hex_text(arena, apdu));
    struct answer answer;
    if (!ask(at, arena, command, command_time, &answer, error) || !read_reply(arena, &answer, reply, error))
        return FAIL_IN(error, "%s", at->device);
    follow_channels(at, apdu, *reply);
    return true;
}

/* TS 27.007 has no way to reset the card, or to learn its ATR. */
static bool reset(struct reader *reader, struct arena *arena, struct bytes *atr, struct error *error)
{
    (void)reader, (void)arena, (void)error;
    *atr = (struct bytes){0};
    return true;
}

static void close_reader(struct reader *reader)
{
    struct at_reader *at = (struct at_reader *)reader;
    struct bytes reply;
    struct error ignored;
    /* A script that was cut short cannot close its channels, and the modem has only three. */
    for (uint32_t number = 1; number < LOGICAL_CHANNELS; number++)
        if (at->open_channels >> number & 1 && clock_interrupted())
            transmit(reader, &at->arena,
                     BYTES(CLASS_ISO, INS_MANAGE_CHANNEL, P1_CLOSE_CHANNEL, (uint8_t)number, 0), &reply,
                     &ignored);
    if (at->stream.open)
        tcsetattr(at->stream.input, TCSANOW, &at->old_settings);
    stream_close(&at->stream);
    struct arena arena = at->arena;
    arena_free(&arena);
}

static bool open_port(struct at_reader *at, struct error *error)
{
    static const char busy[] = "the modem is busy: another program is using it";
    const int fd = open(at->device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return FAIL(error, "%s", errno == EBUSY ? busy : strerror(errno));
    const bool serial = tcgetattr(fd, &at->old_settings) == 0;
    if (!serial || flock(fd, LOCK_EX | LOCK_NB) != 0) {
        close(fd);
        return FAIL(error, "%s", serial ? busy : "not a serial device");
    }
    struct termios raw = at->old_settings;
    cfmakeraw(&raw);
    raw.c_cflag |= CLOCAL | CREAD;
    tcsetattr(fd, TCSANOW, &raw);
    tcflush(fd, TCIOFLUSH);
    stream_open(&at->stream, "the modem", fd, fd);
    at->stream.outlasts_interrupt = true;
    return true;
}

static struct reader *open_reader(struct arena *unused, const char *device, struct error *error)
{
    (void)unused; /* It has an arena of its own, which close() frees. */
    static const struct reader_ops ops = {.reset = reset, .transmit = transmit, .close = close_reader};
    if (!*device) {
        error_set(error, "at: needs a serial device, such as at:/dev/ttyUSB2");
        return NULL;
    }
    struct arena arena = {0};
    struct at_reader *at = ARENA_NEW(&arena, struct at_reader);
    at->device = arena_strdup(&arena, device);
    at->arena = arena;
    at->reader = (struct reader){.ops = &ops, .physical = true, .shared = true};
    /* Any result shows that a modem is there; OK also gives errors their numbers. */
    struct answer answer;
    if (open_port(at, error) && ask(at, &at->arena, "AT+CMEE=1\r", greeting_time, &answer, error))
        return &at->reader;
    error_prefix(error, "%s", device);
    close_reader(&at->reader);
    return NULL;
}

const struct link at_reader_link = {"at:DEVICE", LINK_CARD, .open_reader = open_reader};
