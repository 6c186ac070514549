#include "lib/seq/import/import.h"

#include <ctype.h>

#include "lib/base/build.h"
#include "lib/base/clock.h"
#include "lib/base/words.h"
#include "lib/seq/import/sequence.h"

enum {
    MOST_TESTS = 5000,
    LONGEST_FAMILY = 60,
};

struct importer {
    struct arena *arena;
    struct planner *planner;
    const struct phrasebook *book;
    struct outline outline;
    struct value *results;
};

/* By the longest clause of the table that holds the test's; else by its title. */
static const char *family_of(const struct importer *importer, const struct printed_test *test)
{
    const char *clause = test->section->clause;
    const struct value *best = NULL;
    VALUE_EACH (row, phrasebook_table(importer->book, "families"))
        if (text_starts(clause, row->key) && strchr(".", clause[strlen(row->key)]) &&
            (!best || strlen(row->key) > strlen(best->key)))
            best = row;
    struct phrase_match match = {0};
    if (best)
        return best->text;
    if (phrase_next(importer->book, importer->arena, "family_titles", NULL, test->title, &match))
        return value_get_text(match.row, "family");
    struct buf name = {.arena = importer->arena};
    for (const char *at = test->title; *at && !strchr(",(", *at) && !text_starts(at, " –") &&
                                       !text_starts(at, " - ") && name.len < LONGEST_FAMILY;
         at++)
        if (isalpha((unsigned char)*at) || (name.len && name.data[name.len - 1] != '-'))
            buf_byte(&name, isalnum((unsigned char)*at) ? (uint8_t)tolower((unsigned char)*at) : '-');
    name.len -= name.len && name.data[name.len - 1] == '-';
    return name.len ? buf_text(&name) : "unnamed";
}

static bool is_taken(const struct importer *importer, const char *id)
{
    VALUE_EACH (result, importer->results)
        if (text_is(value_get_text(result, "id"), id))
            return true;
    return false;
}

/* The document's table B.1 has its own option numbers, so ours say which terminals a test is for. */
static const char *requirement_of(const struct importer *importer, const char *id)
{
    const char *required = value_get_text(phrasebook_table(importer->book, "requires"), id);
    struct error ignored;
    const struct entry *built_in =
        required ? NULL : catalogue_find(&importer->planner->catalogue, id, &ignored);
    if (built_in)
        entry_requirements(importer->arena, built_in, &required, &ignored);
    return required;
}

/* What stk would refuse to run is not complete. */
static bool rehearse(const struct importer *importer, struct import_job *job, const struct value *sequence)
{
    struct arena scratch = {0};
    struct choices choices = {0};
    struct plan plan;
    struct error error;
    const bool sound =
        catalogue_read(&importer->planner->catalogue, "imported", sequence, &choices, &error) &&
        plan_make(importer->planner, &scratch, choices.first, &plan, &error) != PLAN_BROKEN;
    if (!sound)
        job_report(job, job->problems, NULL, job->test->page,
                   "all of it is left to the operator, since stk cannot run it: %s", error.message);
    arena_free(&scratch);
    return sound;
}

static const char *steps_referred_to(const struct importer *importer, const struct printed_test *test)
{
    return value_get_text(phrase_slots(importer->book, importer->arena, "references",
                                       outline_text(importer->arena, &test->preamble)),
                          "standard");
}

/* NULL for a test without steps, so that the built-in one keeps its place. */
static struct value *read_test(const struct importer *importer, struct import_job *job,
                               const struct value *heading)
{
    struct arena *arena = importer->arena;
    const char *other = job->test->steps ? NULL : steps_referred_to(importer, job->test);
    if (other)
        job_report(job, job->problems, NULL, job->test->page,
                   "its steps are in TS %s, which stk does not import; run the built-in sequence", other);
    else if (!job->test->steps)
        job_report(job, job->problems, NULL, job->test->page, "it has no table of steps%s",
                   strstr(outline_text(arena, &job->test->preamble), "TBD") ? ": they are TBD" : "");
    if (!job->test->steps)
        return NULL;
    const struct value *body = sequence_from_test(job);
    if (!rehearse(importer, job, MAP_OF(arena, ALL_OF(heading), ALL_OF(body))))
        body = sequence_in_words(job);
    struct value *gaps = value_add_list(arena, NULL, NULL);
    VALUE_EACH (problem, job->problems)
        value_add_text(arena, gaps, NULL, literal_text(arena, value_get_text(problem, "message")));
    return MAP_OF(arena, ALL_OF(heading), ONLY_IF(gaps->first, VALUE("partial", gaps)), ALL_OF(body));
}

