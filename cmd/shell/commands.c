/* The table of commands, their help, and the way from a line to one of them. */
#include "cmd/shell/shell.h"
#include "lib/base/fold.h"
#include "lib/base/words.h"
#include "lib/coding/key_help.h"
#include "lib/event/vocabulary.h"

#define ANY SIZE_MAX

enum {
    SYNOPSIS_WIDTH = 36,
};

static command_function do_help;

const struct command commands[] = {
    {"load", NULL, "SEQUENCE", "start a sequence, by its id or from a file", do_load, 1, 1,
     .operand = OPERAND_SEQUENCE, .heading = "Moving"},
    {"step", "s", "[N]", "go on by one step, or N", do_step, 0, 1, NEED_SEQUENCE},
    {"continue", "c", "", "go on to a breakpoint or the verdict", do_continue, 0, 0, NEED_SEQUENCE},
    {"break", "b", "[STEP…]", "stop before these steps; list the breakpoints", do_break, 0, ANY,
     NEED_SEQUENCE},
    {"delete", NULL, "[STEP…]", "remove these breakpoints, or all", do_delete, 0, ANY, NEED_SEQUENCE},
    {"back", NULL, "[N]", "undo one step or change, or N; not on a live terminal", do_back, 0, 1,
     NEED_ATTEMPT},
    {"restart", NULL, "", "begin again, with a fresh card and terminal", do_restart},
    {"wait", NULL, "SECONDS", "let time pass", do_wait, 1, 1, NEED_TERMINAL, .is_move = true},

    {"list", "l", "", "show the steps: → is next, ● a breakpoint", do_list, 0, 0, NEED_SEQUENCE,
     .heading = "Looking"},
    {"last", NULL, "", "decode the last toolkit exchange", do_last, 0, 0, NEED_ATTEMPT},
    {"log", NULL, "[N]", "show the last 20 events, or N", do_log, 0, 1, NEED_ATTEMPT},
    {"expect", NULL, "[STEP]", "show what the next or the failed step asks for", do_expect, 0, 1,
     NEED_SEQUENCE},
    {"diff", NULL, "[STEP]", "compare the failed or the last step with what the terminal did", do_diff, 0, 1,
     NEED_SEQUENCE},
    {"read", NULL, "FILE [RECORD]", "show a file of the card", do_read, 1, 2, NEED_ATTEMPT,
     OPERAND_CARD_FILE},
    {"decode", NULL, "HEX", "as stk decode", do_decode, 1, ANY},
    {"encode", NULL, "MESSAGE", "as stk encode", do_encode, 1, ANY, .operand = OPERAND_MESSAGE},
    {"save", NULL, "[result|pcap] PATH", "write the recording, the result or a capture", do_save, 1, 2,
     NEED_ATTEMPT, OPERAND_PATH},

    {"send", NULL, "MESSAGE", "send a proactive command; this ends the sequence", do_send, 1, ANY,
     NEED_TERMINAL, OPERAND_MESSAGE, true, "Intervening (the run can then no longer pass)"},
    {"write", NULL, "FILE [RECORD] HEX|KEY=VALUE…", "change a file of the card", do_write, 2, ANY,
     NEED_TERMINAL, OPERAND_CARD_FILE, true},
    {"user", NULL, "ACTION [KEY=VALUE…]", "act as the user", do_user, 1, ANY, NEED_TERMINAL, OPERAND_EVENT,
     true, .event = EVENT_USER},
    {"network", NULL, "NAME [KEY=VALUE…]", "send a message from the network", do_network, 1, ANY,
     NEED_TERMINAL, OPERAND_EVENT, true, .event = EVENT_FROM_NETWORK},

    {"power", NULL, "[PROFILE]", "reset the card, and send TERMINAL PROFILE", do_power, 0, ANY, NEED_HAND,
     .is_move = true, .heading = "Being the terminal (--me hand)"},
    {"fetch", NULL, "", "fetch the pending command", do_fetch, 0, 0, NEED_HAND, .is_move = true},
    {"respond", NULL, "RESULT [KEY=VALUE…]", "send its TERMINAL RESPONSE", do_respond, 1, ANY, NEED_HAND,
     .is_move = true},
    {"envelope", NULL, "MESSAGE", "send an ENVELOPE", do_envelope, 1, ANY, NEED_HAND, OPERAND_MESSAGE, true},
    {"display", NULL, "TEXT [KEY=VALUE…]", "show something to the user", do_display, 1, ANY, NEED_HAND,
     OPERAND_EVENT, true, .event = EVENT_DISPLAY},
    {"transmit", NULL, "NAME [KEY=VALUE…]", "send a message to the network", do_transmit, 1, ANY, NEED_HAND,
     OPERAND_EVENT, true, .event = EVENT_TO_NETWORK},
    {"apdu", NULL, "HEX", "send any APDU", do_apdu, 1, ANY, NEED_HAND, .is_move = true},

    {"help", "?", "[COMMAND [NAME]]", "show this list, a command, or the keys of an event", do_help, 0, 2,
     .operand = OPERAND_COMMAND, .heading = "Other"},
    {"quit", "exit", "", "leave; so does Ctrl-D", do_quit},
    {0},
};

