/* Where commands come from: readline on a terminal, else a script. */
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

#include "cmd/common/interrupt.h"
#include "cmd/shell/shell.h"
#include "lib/base/shared_library.h"
#include "lib/base/words.h"
#include "lib/cat/describe.h"
#include "lib/ef/catalogue.h"

enum {
    HISTORY_LINES = 1000,
};

/* How long readline may wait to hear of Ctrl-Z or a new window size. */
static const int64_t redraw_delay = SECONDS(0.1);

/* clang-format off */
#define READLINE_SYMBOLS(X) \
    X(add_history) X(history_base) X(history_get) X(history_length) X(read_history) X(readline) \
    X(rl_attempted_completion_function) X(rl_attempted_completion_over) X(rl_check_signals) \
    X(rl_completion_matches) X(rl_completion_suppress_append) X(rl_crlf) X(rl_getc) X(rl_getc_function) \
    X(rl_line_buffer) X(rl_on_new_line) X(rl_outstream) X(rl_pending_signal) X(rl_readline_name) \
    X(rl_redisplay) X(rl_replace_line) X(stifle_history) X(write_history)
/* clang-format on */
SHARED_LIBRARY(libreadline, READLINE_SYMBOLS, "libreadline8", "libreadline.so.8")

/* Readline's callbacks take no context. */
static struct libreadline lib;
static struct {
    struct shell *shell;
    const struct value *next;
} completing;

static void add_sequences(struct shell *shell, struct value *names, const char *typed)
{
    struct choices choices = {0};
    struct error ignored;
    catalogue_select(&shell->setup.planner.catalogue, "*", &choices, &ignored);
    for (const struct choice *choice = choices.first; choice; choice = choice->next) {
        const char *id = choice->entry->id;
        value_add_text(&shell->arena, names, NULL,
                       strchr(typed, '/') ? id : arena_copy(&shell->arena, id, strcspn(id, "/") + 1));
    }
}

static void add_types(struct arena *arena, struct value *names, const char *command)
{
    const char *kind = text_is(command, "send") ? "command" : text_is(command, "envelope") ? command : NULL;
    VALUE_EACH (entry, cat_catalogue(arena)) {
        const char *name =
            text_dashed(arena, value_get_text(entry, value_get(entry, "event") ? "event" : "type"));
        if (!kind || text_is(kind, value_get_text(entry, "kind")))
            value_add_text(arena, names, NULL, name);
    }
}

static void add_keys(struct arena *arena, struct value *names, const char *type)
{
    struct value *message = value_add_map(arena, NULL, NULL);
    value_add_text(arena, message, "type", type);
    VALUE_EACH (row, cat_describe(arena, message, CAT_DETECT))
        if (value_get_text(row, "key"))
            value_add_text(arena, names, NULL, arena_printf(arena, "%s=", value_get_text(row, "key")));
}

/* The names of the events; or once one is named, its keys. A display starts with its text. */
static void add_events(struct arena *arena, struct value *names, enum event_kind kind, const char *name)
{
    const struct event_type *named = event_type_typed(kind, name);
    for (const struct event_type *type = NULL; (type = event_type_next(kind, type));) {
        if (kind == EVENT_DISPLAY)
            value_add_text(arena, names, NULL, arena_printf(arena, "kind=%s", type->name));
        else if (!name)
            value_add_text(arena, names, NULL,
                           kind == EVENT_USER ? type->name : text_dashed(arena, type->name));
        VALUE_EACH (row,
                    type == named || kind == EVENT_DISPLAY ? event_keys_described(arena, type->keys) : NULL)
            value_add_text(arena, names, NULL, arena_printf(arena, "%s=", value_get_text(row, "key")));
    }
}

static void add_names(struct shell *shell, struct value *names, enum completion completion, const char *typed)
{
    struct arena *arena = &shell->arena;
    if (completion == COMPLETE_COMMAND)
        for (const struct command *command = commands; command->name; command++)
            value_add_text(arena, names, NULL, command->name);
    else if (completion == COMPLETE_SEQUENCE)
        add_sequences(shell, names, typed);
    else if (completion == COMPLETE_CARD_FILE)
        for (const struct ef_file *file = NULL; (file = ef_next(file));)
            value_add_text(arena, names, NULL, ef_name(file));
}

