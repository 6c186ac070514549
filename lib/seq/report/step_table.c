/* Results for people: a table like the standard's, with a mark for each step. */
#include "lib/base/fold.h"
#include "lib/base/words.h"
#include "lib/seq/report/fields.h"
#include "lib/seq/report/parameters.h"
#include "lib/seq/report/report.h"

enum {
    DIRECTION_WIDTH = 16,
    TEXT_INDENT = 8 + DIRECTION_WIDTH,
    ID_WIDTH = 34,
};

enum detail {
    DETAIL_NONE,
    DETAIL_PARAMETERS,
    DETAIL_BYTES,
};

static const struct sign {
    const char *name, *symbol;
    enum style style;
    const char *remark;
} signs[] = {
    {"pass", "✓", STYLE_GOOD},
    {"fail", "✗", STYLE_BAD},
    {"inconclusive", "?", STYLE_WARNING},
    {"skipped", "-", STYLE_DIM},
    {"unobserved", "?", STYLE_WARNING, "not observed"},
    {"not_judged", "-", STYLE_DIM, "not judged"},
    {"not_taken", "-", STYLE_DIM, "did not happen"},
    {"not_reached", "·", STYLE_DIM},
    {NULL, " ", STYLE_PLAIN},
};

static const struct sign *sign_of(const char *name)
{
    const struct sign *sign = signs;
    while (sign->name && !text_is(sign->name, name))
        sign++;
    return sign;
}

static const char *text_of(const struct value *map, const char *key)
{
    const char *text = value_get_text(map, key);
    return text ? text : "";
}

static void write_remark(struct writer *out, const char *remark)
{
    writer_puts(out, "  ");
    writer_styled(out, STYLE_DIM, "(");
    writer_styled(out, STYLE_DIM, remark);
    writer_styled(out, STYLE_DIM, ")");
}

static void write_failure(struct writer *out, const struct value *failure, size_t indent)
{
    static const char *const keys[] = {"field", "expected", "got"};
    for (size_t i = text_is(text_of(failure, "field"), "event"); i < COUNT_OF(keys); i++) {
        writer_spaces(out, indent);
        const size_t width = writer_column(out, STYLE_DIM, keys[i], strlen("expected") + 2);
        fold_text(out, indent + width, i + 1 == COUNT_OF(keys) ? STYLE_BAD : STYLE_PLAIN,
                  text_of(failure, keys[i]));
    }
}

static void write_bytes(struct writer *out, struct arena *arena, const char *lead, const struct value *hex,
                        size_t indent)
{
    struct bytes bytes;
    struct error ignored;
    struct buf spaced = {.arena = arena};
    if (!hex || !value_bytes(arena, hex, &bytes, &ignored))
        return;
    buf_puts(&spaced, lead);
    for (size_t i = 0; i < bytes.len; i++)
        buf_printf(&spaced, " %02X", bytes.data[i]);
    writer_spaces(out, indent);
    fold_text(out, indent, STYLE_DIM, buf_text(&spaced));
}

static void write_details(struct writer *out, struct arena *arena, const struct value *step,
                          enum detail detail, size_t indent)
{
    VALUE_EACH (parameter, detail >= DETAIL_PARAMETERS ? step_parameters(arena, step) : NULL) {
        writer_spaces(out, indent + 2);
        fold_text(out, indent + 2, STYLE_DIM, parameter->text);
    }
    if (detail < DETAIL_BYTES)
        return;
    write_bytes(out, arena, "expected bytes:", value_get(step, "expected_hex"), indent + 2);
    VALUE_EACH (other, value_get(step, "other_hex"))
        write_bytes(out, arena, "or:", other, indent + 2);
    write_bytes(out, arena, "bytes:", value_get(step, "hex"), indent + 2);
}

