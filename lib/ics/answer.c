#include "lib/ics/answer.h"

#include "lib/base/words.h"

/* An "x" is a tick to some and a cross to others, so it is in neither list. In a box it is a tick.
 * Word keeps the ticks and boxes of its Wingdings font at F000 and up. */
static const char *const yes_words[] = {"y", "yes",     "true", "1",      "supported", "✓",
                                        "✔", "✔\uFE0F", "√",    "\uF0FC", NULL};
static const char *const no_words[] = {"n",           "no",  "false", "0",      "not supported",
                                       "unsupported", "n/a", "na",    "n.a.",   "not applicable",
                                       "✗",           "✘",   "❌",     "\uF0FB", NULL};
static const char *const checked_boxes[] = {"☑\uFE0F", "☑", "☒", "✅", "[x]", "[X]", "\uF0FD", "\uF0FE", NULL};
static const char *const empty_boxes[] = {"☐", "□", "[ ]", "[]", "\uF06F", "\uF0A8", NULL};
static const char *const dashes[] = {"-", "--", "---", "–", "—", "−", NULL};

static bool is_among(const char *text, const char *const *words)
{
    for (; *words; words++)
        if (text_like(text, *words))
            return true;
    return false;
}

/* A slash is what remains of "Yes/No" beside a box, or when one word is struck out. */
static enum ics_answer word_answer(struct arena *arena, const char *text, size_t length)
{
    while (length && strchr(" /", text[length - 1]))
        length--;
    text = arena_copy(arena, text, length);
    text += strspn(text, " /");
    return is_among(text, yes_words) ? ICS_YES : is_among(text, no_words) ? ICS_NO : ICS_UNANSWERED;
}

static size_t box_at(const char *text, const char *const *boxes)
{
    for (; *boxes; boxes++)
        if (text_starts(text, *boxes))
            return strlen(*boxes);
    return 0;
}

/* Boxes and words, in turn, so that the nth word belongs to the nth box, whichever comes first. */
struct boxes {
    size_t count, words;
    bool checked[2];
    enum ics_answer labels[2];
};

static bool read_boxes(struct arena *arena, const char *text, struct boxes *boxes)
{
    *boxes = (struct boxes){0};
    while (*(text += strspn(text, " /"))) {
        const size_t checked = box_at(text, checked_boxes),
                     box = checked ? checked : box_at(text, empty_boxes);
        size_t length = 0;
        while (text[length] && !box_at(text + length, checked_boxes) && !box_at(text + length, empty_boxes))
            length++;
        if ((box ? boxes->count : boxes->words) == COUNT_OF(boxes->labels))
            return false;
        if (box)
            boxes->checked[boxes->count++] = checked;
        else
            boxes->labels[boxes->words++] = word_answer(arena, text, length);
        text += box + length;
    }
    return boxes->count > 0;
}

static bool is_pair(const struct boxes *boxes)
{
    return boxes->count == 2 && boxes->labels[0] && boxes->labels[1] && boxes->labels[0] != boxes->labels[1];
}

enum ics_answer answer_of(struct arena *arena, const char *text)
{
    struct boxes boxes;
    if (!read_boxes(arena, text, &boxes))
        return word_answer(arena, text, strlen(text));
    if (boxes.count == 1 && !boxes.words)
        return boxes.checked[0] ? ICS_YES : ICS_NO;
    if (boxes.count == 1 && boxes.words == 1 && boxes.checked[0])
        return boxes.labels[0];
    return is_pair(&boxes) && boxes.checked[0] != boxes.checked[1] ? boxes.labels[boxes.checked[1]]
                                                                   : ICS_UNANSWERED;
}

bool answer_is_blank(struct arena *arena, const char *text)
{
    struct boxes boxes;
    return is_among(text, dashes) ||
           (read_boxes(arena, text, &boxes) && is_pair(&boxes) && !boxes.checked[0] && !boxes.checked[1]);
}

bool answer_is_empty_box(const char *text)
{
    return is_among(text, empty_boxes);
}

const char *answer_without_note(struct arena *arena, const char *text, const char **note)
{
    size_t length = strlen(text);
    while (length > 1 && text[length - 1] == '*')
        length--;
    const char *open = length && text[length - 1] == ')' ? strchr(text, '(') : NULL;
    *note = "";
    if (open && open > text) {
        *note = text_trimmed(arena, open + 1, length - (size_t)(open - text) - 2);
        length = (size_t)(open - text);
    }
    return text_trimmed(arena, text, length);
}
