#include "cmd/common/operator_ask.h"

#include <errno.h>
#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

#include "lib/base/build.h"
#include "lib/base/clock.h"
#include "lib/base/fold.h"
#include "lib/base/words.h"
#include "lib/base/writer.h"

enum {
    LONGEST_LINE = 4096, /* A terminal gives no more. */
    INDENT = 9,
};

/* An answer that comes sooner than this after a question was withdrawn was meant for that one. */
static const int64_t reaction_time = SECONDS(0.7);

struct ask_operator {
    struct operator_link link;
    struct writer tty;
    const struct value *sequence; /* Until its heading has been shown. */
    const char *prompt;
    int64_t deaf_until;
    int64_t command_shown; /* The number of its step. */
};

static void write_lines(struct writer *tty, size_t indent, const struct value *lines)
{
    VALUE_EACH (line, lines) {
        writer_spaces(tty, indent);
        fold_text(tty, indent, STYLE_DIM, line->text);
    }
}

static void write_heading(struct ask_operator *ask)
{
    if (!ask->sequence)
        return;
    writer_styled(&ask->tty, STYLE_BOLD, value_get_text(ask->sequence, "id"));
    writer_spaces(&ask->tty, 2);
    writer_styled(&ask->tty, STYLE_PLAIN, value_get_text(ask->sequence, "title"));
    writer_char(&ask->tty, '\n');
    write_lines(&ask->tty, 2, value_get(ask->sequence, "setup"));
    ask->sequence = NULL;
    ask->command_shown = 0;
}

/* Initial conditions must hold before the terminal starts, so the run waits here. */
static bool start(struct operator_link *link, const struct value *sequence, struct error *error)
{
    struct ask_operator *ask = (struct ask_operator *)link;
    struct writer *tty = &ask->tty;
    ask->sequence = sequence;
    if (!value_count(value_get(sequence, "conditions")))
        return true;
    write_heading(ask);
    VALUE_EACH (condition, value_get(sequence, "conditions")) {
        writer_column(tty, STYLE_PLAIN, "before", INDENT);
        fold_text(tty, INDENT, STYLE_BOLD, condition->text);
    }
    tcflush(tty->fd, TCIFLUSH);
    writer_spaces(tty, INDENT);
    writer_styled(tty, STYLE_ACCENT, "stk cannot see to that. Press Enter when it is so. ");
    writer_flush(tty);
    char line[LONGEST_LINE];
    return (clock_wait(&(struct pollfd){.fd = tty->fd, .events = POLLIN}, 1, NO_DEADLINE) &&
            read(tty->fd, line, sizeof line) > 0) ||
           FAIL(error, "the operator did not confirm the initial conditions");
}

static void write_prompt(struct ask_operator *ask, const char *advice)
{
    writer_spaces(&ask->tty, INDENT);
    writer_styled(&ask->tty, STYLE_WARNING, advice);
    writer_styled(&ask->tty, STYLE_ACCENT, ask->prompt);
    writer_styled(&ask->tty, STYLE_DIM, " [y, n NOTE, ? if you cannot tell] ");
    writer_flush(&ask->tty);
}

static const char *lead_for(const struct value *question)
{
    const char *from = value_get_text(question, "from");
    return text_is(from, "user")                                ? "As the user: "
           : text_is(from, "uicc")                              ? "On the card: "
           : text_is(from, "network")                           ? "As the network, send: "
           : text_is(value_get_text(question, "to"), "network") ? "The terminal, to the network: "
                                                                : "The terminal: ";
}

static const char *prompt_for(const struct value *question)
{
    const bool past = value_get_true(question, "past");
    if (text_is(value_get_text(question, "kind"), "never"))
        return "Is it true that this did not happen?";
    if (!text_is(value_get_text(question, "from"), "terminal"))
        return past ? "The terminal has gone on. Had you?" : "Do it now. Done?";
    if (value_get_true(question, "avoidable"))
        return "It need not. Did it?";
    return text_is(value_get_text(question, "kind"), "screen") ? "Is that so?" : "Did it?";
}

static void write_command(struct ask_operator *ask, const struct value *command)
{
    if (!command || value_get_int(command, "step", 0) == ask->command_shown)
        return;
    ask->command_shown = value_get_int(command, "step", 0);
    writer_printf(&ask->tty, "step %2d  ", (int)ask->command_shown);
    fold_start(&ask->tty, INDENT);
    writer_puts(&ask->tty, "The card has sent: ");
    writer_styled(&ask->tty, STYLE_PLAIN, value_get_text(command, "text"));
    fold_end(&ask->tty);
    write_lines(&ask->tty, INDENT + 2, value_get(command, "parameters"));
}

