#include "lib/base/hex.h"

#include <string.h>

int hex_digit(int character)
{
    if (character >= '0' && character <= '9')
        return character - '0';
    character |= 0x20;
    return character >= 'a' && character <= 'f' ? character - 'a' + 10 : -1;
}

bool hex_parse(struct arena *arena, const char *text, struct bytes *out, struct error *error)
{
    uint8_t *data = arena_alloc(arena, strlen(text) / 2);
    size_t len = 0;
    for (size_t i = 0; text[i]; i++) {
        if (text[i] == ' ' || text[i] == '\t')
            continue;
        const int high = hex_digit(text[i]);
        if (high < 0)
            return FAIL(error, "column %zu is not a hex digit", i + 1);
        i++;
        if (!text[i] || text[i] == ' ' || text[i] == '\t')
            return FAIL(error, "the hex digit in column %zu has no partner", i);
        const int low = hex_digit(text[i]);
        if (low < 0)
            return FAIL(error, "column %zu is not a hex digit", i + 1);
        data[len++] = (uint8_t)(high << 4 | low);
    }
    *out = (struct bytes){data, len};
    return true;
}

static inline void format_run(char *restrict out, const uint8_t *restrict data, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint8_t high = data[i] >> 4, low = data[i] & 15;
        out[2 * i] = (char)(high + (high < 10 ? '0' : 'A' - 10));
        out[2 * i + 1] = (char)(low + (low < 10 ? '0' : 'A' - 10));
    }
}

/* Runs of a fixed length, which the compiler turns into vector instructions. The last may overlap. */
void hex_format(char *out, struct bytes bytes)
{
    enum {
        RUN = 16
    };
    if (bytes.len < RUN) {
        format_run(out, bytes.data, bytes.len);
        return;
    }
    for (size_t done = 0; done < bytes.len; done += RUN) {
        const size_t at = done + RUN <= bytes.len ? done : bytes.len - RUN;
        format_run(out + 2 * at, bytes.data + at, RUN);
    }
}

const char *hex_text(struct arena *arena, struct bytes bytes)
{
    char *text = arena_alloc(arena, bytes.len * 2 + 1);
    hex_format(text, bytes);
    text[bytes.len * 2] = 0;
    return text;
}
