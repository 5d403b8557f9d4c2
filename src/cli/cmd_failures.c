/* cmd_failures.c: tsnc failures SPEC PLAN */
#include "base/text.h"
#include "cli/commands.h"
#include "cli/planning.h"
#include "failures/codes.h"
#include "failures/failures.h"

static void write_failures(const void *failures, bool as_json, Out *out) {
    (as_json ? failures_write_json : failures_write_table)(failures, out);
}

ExitCode run_failures(Cli *cli) {
    const Problem *problem = cli_load_spec(cli);
    if (!problem) {
        return EXIT_BAD_INPUT;
    }
    JobResult loaded = cli_load_plan(cli, problem);
    ExitCode code = loaded.plan ? cli_check_output(cli) : loaded.code;
    if (code != EXIT_DONE) {
        return code;
    }
    Job job = planning_job(cli, problem);
    Failures failures = failures_find(&job, loaded.plan, UNLIMITED);
    uint32_t undecided = failures_with(&failures, FATE_UNDECIDED);
    if (undecided > 0) {
        diag_warning(&cli->diag, W_FAILURES_UNDECIDED, NO_SPAN,
                     "there was no time to try an update for %u failure%s", undecided,
                     plural(undecided));
        diag_help(&cli->diag, "raise --time-limit");
    }
    code = cli_write_result(cli, write_failures, &failures);
    return code == EXIT_DONE && undecided > 0 ? EXIT_UNFINISHED : code;
}
