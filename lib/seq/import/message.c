#include "lib/seq/import/message.h"

#include <ctype.h>

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/seq/import/coding.h"

enum {
    MOST_ALIASES = 4,
    MOST_ALTERNATIVES = 16,
    LETTERS = 7,
};

/* How near to the test a definition stands; the nearest counts. */
enum nearness {
    FAR_AFTER,
    FAR_BEFORE,
    FAMILY_AFTER,
    FAMILY_BEFORE,
    SECTION_AFTER,
    SECTION_BEFORE,
    UNDER_THE_TEST,
};

void job_report(struct import_job *job, struct value *list, const struct printed_step *step, size_t page,
                const char *format, ...)
{
    struct arena *arena = job->arena;
    va_list arguments;
    va_start(arguments, format);
    const char *cause = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    const char *number = step && *step->number ? step->number : NULL;
    const char *message =
        arena_printf(arena, "%s%s%s%s (%s)", number ? "step " : "", number ? number : "", number ? ": " : "",
                     cause, outline_place(arena, job->test->section, page));
    VALUE_EACH (earlier, list)
        if (text_is(value_get_text(earlier, "message"), message))
            return;
    value_append(
        list, NULL,
        MAP_OF(arena, TEXT("message", message), TEXT("step", number), ONLY_IF(page, INT("page", page))));
}

const char *literal_text(struct arena *arena, const char *text)
{
    if (!strchr(text, '$'))
        return text;
    struct buf out = {.arena = arena};
    buf_puts(&out, *text == '$' ? "$" : "");
    /* After "$$" nothing is expanded. Elsewhere "${" cannot be written, so a word joiner goes between. */
    for (const char *at = text; *at; at++)
        buf_printf(&out, *text != '$' && text_starts(at, "${") ? "%c\u2060" : "%c", *at);
    return buf_text(&out);
}

static void make_literal(struct arena *arena, struct value *value)
{
    if (value->type == VALUE_TEXT && strchr(value->text, '$')) {
        value->text = literal_text(arena, value->text);
        value->text_len = strlen(value->text);
    }
    for (struct value *child = value->type >= VALUE_LIST ? value->first : NULL; child; child = child->next)
        make_literal(arena, child);
}

struct value *literal_copy(struct arena *arena, const struct value *value)
{
    struct value *copy = value_add_copy(arena, NULL, NULL, value);
    make_literal(arena, copy);
    return copy;
}

/* ---- Finding a definition ---- */

/* 27.22.4.27.2 and 27.22.4.27.5 are of one family. */
static bool same_family(const char *a, const char *b)
{
    const char *last = strrchr(a, '.');
    return last && last - a >= (ptrdiff_t)strlen("27.22.4.1") && strncmp(a, b, (size_t)(last - a) + 1) == 0;
}

static enum nearness nearness_of(const struct printed_test *test, const struct definition *definition)
{
    const bool before = definition->line < test->line;
    if (definition->section == test->section)
        return before ? SECTION_BEFORE : definition->line < test->end_line ? UNDER_THE_TEST : SECTION_AFTER;
    if (same_family(test->section->clause, definition->section->clause))
        return before ? FAMILY_BEFORE : FAMILY_AFTER;
    return before ? FAR_BEFORE : FAR_AFTER;
}

/* Far from the test, a number alone is not enough, and neither is a name such as "REGISTER 1.1". */
static bool fits(const struct definition *definition, const struct message_name *name, enum nearness nearness)
{
    const bool named = value_count(name->words) && value_count(definition->name.words);
    if (nearness < SECTION_AFTER && (!named || (nearness < FAMILY_AFTER && name->kind == MESSAGE_OTHER)))
        return false;
    return name->kind == MESSAGE_CONTROL_RESULT ? nearness >= FAMILY_AFTER
                                                : name_words_agree(name->words, definition->name.words);
}

