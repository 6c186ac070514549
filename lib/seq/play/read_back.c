#include "lib/seq/play/read_back.h"

#include "lib/base/build.h"
#include "lib/base/hex.h"
#include "lib/seq/plan/script.h"
#include "lib/seq/report/result.h"

struct evidence {
    struct bytes input, token;
    struct bytes notes; /* After the identity. */
    size_t restarts;
    const char *gap; /* Why the notes may not tell all, or NULL. */
};

static bool read_file(struct client *client, const char *path, struct bytes *contents, struct error *error)
{
    struct file_image image;
    if (client_read(client, place_of(client->arena, ef_by_path(path)), &image, error) != CLIENT_DONE)
        return FAIL_IN(error, "%s", path);
    *contents = image.contents;
    return true;
}

bool test_files_read(struct client *client, struct test_files *files, struct error *error)
{
    return read_file(client, PATH_TC_IN, &files->input, error) &&
           read_file(client, PATH_TC_OUT, &files->output, error);
}

/* The value of the instruction that a note points to, if it is of this kind. */
static struct bytes instruction_at(const struct evidence *evidence, struct bytes offset, enum applet_tag tag)
{
    struct bytes rest = bytes_slice(evidence->input, bytes_number(offset), SIZE_MAX);
    struct applet_item item;
    return offset.len == OFFSET_SIZE && applet_item_next(&rest, &item) && item.tag == tag ? item.value
                                                                                          : (struct bytes){0};
}

static bool survey_notes(struct arena *arena, struct evidence *evidence)
{
    struct bytes rest = evidence->notes;
    for (struct applet_item note; applet_item_next(&rest, &note);) {
        if (note.tag == NOTE_RESTART)
            evidence->restarts++;
        else if (note.tag == NOTE_MALFORMED)
            evidence->gap =
                arena_printf(arena, "the card refused a malformed APDU, %s", hex_text(arena, note.value));
        else if (note.tag == NOTE_FETCHED   ? !instruction_at(evidence, note.value, DO_COMMAND).len
                 : note.tag == NOTE_REPLIED ? !instruction_at(evidence, note.value, DO_AWAIT_ENVELOPE).len
                                            : note.tag != NOTE_RESPONSE && note.tag != NOTE_ENVELOPE)
            return false;
    }
    return !rest.len;
}

/* A reset that is a step of its own is not counted: the card cannot observe it, so there is no pass. */
static size_t expected_restarts(const struct sequence *sequence, bool with_resets)
{
    size_t count = 0;
    for (const struct step *step = sequence->steps; step->kind != STEP_END; step++)
        count += step->kind == STEP_RESET ? with_resets : step_is(step, STEP_USER, "power_on");
    return count;
}

static bool gather(struct arena *arena, const struct sequence *sequence, struct test_files files,
                   struct evidence *evidence, struct error *error)
{
    struct script script;
    struct applet_item identity;
    if (!script_make(arena, sequence, STRUCTURE_2, &script, error))
        return FAIL_IN(error, "structure 2 cannot express it");
    if (!script_is_input(arena, &script, files.input, &evidence->token))
        return FAIL(error, "EF.TC_IN does not hold this sequence, with these options");
    const size_t place = bytes_number(bytes_take(&files.output, OFFSET_SIZE)),
                 length = bytes_number(bytes_take(&files.output, OFFSET_SIZE));
    if (!place)
        return FAIL(error, "the test has not started: no TERMINAL PROFILE has come since it was provisioned");
    evidence->input = files.input;
    evidence->notes = bytes_take(&files.output, length);
    const bool whole = evidence->notes.len == length && bytes_all(files.output, APPLET_UNUSED);
    if (!applet_item_next(&evidence->notes, &identity) || identity.tag != ITEM_IDENTITY ||
        !bytes_equal(identity.value,
                     bytes_slice(files.input, INPUT_HEADER_SIZE + ITEM_HEADER_SIZE, IDENTITY_SIZE)))
        return FAIL(error, "EF.TC_OUT is not from the test that EF.TC_IN holds");
    if (!whole || !survey_notes(arena, evidence))
        return FAIL(error, "EF.TC_OUT is damaged");
    if (evidence->restarts > expected_restarts(sequence, true))
        return FAIL(error, "the terminal has started again, so EF.TC_OUT may be from an earlier run");
    if (evidence->restarts != expected_restarts(sequence, false))
        evidence->gap = "the card cannot tell whether the terminal started again as the sequence asks";
    if (place & OUTPUT_FULL)
        evidence->gap = "EF.TC_OUT is full, so something is missing";
    return true;
}

