#include "lib/trace/capture/copies.h"

#include <stdlib.h>

#include "lib/base/seconds.h"

static const int64_t longest_transit = SECONDS(1);

static uint32_t bit_of(struct copies *copies, uint64_t place)
{
    size_t i = 0;
    while (i < copies->place_count && copies->places[i] != place)
        i++;
    if (i == copies->place_count && i < MOST_PLACES)
        copies->places[copies->place_count++] = place;
    return UINT32_C(1) << i;
}

bool is_copy(struct copies *copies, uint64_t hash, uint64_t place, int64_t time)
{
    const uint32_t here = bit_of(copies, place);
    for (size_t i = 0; copies->place_count > 1 && i < REMEMBERED_PACKETS; i++) {
        struct seen_packet *seen = &copies->seen[(copies->next + i) % REMEMBERED_PACKETS];
        if (seen->hash == hash && seen->places && !(seen->places & here) &&
            llabs(time - seen->time) <= longest_transit) {
            seen->places |= here;
            return true;
        }
    }
    copies->seen[copies->next++ % REMEMBERED_PACKETS] = (struct seen_packet){hash, time, here};
    return false;
}
