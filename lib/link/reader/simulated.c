#include "lib/link/reader/simulated.h"

#include "lib/base/file.h"
#include "lib/base/json.h"

struct sim {
    struct reader reader;
    struct card *card;
    const char *state_path;
    uint64_t saved_revision;
};

static bool save_state(struct sim *sim, struct error *error)
{
    struct arena scratch = {0};
    struct writer text = writer_to_memory(&scratch);
    value_write_indented(&text, card_state(sim->card, &scratch));
    const bool saved = file_replace(sim->state_path, buf_bytes(&text.buf), error);
    arena_free(&scratch);
    if (saved)
        sim->saved_revision = card_revision(sim->card);
    return saved;
}

bool sim_save(struct reader *reader, struct error *error)
{
    struct sim *sim = (struct sim *)reader;
    return !sim->state_path || card_revision(sim->card) == sim->saved_revision || save_state(sim, error);
}

static bool sim_reset(struct reader *reader, struct arena *arena, struct bytes *atr, struct error *error)
{
    (void)error;
    *atr = bytes_copy(arena, card_reset(sim_card(reader)));
    return true;
}

static bool sim_transmit(struct reader *reader, struct arena *arena, struct bytes apdu, struct bytes *reply,
                         struct error *error)
{
    *reply = bytes_copy(arena, card_exchange(sim_card(reader), apdu));
    return sim_save(reader, error);
}

/* All of it is in the arena. */
static void sim_close(struct reader *reader)
{
    (void)reader;
}

static const struct reader_ops sim_ops = {.reset = sim_reset, .transmit = sim_transmit, .close = sim_close};

struct card *sim_card(struct reader *reader)
{
    return reader->ops == &sim_ops ? ((struct sim *)reader)->card : NULL;
}

struct reader *sim_open(struct arena *arena, const char *profile, const char *state_path, struct error *error)
{
    const bool resumed = state_path && file_exists(state_path);
    if (resumed) /* A state file called "default" is still that file. */
        profile = strchr(state_path, '/') ? state_path : arena_printf(arena, "./%s", state_path);
    const struct card_profile *loaded =
        card_profile_load(arena, profile && *profile ? profile : "default", error);
    if (!loaded)
        return NULL;
    struct sim *sim = ARENA_NEW(arena, struct sim);
    *sim =
        (struct sim){.reader = {.ops = &sim_ops}, .card = card_new(arena, loaded), .state_path = state_path};
    /* Saving at once shows a path that cannot be written before any change is at stake. */
    return !state_path || resumed || save_state(sim, error) ? &sim->reader : NULL;
}

static struct reader *open_reader(struct arena *arena, const char *profile, struct error *error)
{
    return sim_open(arena, profile, NULL, error);
}

const struct link simulated_reader_link = {"sim[:PROFILE]", LINK_CARD, .open_reader = open_reader};
