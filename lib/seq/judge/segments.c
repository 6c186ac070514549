/* TCP has no message boundaries, so its data is cut as the step that is due has it. */
#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/seq/judge/internal.h"

static struct bytes expected_bytes(struct judge *judge, const struct observation *segment)
{
    struct bytes bytes = {0};
    struct error ignored;
    for (size_t i = 0; i < judge->candidate_count && !bytes.len; i++) {
        const struct step *step = candidate_step(judge, &judge->candidates[i]);
        const struct value *data = step->kind == segment->kind ? value_get(step->detail, "data") : NULL;
        if (data && !pattern_operator(data) &&
            pattern_matches(&judge->scratch, step->detail,
                            MAP_OF(&judge->scratch, ALL_OF(segment->detail), VALUE("data", data))))
            value_bytes(&judge->scratch, data, &bytes, &ignored);
    }
    return bytes;
}

bool segments_join(struct judge *judge, const struct observation *segment, struct observation *whole,
                   struct observation *rest)
{
    struct buf *held = &judge->segments[segment->kind == STEP_FROM_NETWORK];
    struct bytes data;
    struct error ignored;
    *whole = *segment;
    *rest = (struct observation){segment->kind};
    if (!text_is(value_get_text(segment->detail, "protocol"), "tcp") || !value_get(segment->detail, "data") ||
        !value_bytes(&judge->scratch, value_get(segment->detail, "data"), &data, &ignored))
        return true;
    /* A bare acknowledgement. */
    if (!data.len)
        return false;
    const struct bytes expected = expected_bytes(judge, segment);
    if (!expected.len)
        return true;
    held->arena = judge->arena;
    buf_add(held, data);
    if (held->len < expected.len && bytes_equal(buf_bytes(held), bytes_slice(expected, 0, held->len)))
        return false;
    data = bytes_copy(&judge->scratch, buf_bytes(held));
    held->len = 0;
    whole->detail =
        MAP_OF(&judge->scratch, ALL_OF(segment->detail), DATA("data", bytes_take(&data, expected.len)));
    rest->detail = data.len ? MAP_OF(&judge->scratch, ALL_OF(segment->detail), DATA("data", data)) : NULL;
    return true;
}