static void feed(struct judge *judge, struct apdu apdu, struct bytes data, uint16_t status)
{
    struct buf reply = {.arena = judge->arena};
    buf_add(&reply, data);
    buf_number(&reply, status, sizeof status);
    apdu.cla = CLASS_UICC;
    judge_event(judge, &(struct event){EVENT_EXCHANGE, .untimed = true,
                                       .apdu = apdu_build(judge->arena, &apdu), .reply = buf_bytes(&reply)});
}

/* The note on an envelope's reply is the next one; without it, the reply was 90 00. */
static void feed_envelope(struct judge *judge, const struct evidence *evidence, struct bytes envelope,
                          struct bytes rest)
{
    struct applet_item next;
    struct bytes reply = applet_item_next(&rest, &next) && next.tag == NOTE_REPLIED
                             ? instruction_at(evidence, next.value, DO_AWAIT_ENVELOPE)
                             : (struct bytes){0};
    const struct bytes header = bytes_take(&reply, AWAIT_HEADER_SIZE);
    feed(judge, (struct apdu){.ins = INS_ENVELOPE, .data = envelope}, reply,
         header.len ? reply_status(header) : SW_OK);
}

/* Without a clock nothing is known to be past the test, so every note counts. */
static void feed_notes(struct judge *judge, const struct evidence *evidence)
{
    struct bytes rest = evidence->notes;
    judge_event(judge, &(struct event){EVENT_TIME, .untimed = true});
    for (struct applet_item note; applet_item_next(&rest, &note);) {
        if (note.tag == NOTE_FETCHED) {
            const struct bytes command = instruction_at(evidence, note.value, DO_COMMAND);
            feed(judge, (struct apdu){.ins = INS_FETCH, .le = command.len}, command, SW_OK);
        } else if (note.tag == NOTE_RESPONSE) {
            feed(judge, (struct apdu){.ins = INS_TERMINAL_RESPONSE, .data = note.value}, (struct bytes){0},
                 SW_OK);
        } else if (note.tag == NOTE_ENVELOPE) {
            feed_envelope(judge, evidence, note.value, rest);
        }
    }
}

static void judge_evidence(struct judge *judge, const struct evidence *evidence)
{
    feed_notes(judge, evidence);
    if (evidence->gap)
        judge_abandon(judge, evidence->gap);
    /* Silence is what the card would also note if nobody had carried out the test. */
    if (!judge->toolkit_begun && judge_complete(judge))
        judge_abandon(judge, "the card saw nothing which shows that the test took place");
    judge_end(judge, NULL);
    for (size_t i = 0; i < judge->sequence->count; i++)
        judge->outcomes[i].observer = "card";
}

struct value *read_back(struct arena *arena, const struct plan *plan, struct test_files files,
                        struct judge_settings settings)
{
    struct evidence evidence = {0};
    struct judge judge;
    struct error reason;
    struct card *card = plan_card(plan, arena, &reason);
    if (!card || !gather(arena, &plan->sequence, files, &evidence, &reason))
        return result_without_run(arena, plan->entry, VERDICT_INCONCLUSIVE,
                                  arena_strdup(arena, reason.message));
    judge_start(&judge, arena, &plan->sequence, card, settings);
    judge_evidence(&judge, &evidence);
    judge_free(&judge);
    struct value *result = result_of_run(arena, &judge);
    value_set(arena, result, DATA("token", evidence.token));
    return result;
}
