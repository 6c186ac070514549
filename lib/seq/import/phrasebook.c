#include "lib/seq/import/phrasebook.h"

#include <ctype.h>
#include <regex.h>

#include "lib/base/data.h"
#include "lib/base/words.h"

enum {
    MOST_SLOTS = 4,
    MOST_GROUPS = 40,
    /* Matching takes more than linear time, and no step of the standard is half as long. */
    LONGEST_TEXT = 2000,
};

struct phrase {
    struct phrase *next;
    const struct value *row;
    const char *way;
    regex_t expression;
    struct slot {
        const char *name;
        size_t group;
    } slots[MOST_SLOTS];
    size_t slot_count, groups;
};

struct phrase_list {
    struct phrase_list *next;
    const char *name;
    struct phrase *phrases;
};

struct phrasebook {
    struct value *tables;
    struct phrase_list *lists;
};

/* To a POSIX expression: {name} becomes a group with that slot's expression, and a space may be missing. */
static bool translate(const struct value *slots, const char *says, struct phrase *phrase, struct buf *out,
                      struct error *error)
{
    for (bool in_brackets = false; *says; says++) {
        if (*says == '\\' && says[1] && !in_brackets) {
            buf_printf(out, "\\%c", *++says);
        } else if (in_brackets || *says == '[') {
            in_brackets = *says != ']';
            buf_byte(out, (uint8_t)*says);
        } else if (*says == '{' && isalpha((unsigned char)says[1])) {
            const char *name = arena_copy(out->arena, says + 1, strcspn(says + 1, "}"));
            const char *inner = value_get_text(slots, name);
            says += strlen(name) + 1;
            if (!inner || !*says || phrase->slot_count == MOST_SLOTS)
                return FAIL(error, "no slot is called '%s', or it is one too many", name);
            phrase->slots[phrase->slot_count++] = (struct slot){name, ++phrase->groups};
            buf_byte(out, '(');
            if (!translate(slots, inner, phrase, out, error))
                return false;
            buf_byte(out, ')');
        } else {
            phrase->groups += *says == '(';
            buf_printf(out, *says == ' ' ? "%c?" : "%c", *says);
        }
    }
    return phrase->groups < MOST_GROUPS || FAIL(error, "too many groups");
}

static bool add_list(struct phrasebook *book, struct arena *arena, const struct value *rows,
                     struct error *error)
{
    struct phrase_list *list = ARENA_NEW(arena, struct phrase_list);
    *list = (struct phrase_list){book->lists, rows->key};
    book->lists = list;
    struct phrase **link = &list->phrases;
    VALUE_EACH (row, rows) {
        const char *says = value_is(row, VALUE_TEXT) ? row->text : value_get_text(row, "says");
        struct phrase *phrase = ARENA_NEW(arena, struct phrase);
        struct buf expression = {.arena = arena};
        *phrase = (struct phrase){.row = row, .way = value_get_text(row, "way")};
        if (!says || !translate(value_get(book->tables, "slots"), says, phrase, &expression, error))
            return FAIL_IN(error, "%s: %s", rows->key, says ? says : "a row without 'says'");
        if (regcomp(&phrase->expression, buf_text(&expression), REG_EXTENDED | REG_ICASE) != 0)
            return FAIL(error, "%s: '%s' is no regular expression", rows->key, says);
        *link = phrase;
        link = &phrase->next;
    }
    return true;
}

struct phrasebook *phrasebook_open(struct arena *arena, struct error *error)
{
    struct phrasebook *book = ARENA_NEW(arena, struct phrasebook);
    book->tables = value_add_map(arena, NULL, NULL);
    for (const struct data_file *file = NULL; (file = data_next("import", file));) {
        const struct value *contents = data_parse(arena, file, error);
        if (!contents)
            return NULL;
        VALUE_EACH (table, contents)
            value_add_shared(arena, book->tables, table->key, table);
    }
    VALUE_EACH (table, book->tables) {
        if (table->type == VALUE_LIST && !add_list(book, arena, table, error)) {
            phrasebook_close(book);
            return NULL;
        }
    }
    return book;
}

void phrasebook_close(struct phrasebook *book)
{
    for (struct phrase_list *list = book->lists; list; list = list->next)
        for (struct phrase *phrase = list->phrases; phrase; phrase = phrase->next)
            regfree(&phrase->expression);
}

const struct value *phrasebook_table(const struct phrasebook *book, const char *name)
{
    return value_get(book->tables, name);
}

static const struct phrase *first_phrase(const struct phrasebook *book, const char *name)
{
    const struct phrase_list *list = book->lists;
    while (list && !text_is(list->name, name))
        list = list->next;
    return list ? list->phrases : NULL;
}

bool phrase_next(const struct phrasebook *book, struct arena *arena, const char *list, const char *way,
                 const char *text, struct phrase_match *match)
{
    if (strnlen(text, LONGEST_TEXT) == LONGEST_TEXT)
        text = arena_copy(arena, text, LONGEST_TEXT);
    for (const struct phrase *phrase = match->phrase ? match->phrase->next : first_phrase(book, list); phrase;
         phrase = phrase->next) {
        regmatch_t groups[MOST_GROUPS];
        /* Finding the groups is the slow part, so it is left out where there are no slots. */
        if ((phrase->way && !text_is(phrase->way, way)) ||
            regexec(&phrase->expression, text, phrase->slot_count ? phrase->groups + 1 : 1, groups, 0) != 0)
            continue;
        *match = (struct phrase_match){phrase->row, value_add_map(arena, NULL, NULL), (size_t)groups[0].rm_so,
                                       (size_t)groups[0].rm_eo, phrase};
        for (size_t i = 0; i < phrase->slot_count; i++) {
            const regmatch_t *group = &groups[phrase->slots[i].group];
            if (group->rm_so >= 0)
                value_add_text(
                    arena, match->slots, phrase->slots[i].name,
                    text_trimmed(arena, text + group->rm_so, (size_t)(group->rm_eo - group->rm_so)));
        }
        return true;
    }
    return false;
}

const struct value *phrase_slots(const struct phrasebook *book, struct arena *arena, const char *list,
                                 const char *text)
{
    struct phrase_match match = {0};
    return phrase_next(book, arena, list, NULL, text, &match) ? match.slots : NULL;
}
