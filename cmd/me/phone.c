/* `stk me --card`: a phone for a person, a script or a program. */
#include <termios.h>
#include <unistd.h>

#include "cmd/common/editor.h"
#include "cmd/common/interrupt.h"
#include "cmd/me/console.h"
#include "cmd/me/handset.h"
#include "lib/base/build.h"
#include "lib/base/clock.h"
#include "lib/base/words.h"
#include "lib/me/pretend_network.h"
#include "lib/me/reference.h"
#include "lib/seq/plan/step.h"

struct phone {
    struct arena screen_arena, scratch;
    const struct value *screen;
    bool pretend_network;
    bool interactive, echo_off;
    struct termios usual;
    int64_t paused_until;
};

static void hide_typing(struct phone *phone, bool hide)
{
    if (hide == phone->echo_off || (hide && tcgetattr(STDIN_FILENO, &phone->usual) != 0))
        return;
    editor_drop_line(); /* Half a secret must not show at the next prompt. */
    struct termios wanted = phone->usual;
    if (hide)
        wanted.c_lflag &= ~(tcflag_t)ECHO;
    tcsetattr(STDIN_FILENO, TCSANOW, &wanted);
    phone->echo_off = hide;
}

static void write_event(struct handset *handset, enum event_kind kind, const struct value *detail)
{
    struct phone *phone = handset->context;
    struct terminal *terminal = handset->terminal;
    if (handset->cli->json) {
        handset_write(handset,
                      event_to_value(&phone->scratch,
                                     &(struct event){kind, terminal->ops->now(terminal), .detail = detail}));
    } else {
        console_write(&handset->cli->out, &phone->scratch, kind, detail);
        handset->ended |= !writer_flush(&handset->cli->out);
    }
}

static void observe(struct handset *handset, enum event_kind kind, const struct value *detail)
{
    struct phone *phone = handset->context;
    struct error error;
    editor_hide();
    arena_reset(&phone->scratch);
    if (kind == EVENT_DISPLAY && !display_is_tone(detail)) {
        arena_reset(&phone->screen_arena);
        phone->screen = value_add_copy(&phone->screen_arena, NULL, NULL, detail);
        hide_typing(phone, value_get_true(detail, "hidden"));
    }
    write_event(handset, kind, detail);
    const struct value *reply = kind == EVENT_TO_NETWORK && phone->pretend_network
                                    ? pretend_network_reply(&phone->scratch, detail)
                                    : NULL;
    if (reply && handset->terminal->ops->deliver(handset->terminal, EVENT_FROM_NETWORK, reply, &error))
        write_event(handset, EVENT_FROM_NETWORK, reply);
}

static bool is_event(const char *line)
{
    return text_starts(line, "{\"");
}

/* NULL until the line is whole. The history gets commands only, since an answer may be private. */
static const char *typed_line(struct handset *handset)
{
    const struct phone *phone = handset->context;
    const char *line;
    arena_reset(&handset->line_arena);
    const enum typing typing = editor_take_key(&handset->line_arena, &line);
    handset->ended |= typing == TYPING_ENDED;
    if (typing != TYPING_LINE)
        return NULL;
    handset->input.number++;
    if (!phone->echo_off && (console_is_command(line) || is_event(line)))
        editor_remember(line);
    return line;
}

/* Each is echoed, so that the output reads like a session. */
static const char *script_line(struct handset *handset)
{
    const struct phone *phone = handset->context;
    struct writer *out = &handset->cli->out;
    const char *line = handset_read(handset);
    if (!line || handset->cli->json)
        return line;
    const bool hidden =
        *line && value_get_true(phone->screen, "hidden") && !console_is_command(line) && !is_event(line);
    writer_styled(out, STYLE_DIM, *line ? "> " : ">");
    writer_styled(out, STYLE_PLAIN, hidden ? "(hidden)" : line);
    writer_char(out, '\n');
    writer_flush(out);
    return line;
}

static void take_input(struct handset *handset)
{
    struct phone *phone = handset->context;
    struct cli *cli = handset->cli;
    struct error error;
    const char *line = phone->interactive ? typed_line(handset) : script_line(handset);
    if (!line)
        return;
    const bool is_json = is_event(line);
    const struct value *meaning = is_json ? handset_parse(handset, line)
                                          : console_read(&handset->line_arena, phone->screen, line, &error);
    if (!is_json && value_get(meaning, "quit"))
        handset->ended = true;
    else if (!is_json && value_get(meaning, "keys"))
        console_write_keys(cli->json ? &cli->err : &cli->out);
    else if (!is_json && value_get(meaning, "wait"))
        phone->paused_until = clock_now() + SECONDS(value_real(value_get(meaning, "wait"), 0));
    else if (meaning ? !handset_take_event(handset, meaning, &error) : !is_json)
        handset_complain(handset, error.message);
    writer_flush(&cli->out);
    writer_flush(&cli->err);
}

static bool greet(struct handset *handset)
{
    struct cli *cli = handset->cli;
    if (!editor_open(&(struct editor_settings){".stk_me_history", cli->json, console_complete},
                     &handset->error))
        return false;
    if (!cli->json)
        console_write_keys(&cli->out);
    interrupt_catch(); /* The terminal's modes must come back. */
    return true;
}

/* A line waits until the terminal is at rest, so that a script answers what it was written for. */
static void take_turn(struct handset *handset)
{
    const struct phone *phone = handset->context;
    const bool paused = clock_now() < phone->paused_until,
               listening = !paused && reference_is_at_rest(handset->terminal);
    int64_t deadline = paused ? phone->paused_until : NO_DEADLINE;
    if (listening && phone->interactive)
        deadline = editor_show("> ");
    if (listening && lines_ready(&handset->input))
        take_input(handset);
    else if (!handset_act(handset))
        handset_wait(handset, deadline, listening);
}

void handset_serve_user(struct handset *handset, bool pretend_network)
{
    struct phone phone = {.pretend_network = pretend_network, .interactive = isatty(STDIN_FILENO)};
    if (phone.interactive && !greet(handset)) {
        handset->status = cli_refuse(handset->cli, "%s", handset->error.message);
        return;
    }
    handset->observe = observe;
    handset->context = &phone;
    handset_start(handset);
    while (!handset->ended && !handset->card_lost && !interrupt_seen())
        take_turn(handset);
    if (phone.interactive)
        editor_close();
    hide_typing(&phone, false);
    if (handset->card_lost)
        handset->status = cli_refuse(handset->cli, "%s", handset->error.message);
    handset->context = NULL;
    arena_free(&phone.screen_arena);
    arena_free(&phone.scratch);
}
