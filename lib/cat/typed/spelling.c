#include "lib/cat/typed/spelling.h"

#include <ctype.h>

#include "lib/base/bytes.h"
#include "lib/base/words.h"

enum {
    SHORTEST_CUT = 4,
    FEWEST_INITIALS = 3,
};

static const struct {
    const char *brief, *full;
} abbreviations[] = {{"sms", "shortmessage"}, {"mms", "multimediamessage"}};

static bool is_separator(char character)
{
    return character && strchr(" -_/,", character);
}

/* Its letters and digits in lower case, or only those that begin a word. */
static const char *letters_of(struct arena *arena, const char *text, bool only_initials)
{
    struct buf letters = {.arena = arena};
    for (size_t i = 0; text[i]; i++)
        if (!is_separator(text[i]) && (!only_initials || i == 0 || is_separator(text[i - 1])))
            buf_byte(&letters, (uint8_t)tolower((unsigned char)text[i]));
    return buf_text(&letters);
}

/* Whether the letters are some of the name's words, in order, each whole or cut. */
static bool shortens(const char *letters, const char *name)
{
    while (is_separator(*name))
        name++;
    if (!*letters || !*name)
        return !*letters;
    size_t length = 0;
    while (name[length] && !is_separator(name[length]))
        length++;
    for (size_t used = 1; used <= length && letters[used - 1] == tolower((unsigned char)name[used - 1]);
         used++)
        if ((used == length || used >= SHORTEST_CUT) && shortens(letters + used, name + length))
            return true;
    return shortens(letters, name + length);
}

static enum likeness likeness_of_letters(struct arena *arena, const char *letters, const char *name)
{
    if (text_is(letters, letters_of(arena, name, false)))
        return ALIKE;
    const bool initials =
        strlen(letters) >= FEWEST_INITIALS && text_is(letters, letters_of(arena, name, true));
    return initials || shortens(letters, name) ? SHORTENED : UNLIKE;
}

enum likeness likeness(struct arena *arena, const char *typed, const char *name)
{
    const char *letters = letters_of(arena, typed, false);
    if (!name || !*letters)
        return UNLIKE;
    enum likeness best = likeness_of_letters(arena, letters, name);
    for (size_t i = 0; i < COUNT_OF(abbreviations); i++) {
        const char *found = strstr(letters, abbreviations[i].brief);
        if (!found)
            continue;
        const char *spelt = arena_printf(arena, "%.*s%s%s", (int)(found - letters), letters,
                                         abbreviations[i].full, found + strlen(abbreviations[i].brief));
        const enum likeness spelt_out = likeness_of_letters(arena, spelt, name);
        best = spelt_out > best ? spelt_out : best;
    }
    return best;
}

const struct name *name_meant(struct arena *arena, const struct name *names, const char *text)
{
    const struct name *found = name_of_text(names, text);
    for (; !found && names && names->name; names++)
        if (likeness(arena, text, names->name) == ALIKE || likeness(arena, text, names->label) == ALIKE)
            found = names;
    return found;
}

const char *snake_case(struct arena *arena, const char *typed)
{
    char *name = arena_strdup(arena, text_dashed(arena, typed));
    for (char *dash = name; (dash = strchr(dash, '-'));)
        *dash = '_';
    return name;
}

void guess_offer(struct guess *guess, const char *name, const char *meaning)
{
    const enum likeness found = likeness(guess->arena, guess->typed, name);
    if (found > guess->best)
        *guess = (struct guess){guess->arena, guess->typed, found, meaning};
    else if (found == guess->best && !text_is(guess->meaning, meaning))
        guess->meaning = NULL;
}
