#include "lib/seq/plan/script.h"

#include <nettle/sha2.h>

#include "lib/base/words.h"
#include "lib/coding/apdu.h"

enum {
    SCRIPT_FORMAT = 1,
    MOST_CUES = 254,
    MOST_RECORDS = 127,
    TOKEN_OFFSET = INPUT_HEADER_SIZE + ITEM_HEADER_SIZE + IDENTITY_SIZE - TOKEN_SIZE,
};

struct scripter {
    struct script *script;
    struct buf instructions;
    const struct step *call_control; /* The first such envelope. */
    const struct step *group_end;    /* Of the latest any_order. */
    bool response_due;
    bool blind; /* Since the card last knew the place, there has been a step that it cannot follow. */
    bool restarts;
    struct error *error;
};

static bool is_certain(const struct scripter *scripter, const struct step *step)
{
    return !step->optional && !step->branch && step >= scripter->group_end;
}

static bool refuse_branch(const struct scripter *scripter, const struct step *step)
{
    return FAIL(scripter->error, "the card's %s in step %zu is in a branch, and the applet has none",
                step_types[step->kind].name, step->number);
}

static bool add_command(struct scripter *scripter, const struct step *step)
{
    struct script *script = scripter->script;
    if (!is_certain(scripter, step))
        return refuse_branch(scripter, step);
    if (step->bytes.len > LONGEST_ITEM)
        return FAIL(scripter->error, "the command of step %zu is too long: %zu bytes, of at most %d",
                    step->number, step->bytes.len, LONGEST_ITEM);
    if (scripter->blind) {
        if (script->cue_count == MOST_CUES)
            return FAIL(scripter->error, "it is too long: over %d commands need a cue", MOST_CUES);
        const uint8_t number = (uint8_t)(script->cue_count + 1);
        script->cues[script->cue_count++] = (struct cue){step, number};
        applet_item_put(&scripter->instructions, DO_AWAIT_CUE, BYTES(number));
    }
    script->commands[script->command_count++] = step;
    applet_item_put(&scripter->instructions, DO_COMMAND, step->bytes);
    script->output_size += ITEM_HEADER_SIZE + OFFSET_SIZE;
    scripter->response_due = true;
    scripter->blind = false;
    return true;
}

static struct step reply_to(const struct step *envelope)
{
    return envelope[1].kind == STEP_REPLY ? envelope[1] : (struct step){.status = SW_OK};
}

static bool is_plain(const struct step *reply)
{
    return reply->status == SW_OK && !reply->bytes.len;
}

/* EF.CC holds one answer, for every CALL CONTROL. */
static bool add_fixed_answer(struct scripter *scripter, const struct step *envelope)
{
    const struct step reply = reply_to(envelope);
    const bool controls = bytes_equal(bytes_slice(envelope->bytes, 0, 1), BYTES(ENVELOPE_CALL_CONTROL));
    scripter->blind |= !scripter->response_due;
    if (!is_plain(&reply) && (!controls || reply.status != SW_OK))
        return FAIL(scripter->error, "step %zu is a reply, and EF.CC holds only a result of call control",
                    reply.number);
    if (!controls)
        return true;
    if (scripter->call_control && !bytes_equal(scripter->script->call_control, reply.bytes))
        return FAIL(scripter->error, "steps %zu and %zu get different replies, and EF.CC holds one",
                    scripter->call_control->number, envelope->number);
    scripter->call_control = envelope;
    scripter->script->call_control = reply.bytes;
    return true;
}

static bool add_awaited_envelope(struct scripter *scripter, const struct step *envelope)
{
    const struct step reply = reply_to(envelope);
    scripter->blind = !is_certain(scripter, envelope);
    if (scripter->blind)
        return is_plain(&reply) || refuse_branch(scripter, &reply);
    if (AWAIT_HEADER_SIZE + reply.bytes.len > LONGEST_ITEM)
        return FAIL(scripter->error, "the reply of step %zu is too long: %zu bytes, of at most %d",
                    reply.number, reply.bytes.len, LONGEST_ITEM - AWAIT_HEADER_SIZE);
    struct buf value = {.arena = scripter->instructions.arena};
    buf_add(&value, bytes_slice(envelope->bytes, 0, 1));
    buf_byte(&value, applet_envelope_event(envelope->bytes));
    buf_number(&value, reply.status, sizeof reply.status);
    buf_add(&value, reply.bytes);
    applet_item_put(&scripter->instructions, DO_AWAIT_ENVELOPE, buf_bytes(&value));
    scripter->script->output_size += is_plain(&reply) ? 0 : ITEM_HEADER_SIZE + OFFSET_SIZE;
    return true;
}

