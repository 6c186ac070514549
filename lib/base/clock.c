#include "lib/base/clock.h"
#include "lib/base/bytes.h"

#include <errno.h>
#include <time.h>

enum {
    MOST_DESCRIPTORS = 16,
};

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

/* Any signal ends ppoll(), but only the descriptor says whether it was an interrupt. */
bool clock_wait_through(struct pollfd *descriptors, size_t count, int64_t deadline)
{
    int ready;
    do {
        const int64_t now = clock_now();
        const int64_t left = deadline > now ? deadline - now : 0;
        const struct timespec span = {.tv_sec = left / SECONDS(1), .tv_nsec = left % SECONDS(1) * 1000};
        ready = ppoll(descriptors, count, deadline == NO_DEADLINE ? NULL : &span, NULL);
    } while (ready < 0 && errno == EINTR);
    return ready > 0;
}

bool clock_wait(struct pollfd *descriptors, size_t count, int64_t deadline)
{
    struct pollfd all[1 + MOST_DESCRIPTORS] = {{.fd = interrupt_descriptor(), .events = POLLIN}};
    count = smaller(count, MOST_DESCRIPTORS);
    for (size_t i = 0; i < count; i++)
        all[1 + i] = descriptors[i];
    const bool ready = clock_wait_through(all, 1 + count, deadline) && !all[0].revents;
    for (size_t i = 0; i < count; i++)
        descriptors[i].revents = (short)(ready ? all[1 + i].revents : 0);
    return ready;
}

bool clock_interrupted(void)
{
    return poll(&(struct pollfd){.fd = interrupt_descriptor(), .events = POLLIN}, 1, 0) > 0;
}
