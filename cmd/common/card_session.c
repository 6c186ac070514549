#include "cmd/common/card_session.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "cmd/common/interrupt.h"
#include "lib/base/file.h"
#include "lib/base/lines.h"
#include "lib/base/words.h"
#include "lib/card/client/backup.h"
#include "lib/card/client/key.h"
#include "lib/card/client/request.h"
#include "lib/link/links.h"
#include "lib/link/reader/simulated.h"

enum {
    ALL_ATTEMPTS = 3,
};

static const struct {
    const char *option, *in_profile;
} keys[KEY_COUNT] = {
    [KEY_PIN] = {"pin", "pins.pin1"},
    [KEY_PIN2] = {"pin2", "pins.pin2"},
    [KEY_ADM] = {"adm", "pins.adm1"},
};

const char *card_choices(struct arena *arena)
{
    return link_choices(arena, TO_CARD);
}

static struct reader *open_reader(struct cli *cli, const char *spec, struct bytes *atr)
{
    const char *state = cli_option(cli, "state");
    const char *profile = spec && text_starts(spec, "sim:") ? spec + strlen("sim:") : NULL;
    if (state && spec && !profile && !text_is(spec, "sim")) {
        cli_warn(cli, "--state is for a simulated card, not '%s'", spec);
        return NULL;
    }
    struct error error;
    struct reader *reader =
        state ? sim_open(&cli->arena, profile, state, &error) : card_open(&cli->arena, spec, &error);
    if (reader && reader->ops->reset(reader, &cli->arena, atr, &error))
        return reader;
    cli_warn(cli, "%s", error.message);
    if (reader)
        reader->ops->close(reader);
    return NULL;
}

struct reader *cli_open_reader(struct cli *cli, struct bytes *atr)
{
    return open_reader(cli, cli_option(cli, "card"), atr);
}

/* Ctrl-C is read as a character that ends the line, so that the echo always comes back. */
static bool ask(struct arena *arena, const char *name, const char **text, struct error *error)
{
    const int fd = open("/dev/tty", O_RDWR | O_CLOEXEC);
    struct termios usual;
    if (fd < 0 || tcgetattr(fd, &usual) != 0) {
        file_close(fd);
        return FAIL(error, "there is no terminal to ask on; use file:PATH or env:NAME");
    }
    struct termios hidden = usual;
    hidden.c_lflag &= ~(tcflag_t)(ECHO | ISIG);
    hidden.c_cc[VEOL] = usual.c_cc[VINTR];
    tcsetattr(fd, TCSAFLUSH, &hidden);
    struct writer prompt = writer_to_fd(arena, fd);
    writer_printf(&prompt, "%s: ", name);
    writer_flush(&prompt);
    char line[64];
    const ssize_t length = read(fd, line, sizeof line);
    tcsetattr(fd, TCSAFLUSH, &usual);
    writer_char(&prompt, '\n');
    writer_flush(&prompt);
    close(fd);
    *text = arena_copy(arena, line, length > 0 ? (size_t)length : 0);
    return text_ends(*text, "\n") || FAIL(error, "cancelled");
}

static bool fetch_key(struct arena *arena, enum client_key key, const char *source, struct bytes *value,
                      struct error *error)
{
    static const char blanks[] = " \t\r\n";
    const char *text = NULL;
    struct bytes file;
    if (text_starts(source, "env:")) {
        text = getenv(source + strlen("env:"));
        if (!text)
            return FAIL(error, "%s is not set", source + strlen("env:"));
    } else if (text_starts(source, "file:")) {
        if (!file_read_text(arena, source + strlen("file:"), &file, error))
            return false;
        text = (const char *)file.data;
    } else if (!text_is(source, "ask")) {
        return FAIL(error, "give ask, file:PATH or env:NAME; on the command line, others could read the key");
    } else if (!ask(arena, client_key_name(key), &text, error)) {
        return false;
    }
    text += strspn(text, blanks);
    size_t length = strlen(text);
    while (length && strchr(blanks, text[length - 1]))
        length--;
    return client_key_parse(arena, key, arena_copy(arena, text, length), value, error);
}

/* Not after a wrong attempt, as the right key would change the counter. Any failure shows at the files. */
static void present_own_key(struct client *client, enum client_key key, const struct value *own)
{
    struct bytes value;
    struct error ignored;
    if (value_get_int(own, "attempts", 0) == ALL_ATTEMPTS &&
        client_key_parse(client->arena, key, value_get_text(own, "value"), &value, &ignored))
        client_present(client, key, value, false, &ignored);
}

static bool present_keys(struct cli *cli, struct card_session *session, enum session_purpose purpose,
                         const struct bytes *given, struct error *error)
{
    const struct card *simulated = purpose == SESSION_DUMP ? NULL : sim_card(session->reader);
    const struct value *state = simulated ? card_state(simulated, &cli->arena) : NULL;
    for (enum client_key key = KEY_PIN; key < KEY_COUNT; key++) {
        if (!given[key].len || (key != KEY_PIN && purpose == SESSION_REHEARSE))
            present_own_key(&session->client, key, value_path(state, keys[key].in_profile));
        else if (!client_present(&session->client, key, given[key], cli_switch(cli, "force"), error))
            return false;
    }
    return true;
}

