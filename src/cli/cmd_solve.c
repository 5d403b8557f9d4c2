/* cmd_solve.c: `tsnc solve`. */
#include "cli/commands.h"
#include "cli/planning.h"
#include "engine/explain.h"
#include "engine/search.h"
#include "net/check.h"

/* For a spec that is known to be impossible, where a partial plan is a courtesy. */
enum { PATIENCE_WHEN_IMPOSSIBLE = 200 };
#define TIME_WHEN_IMPOSSIBLE (2 * NANOS_PER_SECOND)

static Engine *const engines[] = {
    [USE_AUTO] = engine_auto,       [USE_SEARCH] = engine_search, [USE_Z3] = engine_z3,
    [USE_LPSOLVE] = engine_lpsolve, [USE_CGTP] = engine_cgtp,     [USE_GFH] = engine_gfh,
};

/* Plans what can be planned. The flows left out get the checks' reasons. */
static void salvage(Cli *cli, Job job, const char **reasons, Answer *answer) {
    cli_flush(cli);
    if (!(cli->options.given & OPTION(time_limit))) {
        job.budget = budget_slice(&job.budget, TIME_WHEN_IMPOSSIBLE);
    }
    search_with_patience(&job, (Patience){PATIENCE_WHEN_IMPOSSIBLE, 0}, answer);
    for (FlowId flow = 0; flow < job.problem->flow_count; flow++) {
        answer->reasons[flow] = reasons[flow] ? reasons[flow] : answer->reasons[flow];
    }
    answer->proof = PROOF_INFEASIBLE;
}

ExitCode run_solve(Cli *cli) {
    const Problem *problem = cli_load_spec(cli);
    ExitCode code = problem ? planning_check_output(cli) : EXIT_BAD_INPUT;
    if (code != EXIT_DONE) {
        return code;
    }
    Job job = planning_job(cli, problem);
    Answer answer = answer_empty(problem, &cli->arena);
    const char **reasons = ARENA_ARRAY(&cli->arena, const char *, problem->flow_count);
    if (!check_problem(problem, job.router, &cli->diag, reasons, &cli->arena)) {
        salvage(cli, job, reasons, &answer);
    } else if (!engines[cli->options.engine](&job, &answer)) {
        return EXIT_BAD_INPUT;
    } else if (answer.proof == PROOF_INFEASIBLE || answer.proof == PROOF_INFEASIBLE_ON_PATHS) {
        explain_infeasible(&job, &answer);
    }
    return planning_deliver(cli, problem, plan_from_answer(problem, &answer, &cli->arena));
}
