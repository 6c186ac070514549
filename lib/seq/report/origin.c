#include "lib/seq/report/origin.h"

#include <inttypes.h>

#include "lib/base/build.h"
#include "lib/base/hash.h"
#include "lib/base/json.h"
#include "lib/base/words.h"

const char *origin_ics_hash(struct arena *arena, const struct ics *ics)
{
    const char *answers = value_json(arena, ics_as_map(arena, ics));
    return arena_printf(arena, "%016" PRIX64, hash_more(HASH_START, bytes_of_text(answers)));
}

static const char *iso_time(struct arena *arena, time_t time)
{
    struct tm utc;
    char text[sizeof "2000-01-01T00:00:00Z"];
    if (!gmtime_r(&time, &utc) || !strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", &utc))
        return NULL;
    return arena_strdup(arena, text);
}

void origin_stamp(struct arena *arena, struct value *result, const struct origin *origin,
                  const struct value *refs, const struct ics_row *row, time_t started)
{
    const struct member members[] = {
        TEXT("terminal", origin->terminal),
        ONLY_IF(!text_is(origin->link, origin->terminal), TEXT("link", origin->link)),
        TEXT("started", iso_time(arena, started)),
        TEXT("stk", STK_VERSION),
        TEXT("ics", origin->ics_name),
        TEXT("ics_hash", origin->ics_hash),
        TEXT("overlay", origin->overlay),
        VALUE("refs", refs),
        TEXT("spec", row ? ics_spec_name(row->spec) : NULL),
    };
    struct value *steps = value_remove(result, "steps");
    for (size_t i = 0; i < COUNT_OF(members); i++)
        value_set(arena, result, members[i]);
    if (steps)
        value_append(result, "steps", steps);
}

bool result_is_built_in(const struct value *result)
{
    return text_is(value_get_text(result, "terminal"), BUILT_IN_TERMINAL);
}
