#include "cli/file_set.h"

#include <errno.h>
#include <signal.h>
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

static ExitCode write_marker(Cli *cli, const char *path) {
    Out out;
    ExitCode code = cli_open(cli, path, &out);
    if (code != EXIT_DONE) {
        return code;
    }
    out_str(&out, "tsnc was stopped while it replaced these files, so some are missing. "
                  "Run it again.\n");
    return cli_close(cli, path, &out);
}

static ExitCode remove_old_files(Cli *cli, FileSet *files) {
    for (size_t i = 0; i < files->count; i++) {
        Out *out = &files->items[i].out;
        if (unlink(out->path) != 0 && errno != ENOENT) {
            out->error = errno;
            return cli_close(cli, files->items[i].path, out);
        }
    }
    return EXIT_DONE;
}

ExitCode file_set_close(Cli *cli, FileSet *files, const char *prefix, ExitCode code) {
    const char *marker = NULL;
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    if (code == EXIT_DONE && files->count > 1) {
        marker = arena_printf(&cli->arena, "%sINCOMPLETE", prefix);
        code = write_marker(cli, marker);
        code = code == EXIT_DONE ? remove_old_files(cli, files) : code;
    }
    for (size_t i = 0; i < files->count; i++) {
        if (code == EXIT_DONE) {
            code = cli_close(cli, files->items[i].path, &files->items[i].out);
        } else {
            out_discard(&files->items[i].out);
        }
    }
    if (code == EXIT_DONE && marker) {
        unlink(marker);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    VEC_FREE(files);
    return code;
}
