#include "lib/trace/text/scan.h"

#include <string.h>

#include "lib/trace/text/hex_words.h"

enum {
    HOUR = 3600,
    DAY = 24 * HOUR,
    MOST_DIGITS = 9,
};

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

const char *text_after(const char *line, const char *marker)
{
    const char *found = strstr(line, marker);
    return found ? found + strlen(marker) : NULL;
}

int64_t take_number(const char **text)
{
    const char *at = *text;
    int64_t number = 0;
    for (; is_digit(*at) && at - *text <= MOST_DIGITS; at++)
        number = number * 10 + (*at - '0');
    if (at == *text || at - *text > MOST_DIGITS)
        return -1;
    *text = at;
    return number;
}

struct bytes take_hex(struct text_log *text, const char **at)
{
    uint8_t *const bytes = arena_alloc(text->line_arena, strcspn(*at, "\"}") / 2);
    size_t size = 0;
    for (const char *word = *at;;) {
        *at = word = skip_blanks(word);
        word += word[0] == '0' && word[1] == 'x' ? 2 : 0;
        const size_t before = size;
        for (; is_hex(word[0]) && is_hex(word[1]); word += 2)
            bytes[size++] = hex_pair(word);
        if (size == before || is_alphanumeric(*word))
            return (struct bytes){bytes, before};
    }
}

const char *hex_damage(const char *rest)
{
    return *skip_blanks(rest) ? DAMAGE_NOT_HEX : NULL;
}

/* "10:00:01", then any fraction after a point, a comma or a colon. -1 if it is not that. */
static int64_t read_clock(const char *at)
{
    int64_t seconds = 0;
    for (size_t part = 0; part < 3; part++) {
        const char *start = at;
        const int64_t number = take_number(&at);
        if (at != start + 2 || number > (part ? 60 : 23) || (part < 2 && *at++ != ':'))
            return -1;
        seconds = seconds * 60 + number;
    }
    int64_t time = SECONDS(seconds);
    if (*at == '.' || *at == ',' || *at == ':')
        for (int64_t unit = SECONDS(1) / 10; is_digit(*++at); unit /= 10)
            time += unit * (*at - '0');
    return time;
}

struct trace_event text_here(struct text_log *text, const char *line, const char *end)
{
    struct trace_event here = {.event.untimed = true, .slot = 1, .position = text->number};
    int64_t time = -1;
    for (const char *at = line; time < 0 && (at = memchr(at, ':', (size_t)(end - at))); at++)
        if (at - line == 2 || (at - line > 2 && !is_digit(at[-3])))
            time = read_clock(at - 2);
    if (time < 0)
        return here;
    /* The clock passes midnight, and lines that are a little out of order may pass it backwards. */
    if (time + SECONDS((int64_t)12 * HOUR) < text->time_of_day)
        text->midnight += SECONDS(DAY);
    else if (text->midnight && time > text->time_of_day + SECONDS((int64_t)23 * HOUR))
        text->midnight -= SECONDS(DAY);
    text->time_of_day = time;
    here.event = (struct event){.time = text->midnight + time};
    return here;
}
