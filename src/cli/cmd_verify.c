/* cmd_verify.c: tsnc verify SPEC PLAN [--from OLD_PLAN] */
#include "base/text.h"
#include "calculus/network/reasons.h"
#include "cli/commands.h"
#include "transition/old.h"
#include "transition/verify.h"
#include "unscheduled/update.h"
#include "verify/verify.h"

static ExitCode write_verdict(Cli *cli, const Problem *problem, const Plan *plan) {
    Out out;
    cli_open(cli, NULL, &out);
    out_printf(&out, "valid: %u of %u flow%s planned%s\n", plan_held_count(plan),
               problem->flow_count, plural(problem->flow_count),
               cli->options.from ? ", and the switch from the old plan is safe" : "");
    return cli_close(cli, NULL, &out);
}

static ExitCode refuse(Cli *cli, const char *what) {
    size_t faults = cli->diag.error_count;
    cli_say(cli, "\ninvalid: %zu fault%s in %s", faults, plural(faults), what);
    return EXIT_NO;
}

ExitCode run_verify(Cli *cli) {
    const Problem *problem = cli_load_spec(cli);
    const Plan *plan = problem ? cli_load_plan(cli, problem, cli->options.operands.items[1]) : NULL;
    if (!plan) {
        return EXIT_BAD_INPUT;
    }
    const Plan *old = cli->options.from ? cli_load_plan(cli, problem, cli->options.from) : NULL;
    if (cli->options.from && !(old && old_plan_is_sound(problem, old, &cli->diag))) {
        return EXIT_BAD_INPUT;
    }
    if (!verify_plan(problem, plan, &cli->diag) || !verify_bounds(problem, plan, &cli->diag)) {
        return verify_gave_up(&cli->diag) ? EXIT_BAD_INPUT : refuse(cli, "the plan");
    }
    old = old ? planner_predecessor(problem, old, plan, &cli->arena) : NULL;
    if (old && !verify_transition(problem, old, plan, &cli->diag)) {
        return refuse(cli, "the switch from the old plan");
    }
    return cli->options.quiet ? EXIT_DONE : write_verdict(cli, problem, plan);
}
