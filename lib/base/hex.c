#include "lib/base/hex.h"

#include <string.h>

enum {
    RUN = 16,
};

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

static inline char digit_of(int8_t nibble)
{
    return (char)('0' + nibble + (-(nibble > 9) & ('A' - '9' - 1)));
}

/* A fixed length, which the compiler turns into vector instructions. */
static inline void format_run(char *restrict out, const uint8_t *restrict data)
{
    for (size_t i = 0; i < RUN; i++) {
        out[2 * i] = digit_of((int8_t)(data[i] >> 4));
        out[2 * i + 1] = digit_of((int8_t)(data[i] & 15));
    }
}

void hex_format(char *out, struct bytes bytes)
{
    static const char digits[] = "0123456789ABCDEF";
    if (bytes.len < RUN) {
        for (size_t i = 0; i < bytes.len; i++) {
            const uint8_t byte = bytes.data[i];
            out[2 * i] = digits[byte >> 4];
            out[2 * i + 1] = digits[byte & 15];
        }
        return;
    }
    /* The last run may overlap the one before. */
    for (size_t done = 0; done < bytes.len; done += RUN) {
        const size_t at = smaller(done, bytes.len - RUN);
        format_run(out + 2 * at, bytes.data + at);
    }
}

const char *hex_text(struct arena *arena, struct bytes bytes)
{
    char *text = arena_alloc(arena, bytes.len * 2 + 1);
    hex_format(text, bytes);
    text[bytes.len * 2] = 0;
    return text;
}
