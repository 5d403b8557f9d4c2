/* cmd_verify.c: tsnc verify SPEC PLAN [--from OLD_PLAN] */
#include "base/text.h"
#include "cli/commands.h"
#include "cli/progress.h"
#include "plan/ties.h"

static ExitCode write_verdict(Cli *cli, const Problem *problem, const Plan *plan) {
    Out out;
    cli_open(cli, NULL, &out);
    out_printf(&out, "valid: %u of %u flow%s%s planned%s\n", plan_held_count(plan),
               problem->flow_count, plural(problem->flow_count),
               plan_ties_count(problem, plan, &cli->arena),
               cli->options.from ? ", and the switch from the old plan is safe" : "");
    return cli_close(cli, NULL, &out);
}

static ExitCode refuse(Cli *cli, const char *what) {
    size_t faults = cli->diag.error_count;
    cli_say(cli, "\ninvalid: %zu fault%s in %s", faults, plural(faults), what);
    return EXIT_NO;
}

ExitCode run_verify(Cli *cli) {
    const char *from = cli->options.from;
    const Problem *problem = cli_load_spec(cli);
    const Plan *old =
        problem && from ? job_load_old_plan(problem, from, &cli->arena, &cli->diag) : NULL;
    if (!problem || (from && !old)) {
        return EXIT_BAD_INPUT;
    }
    Budget budget = progress_budget_if_given(cli);
    JobResult loaded =
        job_load_plan_to_show(problem, cli->options.operands.items[1], &cli->arena, &cli->diag);
    if (loaded.plan) {
        loaded.code = judge_bounds_within(problem, loaded.plan, &budget, &cli->diag);
    }
    if (!loaded.plan || loaded.code != EXIT_DONE) {
        return loaded.code == EXIT_NO ? refuse(cli, "the plan") : loaded.code;
    }
    if (old && judge_switch(problem, old, loaded.plan, &cli->diag) != EXIT_DONE) {
        return refuse(cli, "the switch from the old plan");
    }
    return cli->options.quiet ? EXIT_DONE : write_verdict(cli, problem, loaded.plan);
}