static bool add_step(struct scripter *scripter, const struct sequence *sequence, const struct step *step)
{
    const bool sets_the_radio = step->number == 1 && text_is(value_get_text(step->detail, "message"), "CELL");
    const bool restarts = step->kind == STEP_RESET || step_is(step, STEP_USER, "power_on");
    if ((step->kind == STEP_RESPONSE || step->kind == STEP_ENVELOPE) && !step->optional && step->branch <= 1)
        scripter->script->output_size += ITEM_HEADER_SIZE + step->bytes.len;
    switch (step->kind) {
    case STEP_COMMAND:
        return add_command(scripter, step);
    case STEP_ENVELOPE:
        return (scripter->script->structure == STRUCTURE_1 ? add_fixed_answer
                                                           : add_awaited_envelope)(scripter, step);
    case STEP_CARD:
        return FAIL(scripter->error, "step %zu changes the card's files in mid-run", step->number);
    case STEP_RESPONSE:
        scripter->response_due = false;
        return true;
    case STEP_PROFILE:
        scripter->blind &= scripter->script->command_count > 0 || scripter->restarts;
        return true;
    case STEP_ANY_ORDER:
        scripter->group_end = &sequence->steps[step->target];
        return true;
    case STEP_REPLY:
    case STEP_NEVER:
    case STEP_FORK:
    case STEP_JUMP:
        return true;
    default:
        scripter->restarts |= restarts;
        scripter->blind |= restarts || (!scripter->response_due && !step->optional && !sets_the_radio);
        return true;
    }
}

/* A real applet registers events and leaves the command to the card, which repeats it at each start. */
static void move_event_list(struct arena *arena, struct script *script)
{
    struct buf empty = {.arena = arena}, made = {.arena = arena};
    if (!script->command_count || (script->cue_count && script->cues[0].step == script->commands[0]))
        return;
    applet_put_event_list(&empty, (struct bytes){0});
    const struct bytes events = bytes_slice(script->commands[0]->bytes, empty.len, SIZE_MAX);
    applet_put_event_list(&made, events);
    if (!events.len || !bytes_equal(buf_bytes(&made), script->commands[0]->bytes))
        return;
    script->events = events;
    script->commands++;
    script->command_count--;
}

/* EF.SETSTK asks for all records or for one, so if one command needs a cue then all but the first do. */
static bool finish_structure_1(struct arena *arena, const struct scripter *scripter)
{
    struct script *script = scripter->script;
    if (!scripter->call_control)
        script->call_control = bytes_copy(arena, BYTES(0, 0));
    if (!scripter->restarts)
        move_event_list(arena, script);
    if (script->command_count > MOST_RECORDS)
        return FAIL(scripter->error, "it is too long: %zu commands, of at most %d", script->command_count,
                    MOST_RECORDS);
    if (!script->cue_count) {
        script->trigger = script->command_count > 1 ? TRIGGER_ALL : (uint8_t)script->command_count;
        return true;
    }
    script->trigger = script->cues[0].step == script->commands[0] ? TRIGGER_NONE : 1;
    script->cue_count = 0;
    for (size_t i = script->trigger; i < script->command_count; i++)
        script->cues[script->cue_count++] = (struct cue){script->commands[i], (uint8_t)(i + 1)};
    return true;
}

