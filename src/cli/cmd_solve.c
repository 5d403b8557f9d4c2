/* cmd_solve.c: `tsnc solve`. */
#include "base/text.h"
#include "cli/codes.h"
#include "cli/commands.h"
#include "cli/planning.h"
#include "job/core.h"
#include "schedule/exact/codes.h"

static Engine *const engines[] = {
    [USE_AUTO] = engine_auto,       [USE_SEARCH] = engine_search, [USE_Z3] = engine_z3,
    [USE_LPSOLVE] = engine_lpsolve, [USE_CGTP] = engine_cgtp,     [USE_GFH] = engine_gfh,
};

/* Fails early, as cli_check_output does. */
static ExitCode check_core_path(Cli *cli) {
    const Options *options = &cli->options;
    if (!options->core) {
        return EXIT_DONE;
    }
    bool prints = options->json || !options->quiet;
    if ((options->output && is_same_target(options->core, options->output)) ||
        (prints && is_same_target(options->core, "-"))) {
        diag_error(&cli->diag, E_USAGE, NO_SPAN, "the plan and the core need a file each");
        diag_help(&cli->diag,
                  "name another file with `--core`, or print only the core: `--core - -q`");
        return EXIT_BAD_INPUT;
    }
    Out out;
    ExitCode code = cli_open(cli, options->core, &out);
    if (code == EXIT_DONE) {
        out_discard(&out);
    }
    return code;
}

static ExitCode write_core(Cli *cli, const Problem *problem, Clash clash) {
    const char *path = cli->options.core;
    if (!clash.part) {
        diag_warning(&cli->diag, W_NO_CORE, NO_SPAN,
                     "no core was written, since the proof is about flows without windows");
        diag_help(&cli->diag, "no model holds such flows; `tsnc analyze` shows their bounds");
        return EXIT_DONE;
    }
    Out out;
    ExitCode code = cli_open(cli, path, &out);
    if (code != EXIT_DONE) {
        return code;
    }
    uint32_t flows = core_write(problem, clash, &out);
    code = cli_close(cli, path, &out);
    if (code == EXIT_DONE && is_file_path(path)) {
        cli_say(cli, "wrote %s: a spec of %u flow%s that has no plan", path, flows, plural(flows));
    }
    return code;
}

ExitCode run_solve(Cli *cli) {
    const Problem *problem = cli_load_spec(cli);
    ExitCode code = problem ? cli_check_output(cli) : EXIT_BAD_INPUT;
    code = code == EXIT_DONE ? check_core_path(cli) : code;
    if (code != EXIT_DONE) {
        return code;
    }
    Clash clash = {0};
    Job job = planning_job(cli, problem);
    job.clash = cli->options.core ? &clash : NULL;
    code = planning_deliver(cli, problem, job_solve(&job, engines[cli->options.engine]));
    ExitCode written = code == EXIT_NO && job.clash ? write_core(cli, problem, clash) : EXIT_DONE;
    return written == EXIT_DONE ? code : written;
}
