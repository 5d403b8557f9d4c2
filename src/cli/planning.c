#include "cli/planning.h"

#include "base/text.h"
#include "cli/codes.h"
#include "cli/progress.h"
#include "plan/gates/warnings.h"
#include "plan/identity.h"
#include "verify/verify.h"

#include <stdio.h>
#include <sys/stat.h>

typedef struct {
    Cli *cli;
    const Problem *problem;
} ProgressLine;

static void draw_progress(void *listener, Progress progress) {
    const ProgressLine *line = listener;
    const Problem *problem = line->problem;
    if (!progress_start_line(line->cli)) {
        return;
    }
    fprintf(stderr, "%s: %u of %u flows", progress.stage, progress.placed, problem->flow_count);
    if (problem->objective != OBJECTIVE_NONE && progress.objective != UNLIMITED) {
        fprintf(stderr, ", %s %s", objective_name(problem->objective),
                show_decimal(progress.objective, objective_scale(problem)).text);
    }
}

static void show_messages(void *listener) {
    const ProgressLine *line = listener;
    cli_flush(line->cli);
}

Job planning_job(Cli *cli, const Problem *problem) {
    const Options *options = &cli->options;
    ProgressLine *line = ARENA_NEW(&cli->arena, ProgressLine);
    *line = (ProgressLine){cli, problem};
    return (Job){
        .problem = problem,
        .router = cli_router(cli, problem),
        .arena = &cli->arena,
        .diag = &cli->diag,
        .budget = progress_budget(cli),
        .time_limit = options->time_limit,
        .time_limit_is_chosen = (options->given & OPTION(time_limit)) != 0,
        .seed = (uint64_t)options->seed,
        .threads = (uint32_t)options->threads,
        .model = cli_model_options(cli),
        .model_is_chosen = (options->given & OPTION(model)) != 0,
        .configurations = (uint32_t)options->configurations,
        .on_progress = progress_is_wanted(cli) ? draw_progress : NULL,
        .on_messages = show_messages,
        .listener = line,
    };
}

ExitCode planning_check_output(Cli *cli) {
    const char *path = cli->options.output;
    struct stat info;
    if (!path || (stat(path, &info) == 0 && S_ISFIFO(info.st_mode))) {
        return EXIT_DONE; /* opening and closing a named pipe would end its reader's input */
    }
    Out out;
    ExitCode code = cli_open(cli, path, &out);
    if (code == EXIT_DONE) {
        out_discard(&out);
    }
    return code;
}

typedef void PlanWriter(const Problem *problem, const Plan *plan, Out *out);

static ExitCode write_plan(Cli *cli, const char *path, PlanWriter *writer, const Problem *problem,
                           const Plan *plan) {
    Out out;
    ExitCode code = cli_open(cli, path, &out);
    if (code != EXIT_DONE) {
        return code;
    }
    writer(problem, plan, &out);
    return cli_close(cli, path, &out);
}

ExitCode planning_deliver(Cli *cli, const Problem *problem, const Plan *plan) {
    const Options *options = &cli->options;
    cli_flush(cli);
    plan = identity_store(problem, plan, NULL, &cli->arena);
    if (!verify_plan(problem, plan, &cli->diag)) {
        diag_error(&cli->diag, E_PLAN_FAILED_VERIFICATION, NO_SPAN,
                   "the plan failed verification, so it was not written");
        diag_help(&cli->diag, "this is a fault in tsnc: please report it with the spec");
        return EXIT_FAULT;
    }
    plan_warn(problem, plan, &cli->diag);
    bool to_file = is_file_path(options->output);
    bool print_json = options->json || (options->output && !to_file);
    ExitCode code = EXIT_DONE;
    if (to_file) {
        code = write_plan(cli, options->output, plan_write_json, problem, plan);
    }
    if (code == EXIT_DONE && (print_json || !options->quiet)) {
        code =
            write_plan(cli, NULL, print_json ? plan_write_json : plan_write_table, problem, plan);
    }
    if (code != EXIT_DONE) {
        return code;
    }
    return plan->status == PLAN_INFEASIBLE ? EXIT_NO
           : plan->status == PLAN_PARTIAL  ? EXIT_UNFINISHED
                                           : EXIT_DONE;
}

bool result_is_wanted(const Options *options) {
    return !options->quiet || options->json || options->output;
}

bool result_is_json(const Options *options) {
    return options->json || strcmp(path_ending(options->output), ".json") == 0;
}
