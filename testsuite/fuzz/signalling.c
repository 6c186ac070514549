/* What tshark makes of a capture, through to the events of its subscribers. */
#include "lib/network/view.h"
#include "testsuite/fuzz/harness/target.h"

void fuzz_prepare(void)
{
    VALUE_EACH (file, test_files("testsuite/fixtures/pdml/*"))
        add_seed(file->bytes);
}

static void show_ripe(struct arena *arena, struct signalling *signalling, struct view *view, int64_t now)
{
    for (const struct sighting *sighting; (sighting = signalling_next(signalling, now));) {
        struct error ignored;
        subscribers_choose(&signalling->subscribers, NULL, &ignored);
        view_take(view, arena, signalling, sighting);
        for (const struct event *event; (event = view_next(view));)
            through_json(arena, event_to_value(arena, event));
    }
}

void fuzz_one(struct arena *arena, struct bytes input)
{
    struct signalling signalling;
    struct view view = {0};
    signalling_start(&signalling);
    for (char *text = arena_copy(arena, input.data, input.len), *end; (end = strstr(text, "</packet>"));
         text = end + 1) {
        struct packet packet;
        if (!pdml_parse(arena, text, (size_t)(end - text), &packet))
            continue;
        signalling_take(&signalling, &packet);
        show_ripe(arena, &signalling, &view, packet.time);
    }
    show_ripe(arena, &signalling, &view, INT64_MAX);
    signalling_stop(&signalling);
}
