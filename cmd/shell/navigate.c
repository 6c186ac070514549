/* The commands that say where the run is to go. */

#include "cmd/shell/shell.h"
#include "lib/base/build.h"
#include "lib/base/words.h"

enum {
    LONGEST_WAIT = 7 * 24 * 3600,
};

bool words_count(struct shell *shell, struct words words, size_t *count)
{
    int64_t number;
    if (!words.count)
        return true;
    if (!text_number(words.at[0], &number) || number < 1)
        return FAIL(&shell->error, "expected a number from 1, not '%s'", words.at[0]);
    *count = (size_t)number;
    return true;
}

bool do_load(struct shell *shell, struct words words)
{
    return shell_load(shell, arena_strdup(&shell->cli->arena, words.at[0]));
}

static bool set_out(struct shell *shell, size_t steps, bool breakpoints)
{
    if (shell->attempt.concluded)
        writer_puts(shell->out, "The sequence is over; 'restart' begins it again.\n");
    else
        shell->goal = (struct goal){steps, NO_DEADLINE, breakpoints};
    return true;
}

bool do_step(struct shell *shell, struct words words)
{
    size_t count = 1;
    return words_count(shell, words, &count) && set_out(shell, count, false);
}

bool do_continue(struct shell *shell, struct words words)
{
    (void)words;
    return set_out(shell, SIZE_MAX, true);
}

static bool change_breakpoints(struct shell *shell, struct words words, bool set)
{
    for (size_t i = 0; i < words.count; i++) {
        const struct step *step = step_numbered(shell, words.at[i]);
        if (!step)
            return false;
        const char *key = arena_printf(&shell->cli->arena, "%zu", step->number);
        if (set)
            value_set(&shell->cli->arena, shell->breakpoints, INT(key, step->number));
        else if (!value_remove(shell->breakpoints, key))
            return FAIL(&shell->error, "step %s has no breakpoint", key);
    }
    return true;
}

bool do_break(struct shell *shell, struct words words)
{
    if (words.count)
        return change_breakpoints(shell, words, true);
    for (const struct step *step = shell->attempt.plan.sequence.steps; step->kind != STEP_END; step++)
        if (step_is_breakpoint(shell, step))
            show_step(shell, step);
    writer_puts(shell->out, shell->breakpoints->first ? "" : "No breakpoints.\n");
    return true;
}

bool do_delete(struct shell *shell, struct words words)
{
    if (!words.count)
        shell->breakpoints = value_add_map(&shell->cli->arena, NULL, NULL);
    return change_breakpoints(shell, words, false);
}

/* Starts again, and silently does all that was done up to that position. */
bool do_back(struct shell *shell, struct words words)
{
    const struct attempt *attempt = &shell->attempt;
    size_t count = 1;
    if (!words_count(shell, words, &count))
        return false;
    if (!shell_time_is_virtual(shell))
        return FAIL(&shell->error, "a live terminal cannot go back; use 'restart'");
    size_t position = attempt->position > count ? attempt->position - count : 0;
    const struct move *moves = (const struct move *)(void *)attempt->moves.data;
    size_t kept = attempt->moves.len / sizeof *moves;
    for (; kept && moves[kept - 1].to > position; kept--)
        position = moves[kept - 1].from < position ? moves[kept - 1].from : position;
    shell->rewind = (struct rewind){true, moves, kept, position, .reached = SIZE_MAX};
    shell->out = &shell->silence;
    shell->restarting = true;
    return true;
}

bool do_restart(struct shell *shell, struct words words)
{
    (void)words;
    shell->restarting = true;
    return true;
}

bool do_wait(struct shell *shell, struct words words)
{
    double seconds;
    if (!text_real(words.at[0], &seconds) || !(seconds >= 0.001 && seconds <= LONGEST_WAIT))
        return FAIL(&shell->error, "'wait' takes seconds, from 0.001 to %d, not '%s'", LONGEST_WAIT,
                    words.at[0]);
    shell->goal = goal_after(shell, seconds);
    return true;
}

bool do_quit(struct shell *shell, struct words words)
{
    (void)words;
    shell->quitting = true;
    return true;
}