static void write_row(struct writer *out, size_t margin, const struct value *step,
                      const struct value *failure, enum detail detail, bool with_source)
{
    const struct sign *sign = sign_of(value_get_text(step, "status"));
    const char *observer = value_get_text(step, "observer");
    const enum style style = sign->style == STYLE_DIM ? STYLE_DIM : STYLE_PLAIN;
    writer_char(out, ' ');
    writer_styled(out, sign->style, sign->symbol);
    writer_printf(out, " %3d  ", (int)value_get_int(step, "step", 0));
    struct arena arena = {0};
    const size_t width = writer_styled(out, STYLE_DIM, step_direction(&arena, step));
    writer_spaces(out, width < DIRECTION_WIDTH ? DIRECTION_WIDTH - width : 1);
    fold_start(out, margin + TEXT_INDENT);
    writer_styled(out, style, text_of(step, "text"));
    if (with_source && value_get_text(step, "source_step"))
        writer_styled(out, STYLE_DIM, arena_printf(&arena, "  [%s]", text_of(step, "source_step")));
    if (value_get_true(step, "optional"))
        write_remark(out, "optional");
    if (value_get(step, "branch")) {
        writer_style(out, STYLE_DIM);
        writer_printf(out, "  (alternative %d)", (int)value_get_int(step, "branch", 0));
        writer_style(out, STYLE_PLAIN);
    }
    if (sign->remark)
        write_remark(out, sign->remark);
    if (observer && !text_is(observer, "link"))
        write_remark(out, observer);
    fold_end(out);
    write_details(out, &arena, step, detail, margin + TEXT_INDENT);
    if (value_get_text(step, "note")) {
        writer_spaces(out, margin + TEXT_INDENT);
        fold_text(out, margin + TEXT_INDENT, STYLE_DIM, text_of(step, "note"));
    }
    if (failure && value_equal(value_get(failure, "step"), value_get(step, "step")))
        write_failure(out, failure, margin + TEXT_INDENT);
    arena_free(&arena);
}

void write_step(struct writer *out, size_t margin, const struct value *step, const struct value *failure)
{
    write_row(out, margin, step, failure, DETAIL_NONE, false);
}

/* `with_source` adds the number that the standard gives each step. */
static void write_rows(struct writer *out, const struct value *result, bool with_bytes, bool with_source)
{
    VALUE_EACH (step, value_get(result, "steps"))
        write_row(out, 0, step, value_get(result, "failure"), with_bytes ? DETAIL_BYTES : DETAIL_PARAMETERS,
                  with_source);
}

static void write_setup(struct writer *out, const struct value *result)
{
    VALUE_EACH (sentence, value_get(result, "setup")) {
        writer_spaces(out, 2);
        fold_text(out, 2, STYLE_PLAIN, value_text(sentence) ? sentence->text : "");
    }
}

static void write_title(struct writer *out, const struct value *result, size_t margin, size_t id_width)
{
    const size_t width = writer_column(out, STYLE_BOLD, text_of(result, "id"), id_width);
    writer_puts(out, "  ");
    fold_start(out, margin + width + 2);
    writer_styled(out, STYLE_PLAIN, text_of(result, "title"));
    write_remark(out, text_of(result, "provenance"));
    fold_end(out);
}

void write_heading(struct writer *out, const struct value *result)
{
    write_title(out, result, 0, 0);
}

static void write_conditions(struct writer *out, const struct value *result)
{
    VALUE_EACH (condition, value_get(result, "conditions")) {
        const size_t width = writer_styled(out, STYLE_WARNING, "  not applied by stk: ");
        fold_text(out, width, STYLE_PLAIN, value_text(condition) ? condition->text : "");
    }
}

static void write_history(struct writer *out, struct arena *arena, const struct value *sequence)
{
    if (!value_get(sequence, "edition"))
        return;
    struct buf text = {.arena = arena};
    buf_puts(&text, text_of(sequence, "edition"));
    VALUE_EACH (change, value_get(sequence, "later_changes"))
        buf_printf(&text, "%s%s",
                   change == value_first(value_get(sequence, "later_changes"))
                       ? "; later changes that name it: "
                       : ", ",
                   change->text);
    if (value_get(sequence, "today"))
        buf_printf(&text, "; %s today (%s)", text_of(sequence, "today"), text_of(sequence, "since"));
    writer_spaces(out, 2);
    const size_t width = writer_styled(out, STYLE_DIM, "edition ");
    fold_text(out, 2 + width, STYLE_PLAIN, buf_text(&text));
}