bool card_session_open(struct cli *cli, struct card_session *session, enum session_purpose purpose)
{
    return card_session_open_on(cli, session, cli_option(cli, "card"), purpose);
}

bool card_session_open_on(struct cli *cli, struct card_session *session, const char *spec,
                          enum session_purpose purpose)
{
    struct error error;
    struct bytes given[KEY_COUNT] = {0}, atr;
    for (enum client_key key = KEY_PIN; key < KEY_COUNT; key++) {
        const char *source = cli_option(cli, keys[key].option);
        if (source && !fetch_key(&cli->arena, key, source, &given[key], &error)) {
            cli_warn(cli, "--%s: %s", keys[key].option, error.message);
            return false;
        }
    }
    session->cli = cli;
    session->reader = open_reader(cli, spec, &atr);
    if (!session->reader)
        return false;
    if (session->reader->physical)
        interrupt_catch();
    const struct client_port port = {reader_port_command, session->reader, session->reader->shared,
                                     session->reader->physical};
    if (client_open(&session->client, &cli->arena, port, &error) &&
        present_keys(cli, session, purpose, given, &error))
        return true;
    cli_warn(cli, "%s", error.message);
    card_session_close(session);
    return false;
}

void end_if_interrupted(struct cli *cli)
{
    if (!interrupt_seen())
        return;
    const int number = interrupt_is_final() ? SIGTERM : SIGINT;
    writer_flush(&cli->out);
    writer_flush(&cli->err);
    signal(number, SIG_DFL);
    raise(number);
}

void card_session_close(struct card_session *session)
{
    client_close(&session->client);
    session->reader->ops->close(session->reader);
    end_if_interrupted(session->cli);
}

void warn_if_forgotten(struct cli *cli, const struct reader *reader)
{
    if (!reader->physical && !cli_option(cli, "state"))
        cli_warn(cli,
                 "no card was changed: the simulated one forgets this at once; --state FILE keeps it, and "
                 "--card names another");
}

const char *shell_word(struct arena *arena, const char *word)
{
    static const char plain[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-+=.,:/@%";
    if (*word && !word[strspn(word, plain)])
        return word;
    struct buf quoted = {.arena = arena};
    buf_byte(&quoted, '\'');
    for (; *word; word++)
        buf_puts(&quoted, *word == '\'' ? "'\\''" : (const char[]){*word, 0});
    buf_byte(&quoted, '\'');
    return buf_text(&quoted);
}

const char *card_options_again(struct cli *cli)
{
    static const char *const options[] = {"card", "state", "pin", "pin2", "adm"};
    struct buf words = {.arena = &cli->arena};
    for (size_t i = 0; i < COUNT_OF(options); i++)
        if (cli_option(cli, options[i]))
            buf_printf(&words, " --%s %s", options[i], shell_word(&cli->arena, cli_option(cli, options[i])));
    buf_puts(&words, cli_switch(cli, "trust-fid") ? " --trust-fid" : "");
    return buf_text(&words);
}

/* As the XDG base directory specification has it. Without a home that can be written, the current folder. */
static const char *backup_folder(struct arena *arena)
{
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    char *folder = state && *state == '/' ? arena_printf(arena, "%s/stk", state)
                   : home && *home == '/' ? arena_printf(arena, "%s/.local/state/stk", home)
                                          : NULL;
    if (!folder)
        return ".";
    for (const char *slash = strchr(folder + 1, '/'); slash; slash = strchr(slash + 1, '/'))
        mkdir(arena_copy(arena, folder, (size_t)(slash - folder)), S_IRWXU);
    mkdir(folder, S_IRWXU);
    return access(folder, W_OK) == 0 ? folder : ".";
}

/* A file that describes the card is restored only by name, and then all must be named. */
static const char *names_to_restore(struct client *client, const struct value *lines)
{
    struct buf names = {.arena = client->arena};
    bool needed = false;
    VALUE_EACH (line, lines) {
        struct error ignored;
        const struct place *place = client_find(client, value_get_text(line, "path"), &ignored);
        needed |= place && describes_the_card(place);
        buf_printf(&names, " %s", shell_word(client->arena, value_get_text(line, "path")));
    }
    return needed ? buf_text(&names) : "";
}

bool card_session_back_up(struct card_session *session, const struct value *lines)
{
    struct cli *cli = session->cli;
    struct error error;
    const char *path = cli_option(cli, "backup");
    if (!value_count(lines) || (!path && !session->reader->physical))
        return true;
    if (!path)
        path = backup_name(&session->client, backup_folder(&cli->arena));
    if (!backup_save(&cli->arena, path, lines, &error)) {
        cli_warn(cli, "cannot save the old contents, so nothing was written: %s; see --backup",
                 error.message);
        return false;
    }
    if (file_is_regular(path))
        cli_warn(cli, "saved the old contents; to restore them: stk ef write%s --from %s%s",
                 card_options_again(cli), shell_word(&cli->arena, path),
                 names_to_restore(&session->client, lines));
    return true;
}

const char *key_option(const struct place *place)
{
    static const char *const options[] = {[EF_PIN] = "pin", [EF_PIN2] = "pin2", [EF_ADM] = "adm"};
    return place->entry ? options[place->entry->access->update] : NULL;
}