static void import_test(struct importer *importer, const struct printed_test *test)
{
    struct arena *arena = importer->arena;
    struct import_job job = {arena,
                             importer->book,
                             &importer->outline,
                             test,
                             importer->planner->catalogue.tables,
                             value_add_list(arena, NULL, NULL),
                             value_add_list(arena, NULL, NULL)};
    const char *family = family_of(importer, test), *number = test->number,
               *letter = test->variant ? test->variant : "";
    const char *id = arena_printf(arena, "%s/%s%s", family, number, letter),
               *required = requirement_of(importer, id);
    for (size_t copy = 2; is_taken(importer, id); copy++) {
        number = arena_printf(arena, "%s-%zu", test->number, copy);
        id = arena_printf(arena, "%s/%s%s", family, number, letter);
    }
    if (number != test->number)
        job_report(&job, job.remarks, NULL, test->page, "an earlier sequence has the number %s%s too",
                   test->number, letter);
    struct value *sequence = NULL;
    if (!test->is_void) {
        const char *clause = test->section->clause;
        sequence =
            MAP_OF(arena, TEXT("family", family), TEXT("number", number), TEXT("variant", test->variant),
                   TEXT("title", literal_text(arena, test->title)), TEXT("provenance", "imported"),
                   TEXT("source", literal_text(arena, arena_printf(arena, "%s%s%s", test->section->edition,
                                                                   *clause ? " " : "", clause))),
                   ONLY_IF(*clause, TEXT("clause", literal_text(arena, clause))), TEXT("requires", required));
        sequence = read_test(importer, &job, sequence);
    }
    value_append(importer->results, NULL,
                 MAP_OF(arena, TEXT("id", id),
                        TEXT("status", test->is_void         ? "void"
                                       : job.problems->first ? "partial"
                                                             : "complete"),
                        TEXT("title", test->title), VALUE("problems", job.problems),
                        VALUE("remarks", job.remarks), VALUE("sequence", sequence)));
}

/* Says why there is nothing, from what the document says in place of the tests. */
static bool advise(const struct importer *importer, struct error *error)
{
    const struct outline *outline = &importer->outline;
    for (size_t at = 0; at < outline->line_count; at++) {
        const char *next = at + 1 < outline->line_count ? outline->lines[at + 1].text : "";
        const char *text = strstr(outline->lines[at].text, "present document")
                               ? arena_printf(importer->arena, "%s %s", outline->lines[at].text, next)
                               : NULL;
        const char *standard =
            text ? value_get_text(phrase_slots(importer->book, importer->arena, "pointers", text), "standard")
                 : NULL;
        if (standard)
            return FAIL(error,
                        "this version has no tests of its own, and only points to a later release of TS %s; "
                        "download the newest release, which says which of its tests are for older terminals",
                        standard);
    }
    for (const struct printed_test *test = outline->tests; test; test = test->next) {
        const char *standard = steps_referred_to(importer, test);
        if (standard)
            return FAIL(error,
                        "it refers the steps of its tests to TS %s, which stk does not import; run the "
                        "built-in sequences, or import TS 51.010-4, which prints most of those steps",
                        standard);
    }
    return FAIL(error, "it has no \"Expected Sequence\" with a table of steps; give TS 31.124 or TS "
                       "51.010-4, with all of its parts");
}

static bool import_all(struct importer *importer, struct error *error)
{
    size_t count = 0, with_steps = 0;
    for (const struct printed_test *test = importer->outline.tests; test; test = test->next, count++)
        with_steps += test->steps != NULL;
    if (!with_steps)
        return advise(importer, error);
    if (count > MOST_TESTS)
        return FAIL(error, "it has over %d sequences, which no standard has", MOST_TESTS);
    for (const struct printed_test *test = importer->outline.tests; test; test = test->next) {
        if (clock_interrupted())
            return FAIL(error, "interrupted");
        import_test(importer, test);
    }
    return true;
}

struct value *import_sequences(struct arena *arena, const struct phrasebook *book, struct planner *planner,
                               const struct part *parts, size_t count, struct error *error)
{
    struct importer importer = {arena, planner, book, .results = value_add_list(arena, NULL, NULL)};
    outline_read(arena, book, parts, count, &importer.outline);
    return import_all(&importer, error) ? importer.results : NULL;
}
