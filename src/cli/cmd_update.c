/* cmd_update.c: tsnc update SPEC --from OLD_PLAN [--defensive] */
#include "cli/codes.h"
#include "cli/commands.h"
#include "cli/planning.h"
#include "schedule/codes.h"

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
    } idle[] = {
        {OPTION(model), "--model"}, {OPTION(style), "--style"}, {OPTION(max_terms), "--max-terms"}};
    for (size_t i = 0; i < COUNT_OF(idle); i++) {
        if (cli->options.given & idle[i].option) {
            diag_warning(&cli->diag, W_UPDATE_LEAVES_OUT, NO_SPAN,
                         "%s has no effect on `update`, which builds no model", idle[i].flag);
        }
    }
}

ExitCode run_update(Cli *cli) {
    UpdateOptions options = {.is_defensive = cli->options.defensive};
    const Problem *problem = choose_engine(cli, &options.engine) ? cli_load_spec(cli) : NULL;
    const Plan *old =
        problem ? job_load_old_plan(problem, cli->options.from, &cli->arena, &cli->diag) : NULL;
    ExitCode code = old ? cli_check_output(cli) : EXIT_BAD_INPUT;
    if (code != EXIT_DONE) {
        return code;
    }
    warn_of_idle_flags(cli);
    Job job = planning_job(cli, problem);
    return planning_deliver(cli, problem, job_update(&job, old, options));
}
