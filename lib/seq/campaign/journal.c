#include "lib/seq/campaign/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/base/file.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/seq/report/report.h"

static bool differs(const struct value *result, const char *key, const char *own)
{
    const char *text = value_get_text(result, key);
    return (text || own) && !text_is(text, own);
}

/* Between devices, only names from --device can tell: a link's port may have changed. */
static bool is_of_another_terminal(const struct value *result, const struct origin *origin)
{
    const bool both_named = value_get(result, "link") && !text_is(origin->terminal, origin->link);
    const bool one_built_in = result_is_built_in(result) || text_is(origin->terminal, BUILT_IN_TERMINAL);
    return (both_named || one_built_in) && value_get_text(result, "terminal") &&
           differs(result, "terminal", origin->terminal);
}

static bool take_result(struct journal *journal, const struct value *result, const struct origin *origin,
                        struct error *error)
{
    if (!result_check(result, error))
        return false;
    const char *terminal = value_get_text(result, "terminal");
    if (is_of_another_terminal(result, origin))
        return FAIL(error, "this is a result of '%s', and the run is of '%s'", terminal, origin->terminal);
    if (value_get_true(result, "not_started"))
        return true;
    journal->foreign +=
        differs(result, "terminal", origin->terminal) || differs(result, "ics_hash", origin->ics_hash);
    const char *key =
        result_key(journal->arena, value_get_text(result, "id"), value_get_text(result, "provenance"));
    struct value *verdict = (struct value *)lookup_find(&journal->by_key, bytes_of_text(key));
    if (!verdict)
        lookup_add(&journal->by_key, bytes_of_text(key),
                   value_add_int(journal->arena, journal->verdicts, key, result_verdict(result)));
    else if (verdict->number != VERDICT_FAIL)
        verdict->number = result_verdict(result);
    return true;
}

/* What a write that was cut short leaves: the start of a result, with no line end. */
static bool is_torn(struct bytes line)
{
    const struct bytes start = bytes_of_text("{\"id\":\"");
    return bytes_equal(bytes_slice(line, 0, start.len), bytes_slice(start, 0, line.len));
}

static bool fail_on_file(const struct journal *journal, struct error *error)
{
    return FAIL(error, "%s: %s", journal->path, strerror(errno));
}

static bool read_results(struct journal *journal, struct bytes rest, const struct origin *origin,
                         struct error *error)
{
    const size_t size = rest.len;
    const struct bytes mark = BYTES(0xEF, 0xBB, 0xBF);
    struct arena scratch = {0};
    bool ok = true;
    bytes_take(&rest, bytes_equal(bytes_slice(rest, 0, mark.len), mark) ? mark.len : 0);
    for (size_t number = 1; ok && rest.len; number++, arena_reset(&scratch)) {
        const uint8_t *end = memchr(rest.data, '\n', rest.len);
        const struct bytes line = bytes_take(&rest, end ? (size_t)(end - rest.data) + 1 : rest.len);
        if (strspn((const char *)line.data, " \t\r\n") >= line.len)
            continue;
        const struct value *result = value_parse(&scratch, line, journal->path, number, error);
        journal->mended = !result && !end && is_torn(line);
        if (journal->mended)
            ok = ftruncate(journal->fd, (off_t)(size - line.len)) == 0 || fail_on_file(journal, error);
        else
            ok = result &&
                 (take_result(journal, result, origin, error) ||
                  FAIL_IN(error, "%s:%zu", journal->path, number)) &&
                 (end || write(journal->fd, "\n", 1) == 1 || fail_on_file(journal, error));
    }
    arena_free(&scratch);
    return ok;
}

bool journal_open(struct journal *journal, struct arena *arena, const char *path, const struct origin *origin,
                  struct error *error)
{
    *journal = (struct journal){arena, path, -1, value_add_map(arena, NULL, NULL), {.arena = arena}};
    if (text_is(path, "-") || (file_exists(path) && !file_is_regular(path)))
        return FAIL(error, "%s: it must be an ordinary file", path);
    struct stat status;
    journal->fd = open(path, O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, DEFFILEMODE);
    if (journal->fd < 0 || fstat(journal->fd, &status) != 0)
        return fail_on_file(journal, error);
    if (flock(journal->fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return FAIL(error, "%s: another run is adding to it", path);
    struct arena contents = {0};
    struct buf text = {.arena = &contents};
    const size_t size = (size_t)status.st_size;
    bool ok = pread(journal->fd, buf_extend(&text, size + 1), size, 0) == status.st_size ||
              fail_on_file(journal, error);
    text.data[size] = '\0';
    ok = ok && read_results(journal, (struct bytes){text.data, size}, origin, error);
    arena_free(&contents);
    return ok;
}

enum verdict journal_verdict(const struct journal *journal, const struct entry *entry)
{
    if (!value_count(journal->verdicts))
        return VERDICT_OPEN;
    const char *key = result_key(journal->arena, entry->id, entry->provenance);
    return (enum verdict)value_int(lookup_find(&journal->by_key, bytes_of_text(key)), VERDICT_OPEN);
}

bool journal_add(struct journal *journal, const struct value *result, bool durable, struct error *error)
{
    struct arena arena = {0};
    struct writer out = writer_to_fd(&arena, journal->fd);
    value_write_line(&out, result);
    const bool written = writer_flush(&out);
    arena_free(&arena);
    errno = out.failure;
    return (written && (!durable || fdatasync(journal->fd) == 0)) || fail_on_file(journal, error);
}

void journal_close(struct journal *journal)
{
    if (journal->path && journal->fd >= 0)
        close(journal->fd);
}
