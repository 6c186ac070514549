#include "lib/seq/import/sequence.h"

#include <ctype.h>
#include <stdlib.h>

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/seq/import/card_steps.h"
#include "lib/seq/import/prose.h"

enum {
    MOST_ROWS = 1000,
};

/* The first word from `text` on: "E-USS" of "E-USS/NB-SS". A narrow column may break it after its hyphen. */
static const char *party_at(const struct import_job *job, const char *text)
{
    struct buf word = {.arena = job->arena};
    for (text += strspn(text, " ("); isalnum((unsigned char)*text) || (*text == '-' && text[1] != '>');
         text++)
        buf_byte(&word, (uint8_t)toupper((unsigned char)*text));
    return value_get_text(phrasebook_table(job->book, "parties"), buf_text(&word));
}

static void read_direction(const struct import_job *job, struct step_row *row)
{
    static const char *const arrows[] = {"→", "->", "⇔", "↔", "=>"};
    const char *direction = row->printed->direction;
    row->from = party_at(job, direction);
    for (size_t i = 0; i < COUNT_OF(arrows) && !row->to; i++)
        if (strstr(direction, arrows[i]))
            row->to = party_at(job, strstr(direction, arrows[i]) + strlen(arrows[i]));
    row->way = !row->from ? "" : row->to ? arena_printf(job->arena, "%s>%s", row->from, row->to) : row->from;
}

static void read_rows(struct draft *draft)
{
    struct import_job *job = draft->job;
    size_t count = 0;
    for (const struct printed_step *step = job->test->steps; step; step = step->next)
        count++;
    draft->rows = draft->end = ARENA_ARRAY(job->arena, struct step_row, count);
    long latest = 0;
    for (const struct printed_step *step = job->test->steps; step; step = step->next) {
        const long number = strtol(step->number, NULL, 10);
        if (draft->end - draft->rows == MOST_ROWS) {
            job_report(job, job->problems, step, step->page, "it has over %d steps", MOST_ROWS);
            return;
        }
        if (number && number < latest && isalpha((unsigned char)step->number[strlen(step->number) - 1]))
            job_report(job, job->problems, step, step->page,
                       "its steps branch here, as only the comments explain");
        latest = number ? number : latest;
        draft->end->printed = step;
        read_direction(job, draft->end);
        card_row_read(job, draft->end++);
    }
}

/* The radio that the steps name, or that the printed location and measurements can come from. */
static const char *radio_of(const struct draft *draft)
{
    const struct import_job *job = draft->job;
    const char *radio = NULL;
    for (const struct step_row *row = draft->rows; row < draft->end; row++) {
        struct phrase_match match = {0};
        if (strstr(row->printed->direction, "SS") &&
            phrase_next(job->book, job->arena, "radios", NULL, row->printed->direction, &match))
            return value_get_text(match.row, "radio");
        const struct value *message = row->messages ? row->messages->decoded : NULL,
                           *place = cat_object(message, "location_information");
        if (value_get(place, "lac") || cat_object(message, "bcch_channel_list") ||
            cat_object(message, "timing_advance"))
            radio = value_get(place, "rnc_id") || strstr(row->printed->direction, "UICC") ? "utran" : "geran";
    }
    return radio;
}

static void add_cell(struct draft *draft)
{
    struct arena *arena = draft->job->arena;
    const char *radio = radio_of(draft), *card = value_get_text(draft->sequence, "card");
    if (!radio)
        radio = value_get_text(phrasebook_table(draft->job->book, "radio_of_card"), card ? card : "");
    if (!radio)
        return;
    const bool may_be_pcs = text_is(radio, "geran") || text_is(radio, "utran");
    /* It must be the first step, to be in force when the terminal starts. */
    struct value *steps = draft_finish(draft);
    draft->steps.len = 0;
    draft_add(draft, MAP_OF(arena, VALUE("network", MAP_OF(arena, TEXT("send", "CELL"), TEXT("radio", radio),
                                                           TEXT("plmn", may_be_pcs ? "$test_plmn" : NULL)))));
    for (struct value *step = steps->first, *next; step; step = next) {
        next = step->next;
        draft_add(draft, step);
    }
}

static void add_row(struct draft *draft)
{
    const struct step_row *row = draft->row;
    prose_prepare_comment(draft);
    const size_t first = draft_count(draft);
    if (row->kind != ROW_PROSE)
        card_steps_add(draft);
    else if (*row->printed->action)
        prose_add_action(draft, row->printed->action);
    else
        draft_carry(draft);
    prose_add_comment(draft, first);
    if (*row->rest)
        draft_add_prose(draft, row->rest, row->from, NULL);
    if (row->messages && text_starts(row->printed->action, "IF"))
        draft_add_prose(draft, row->printed->action, row->from, NULL);
}

struct value *sequence_from_test(struct import_job *job)
{
    const struct printed_test *test = job->test;
    struct draft draft;
    draft_start(&draft, job);
    read_rows(&draft);
    prose_add_conditions(&draft, outline_text(job->arena, &test->section->conditions));
    prose_add_conditions(&draft, outline_text(job->arena, &test->preamble));
    prose_add_title(&draft);
    add_cell(&draft);
    for (draft.row = draft.rows; draft.row < draft.end; draft.row++)
        add_row(&draft);
    draft.row = NULL;
    if (test->stray_step)
        job_report(job, job->problems, NULL, test->stray_step->page, "this step is not in its table: '%s'",
                   test->stray_step->text);
    struct value *steps = draft_finish(&draft);
    for (struct value *step = steps->first; step; step = step->next)
        value_remove(step, "until_menu");
    value_append(draft.sequence, "steps", steps);
    return draft.sequence;
}

struct value *sequence_in_words(struct import_job *job)
{
    struct draft draft;
    draft_start(&draft, job);
    read_rows(&draft);
    for (draft.row = draft.rows; draft.row < draft.end; draft.row++) {
        const struct printed_step *step = draft.row->printed;
        draft_add_prose(
            &draft,
            arena_printf(job->arena, "%s%s%s", step->action, *step->comment ? " " : "", step->comment),
            draft.row->from, draft.row->to);
    }
    draft.row = NULL;
    return MAP_OF(job->arena, VALUE("steps", draft_finish(&draft)));
}