bool script_make(struct arena *arena, const struct sequence *sequence, enum structure structure,
                 struct script *script, struct error *error)
{
    *script = (struct script){
        .structure = structure,
        .id = sequence->entry->id,
        .cues = ARENA_ARRAY(arena, struct cue, sequence->count),
        .cue_path = structure == STRUCTURE_1 ? PATH_SETSTK : PATH_TC_IN,
        .commands = ARENA_ARRAY(arena, const struct step *, sequence->count),
        .output_size = OUTPUT_HEADER_SIZE + ITEM_HEADER_SIZE + IDENTITY_SIZE,
    };
    struct scripter scripter = {script, {.arena = arena}, .group_end = sequence->steps, .error = error};
    for (const struct step *step = sequence->steps; step->kind != STEP_END; step++)
        if (!add_step(&scripter, sequence, step))
            return false;
    script->instructions = buf_bytes(&scripter.instructions);
    return structure == STRUCTURE_2 || finish_structure_1(arena, &scripter);
}

const char *system_command_type(struct arena *arena, const struct step *command)
{
    static const char *const types[] = {"SET UP MENU", "SET UP EVENT LIST", "POLL INTERVAL", "POLLING OFF",
                                        "LSI COMMAND"};
    const char *type = value_get_text(cat_decode(arena, command->bytes, CAT_COMMAND), "type");
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (text_is(type, types[i]))
            return types[i];
    return NULL;
}

struct bytes script_input(struct arena *arena, const struct script *script, uint8_t cue, struct bytes token)
{
    struct buf input = {.arena = arena};
    struct sha256_ctx hash;
    const size_t digest_size = IDENTITY_SIZE - TOKEN_SIZE - 1;
    buf_add(&input, BYTES(cue, ITEM_IDENTITY, IDENTITY_SIZE, SCRIPT_FORMAT));
    sha256_init(&hash);
    sha256_update(&hash, strlen(script->id), (const uint8_t *)script->id);
    sha256_digest(&hash, digest_size, buf_extend(&input, digest_size));
    buf_add(&input, token);
    buf_add(&input, script->instructions);
    return buf_bytes(&input);
}

static bool is_padded(struct bytes contents, struct bytes start)
{
    return bytes_equal(bytes_take(&contents, start.len), start) && bytes_all(contents, APPLET_UNUSED);
}

bool script_is_input(struct arena *arena, const struct script *script, struct bytes input,
                     struct bytes *token)
{
    *token = bytes_slice(input, TOKEN_OFFSET, TOKEN_SIZE);
    return token->len == TOKEN_SIZE && input.data[0] != APPLET_UNUSED &&
           is_padded(input, script_input(arena, script, input.data[0], *token));
}

static bool holds_structure_1(struct arena *arena, const struct script *script, const struct card *card)
{
    struct bytes events = applet_file(card, PATH_EVENTLIST), record;
    const struct bytes control = applet_file(card, PATH_CC);
    struct error ignored;
    for (size_t i = 0; i < script->command_count; i++)
        if (!value_bytes(arena, value_get(card_read(card, arena, PATH_STK, i + 1, &ignored), "hex"), &record,
                         &ignored) ||
            !is_padded(record, script->commands[i]->bytes))
            return false;
    bytes_take(&events, 1);
    return bytes_equal(applet_file(card, PATH_SETSTK), BYTES(script->trigger)) &&
           bytes_all(bytes_slice(applet_file(card, PATH_TC_IN), 0, 1), APPLET_UNUSED) &&
           is_padded(events, script->events) &&
           (script->call_control.len
                ? bytes_equal(bytes_slice(control, 0, script->call_control.len), script->call_control)
                : bytes_all(control, APPLET_UNUSED));
}

bool script_on_card(struct arena *arena, const struct sequence *sequence, const struct card *card,
                    struct script *script, struct error *error)
{
    struct bytes token;
    if (script_make(arena, sequence, STRUCTURE_2, script, error) &&
        script_is_input(arena, script, applet_file(card, PATH_TC_IN), &token) &&
        bytes_all(bytes_slice(applet_file(card, PATH_TC_OUT), 0, OFFSET_SIZE), 0))
        return true;
    return (script_make(arena, sequence, STRUCTURE_1, script, error) &&
            holds_structure_1(arena, script, card)) ||
           FAIL(error, "the card does not hold %s, or has run it already; see 'stk provision'",
                sequence->entry->id);
}
