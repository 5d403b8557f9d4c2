#include "cli/cli.h"

#include "cli/codes.h"
#include "lang/spec.h"
#include "net/check/check.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

SpecOptions cli_spec_options(Cli *cli) {
    const Options *options = &cli->options;
    return (SpecOptions){options->define.items,  options->define.count, options->include.items,
                         options->include.count, &cli->imported,        NULL};
}

const Problem *cli_load_spec(Cli *cli) {
    SpecOptions spec = cli_spec_options(cli);
    const char *path = cli->options.operands.items[0];
    const Problem *problem = spec_load(&cli->arena, &cli->diag, path, &spec);
    if (!problem && strcasecmp(path_ending(path), ".json") == 0) {
        diag_note(&cli->diag, NO_SPAN, "`%s` was read as the spec, which comes before the plan",
                  path);
    }
    return problem && check_limits(problem, &cli->diag) ? problem : NULL;
}

JobResult cli_load_plan(Cli *cli, const Problem *problem) {
    return job_load_plan(problem, cli->options.operands.items[1], &cli->arena, &cli->diag);
}

Router *cli_router(Cli *cli, const Problem *problem) {
    if (cli->router && cli->routed != problem) {
        router_free(cli->router);
        cli->router = NULL;
    }
    if (!cli->router) {
        cli->router = router_new(problem, &cli->arena);
        cli->routed = problem;
    }
    return cli->router;
}

bool is_file_path(const char *path) {
    return path && strcmp(path, "-") != 0;
}

const char *path_ending(const char *path) {
    const char *dot = path ? strrchr(path, '.') : NULL;
    return dot && !strchr(dot, '/') ? dot : "";
}

static bool is_same_file(const char *path, const char *other) {
    struct stat a;
    struct stat b;
    return other && stat(path, &a) == 0 && stat(other, &b) == 0 && S_ISREG(a.st_mode) &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

/* Resolves the folder of `path` into `folder`, and returns the last part; NULL on failure. */
static const char *split_path(const char *path, char folder[PATH_MAX]) {
    const char *slash = strrchr(path, '/');
    char written[PATH_MAX];
    snprintf(written, sizeof written, "%.*s.", slash ? (int)(slash - path) + 1 : 0, path);
    return !realpath(written, folder) ? NULL : slash ? slash + 1 : path;
}

bool is_same_target(const char *path, const char *other) {
    if (!is_file_path(path) || !is_file_path(other)) {
        return is_file_path(path) == is_file_path(other);
    }
    char folders[2][PATH_MAX];
    const char *name = split_path(path, folders[0]);
    const char *other_name = split_path(other, folders[1]);
    return is_same_file(path, other) || (name && other_name && strcmp(name, other_name) == 0 &&
                                         strcmp(folders[0], folders[1]) == 0);
}

static bool is_among(const char *path, const Words *others) {
    for (size_t i = 0; i < others->count; i++) {
        if (is_same_file(path, others->items[i])) {
            return true;
        }
    }
    return false;
}

/* --from is left out: an update may replace the plan that it starts from. */
static bool is_input(const Cli *cli, const char *path) {
    const Options *options = &cli->options;
    return is_among(path, &options->operands) || is_among(path, &cli->imported) ||
           is_same_file(path, options->plan) || is_same_file(path, options->start);
}

static ExitCode report_write_failure(Cli *cli, const char *path, int error) {
    diag_error(&cli->diag, E_CANNOT_WRITE, NO_SPAN, "cannot write `%s`: %s",
               is_file_path(path) ? path : "<stdout>", strerror(error));
    bool bad_path = error == ENOENT || error == ENOTDIR || error == EISDIR || error == ENAMETOOLONG;
    return bad_path ? EXIT_BAD_INPUT : EXIT_FAULT;
}

ExitCode cli_open(Cli *cli, const char *path, Out *out) {
    if (!is_file_path(path)) {
        cli_flush(cli);
        *out = out_to_fd(STDOUT_FILENO);
        return EXIT_DONE;
    }
    if (is_input(cli, path)) {
        diag_error(&cli->diag, E_OVERWRITES_INPUT, NO_SPAN,
                   "`%s` is an input of this command, and would be lost", path);
        diag_help(&cli->diag, "give the output another name");
        return EXIT_BAD_INPUT;
    }
    *out = out_to_file(path);
    return out->error ? cli_close(cli, path, out) : EXIT_DONE;
}

ExitCode cli_close(Cli *cli, const char *path, Out *out) {
    int error = out_close(out);
    return error ? report_write_failure(cli, path, error) : EXIT_DONE;
}

ExitCode cli_check_output(Cli *cli) {
    const char *path = cli->options.output;
    struct stat info;
    if (!path || (stat(path, &info) == 0 && S_ISFIFO(info.st_mode))) {
        return EXIT_DONE; /* opening and closing a named pipe would end its reader's input */
    }
    Out out;
    ExitCode code = cli_open(cli, path, &out);
    if (code == EXIT_DONE) {
        out_discard(&out);
    }
    return code;
}

ExitCode cli_write_result(Cli *cli, ResultWriter *writer, const void *result) {
    const Options *options = &cli->options;
    if (options->quiet && !options->json && !options->output) {
        return EXIT_DONE;
    }
    Out out;
    ExitCode code = cli_open(cli, options->output, &out);
    if (code != EXIT_DONE) {
        return code;
    }
    writer(result, options->json || strcmp(path_ending(options->output), ".json") == 0, &out);
    return cli_close(cli, options->output, &out);
}

static void erase_progress(Cli *cli) {
    if (cli->progress_shown) {
        fputs("\r\033[K", stderr);
        cli->progress_shown = 0;
    }
}

void cli_flush(Cli *cli) {
    erase_progress(cli);
    const char *no_colour = getenv("NO_COLOR");
    Out out = out_to_fd(STDERR_FILENO);
    if (cli->speaks_json) {
        diag_write_json(&cli->diag, &out);
    } else {
        diag_write(&cli->diag, &out, isatty(STDERR_FILENO) && !(no_colour && *no_colour));
    }
    out_close(&out);
}

void cli_say(Cli *cli, const char *format, ...) {
    cli_flush(cli);
    if (cli->options.quiet) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vprintf(&cli->arena, format, arguments);
    va_end(arguments);
    Out out = out_to_fd(STDERR_FILENO);
    if (cli->speaks_json) {
        diag_write_json_info(text + strspn(text, "\n"), &out);
    } else {
        out_printf(&out, "%s\n", text);
    }
    out_close(&out);
}