void write_sequence(struct writer *out, const struct value *sequence, bool with_bytes)
{
    static const char *const keys[] = {"refs", "source", "needs", "note", "partial"};
    struct arena arena = {0};
    write_heading(out, sequence);
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const struct value *fact = value_get(sequence, keys[i]);
        const char *words = value_text(fact) ? fact->text : list_words(&arena, fact);
        if (!words)
            continue;
        writer_spaces(out, 2);
        fold_text(out, 2 + writer_column(out, STYLE_DIM, keys[i], strlen("source") + 2), STYLE_PLAIN, words);
    }
    write_history(out, &arena, sequence);
    writer_char(out, '\n');
    write_setup(out, sequence);
    write_conditions(out, sequence);
    writer_char(out, '\n');
    write_rows(out, sequence, with_bytes, true);
    arena_free(&arena);
}

void write_verdict(struct writer *out, const struct value *result)
{
    fold_start(out, 0);
    writer_styled(out, sign_of(text_of(result, "verdict"))->style, text_of(result, "verdict"));
    if (value_get(result, "reason")) {
        writer_puts(out, ": ");
        writer_styled(out, STYLE_PLAIN, text_of(result, "reason"));
    }
    if (value_get(result, "observe"))
        write_remark(out, "on the card interface only");
    if (value_get(result, "session"))
        write_remark(out, "in a shared session");
    if (value_get(result, "non_removable"))
        write_remark(out, "with the exceptions for a non-removable UICC");
    if (value_get(result, "bip_server")) {
        writer_styled(out, STYLE_DIM, "  (with the channel's destination changed to ");
        writer_styled(out, STYLE_DIM, text_of(result, "bip_server"));
        writer_styled(out, STYLE_DIM, ")");
    }
    if (value_get_true(result, "ics_assumed") && value_get(result, "failure"))
        write_remark(out, "without --ics, the options of the reference device were assumed");
    if (value_get(result, "coverage"))
        write_remark(out, text_of(result, "coverage"));
    fold_end(out);
}

static void write_set_aside(struct writer *out, const struct value *result)
{
    VALUE_EACH (entry, value_get(result, "background")) {
        writer_styled(out, STYLE_DIM, "   set aside: ");
        fold_start(out, strlen("   set aside: "));
        writer_styled(out, STYLE_DIM, text_of(entry, "event"));
        if (value_get_int(entry, "times", 1) > 1)
            writer_printf(out, ", %d times", (int)value_get_int(entry, "times", 1));
        write_remark(out, text_of(entry, "reason"));
        fold_end(out);
    }
}

static void write_attempts(struct writer *out, const struct value *result)
{
    struct arena arena = {0};
    VALUE_EACH (sentence, attempt_sentences(&arena, result)) {
        writer_spaces(out, 3);
        fold_text(out, 3, STYLE_PLAIN, sentence->text);
    }
    arena_free(&arena);
}

void write_result(struct writer *out, const struct value *result, bool with_bytes)
{
    const char *provenance = value_get_text(result, "provenance");
    const bool own_numbers = text_is(provenance, "imported") || text_is(provenance, "custom");
    write_heading(out, result);
    write_setup(out, result);
    write_conditions(out, result);
    write_rows(out, result, with_bytes, own_numbers);
    write_set_aside(out, result);
    write_attempts(out, result);
    write_verdict(out, result);
}

void write_result_line(struct writer *out, const struct value *result)
{
    const struct sign *sign = sign_of(text_of(result, "verdict"));
    writer_styled(out, sign->style, sign->symbol);
    writer_char(out, ' ');
    write_title(out, result, 2, ID_WIDTH);
    VALUE_EACH (step, value_get(result, "steps"))
        if (text_is(value_get_text(step, "status"), "fail"))
            write_step(out, 0, step, value_get(result, "failure"));
    write_attempts(out, result);
    if (value_get(result, "reason")) {
        writer_spaces(out, 4);
        fold_text(out, 4, STYLE_DIM, text_of(result, "reason"));
    }
}