const struct command *command_named(const char *name)
{
    for (const struct command *command = commands; command->name; command++)
        if (text_is(command->name, name) || text_is(command->alias, name))
            return command;
    return NULL;
}

static bool refuse_name(struct shell *shell, const char *name)
{
    struct suggestion suggestion = {.typed = name};
    for (const struct command *command = commands; command->name; command++)
        suggestion_offer(&suggestion, command->name);
    return FAIL(&shell->error, "unknown command '%s'%s", name,
                suggestion.best ? suggestion_hint(&shell->arena, &suggestion) : "; see 'help'");
}

static void list_events(struct shell *shell, const struct command *command)
{
    writer_char(shell->out, '\n');
    for (const struct event_type *type = NULL; (type = event_type_next(command->event, type));) {
        struct buf keys = {.arena = &shell->arena};
        VALUE_EACH (row, event_keys_described(&shell->arena, type->keys))
            buf_printf(&keys, "%s%s", keys.len ? ", " : "", value_get_text(row, "key"));
        writer_spaces(shell->out, 2);
        const size_t width =
            writer_column(shell->out, STYLE_ACCENT, type->name, keys.len ? SYNOPSIS_WIDTH - 1 : 0);
        writer_spaces(shell->out, keys.len > 0);
        fold_text(shell->out, 3 + width, STYLE_PLAIN, buf_text(&keys));
    }
    writer_printf(shell->out, "\n'help %s NAME' says what each key takes.\n", command->name);
}

static bool explain_event(struct shell *shell, const struct command *command, const char *name)
{
    if (command->operand != OPERAND_EVENT)
        return FAIL(&shell->error, "'%s' takes no event", command->name);
    const struct event_type *type = event_type_typed(command->event, name);
    if (!type) {
        struct suggestion suggestion = {.typed = name};
        while ((type = event_type_next(command->event, type)))
            suggestion_offer(&suggestion, type->name);
        return FAIL(&shell->error, "'%s' knows no '%s'%s", command->name, name,
                    suggestion_hint(&shell->arena, &suggestion));
    }
    if (type->keys)
        key_help(shell->out, &shell->arena, event_keys_described(&shell->arena, type->keys));
    else
        writer_printf(shell->out, "%s has no keys.\n", type->name);
    return true;
}

