#include "lib/card/client/backup.h"

#include <sys/stat.h>
#include <time.h>

#include "lib/base/file.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/card/client/image.h"
#include "lib/ef/contents.h"

void backup_add(struct arena *arena, struct value *lines, const struct file_image *old)
{
    VALUE_EACH (line, lines)
        if (text_is(value_get_text(line, "path"), old->place->path))
            return;
    value_append(lines, NULL, image_describe(arena, old, true));
}

static const char *card_name(struct client *client)
{
    const struct ef_file *entry = ef_by_path("MF/EF.ICCID");
    struct file_image image;
    struct error ignored;
    const char *iccid = client_read(client, place_of(client->arena, entry), &image, &ignored) == CLIENT_DONE
                            ? value_get_text(ef_value(client->arena, entry, image.contents), "iccid")
                            : NULL;
    return iccid && *iccid && !iccid[strspn(iccid, "0123456789")] ? iccid : "card";
}

const char *backup_name(struct client *client, const char *folder)
{
    char when[sizeof "YYYYMMDDTHHMMSSZ"] = "";
    struct tm parts;
    const time_t now = time(NULL);
    if (gmtime_r(&now, &parts))
        strftime(when, sizeof when, "%Y%m%dT%H%M%SZ", &parts);
    const char *stem = arena_printf(client->arena, "%s/%s-%s", folder, card_name(client), when);
    const char *path = arena_printf(client->arena, "%s.jsonl", stem);
    for (size_t number = 2; file_exists(path); number++)
        path = arena_printf(client->arena, "%s_%zu.jsonl", stem, number);
    return path;
}

bool backup_save(struct arena *arena, const char *path, const struct value *lines, struct error *error)
{
    struct stat old;
    struct new_file file;
    if (stat(path, &old) == 0 && S_ISREG(old.st_mode) && old.st_size)
        return FAIL(error, "%s exists, and may be the only copy of older contents", path);
    if (!new_file_open_private(&file, arena, path, error))
        return false;
    VALUE_EACH (line, lines)
        value_write_line(&file.writer, line);
    return new_file_commit(&file, error);
}
