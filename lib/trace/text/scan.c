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

/* "AM" or "PM" after a time, as a word of its own; 0 if neither follows. */
static char half_of_day(const char *at)
{
    at = skip_blanks(at);
    return (char)((*at == 'A' || *at == 'P') && at[1] == 'M' && !is_alphanumeric(at[2]) && at[2] != ':' ? *at
                                                                                                        : 0);
}

/* "10:00:01" or "9:00:01", then any fraction after a point, a comma or a colon, and any AM or PM. -1 if it is
 * not that. */
static int64_t read_clock(const char *at)
{
    const bool short_hour = at[1] == ':';
    int64_t hour = take_number(&at), seconds = 0;
    for (size_t part = 0; part < 2; part++) {
        if (*at != ':' || !is_digit(at[1]) || !is_digit(at[2]) || is_digit(at[3]))
            return -1;
        const int64_t number = (at[1] - '0') * 10 + (at[2] - '0');
        if (number > 60)
            return -1;
        seconds = seconds * 60 + number;
        at += strlen(":00");
    }
    /* "12:10:00:01.5" is a time after the line number that grep -n gives. */
    const bool has_fourth_part = *at == ':' && is_digit(at[1]) && is_digit(at[2]) && !is_digit(at[3]);
    if (hour > 23 || (has_fourth_part && (short_hour || at[3] == '.' || at[3] == ',')))
        return -1;
    int64_t fraction = 0;
    if (*at == '.' || *at == ',' || *at == ':')
        for (int64_t unit = SECONDS(1) / 10; is_digit(*++at); unit /= 10)
            fraction += unit * (*at - '0');
    const char half = half_of_day(at);
    if (half && hour <= 12)
        hour = hour % 12 + (half == 'P' ? 12 : 0);
    return SECONDS(hour * HOUR + seconds) + fraction;
}

/* Where the hour starts, if one stands before this colon; else NULL. */
static const char *hour_before(const char *line, const char *colon)
{
    const char *start = colon;
    while (start > line && colon - start <= 2 && is_digit(start[-1]))
        start--;
    const bool is_word = start == line || !(is_alphanumeric(start[-1]) || start[-1] == ':');
    return colon - start == 2 || (colon - start == 1 && is_word) ? start : NULL;
}

struct trace_event text_here(struct text_log *text, const char *line, const char *end)
{
    struct trace_event here = {.event.untimed = true, .slot = 1, .position = text->number};
    int64_t time = -1;
    for (const char *at = line; time < 0 && (at = memchr(at, ':', (size_t)(end - at))); at++) {
        const char *hour = hour_before(line, at);
        time = hour ? read_clock(hour) : -1;
    }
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
