/* Text sixteen bytes at a time, for the copies that most text passes through unchanged. */
#ifndef STK_BASE_CHUNK_H
#define STK_BASE_CHUNK_H

#include <endian.h>
#include <string.h>

#include "lib/base/bytes.h"

/* Signed, so bytes beyond ASCII are below a space. A comparison gives all ones in each byte that meets it. */
typedef int8_t chunk __attribute__((vector_size(16)));
typedef uint64_t chunk_halves __attribute__((vector_size(16)));

static HOT_INLINE bool chunk_is_zero(chunk part)
{
    return !(((chunk_halves)part)[0] | ((chunk_halves)part)[1]);
}

/* Copies `size` bytes at each end of the text, which overlap unless it has just twice that many. */
static HOT_INLINE chunk_halves chunk_copy_ends(uint8_t *out, struct bytes text, size_t size)
{
    uint64_t head = 0, tail = 0;
    memcpy(&head, text.data, size);
    memcpy(&tail, text.data + text.len - size, size);
    memcpy(out, &head, size);
    memcpy(out + text.len - size, &tail, size);
    return (chunk_halves){le64toh(head), le64toh(tail)};
}

/* Copies 1 to 16 bytes, and returns a chunk that holds each of them and nothing else. */
static HOT_INLINE chunk chunk_copy_short(uint8_t *out, struct bytes text)
{
    if (text.len >= 8)
        return (chunk)chunk_copy_ends(out, text, 8);
    if (text.len >= 4) {
        const chunk_halves ends = chunk_copy_ends(out, text, 4);
        return (chunk)(ends | ends << 32);
    }
    const uint8_t first = out[0] = text.data[0], middle = out[text.len / 2] = text.data[text.len / 2],
                  last = out[text.len - 1] = text.data[text.len - 1];
    const uint64_t all = (first * 0x101U | (uint32_t)middle << 16 | (uint32_t)last << 24) * 0x100000001U;
    return (chunk)(chunk_halves){all, all};
}

/* Copies the text up to the first chunk in which `special` marks a byte, and returns how far that is.
 * `out` has room for the whole text. */
static HOT_INLINE size_t chunk_copy_until(uint8_t *out, struct bytes text, chunk (*special)(chunk))
{
    size_t done = 0;
    for (chunk part; text.len - done > sizeof part; done += sizeof part) {
        memcpy(&part, text.data + done, sizeof part);
        memcpy(out + done, &part, sizeof part);
        if (!chunk_is_zero(special(part)))
            return done;
    }
    if (!text.len)
        return 0;
    const struct bytes rest = {text.data + done, text.len - done};
    return chunk_is_zero(special(chunk_copy_short(out + done, rest))) ? text.len : done;
}

#endif