static bool ask_question(struct operator_link *link, const struct value *question, struct error *error)
{
    struct ask_operator *ask = (struct ask_operator *)link;
    struct writer *tty = &ask->tty;
    write_heading(ask);
    write_command(ask, value_get(question, "command"));
    tcflush(tty->fd, TCIFLUSH);
    if (value_get_int(question, "step", 0))
        writer_printf(tty, "step %2d  ", (int)value_get_int(question, "step", 0));
    else
        writer_puts(tty, "first    ");
    fold_start(tty, INDENT);
    writer_puts(tty, lead_for(question));
    writer_styled(tty, STYLE_BOLD, value_get_text(question, "text"));
    if (value_get(question, "from_step"))
        writer_printf(tty, " (from step %d on)", (int)value_get_int(question, "from_step", 0));
    fold_end(tty);
    if (value_get_text(question, "note")) {
        writer_spaces(tty, INDENT);
        fold_text(tty, INDENT, STYLE_DIM, value_get_text(question, "note"));
    }
    ask->prompt = prompt_for(question);
    write_prompt(ask, "");
    return !tty->failure || FAIL(error, "cannot ask the operator: %s", strerror(tty->failure));
}

static const struct value *read_answer(struct arena *arena, char *line)
{
    char *note;
    const char *word = strtok_r(line, " \t\r\n,:", &note);
    if (!word)
        return NULL;
    const bool yes = text_like(word, "y") || text_like(word, "yes"),
               no = text_like(word, "n") || text_like(word, "no");
    if (!yes && !no && !text_is(word, "?"))
        return NULL;
    note += strspn(note, " \t");
    note[strcspn(note, "\r\n")] = '\0';
    return MAP_OF(arena, ONLY_IF(yes || no, BOOL("ok", yes)), TEXT("by", "operator: ask"),
                  ONLY_IF(*note, TEXT("note", arena_strdup(arena, note))));
}

static bool poll_answer(struct operator_link *link, struct arena *arena, const struct value **answer,
                        struct error *error)
{
    struct ask_operator *ask = (struct ask_operator *)link;
    char line[LONGEST_LINE + 1];
    *answer = NULL;
    if (!clock_wait(&(struct pollfd){.fd = ask->tty.fd, .events = POLLIN}, 1, 0))
        return true;
    const ssize_t length = read(ask->tty.fd, line, LONGEST_LINE);
    if (length <= 0)
        return (length < 0 && errno == EINTR) || FAIL(error, "the operator's input has ended");
    line[length] = '\0';
    if (clock_now() < ask->deaf_until)
        write_prompt(ask, "The question has just changed. ");
    else if (!(*answer = read_answer(arena, line)))
        write_prompt(ask, "");
    return true;
}

static void withdraw(struct operator_link *link)
{
    struct ask_operator *ask = (struct ask_operator *)link;
    writer_styled(&ask->tty, STYLE_DIM, "(withdrawn)");
    writer_char(&ask->tty, '\n');
    writer_flush(&ask->tty);
    ask->deaf_until = clock_now() + reaction_time;
}

static void stop(struct operator_link *link)
{
    struct ask_operator *ask = (struct ask_operator *)link;
    if (!ask->sequence)
        writer_char(&ask->tty, '\n');
    writer_flush(&ask->tty);
}

static void close_operator(struct operator_link *link)
{
    close(((struct ask_operator *)link)->tty.fd);
}

struct operator_link *ask_operator_open(struct arena *arena, bool colour, struct error *error)
{
    static const struct operator_ops ops = {.start = start,
                                            .ask = ask_question,
                                            .poll = poll_answer,
                                            .withdraw = withdraw,
                                            .stop = stop,
                                            .close = close_operator};
    const int fd = open("/dev/tty", O_RDWR | O_CLOEXEC);
    if (fd < 0 || tcgetpgrp(fd) != getpgrp()) {
        error_set(error, "--operator ask needs to run in the foreground of a terminal");
        if (fd >= 0)
            close(fd);
        return NULL;
    }
    struct ask_operator *ask = ARENA_NEW(arena, struct ask_operator);
    *ask = (struct ask_operator){.link = {.ops = &ops, .unhurried = true}, .tty = writer_to_fd(arena, fd)};
    ask->tty.colour = colour;
    return &ask->link;
}