static const struct definition *find(const struct import_job *job, const struct message_name *name,
                                     const char *number, enum nearness farthest)
{
    const struct definition *best = NULL;
    enum nearness nearest = farthest;
    for (const struct definition *one = job->outline->definitions; one; one = one->next) {
        if (one->name.kind != name->kind || !value_lists(one->name.numbers, number) ||
            !text_is(one->section->edition, job->test->section->edition))
            continue;
        const enum nearness nearness = nearness_of(job->test, one);
        const bool nearer =
            nearness > nearest || (nearness == nearest && (!best || one->line < job->test->line));
        if (nearer && fits(one, name, nearness)) {
            best = one;
            nearest = nearness;
        }
    }
    return best;
}

/* "Same as …" stands beside the name or below it. Two names in a row share what follows them. */
static const struct definition *follow_aliases(const struct import_job *job,
                                               const struct definition *definition)
{
    for (size_t i = 0; definition && i < MOST_ALIASES; i++) {
        const struct line *line = &job->outline->lines[definition->line];
        const bool has_body = definition->end_line > definition->line + 1;
        const char *alias = strcasestr(line->text, "same as");
        if (!alias && has_body && strncasecmp(line[1].text, "same as", strlen("same as")) == 0)
            alias = line[1].text;
        struct message_name other;
        if (alias && name_read(job->arena, alias + strlen("same as"), &other)) {
            const char *clause = strstr(alias, "27.22");
            other.kind = definition->name.kind;
            other.words = value_count(other.words) && !clause ? other.words : definition->name.words;
            struct printed_test elsewhere = *job->test;
            for (const struct definition *one = job->outline->definitions; clause && one; one = one->next)
                if (*one->section->clause && text_starts(clause, one->section->clause) &&
                    !isdigit((unsigned char)clause[strlen(one->section->clause)]))
                    elsewhere = (struct printed_test){.section = one->section};
            struct import_job there = *job;
            there.test = &elsewhere;
            definition = find(&there, &other, other.numbers->first->text, clause ? SECTION_AFTER : FAR_AFTER);
        } else if (!has_body && definition->next && definition->next->line == definition->end_line &&
                   definition->next->name.kind == definition->name.kind) {
            definition = definition->next;
        } else {
            return definition;
        }
    }
    return NULL;
}

/* ---- Reading one ---- */

static const char *object_key(const struct value *object)
{
    return value_get_text(object, value_get(object, "role") ? "role" : "name");
}

/* What changes with the value of the XX is not checked. */
static void ignore_unchecked(struct arena *arena, struct printed_message *message,
                             const struct value *refilled)
{
    struct value *paths = value_add_list(arena, NULL, NULL);
    const struct value *other = value_first(value_get(refilled, "objects"));
    VALUE_EACH (object, value_get(message->decoded, "objects")) {
        /* Three members are a name, `cr` and one field. */
        const bool whole = value_get(object, "hex") || value_get(other, "hex") || value_count(object) <= 3;
        if (whole && !value_equal(object, other))
            value_add_text(arena, paths, NULL, object_key(object));
        VALUE_EACH (field, whole ? NULL : object)
            if (!value_equal(field, value_get(other, field->key)))
                value_add_text(arena, paths, NULL,
                               arena_printf(arena, "%s.%s", object_key(object), field->key));
        other = other ? other->next : NULL;
    }
    leeway_add(arena, message->leeway, MAP_OF(arena, VALUE("ignore", paths)));
}

/* A row of "descriptions" has `ignore` for the whole object, or a `check` for its fields. */
static void allow(struct arena *arena, struct printed_message *message, const char *object,
                  const struct value *row)
{
    struct value *ignored = value_add_list(arena, NULL, NULL), *checks = value_add_map(arena, NULL, NULL);
    value_add_text(arena, ignored, NULL, object);
    VALUE_EACH (check, value_get(row, "check"))
        value_add_shared(arena, checks, arena_printf(arena, "%s.%s", object, check->key), check);
    leeway_add(arena, message->leeway,
               MAP_OF(arena, ONLY_IF(value_get_true(row, "ignore"), VALUE("ignore", ignored)),
                      ONLY_IF(checks->first, VALUE("check", checks))));
}

