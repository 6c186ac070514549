/* The commands that change nothing in the run. */
#include <getopt.h>

#include "cmd/shell/shell.h"
#include "lib/base/build.h"
#include "lib/base/json.h"
#include "lib/base/tree.h"
#include "lib/base/utf8.h"
#include "lib/base/words.h"
#include "lib/cat/summary.h"
#include "lib/seq/report/fields.h"
#include "lib/seq/report/result.h"
#include "lib/trace/gsmtap.h"
#include "lib/trace/run_events.h"

enum {
    USUAL_LOG = 20,
    WIDEST_COLUMN = 44,
};

extern const struct applet decode_applet, encode_applet;

bool do_list(struct shell *shell, struct words words)
{
    (void)words;
    struct writer *out = shell->out;
    for (const struct step *step = shell->attempt.plan.sequence.steps; step->kind != STEP_END; step++) {
        if (!step->number)
            continue;
        writer_styled(out, STYLE_BAD, step_is_breakpoint(shell, step) ? "●" : " ");
        writer_styled(out, STYLE_ACCENT, step == step_due(shell) ? "→" : " ");
        write_step(out, 2, step_as_shown(shell, step), NULL);
    }
    return true;
}

bool do_last(struct shell *shell, struct words words)
{
    (void)words;
    size_t count;
    const struct event *events = shell_events(shell, &count);
    if (!events_write_last(shell->out, events, count))
        writer_puts(shell->out, "No toolkit message has passed yet.\n");
    return true;
}

bool do_log(struct shell *shell, struct words words)
{
    size_t count, wanted = USUAL_LOG;
    const struct event *events = shell_events(shell, &count);
    if (!words_count(shell, words, &wanted))
        return false;
    events_write(shell->out, events, count, count > wanted ? count - wanted : 0);
    return true;
}

/* The failed step, or else the last that the terminal is known to have done. */
static const struct step *step_judged(const struct shell *shell)
{
    const struct attempt *attempt = &shell->attempt;
    const struct step *found = NULL;
    for (size_t i = 0; i < attempt->plan.sequence.count; i++) {
        const struct step *step = &attempt->plan.sequence.steps[i];
        if (attempt->shown[i] == MARK_FAIL)
            return step;
        if (attempt->shown[i] == MARK_PASS && step_types[step->kind].expectation)
            found = step;
    }
    return found;
}

bool do_expect(struct shell *shell, struct words words)
{
    const struct step *step = words.count ? step_numbered(shell, words.at[0]) : step_due(shell);
    if (!words.count && !step)
        step = step_judged(shell);
    if (!step)
        return !words.count && FAIL(&shell->error, "no step is due; name one");
    struct arena *arena = &shell->arena;
    const struct value *value = step_value(arena, step);
    struct bytes bytes;
    const struct value *message =
        step_message(arena, value, value_get(value, "hex") ? "hex" : "expected_hex", &bytes);
    write_step(shell->out, 0, value, NULL);
    if (message)
        cat_write_tree(shell->out, arena, message, bytes, 0);
    else if (value_get(value, "detail"))
        tree_write(shell->out, arena, value_get(value, "detail"), &(struct tree_view){.indent = 2});
    static const char *const leeway[] = {"ignore", "check", "may_omit", "absent", "after", "within"};
    for (size_t i = 0; i < COUNT_OF(leeway); i++) {
        const struct value *given = value_get(step->source, leeway[i]);
        if (!given)
            continue;
        writer_styled(shell->out, STYLE_DIM,
                      arena_printf(arena, "%s: %s", leeway[i], value_json(arena, given)));
        writer_char(shell->out, '\n');
    }
    if (value_count(step->messages) > 1)
        writer_printf(shell->out, "This is the first of %zu acceptable messages.\n",
                      value_count(step->messages));
    return true;
}

static const char *side_of(const struct value *field, const char *side)
{
    return value_get(field, side) ? value_get_text(field, side) : "-";
}

static size_t widened(size_t width, const char *text)
{
    const size_t own = utf8_width(bytes_of_text(text));
    return own > width && own <= WIDEST_COLUMN ? own : width;
}

static void write_comparison(struct writer *out, struct arena *arena, const struct value *step,
                             const struct value *fields)
{
    size_t first = strlen("field"), second = strlen("expected");
    VALUE_EACH (field, fields) {
        first = widened(first, field->key);
        second = widened(second, side_of(field, "expected"));
    }
    writer_style(out, STYLE_DIM);
    writer_printf(out, "  %-*s  %-*s  got\n", (int)first, "field", (int)second, "expected");
    writer_style(out, STYLE_PLAIN);
    VALUE_EACH (field, fields) {
        const bool differs = field_differs(arena, step, field);
        const enum style style = differs ? STYLE_BAD : STYLE_PLAIN;
        writer_styled(out, style, differs ? "≠ " : "  ");
        writer_column(out, style, field->key, first);
        writer_spaces(out, 2);
        writer_column(out, style, side_of(field, "expected"), second);
        writer_spaces(out, 2);
        writer_styled(out, style, side_of(field, "got"));
        writer_char(out, '\n');
    }
}

