#include "cmd/common/editor.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <termios.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

#include "cmd/common/interrupt.h"
#include "lib/base/clock.h"
#include "lib/base/shared_library.h"
#include "lib/base/words.h"

enum {
    HISTORY_LINES = 1000,
};

/* How long readline may wait to hear of Ctrl-Z or a new window size. */
static const int64_t signal_delay = SECONDS(0.1);

/* clang-format off */
#define READLINE_SYMBOLS(X) \
    X(add_history) X(history_base) X(history_get) X(history_length) X(read_history) \
    X(rl_attempted_completion_function) X(rl_attempted_completion_over) X(rl_callback_handler_install) \
    X(rl_callback_handler_remove) X(rl_callback_read_char) X(rl_callback_sigcleanup) X(rl_check_signals) \
    X(rl_clear_visible_line) X(rl_completion_matches) X(rl_completion_suppress_append) X(rl_crlf) X(rl_end) \
    X(rl_forced_update_display) X(rl_free_line_state) X(rl_getc_function) X(rl_line_buffer) X(rl_outstream) \
    X(rl_pending_signal) X(rl_persistent_signal_handlers) X(rl_point) X(rl_readline_name) X(rl_redisplay) \
    X(rl_replace_line) X(stifle_history) X(write_history)
/* clang-format on */
SHARED_LIBRARY(libreadline, READLINE_SYMBOLS, "libreadline8", "libreadline.so.8")

/* Readline's callbacks take no context. */
static struct libreadline lib;
static struct {
    struct editor_settings settings;
    struct arena arena, scratch;
    const char *history_path; /* NULL for none. */
    bool shown, secret;
    struct buf kept; /* What was typed, while it is hidden. */
    int kept_point;
    char *finished;
    const struct value *next_name;
} editor;

static char *next_match(const char *typed, int count)
{
    (void)count;
    while (editor.next_name) {
        const char *name = editor.next_name->text;
        editor.next_name = editor.next_name->next;
        if (strncasecmp(name, typed, strlen(typed)) == 0) {
            *lib.rl_completion_suppress_append = text_ends(name, "/") || text_ends(name, "=");
            return strdup(name);
        }
    }
    return NULL;
}

static char **complete(const char *typed, int start, int end)
{
    (void)end;
    struct arena *arena = &editor.scratch;
    arena_reset(arena);
    char *rest = arena_copy(arena, *lib.rl_line_buffer, (size_t)start);
    struct completion completion = {arena, .typed = typed, .names = value_add_list(arena, NULL, NULL)};
    completion.first = strtok_r(rest, " \t", &rest);
    completion.second = strtok_r(NULL, " \t", &rest);
    if (!editor.secret)
        editor.settings.complete(editor.settings.context, &completion);
    editor.next_name = completion.names->first;
    *lib.rl_attempted_completion_over = !completion.paths;
    return lib.rl_completion_matches(typed, next_match);
}

/* Ctrl-C empties the terminal's queue, so a key that the wait saw may be gone: the read must not block. */
static int next_key(FILE *input)
{
    const int fd = fileno(input), flags = fcntl(fd, F_GETFL);
    while (clock_wait(&(struct pollfd){fd, POLLIN}, 1, NO_DEADLINE)) {
        uint8_t key;
        fcntl(fd, F_SETFL, flags | O_NONBLOCK);
        const ssize_t count = read(fd, &key, 1);
        const bool gone = count < 0 && errno == EAGAIN;
        fcntl(fd, F_SETFL, flags);
        if (!gone)
            return count == 1 ? key : EOF;
    }
    return EOF;
}

static const char *history_path(const char *name)
{
    const char *path = getenv("STK_HISTORY"), *home = getenv("HOME");
    if (path)
        return *path ? path : NULL;
    return home ? arena_printf(&editor.arena, "%s/%s", home, name) : NULL;
}

bool editor_open(const struct editor_settings *settings, struct error *error)
{
    if (!libreadline_load(&lib, error))
        return false;
    editor.settings = *settings;
    editor.kept.arena = &editor.arena;
    editor.history_path = history_path(settings->history);
    *lib.rl_readline_name = "stk";
    *lib.rl_outstream = settings->on_stderr || !isatty(STDOUT_FILENO) ? stderr : stdout;
    *lib.rl_attempted_completion_function = complete;
    *lib.rl_getc_function = next_key;
    *lib.rl_persistent_signal_handlers = true;
    lib.stifle_history(HISTORY_LINES);
    if (editor.history_path)
        lib.read_history(editor.history_path);
    return true;
}

/* Gives the terminal and the signals back. */
static void leave(void)
{
    lib.rl_callback_handler_remove();
    fflush(*lib.rl_outstream);
    editor.shown = false;
}

static void finish(char *line)
{
    editor.finished = line;
    leave();
}

int64_t editor_show(const char *prompt)
{
    if (!editor.shown) {
        struct termios modes;
        editor.secret = tcgetattr(STDIN_FILENO, &modes) == 0 && !(modes.c_lflag & ECHO);
        editor.shown = true;
        lib.rl_callback_handler_install(prompt, finish);
    }
    if (editor.kept.len) {
        lib.rl_replace_line(buf_text(&editor.kept), true);
        *lib.rl_point = editor.kept_point;
        lib.rl_redisplay();
        editor.kept.len = 0;
    }
    /* Readline's handlers only note a signal, which would end no wait. So we take the interrupts back from
     * it, and leave it the others. */
    const bool suspended = lib.rl_pending_signal() == SIGTSTP;
    lib.rl_check_signals();
    interrupt_catch();
    if (suspended)
        lib.rl_forced_update_display();
    return clock_now() + signal_delay;
}

enum typing editor_take_key(struct arena *arena, const char **line)
{
    lib.rl_callback_read_char();
    if (editor.shown)
        return TYPING_GOES_ON;
    *line = editor.finished ? arena_strdup(arena, editor.finished) : NULL;
    free(editor.finished);
    if (!*line || editor.secret)
        fputc('\n', *lib.rl_outstream);
    /* Readline takes the end of its input for Enter, but an interrupt must not finish a line. */
    return interrupt_seen() ? TYPING_GOES_ON : *line ? TYPING_LINE : TYPING_ENDED;
}

void editor_remember(const char *line)
{
    const HIST_ENTRY *previous = lib.history_get(*lib.history_base + *lib.history_length - 1);
    if (*line && !(previous && text_is(previous->line, line)))
        lib.add_history(line);
}

/* Also ends a search or a sequence of keys that is under way. */
static void abandon(void)
{
    lib.rl_free_line_state();
    lib.rl_callback_sigcleanup();
    leave();
}

void editor_hide(void)
{
    if (!editor.shown)
        return;
    buf_add(&editor.kept, bytes_of_text(*lib.rl_line_buffer));
    editor.kept_point = *lib.rl_point;
    lib.rl_clear_visible_line();
    abandon();
}

void editor_drop_line(void)
{
    editor.kept.len = 0;
    if (!editor.shown)
        return;
    *lib.rl_point = *lib.rl_end;
    lib.rl_redisplay();
    lib.rl_crlf();
    abandon();
}

void editor_close(void)
{
    editor_drop_line();
    if (editor.history_path)
        lib.write_history(editor.history_path);
    arena_free(&editor.arena);
    arena_free(&editor.scratch);
}
