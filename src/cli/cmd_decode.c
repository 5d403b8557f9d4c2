/* cmd_decode.c: `tsnc decode`. */
#include "cli/commands.h"
#include "cli/planning.h"
#include "job/model.h"

ExitCode run_decode(Cli *cli) {
    const Problem *problem = cli_load_spec(cli);
    ExitCode code = problem ? cli_check_output(cli) : EXIT_BAD_INPUT;
    if (code != EXIT_DONE) {
        return code;
    }
    Split scheduled = split_scheduled(problem, &cli->arena);
    Job job = untimed_job(cli, scheduled.part);
    if (!cli->options.force && !job_model_is_possible(&job)) {
        return EXIT_NO; /* so emit wrote nothing, and a pipe holds no answer */
    }
    const Solution *solution =
        solution_load(cli->options.operands.items[1], &cli->arena, &cli->diag);
    if (!solution) {
        return EXIT_BAD_INPUT;
    }
    job = planning_job(cli, problem);
    return planning_deliver(cli, problem,
                            job_decode(&job, &scheduled, solution, cli->options.indicators));
}