bool do_diff(struct shell *shell, struct words words)
{
    const struct step *step = words.count ? step_numbered(shell, words.at[0]) : step_judged(shell);
    if (!step)
        return !words.count && FAIL(&shell->error, "the terminal has done no step yet");
    const struct value *value = step_as_shown(shell, step), *fields = step_fields(&shell->arena, value);
    show_step(shell, step);
    if (fields_have(fields, "expected") && fields_have(fields, "got"))
        write_comparison(shell->out, &shell->arena, value, fields);
    else if (text_is(value_get_text(value, "status"), "not_reached"))
        writer_puts(shell->out, "This step has not been reached; 'expect' shows what it asks for.\n");
    else
        writer_puts(shell->out, "This step has no toolkit message to compare field by field.\n");
    return true;
}

bool do_read(struct shell *shell, struct words words)
{
    size_t record = 0;
    if (!words_count(shell, (struct words){words.at + 1, words.count - 1}, &record))
        return false;
    const struct value *file =
        card_read(shell->attempt.run.judge.card, &shell->arena, words.at[0], record, &shell->error);
    if (file)
        tree_write(shell->out, &shell->arena, file, &(struct tree_view){0});
    return file != NULL;
}

static bool call_applet(struct shell *shell, const struct applet *applet, struct words words)
{
    struct cli cli = {.title = "stk"};
    for (size_t i = 0; i < words.count; i++)
        if (text_is(words.at[i], "-") || (text_starts(words.at[0], "--") && !text_is(words.at[0], "--list")))
            return FAIL(&shell->error, "give the message on this line, and any option after it");
    cli.out = *shell->out;
    cli.err = writer_to_memory(&cli.arena);
    optind = 0;
    /* The command's name is the word before the first. */
    const enum status status = cli_dispatch(&cli, applet, (int)words.count + 1, words.at - 1);
    *shell->out = cli.out;
    const char *complaint = buf_text(&cli.err.buf), *cause = strstr(complaint, ": ");
    const bool failed = status != STATUS_OK && cause;
    if (failed)
        error_set(&shell->error, "%.*s", (int)strcspn(cause + 2, "\n"), cause + 2);
    else
        writer_puts(shell->out, complaint);
    arena_free(&cli.arena);
    return !failed;
}

bool do_decode(struct shell *shell, struct words words)
{
    return call_applet(shell, &decode_applet, words);
}

bool do_encode(struct shell *shell, struct words words)
{
    return call_applet(shell, &encode_applet, words);
}

static const char unfinished[] = "it was saved before the verdict";

static void write_recording(struct shell *shell, struct writer *out)
{
    struct arena *arena = &shell->arena;
    size_t count;
    const struct event *events = shell_events(shell, &count);
    for (size_t i = 0; i < count; i++)
        value_write_line(out, event_to_value(arena, &events[i]));
    if (shell->attempt.run.judge.verdict == VERDICT_OPEN)
        value_write_line(
            out, event_to_value(arena,
                                &(struct event){EVENT_OPERATOR, run_now(&shell->attempt.run),
                                                .detail = MAP_OF(arena, TEXT("intervention", unfinished))}));
}

static void write_capture(struct shell *shell, struct writer *out)
{
    size_t count;
    const struct event *events = shell_events(shell, &count);
    gsmtap_write_start(out);
    for (size_t i = 0; i < count; i++)
        gsmtap_write_event(out, &events[i]);
}

static void write_result_so_far(struct shell *shell, struct writer *out)
{
    struct judge judge = shell->attempt.run.judge;
    judge_abandon(&judge, unfinished);
    value_write_line(out, run_setup_stamp(&shell->setup, &shell->arena, result_of_run(&shell->arena, &judge),
                                          judge.sequence->entry, NULL, time(NULL)));
}

bool do_save(struct shell *shell, struct words words)
{
    const char *what = words.count > 1 ? words.at[0] : "recording", *path = words.at[words.count - 1];
    const bool result = text_is(what, "result"), capture = text_is(what, "pcap");
    struct new_file file;
    if (!result && !capture && !text_is(what, "recording"))
        return FAIL(&shell->error, "'save' takes recording, result or pcap, not '%s'", what);
    if (words.count == 1 && (text_is(path, "result") || text_is(path, "pcap") || text_is(path, "recording")))
        return FAIL(&shell->error, "'save %s' needs a path", path);
    if (result && !shell->choice.entry)
        return FAIL(&shell->error, "there is no result without a sequence");
    if (!result && !shell->setup.terminal)
        return FAIL(&shell->error, "a log is not run, so there is nothing to record");
    if (!new_file_open(&file, &shell->arena, path, &shell->error))
        return false;
    (result ? write_result_so_far : capture ? write_capture : write_recording)(shell, &file.writer);
    return new_file_commit(&file, &shell->error);
}
