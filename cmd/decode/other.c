#include "cmd/decode/other.h"

#include "lib/base/tree.h"
#include "lib/base/words.h"
#include "lib/coding/apdu.h"
#include "lib/trace/meaning/alone.h"

enum {
    /* In the first byte of a profile: profile download, SMS-PP data download and menu selection. */
    USUAL_FACILITIES = 0x0B,
};

const struct value *describe_other(struct arena *arena, const struct unwrapped *found)
{
    /* GET RESPONSE may have fetched a 2G card's response, which starts as a control result does. */
    const bool fetched = found->header.len && found->header.data[1] == INS_GET_RESPONSE;
    if (found->header.len ? found->message.len && !fetched
                          : found->kind != CAT_DETECT || found->likeness == LIKE_A_MESSAGE)
        return NULL;
    const struct value *other = describe_alone(arena, found->whole);
    if (fetched && found->message.len)
        return value_get(other, "meaning") ? other : NULL;
    if (!other || found->header.len || !found->message.len)
        return other;
    /* The lengths of a sound control result or response are better evidence than a known instruction. */
    const struct value *message = cat_decode(arena, found->message, CAT_DETECT);
    const bool is_sound = !cat_first_error(message) && !value_get(message, "problems") &&
                          !text_is(value_get_text(message, "kind"), "profile");
    return is_sound ? NULL : other;
}

void write_other(struct writer *writer, struct arena *arena, const struct value *description)
{
    static const struct {
        const char *kind, *title;
    } titles[] = {{"atr", "ATR"},
                  {"apdu", "APDU"},
                  {"fcp", "FCP"},
                  {"fci", "FCI"},
                  {"response_2g", "A 2G card's response to SELECT"},
                  {"response_packet", "Proof of receipt"},
                  {"es10", "ES10"},
                  {"reply", "A card's reply"}};
    for (size_t i = 0; i < COUNT_OF(titles); i++)
        if (text_is(value_get_text(description, "kind"), titles[i].kind))
            writer_styled(writer, STYLE_BOLD, titles[i].title);
    writer_char(writer, '\n');
    struct value *members = value_add_copy(arena, NULL, NULL, description);
    value_remove(members, "kind");
    tree_write(writer, arena, members, &(struct tree_view){.indent = 2});
}

bool is_guessed_profile(const struct unwrapped *found, const struct value *message)
{
    return found->kind == CAT_DETECT && text_is(value_get_text(message, "kind"), "profile") &&
           (found->message.data[0] & USUAL_FACILITIES) != USUAL_FACILITIES;
}