/* The description may say that a value is only an example. */
static void read_description(const struct import_job *job, struct printed_message *message)
{
    struct arena *arena = job->arena;
    VALUE_EACH (object, value_get(message->decoded, "objects"))
        for (struct phrase_match match = {0};
             phrase_next(job->book, arena, "descriptions", value_get_text(object, "name"),
                         message->description, &match);)
            allow(arena, message, object_key(object), match.row);
    const char *type = value_get_text(message->decoded, "type");
    VALUE_EACH (name, type ? value_get(phrasebook_table(job->book, "never_added"), type) : NULL) {
        struct value *absent = value_add_list(arena, NULL, NULL);
        value_add_shared(arena, absent, NULL, name);
        if (!cat_object(message->decoded, name->text))
            leeway_add(arena, message->leeway, MAP_OF(arena, VALUE("absent", absent)));
    }
}

static const char *framing_problem(const struct value *decoded)
{
    static const char *const codes[] = {"bad_length", "bad_tag", "trailing_bytes"};
    for (size_t i = 0; i < COUNT_OF(codes); i++)
        if (cat_problem(decoded, codes[i]))
            return value_get_text(cat_problem(decoded, codes[i]), "message");
    return NULL;
}

static void decode(struct import_job *job, const struct printed_step *step, enum message_kind kind,
                   struct printed_message *message, struct bytes refilled)
{
    static const enum cat_kind kinds[] = {CAT_COMMAND, CAT_RESPONSE, CAT_ENVELOPE, CAT_CONTROL_RESULT};
    struct arena *arena = job->arena;
    message->decoded = cat_decode(arena, message->bytes, kinds[kind]);
    const char *problem = framing_problem(message->decoded);
    if (problem)
        job_report(job, job->problems, step, message->page, "%s: its lengths do not add up: %s",
                   message->name, problem);
    if (kind == MESSAGE_COMMAND || kind == MESSAGE_CONTROL_RESULT) {
        if (message->has_unchecked)
            job_report(job, job->problems, step, message->page, "%s: the card cannot send XX", message->name);
        message->leeway = MAP_OF(arena, VALUE("note", value_get(message->leeway, "note")));
        return;
    }
    if (message->has_unchecked)
        ignore_unchecked(arena, message, cat_decode(arena, refilled, kinds[kind]));
    read_description(job, message);
}

/* Without the rows of bytes. */
static const char *description_of(struct arena *arena, const struct line *lines, size_t from, size_t end)
{
    struct buf text = {.arena = arena};
    for (size_t at = from; at < end; at++)
        if (!isdigit((unsigned char)lines[at].text[0]) && !isdigit((unsigned char)lines[at].text[1]))
            buf_printf(&text, "%s ", lines[at].text);
    return buf_text(&text);
}

