#include "cli/planning.h"

#include "base/text.h"
#include "cli/progress.h"

#include <stdio.h>

/* The most that `tc` takes, and so the limit of every device in std/devices. */
enum { ENTRIES_WORTH_SAYING = 30 };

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

Job untimed_job(Cli *cli, const Problem *problem) {
    const Options *options = &cli->options;
    return (Job){
        .problem = problem,
        .router = cli_router(cli, problem),
        .arena = &cli->arena,
        .diag = &cli->diag,
        .budget = NO_TIME_LIMIT,
        .seed = (uint64_t)options->seed,
        .threads = (uint32_t)options->threads,
        .model = {.kind = (ModelKind)options->model,
                  .style = (ModelStyle)options->style,
                  .paths = (uint32_t)options->paths,
                  .max_terms = options->max_terms,
                  .admits = options->admission && options->model != MODEL_COVER,
                  .has_legend = options->annotate || options->map,
                  .keeps_links = options->force && !options->admission,
                  .has_own_rows = options->all_plans},
        .model_is_chosen = (options->given & OPTION(model)) != 0,
        .configurations = (uint32_t)options->configurations,
    };
}

Job planning_job(Cli *cli, const Problem *problem) {
    ProgressLine *line = ARENA_NEW(&cli->arena, ProgressLine);
    *line = (ProgressLine){cli, problem};
    Job job = untimed_job(cli, problem);
    job.budget = progress_budget(cli);
    job.time_limit = cli->options.time_limit;
    job.time_limit_is_chosen = (cli->options.given & OPTION(time_limit)) != 0;
    job.on_progress = progress_is_wanted(cli) ? draw_progress : NULL;
    job.on_messages = show_messages;
    job.listener = line;
    return job;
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

ExitCode planning_deliver(Cli *cli, const Problem *problem, JobResult result) {
    const Options *options = &cli->options;
    const Plan *plan = result.plan;
    if (!plan) {
        return result.code;
    }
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
    int64_t entries = result.longest_list.entries; /* longer ones have had a warning */
    if (code == EXIT_DONE && entries > ENTRIES_WORTH_SAYING && entries <= MOST_DEVICE_ENTRIES) {
        cli_say(cli, "the longest gate list has %s",
                longest_list_text(&result.longest_list, problem, &cli->arena));
    }
    if (code == EXIT_DONE && result.switch_length > 0) {
        cli_say(cli, "the switch is over %s after activation; activate no other plan before then",
                show_time(result.switch_length).text);
    }
    return code == EXIT_DONE ? result.code : code;
}
