#include "lib/link/clock.h"

#include <time.h>

int64_t clock_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return SECONDS(now.tv_sec) + now.tv_nsec / 1000;
}

int64_t clock_after(int64_t start, int64_t span)
{
    return span > NO_DEADLINE - start ? NO_DEADLINE : start + span;
}

bool clock_wait(struct pollfd *descriptors, size_t count, int64_t deadline)
{
    const int64_t now = clock_now();
    const int64_t left = deadline > now ? deadline - now : 0;
    const struct timespec span = {.tv_sec = left / SECONDS(1), .tv_nsec = left % SECONDS(1) * 1000};
    return ppoll(descriptors, count, deadline == NO_DEADLINE ? NULL : &span, NULL) > 0;
}
