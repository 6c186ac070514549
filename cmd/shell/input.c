/* Where commands come from: a person on a terminal, else a script. */
#include <unistd.h>

#include "cmd/common/interrupt.h"
#include "cmd/shell/shell.h"

bool input_open(struct shell *shell)
{
    shell->interactive = isatty(STDIN_FILENO);
    if (!shell->interactive) {
        lines_start(&shell->script, &shell->cli->arena, file_name("-"), STDIN_FILENO, (struct bytes){0});
        return true;
    }
    if (!editor_open(&(struct editor_settings){".stk_history", shell->json, shell_complete, shell},
                     &shell->error))
        return false;
    writer_styled(shell->out, STYLE_DIM, "'help' lists the commands; Tab completes.");
    writer_char(shell->out, '\n');
    return true;
}

void input_close(struct shell *shell)
{
    if (shell->interactive)
        editor_close();
}

static const char *prompt_of(struct shell *shell)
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
    const char *prompt = prompt_of(shell), *line = NULL;
    enum typing typing = TYPING_GOES_ON;
    while (typing == TYPING_GOES_ON && !interrupt_is_final()) {
        if (interrupt_seen()) {
            interrupt_clear();
            editor_drop_line();
        }
        if (clock_wait(&(struct pollfd){STDIN_FILENO, POLLIN}, 1, editor_show(prompt)))
            typing = editor_take_key(&shell->arena, &line);
    }
    if (typing != TYPING_LINE)
        return NULL;
    editor_remember(line);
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
