#include "testsuite/support/cards.h"

const struct card_profile *test_profile(const char *name)
{
    struct error error;
    const struct card_profile *profile = card_profile_load(&test_arena, name, &error);
    if (!profile)
        fail_msg("%s", error.message);
    return profile;
}

struct card *test_change(struct card *card, const char *files)
{
    struct error error;
    if (!card_change(card, test_json(files), &error))
        fail_msg("%s", error.message);
    return card;
}

struct card *card_with(const char *files)
{
    return test_change(card_new(&test_arena, test_profile("default")), files);
}
