/* cmd_solve.c: `tsnc solve`. */
#include "cli/commands.h"
#include "cli/planning.h"

static Engine *const engines[] = {
    [USE_AUTO] = engine_auto,       [USE_SEARCH] = engine_search, [USE_Z3] = engine_z3,
    [USE_LPSOLVE] = engine_lpsolve, [USE_CGTP] = engine_cgtp,     [USE_GFH] = engine_gfh,
};

ExitCode run_solve(Cli *cli) {
    const Problem *problem = cli_load_spec(cli);
    ExitCode code = problem ? cli_check_output(cli) : EXIT_BAD_INPUT;
    if (code != EXIT_DONE) {
        return code;
    }
    Job job = planning_job(cli, problem);
    return planning_deliver(cli, problem, job_solve(&job, engines[cli->options.engine]));
}