static bool do_help(struct shell *shell, struct words words)
{
    const struct command *only = words.count ? command_named(words.at[0]) : NULL;
    if (words.count && !only)
        return refuse_name(shell, words.at[0]);
    if (only && words.count > 1)
        return explain_event(shell, only, words.at[1]);
    for (const struct command *command = commands; command->name; command++) {
        if (only && command != only)
            continue;
        if (!only && command->heading) {
            writer_styled(shell->out, STYLE_BOLD, command->heading);
            writer_char(shell->out, '\n');
        }
        writer_spaces(shell->out, 2);
        writer_column(shell->out, STYLE_ACCENT,
                      arena_printf(&shell->arena, "%s%s%s %s", command->name, command->alias ? ", " : "",
                                   command->alias ? command->alias : "", command->operands),
                      SYNOPSIS_WIDTH);
        fold_text(shell->out, 2 + SYNOPSIS_WIDTH, STYLE_PLAIN, command->help);
    }
    if (only && only->operand == OPERAND_EVENT)
        list_events(shell, only);
    if (!only || only->operand == OPERAND_MESSAGE)
        writer_puts(shell->out,
                    "\nA MESSAGE is hex, JSON, or a type and its keys: display-text text='Hi there'.\n");
    return true;
}

/* Quotes hold a word together and are dropped. JSON is a word as it stands. NULL if either is left open. */
static const char *take_word(const char *at, struct buf *word)
{
    char quote = 0;
    size_t depth = 0;
    for (; *at && (quote || depth || !strchr(" \t", *at)); at++) {
        if (quote == '"' && *at == '\\' && at[1]) {
            if (depth)
                buf_byte(word, '\\');
            at++;
        } else if (quote ? *at == quote : *at == '"' || (*at == '\'' && !depth)) {
            quote = (char)(quote ? 0 : *at);
            if (!depth)
                continue;
        } else if (!quote && strchr("{[", *at)) {
            depth++;
        } else if (!quote && depth && strchr("}]", *at)) {
            depth--;
        }
        buf_byte(word, (uint8_t)*at);
    }
    return quote || depth ? NULL : at;
}

static bool split(struct shell *shell, const char *line, struct words *words)
{
    *words = (struct words){ARENA_ARRAY(&shell->arena, char *, strlen(line) / 2 + 2)};
    while (*(line += strspn(line, " \t")) && *line != '#') {
        struct buf word = {.arena = &shell->arena};
        line = take_word(line, &word);
        if (!line)
            return FAIL(&shell->error, "a quote or a bracket is not closed");
        words->at[words->count++] = arena_strdup(&shell->arena, buf_text(&word));
    }
    return true;
}

static bool meet_need(struct shell *shell, const struct command *command)
{
    if (command->need == NEED_SEQUENCE && !shell->choice.entry)
        return FAIL(&shell->error, "'load' a sequence first");
    if (command->need == NEED_HAND && !shell->by_hand)
        return FAIL(&shell->error, "'%s' is the terminal's part; to play that, start with --me hand",
                    command->name);
    if (command->need == NEED_TERMINAL && !shell->setup.terminal)
        return FAIL(&shell->error, "'%s' needs a terminal, and this is a log", command->name);
    return command->need == NEED_NOTHING || shell_need_attempt(shell);
}

bool command_execute(struct shell *shell, const char *line)
{
    struct attempt *attempt = &shell->attempt;
    struct words words;
    if (!split(shell, line, &words))
        return false;
    if (!words.count)
        return true;
    const struct command *command = command_named(words.at[0]);
    if (!command)
        return refuse_name(shell, words.at[0]);
    words = (struct words){words.at + 1, words.count - 1};
    if (words.count < command->least || words.count > command->most)
        return FAIL(&shell->error, "usage: %s %s", command->name, command->operands);
    if (!meet_need(shell, command))
        return false;
    if (command->is_move)
        shell_go_ad_hoc(shell);
    if (!command->run(shell, words))
        return false;
    if (command->is_move) {
        const struct move move = {arena_strdup(&shell->cli->arena, line), attempt->position};
        memcpy(buf_extend(&attempt->moves, sizeof move), &move, sizeof move);
        attempt->move_open = true;
    }
    return true;
}
