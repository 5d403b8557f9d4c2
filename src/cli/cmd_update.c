/* cmd_update.c: tsnc update SPEC --from OLD_PLAN [--defensive] */
#include "base/text.h"
#include "cli/codes.h"
#include "cli/commands.h"
#include "cli/planning.h"
#include "plan/identity.h"
#include "schedule/codes.h"
#include "transition/old.h"
#include "transition/verify.h"
#include "transition/warnings.h"
#include "unscheduled/update.h"

static bool choose_engine(Cli *cli, UpdateEngine *engine) {
    EngineChoice choice = (EngineChoice)cli->options.engine;
    *engine = choice == USE_GFH ? UPDATE_BY_GFH : UPDATE_BY_SEARCH;
    if (choice == USE_AUTO || choice == USE_SEARCH || choice == USE_GFH) {
        return true;
    }
    diag_error(&cli->diag, E_USAGE, NO_SPAN, "this engine cannot plan around a running network");
    diag_help(&cli->diag, "`update` takes --engine auto, search or gfh");
    return false;
}

/* They are taken so that one set of flags serves `solve` and `update`. */
static void warn_of_idle_flags(Cli *cli) {
    static const struct {
        OptionSet option;
        const char *flag;
    } idle[] = {{OPTION(threads), "--threads"},
                {OPTION(model), "--model"},
                {OPTION(style), "--style"},
                {OPTION(max_terms), "--max-terms"}};
    for (size_t i = 0; i < COUNT_OF(idle); i++) {
        if (cli->options.given & idle[i].option) {
            diag_warning(
                &cli->diag, W_UPDATE_LEAVES_OUT, NO_SPAN,
                "%s has no effect on `update`, which builds no model and runs on one thread",
                idle[i].flag);
        }
    }
}

static ExitCode deliver(Cli *cli, const Transition *transition, const Plan *plan) {
    const Problem *problem = transition->problem;
    transition_warn(transition, plan, &cli->diag);
    cli_flush(cli);
    /* planning_deliver checks the plan by itself; this is about the way there. */
    if (!verify_transition(problem, transition->old, plan, &cli->diag)) {
        diag_error(&cli->diag, E_PLAN_FAILED_VERIFICATION, NO_SPAN,
                   "the switch failed verification, so the plan was not written");
        diag_help(&cli->diag, "this is a fault in tsnc: please report it with the spec and plan");
        return EXIT_FAULT;
    }
    plan = identity_store(problem, plan, transition->old, &cli->arena);
    ExitCode code = planning_deliver(cli, problem, plan);
    Nanos length = transition_length(transition, plan);
    if (length > 0 && code != EXIT_FAULT && code != EXIT_BAD_INPUT) {
        cli_say(cli, "the switch is over %s after activation; activate no other plan before then",
                show_time(length).text);
    }
    return code;
}

ExitCode run_update(Cli *cli) {
    UpdateOptions options = {.is_defensive = cli->options.defensive};
    const Problem *problem = choose_engine(cli, &options.engine) ? cli_load_spec(cli) : NULL;
    const Plan *old = problem ? cli_load_plan(cli, problem, cli->options.from) : NULL;
    if (!old || !old_plan_is_sound(problem, old, &cli->diag)) {
        return EXIT_BAD_INPUT;
    }
    ExitCode code = planning_check_output(cli);
    if (code != EXIT_DONE) {
        return code;
    }
    warn_of_idle_flags(cli);
    Job job = planning_job(cli, problem);
    Successor next = planner_update(&job, old, options);
    return next.plan ? deliver(cli, next.transition, next.plan) : EXIT_BAD_INPUT;
}
