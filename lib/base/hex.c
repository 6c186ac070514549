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

void hex_format(char *out, struct bytes bytes)
{
    static const char digits[] = "0123456789ABCDEF";
    for (size_t i = 0; i < bytes.len; i++) {
        *out++ = digits[bytes.data[i] >> 4];
        *out++ = digits[bytes.data[i] & 15];
    }
}

const char *hex_text(struct arena *arena, struct bytes bytes)
{
    char *text = arena_alloc(arena, bytes.len * 2 + 1);
    hex_format(text, bytes);
    text[bytes.len * 2] = 0;
    return text;
}
