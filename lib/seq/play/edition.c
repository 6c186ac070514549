#include "lib/seq/play/edition.h"

#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/seq/catalogue/entries.h"
#include "lib/seq/play/instruction.h"

/* The editions differ only in OPEN CHANNEL, which these send. */
static const char *const families[] = {"*-channel*/*", "*-data*/*"};

/* The different ones, as a list of bytes. */
static const struct value *channels_opened(struct arena *arena, const struct event_log *log)
{
    struct value *commands = value_add_list(arena, NULL, NULL);
    for (size_t i = 0; i < log->count; i++) {
        const struct event *event = &log->events[i].event;
        const struct bytes data = reply_data(event->reply);
        struct arena scratch = {0};
        bool fresh = instruction_of(event) == INS_FETCH &&
                     text_is(value_get_text(cat_decode(&scratch, data, CAT_COMMAND), "type"), "OPEN CHANNEL");
        arena_free(&scratch);
        VALUE_EACH (command, fresh ? commands : NULL)
            fresh &= !bytes_equal(command->bytes, data);
        if (fresh)
            value_add_bytes(arena, commands, NULL, data);
    }
    return commands;
}

/* How many of the commands some sequence sends. */
static size_t count_known(struct planner *planner, const struct choices *choices,
                          const struct value *commands, struct arena *arena)
{
    bool *known = ARENA_ARRAY(arena, bool, value_count(commands));
    size_t count = 0;
    struct arena scratch = {0};
    for (const struct choice *choice = choices->first; choice; choice = choice->next, arena_reset(&scratch)) {
        struct plan plan;
        struct error ignored;
        if (plan_make(planner, &scratch, choice, &plan, &ignored) != PLAN_READY)
            continue;
        for (const struct step *step = plan.sequence.steps; step->kind != STEP_END; step++) {
            size_t index = 0;
            VALUE_EACH (command, step->kind == STEP_COMMAND ? commands : NULL) {
                count += !known[index] && bytes_equal(command->bytes, step->bytes);
                known[index++] |= bytes_equal(command->bytes, step->bytes);
            }
        }
    }
    arena_free(&scratch);
    return count;
}

void edition_choose_for_log(struct planner *planner, const struct event_log *log)
{
    struct arena arena = {0};
    struct choices choices = {0};
    struct error ignored;
    const struct value *commands = channels_opened(&arena, log);
    struct test_setting setting = planner->catalogue.setting;
    for (size_t i = 0; commands->first && i < COUNT_OF(families); i++)
        catalogue_select(&planner->catalogue, families[i], &choices, &ignored);
    const size_t printed = count_known(planner, &choices, commands, &arena);
    if (printed < value_count(commands)) {
        setting.edition_14 = true;
        catalogue_choose(&planner->catalogue, setting);
        setting.edition_14 = count_known(planner, &choices, commands, &arena) > printed;
        catalogue_choose(&planner->catalogue, setting);
    }
    arena_free(&arena);
}
