/* Times are microseconds. */
#ifndef STK_BASE_SECONDS_H
#define STK_BASE_SECONDS_H

#include <stdint.h>

#define SECONDS(count) ((int64_t)((count)*INT64_C(1000000)))

static inline double in_seconds(int64_t time)
{
    return (double)time / 1e6;
}

#endif
