#include "lsp/watch.h"

#include "lsp/position.h"

#include <sys/stat.h>

json_t *watch_request(void) {
    return json_pack("{sssss{s[{sssss{s[{ss}]}}]}}", "id", "watch", "method",
                     "client/registerCapability", "params", "registrations", "id", "watch",
                     "method", "workspace/didChangeWatchedFiles", "registerOptions", "watchers",
                     "globPattern", "**/*.{tsn,csv,tsv,txt,xlsx,xlsm}");
}

const char *watch_stamp(const char *path, Arena *arena) {
    struct stat info;
    if (stat(path, &info) != 0) {
        return "missing";
    }
    return arena_printf(arena, "%ju %jd %jd.%ld", (uintmax_t)info.st_ino, (intmax_t)info.st_size,
                        (intmax_t)info.st_ctim.tv_sec, info.st_ctim.tv_nsec);
}

bool watch_sees_change(json_t *stamps) {
    Arena arena = {0};
    bool has_changed = false;
    const char *uri = NULL;
    json_t *stamp = NULL;
    json_object_foreach(stamps, uri, stamp) {
        const char *now = watch_stamp(path_of_uri(uri, &arena), &arena);
        has_changed |= strcmp(now, json_string_value(stamp)) != 0;
    }
    arena_free(&arena);
    return has_changed;
}
