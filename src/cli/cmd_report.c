/* cmd_report.c: tsnc report SPEC PLAN */
#include "cli/commands.h"
#include "cli/gate_options.h"
#include "cli/planning.h"
#include "report/report.h"

ExitCode run_report(Cli *cli) {
    GateOptions options = {0};
    const Problem *problem = cli_gate_options(cli, &options) ? cli_load_spec(cli) : NULL;
    if (!problem) {
        return EXIT_BAD_INPUT;
    }
    JobResult loaded =
        job_load_plan_to_show(problem, cli->options.operands.items[1], &cli->arena, &cli->diag);
    const Plan *plan = loaded.plan;
    if (!plan) {
        return loaded.code;
    }
    ExitCode verdict = judge_bounds(problem, plan, &cli->diag);
    Job job = planning_job(cli, problem);
    /* Made in memory first, so that standard output never gets half a page. */
    Out page = out_to_memory();
    Out out;
    ExitCode code = report_write(&job, plan, verdict == EXIT_DONE, &options, &page)
                        ? cli_open(cli, cli->options.output, &out)
                        : EXIT_BAD_INPUT;
    if (code == EXIT_DONE) {
        out_bytes(&out, page.data, page.used);
        code = cli_close(cli, cli->options.output, &out);
    }
    out_discard(&page);
    return code == EXIT_DONE ? verdict : code;
}