/* Appends at `link`, and returns the new end; NULL if there are no bytes. */
static struct printed_message **add_message(struct import_job *job, const struct printed_step *step,
                                            const struct definition *definition, const char *name,
                                            const char *number, struct value *problems,
                                            struct printed_message **link)
{
    struct arena *arena = job->arena;
    struct printed_coding coding;
    coding_read(arena, job->book, job->outline, definition, &coding);
    if (coding.problem)
        job_report(job, problems, step, coding.page, "%s: %s", name, coding.problem);
    if (coding.misprint)
        job_report(job, job->remarks, step, coding.page, "%s: %s", name, coding.misprint);
    if (definition->section != job->test->section)
        job_report(job, job->remarks, step, coding.page, "%s is taken from clause %s", name,
                   definition->section->clause);
    struct buf notes = {.arena = arena};
    VALUE_EACH (note, coding.notes)
        buf_printf(&notes, "%s%s", notes.len ? " " : "", note->text);
    value_set(arena, coding.leeway, ONLY_IF(notes.len, TEXT("note", literal_text(arena, buf_text(&notes)))));
    for (const struct coding_choice *choice = coding.choices; choice; choice = choice->next) {
        struct printed_message *message = *link = ARENA_NEW(arena, struct printed_message);
        *message = (struct printed_message){
            .name = name,
            .letter = number + name_digits(number),
            .description =
                description_of(arena, job->outline->lines, definition->line + 1, definition->end_line),
            .bytes = choice->bytes,
            .has_unchecked = !bytes_equal(choice->bytes, choice->refilled),
            .leeway = value_add_copy(arena, NULL, NULL, coding.leeway),
            .page = coding.page,
        };
        if (definition->name.kind != MESSAGE_OTHER)
            decode(job, step, definition->name.kind, message, choice->refilled);
        link = &message->next;
    }
    return coding.choices ? link : NULL;
}

/* A step may name 1.1.1 for both 1.1.1A and 1.1.1B. That comes before a 1.1.1 of another clause. */
static struct printed_message **add_named(struct import_job *job, const struct printed_step *step,
                                          const struct message_name *name, const char *text,
                                          struct value *problems, struct printed_message **link)
{
    const char *number = name->numbers->first->text;
    struct printed_message **const start = link;
    const struct definition *definition = find(job, name, number, SECTION_AFTER);
    for (int letter = 'A'; !definition && link && letter < 'A' + LETTERS; letter++) {
        const char *lettered = arena_printf(job->arena, "%s%c", number, letter);
        const struct definition *one = follow_aliases(job, find(job, name, lettered, SECTION_AFTER));
        if (one)
            link = add_message(job, step, one, text, lettered, problems, link);
    }
    if (link != start)
        return link;
    definition = follow_aliases(job, definition ? definition : find(job, name, number, FAR_AFTER));
    if (definition)
        return add_message(job, step, definition, text, number, problems, link);
    job_report(job, problems, step, step->page, "the document has no coding for %s", text);
    return NULL;
}

/* The text up to the next "or" or "else" that a number stands before. */
static const char *take_alternative(struct arena *arena, const char **text)
{
    const char *start = *text, *end = start + strcspn(start, "0123456789");
    while (*end && strncasecmp(end, " or ", strlen(" or ")) != 0 && !text_starts(end, " ELSE "))
        end++;
    *text = *end ? strchr(end + 1, ' ') + 1 : end;
    return arena_copy(arena, start, (size_t)(end - start));
}

struct printed_message *messages_named(struct import_job *job, const struct printed_step *step,
                                       const char *text, bool required, const char **rest)
{
    struct arena *arena = job->arena;
    struct value *problems = required ? job->problems : job->remarks;
    struct printed_message *first = NULL, **link = &first;
    struct message_name before = {0};
    *rest = "";
    for (size_t count = 0; link && *text; count++) {
        const char *part = take_alternative(arena, &text);
        struct message_name name;
        if (!name_read(arena, part, &name) || count == MOST_ALTERNATIVES) {
            job_report(job, problems, step, step->page, "'%s' names no message by its number", part);
            return NULL;
        }
        /* A sentence after the name is not a part of it. */
        if (name.rest[0] == ' ' && isalpha((unsigned char)name.rest[1]) &&
            islower((unsigned char)name.rest[2])) {
            *rest = name.rest + 1;
            part = arena_copy(arena, part, (size_t)(name.rest - part));
            name_read(arena, part, &name);
        }
        if (before.numbers && !value_count(name.words)) {
            name.kind = before.kind;
            name.words = before.words;
        }
        link = add_named(job, step, &name, part, problems, link);
        before = name;
    }
    return link ? first : NULL;
}
