#include "lib/seq/catalogue/history.h"

#include <fnmatch.h>

#include "lib/base/build.h"
#include "lib/base/data.h"
#include "lib/base/words.h"

/* Parsed when it is first needed. The tests parse them all. */
static const struct value *table(struct catalogue *catalogue, const char *name)
{
    if (!catalogue->history)
        catalogue->history = value_add_map(catalogue->arena, NULL, NULL);
    const struct data_file *file = value_get(catalogue->history, name) ? NULL : data_find("history", name);
    struct error ignored;
    struct value *contents = file ? data_parse(catalogue->arena, file, &ignored) : NULL;
    if (contents)
        value_append(catalogue->history, arena_strdup(catalogue->arena, name), contents);
    return value_get(catalogue->history, name);
}

static const struct value *row_for(const struct value *rows, const struct entry *entry)
{
    VALUE_EACH (row, rows) {
        const char *provenance = value_get_text(row, "provenance"), *cited = value_get_text(row, "cites");
        bool named = !value_get(row, "tests");
        VALUE_EACH (glob, value_get(row, "tests"))
            named |= fnmatch(glob->text, entry->test, 0) == 0;
        if (named && (!provenance || text_is(provenance, entry->provenance)) &&
            (!cited || strstr(entry->source, cited)))
            return row;
    }
    return NULL;
}

/* A clause that holds the test's, or a part of it such as its procedure; then perhaps "/" and the number. */
static bool names_test(const char *name, const struct entry *entry)
{
    const size_t length = strcspn(name, "/"), own = strlen(entry->clause), common = smaller(length, own);
    const char *number = strrchr(entry->test, '/');
    if (strncmp(name, entry->clause, common) != 0 ||
        (length != own && (length < own ? entry->clause : name)[common] != '.'))
        return false;
    return !name[length] ||
           (text_starts(number, name + length) && !strspn(number + strlen(name + length), "0123456789"));
}

const struct value *history_of(struct catalogue *catalogue, struct arena *arena, const struct entry *entry)
{
    const struct value *editions = entry->is_built_in ? table(catalogue, "editions") : NULL;
    const struct value *edition = row_for(value_get(editions, "editions"), entry),
                       *today = row_for(value_get(editions, "today"), entry);
    if (!edition)
        return NULL;
    const char *since = value_get_text(edition, "since"), *own = value_get_text(edition, "cr"),
               *name = value_get_text(edition, "edition");
    struct value *later = value_add_list(arena, NULL, NULL);
    /* A draft knows nothing of the other changes that went into the same version. */
    VALUE_EACH (change, entry->clause ? table(catalogue, "changes") : NULL) {
        const char *number = value_get_text(change, "cr");
        bool named = false;
        VALUE_EACH (test, value_get(change, "names"))
            named |= names_test(test->text, entry);
        if (named && !text_is(number, own) &&
            (!since || strverscmp(value_get_text(change, "version"), since) >= 0))
            value_add_text(arena, later, NULL,
                           arena_printf(arena, "CR %s (V%s)", number, value_get_text(change, "version")));
    }
    return MAP_OF(arena,
                  TEXT("edition", own ? arena_printf(arena, "a draft of CR %s, for %s", own, name) : name),
                  VALUE("later_changes", later), VALUE("today", value_get(today, "is")),
                  VALUE("since", value_get(today, "since")));
}

const struct value *history_step_numbers(struct catalogue *catalogue, const struct entry *entry)
{
    if (!entry->is_built_in || text_is(entry->provenance, "derived"))
        return NULL;
    const char *name = arena_printf(catalogue->arena, "steps/%s", id_family(catalogue->arena, entry->id));
    return value_get(table(catalogue, name), entry->id);
}

const struct value *history_lacking(struct catalogue *catalogue)
{
    return value_get(table(catalogue, "editions"), "lacking");
}