static char *next_match(const char *typed, int count)
{
    (void)count;
    while (completing.next) {
        const char *name = completing.next->text;
        completing.next = completing.next->next;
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
    struct shell *shell = completing.shell;
    struct value *names = value_add_list(&shell->arena, NULL, NULL);
    char *rest = arena_copy(&shell->arena, *lib.rl_line_buffer, (size_t)start);
    const char *first = strtok_r(rest, " \t", &rest), *second = strtok_r(NULL, " \t", &rest);
    const struct command *command = command_named(first);
    const enum completion completion = !first    ? COMPLETE_COMMAND
                                       : command ? command->completion
                                                 : COMPLETE_NOTHING;
    if (completion == COMPLETE_MESSAGE && second)
        add_keys(&shell->arena, names, second);
    else if (completion == COMPLETE_MESSAGE)
        add_types(&shell->arena, names, first);
    else if (completion == COMPLETE_EVENT)
        add_events(&shell->arena, names, command->event, second);
    else if (!second)
        add_names(shell, names, completion, typed);
    completing.next = names->first;
    /* Otherwise readline tries the names of files. */
    *lib.rl_attempted_completion_over = completion != COMPLETE_PATH && completion != COMPLETE_SEQUENCE;
    return lib.rl_completion_matches(typed, next_match);
}

static void drop_line(void)
{
    interrupt_clear();
    lib.rl_crlf();
    lib.rl_replace_line("", 1);
    lib.rl_on_new_line();
    lib.rl_redisplay();
}

/* Readline's handlers only note a signal, and its own wait misses one that has just come. So we take the
 * interrupts back from it before each wait, and leave it the others. */
static int next_key(FILE *input)
{
    for (;;) {
        lib.rl_check_signals();
        interrupt_catch();
        if (interrupt_is_final())
            return EOF;
        if (interrupt_seen())
            drop_line();
        if (!lib.rl_pending_signal() &&
            clock_wait(&(struct pollfd){fileno(input), POLLIN}, 1, clock_now() + redraw_delay))
            return lib.rl_getc(input);
    }
}

/* NULL for none. */
static const char *history_path(struct shell *shell)
{
    const char *path = getenv("STK_HISTORY"), *home = getenv("HOME");
    if (path)
        return *path ? path : NULL;
    return home ? arena_printf(&shell->cli->arena, "%s/.stk_history", home) : NULL;
}

bool input_open(struct shell *shell)
{
    shell->interactive = isatty(STDIN_FILENO);
    if (!shell->interactive) {
        lines_start(&shell->script, &shell->cli->arena, file_name("-"), STDIN_FILENO, (struct bytes){0});
        return true;
    }
    if (!libreadline_load(&lib, &shell->error))
        return false;
    completing.shell = shell;
    *lib.rl_readline_name = "stk";
    *lib.rl_outstream = isatty(STDOUT_FILENO) && !shell->json ? stdout : stderr;
    *lib.rl_attempted_completion_function = complete;
    *lib.rl_getc_function = next_key;
    lib.stifle_history(HISTORY_LINES);
    if (history_path(shell))
        lib.read_history(history_path(shell));
    writer_styled(shell->out, STYLE_DIM, "'help' lists the commands; Tab completes.");
    writer_char(shell->out, '\n');
    return true;
}

void input_close(struct shell *shell)
{
    if (shell->interactive && history_path(shell))
        lib.write_history(history_path(shell));
}

static const char *prompt(struct shell *shell)
{
    struct writer text = writer_to_memory(&shell->arena);
    const bool loaded = shell->choice.entry && shell->attempt.started;
    const struct step *step = loaded ? step_due(shell) : NULL;
    writer_styled(&text, STYLE_PLAIN, loaded ? shell->attempt.plan.entry->id : "stk");
    if (step)
        writer_printf(&text, " [%zu]", step->number);
    writer_puts(&text, "> ");
    return buf_text(&text.buf);
}

static const char *typed_line(struct shell *shell)
{
    if (interrupt_is_final())
        return NULL;
    interrupt_clear();
    char *typed = lib.readline(prompt(shell));
    const char *line = typed && !interrupt_is_final() ? arena_strdup(&shell->arena, typed) : NULL;
    const HIST_ENTRY *previous = lib.history_get(*lib.history_base + *lib.history_length - 1);
    free(typed);
    if (!line) {
        fputc('\n', *lib.rl_outstream);
        return NULL;
    }
    interrupt_clear();
    if (*line && !(previous && text_is(previous->line, line)))
        lib.add_history(line);
    return line;
}

/* Each command is echoed, so that the output reads like a session. */
static const char *script_line(struct shell *shell)
{
    struct bytes line;
    const enum read_status status =
        interrupt_seen() ? READ_END : lines_next(&shell->script, &line, &shell->error);
    if (interrupt_seen()) {
        shell->status = status_worst(shell->status, STATUS_INCONCLUSIVE);
        return NULL;
    }
    if (status == READ_BAD || status == READ_FAILED)
        shell->status = cli_refuse(shell->cli, "%s", shell->error.message);
    if (status != READ_OK)
        return NULL;
    const char *text = arena_copy(&shell->arena, line.data, line.len);
    text += strspn(text, " \t");
    if (*text && *text != '#') {
        writer_styled(shell->out, STYLE_DIM, "> ");
        writer_styled(shell->out, STYLE_BOLD, text);
        writer_char(shell->out, '\n');
    }
    return text;
}

const char *input_line(struct shell *shell)
{
    if (!writer_flush(shell->transcript))
        return NULL;
    return shell->interactive ? typed_line(shell) : script_line(shell);
}
