#include "cli/emit_start.h"

#include "cli/planning.h"
#include "job/start.h"
#include "model/core/inspect.h"
#include "model/formulation/codes.h"
#include "model/formulation/paths/paths.h"

#include <sys/stat.h>

/* How far down a flow's candidates the advice for --paths looks. */
enum { MOST_RANKS_SEARCHED = 200 };

/* "plant.lp" gives "plant.mst". */
static const char *path_beside(Cli *cli, const char *output) {
    size_t stem = strlen(output) - strlen(path_ending(output));
    return arena_printf(&cli->arena, "%.*s.mst", (int)stem, output);
}

/* A file that is named "auto" comes before the word. */
static bool is_plan_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

static bool check_takes_start(Cli *cli, ModelFormat format) {
    if (!cli->options.start) {
        diag_error(&cli->diag, E_NO_START, NO_SPAN, "there is no plan to make a MIP start from");
        diag_help(&cli->diag,
                  "name one with `--start PLAN`, or have one found with `--start auto`");
    } else if (format != FORMAT_LP && format != FORMAT_MPS) {
        diag_error(&cli->diag, E_NO_START, NO_SPAN, "the solvers of this format take no MIP start");
        diag_help(&cli->diag, "use `--format lp` or `--format mps`");
    } else if (cli->options.model == MODEL_COVER) {
        diag_error(&cli->diag, E_NO_START, NO_SPAN, "the cover model has no MIP start");
        diag_help(&cli->diag, "use `--model joint` or `--model paths`");
    } else if (cli->options.indicators && cli->options.start_format == START_CBC) {
        diag_error(&cli->diag, E_NO_START, NO_SPAN, "CBC misreads indicator constraints");
        diag_help(&cli->diag, "leave out `--indicators`");
    } else {
        return true;
    }
    return false;
}

bool start_check_options(Cli *cli, ModelFormat format, Start *start) {
    const Options *options = &cli->options;
    if (!(options->given & (OPTION(start) | OPTION(start_format) | OPTION(start_output)))) {
        return true;
    }
    if (!check_takes_start(cli, format)) {
        return false;
    }
    start->is_auto = strcmp(options->start, "auto") == 0 && !is_plan_file("auto");
    const char *output = options->output ? options->output : "-";
    start->path = options->start_output  ? options->start_output
                  : is_file_path(output) ? path_beside(cli, output)
                                         : output;
    if (is_same_target(start->path, output)) {
        diag_error(&cli->diag, E_START_UNPLACED, NO_SPAN,
                   "the model and its MIP start need a file each");
        diag_help(&cli->diag, "name them with `-o FILE.lp` and `--start-output FILE.mst`");
        return false;
    }
    return true;
}

ExitCode start_load(Cli *cli, Start *start, const Split *scheduled) {
    const Problem *problem = scheduled->part;
    start->problem = problem;
    if (start->is_auto) {
        return EXIT_DONE;
    }
    JobResult loaded = job_load_plan(scheduled->whole, cli->options.start, &cli->arena, &cli->diag);
    if (!loaded.plan) {
        return loaded.code;
    }
    Answer stated = plan_to_answer(scheduled->whole, loaded.plan, &cli->arena);
    start->answer = split_answer(scheduled, &stated, &cli->arena);
    for (FlowId flow = 0; flow < problem->flow_count && !cli->options.admission; flow++) {
        if (!is_placed(&start->answer.placements[flow])) {
            diag_error(&cli->diag, E_START_PARTIAL, problem->flows[flow].span,
                       "a MIP start needs every flow, and `%s` leaves out `%s`", cli->options.start,
                       problem->flows[flow].name);
            diag_help(&cli->diag,
                      "give `tsnc solve` more time, use `--admission`, or leave out `--start`");
            return EXIT_BAD_INPUT;
        }
    }
    return EXIT_DONE;
}

static void report_missing_path(Cli *cli, const Problem *problem, FlowId flow, const Route *route) {
    diag_error(&cli->diag, E_START_OFF_PATHS, problem->flows[flow].span,
               "`%s` sends flow `%s` along a path that is not among its candidates",
               cli->options.start, problem->flows[flow].name);
    for (uint32_t rank = 0; rank < MOST_RANKS_SEARCHED; rank++) {
        const Route *candidate = router_candidate(cli_router(cli, problem), flow, rank);
        uint32_t copies[MAX_COPIES];
        if (candidate &&
            paths_match_copies(route, candidate, problem->flows[flow].redundancy, copies)) {
            diag_help(&cli->diag, "use `--model joint`, or at least `--paths %u`", rank + 1);
            return;
        }
    }
    diag_help(&cli->diag, "use `--model joint`, which has every path");
}

ExitCode start_fit(Cli *cli, Start *start, const Formulation *formulation) {
    start->values = ARENA_ARRAY(&cli->arena, int64_t, formulation->model.vars.count);
    if (start->is_auto) {
        Job job = planning_job(cli, start->problem);
        return job_find_start(&job, formulation, start->values);
    }
    FlowId flow = formulation_write(formulation, &start->answer, start->values);
    const Route *route = flow == NONE ? NULL : &start->answer.placements[flow].route;
    if (route && !formulation_has_period(formulation, flow, route)) {
        diag_error(&cli->diag, E_START_OFF_MODEL, start->problem->flows[flow].span,
                   "`%s` is valid, but the model is stricter: flow `%s` has a period that does not "
                   "divide the hyper-cycle",
                   cli->options.start, start->problem->flows[flow].name);
        diag_help(&cli->diag, "use `--start auto`, or leave out `--start`");
        return EXIT_BAD_INPUT;
    }
    if (flow != NONE) {
        report_missing_path(cli, start->problem, flow, route);
        return EXIT_BAD_INPUT;
    }
    const char *broken = model_first_violation(&formulation->model, start->values);
    if (broken) {
        diag_error(&cli->diag, E_START_OFF_MODEL, NO_SPAN,
                   "`%s` is valid, but the model is stricter: the plan breaks its row `%s`",
                   cli->options.start, broken);
        diag_help(&cli->diag, "start from a plan of `tsnc solve`, or leave out `--start`");
        return EXIT_BAD_INPUT;
    }
    return EXIT_DONE;
}
