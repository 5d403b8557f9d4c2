#include "cli/file_set.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

/* Frees the temporary name for the next file, since out_to_file tries only a few. */
static int set_aside(Out *out, size_t number) {
    size_t room = strlen(out->temp_path) + 24;
    char *name = MEM_ARRAY(char, room);
    snprintf(name, room, "%s%zu", out->temp_path, number);
    if (rename(out->temp_path, name) != 0) {
        int error = errno;
        free(name);
        return error;
    }
    free(out->temp_path);
    out->temp_path = name;
    /* The last rename is the only step that would notice this. */
    return access(out->path, F_OK) != 0 && errno == ENAMETOOLONG ? errno : 0;
}

ExitCode file_set_add(Cli *cli, FileSet *files, const char *path, Out *out) {
    out_flush(out);
    if (!out->error && out->temp_path) {
        out->error = close(out->fd) != 0 ? errno : set_aside(out, files->count);
        free(out->data);
        *out = (Out){.fd = -1, .error = out->error, .path = out->path, .temp_path = out->temp_path};
    }
    if (out->error || !out->temp_path) {
        return cli_close(cli, path, out);
    }
    VEC_PUSH(files, (PendingFile){path, *out});
    return EXIT_DONE;
}

ExitCode file_set_close(Cli *cli, FileSet *files, ExitCode code) {
    for (size_t i = 0; i < files->count; i++) {
        if (code == EXIT_DONE) {
            code = cli_close(cli, files->items[i].path, &files->items[i].out);
        } else {
            out_discard(&files->items[i].out);
        }
    }
    VEC_FREE(files);
    return code;
}
