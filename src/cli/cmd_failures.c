/* cmd_failures.c: tsnc failures SPEC PLAN */
#include "base/text.h"
#include "cli/commands.h"
#include "cli/planning.h"
#include "failures/codes.h"
#include "failures/failures.h"

static ExitCode write_failures(Cli *cli, const Failures *failures) {
    const Options *options = &cli->options;
    if (!result_is_wanted(options)) {
        return EXIT_DONE;
    }
    Out out;
    ExitCode code = cli_open(cli, options->output, &out);
    if (code != EXIT_DONE) {
        return code;
    }
    (result_is_json(options) ? failures_write_json : failures_write_table)(failures, &out);
    return cli_close(cli, options->output, &out);
}

ExitCode run_failures(Cli *cli) {
    const Problem *problem = cli_load_spec(cli);
    if (!problem) {
        return EXIT_BAD_INPUT;
    }
    Plan *plan = NULL;
    ExitCode code = cli_load_valid_plan(cli, problem, cli->options.operands.items[1], &plan);
    code = code == EXIT_DONE ? planning_check_output(cli) : code;
    if (code != EXIT_DONE) {
        return code;
    }
    Job job = planning_job(cli, problem);
    Failures failures = failures_find(&job, plan, UNLIMITED);
    uint32_t undecided = failures_with(&failures, FATE_UNDECIDED);
    if (undecided > 0) {
        diag_warning(&cli->diag, W_FAILURES_UNDECIDED, NO_SPAN,
                     "there was no time to try an update for %u failure%s", undecided,
                     plural(undecided));
        diag_help(&cli->diag, "raise --time-limit");
    }
    code = write_failures(cli, &failures);
    return code == EXIT_DONE && undecided > 0 ? EXIT_UNFINISHED : code;
}
