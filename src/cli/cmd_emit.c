/* cmd_emit.c: `tsnc emit`. */
#include "base/text.h"
#include "cli/commands.h"
#include "cli/emit_start.h"
#include "cli/modeling.h"
#include "model/formulation/codes.h"
#include "model/formulation/lists.h"
#include "schedule/graph/export.h"

typedef void ModelWriter(const Model *model, Out *out);

static ModelWriter *const writers[] = {
    [FORMAT_LP] = write_cplex_lp,
    [FORMAT_MPS] = write_free_mps,
    [FORMAT_LPSOLVE] = write_lpsolve_lp,
    [FORMAT_SMT2] = write_smt2,
};

static bool check_indicators(Cli *cli, ModelFormat format) {
    if (!cli->options.indicators || format == FORMAT_LP || format == FORMAT_MPS) {
        return true;
    }
    diag_error(&cli->diag, E_NO_INDICATORS, NO_SPAN, "this format has no indicator constraints");
    diag_help(&cli->diag, "use `--format lp` or `--format mps`, or leave out `--indicators`%s",
              format == FORMAT_SMT2 ? ": SMT-LIB2 needs no big-M anyway" : "");
    return false;
}

static ExitCode emit_graph(Cli *cli, const Problem *problem, ModelFormat format) {
    Job job = modeling_graph_job(cli, problem);
    ConflictGraph *graph = graph_for_export(&job);
    if (!graph) {
        return EXIT_BAD_INPUT;
    }
    Out out;
    ExitCode code = cli_open(cli, cli->options.output, &out);
    if (code == EXIT_DONE) {
        (format == FORMAT_DOT ? graph_write_dot : graph_write_dimacs)(graph, &out);
        code = cli_close(cli, cli->options.output, &out);
    }
    graph_free(graph);
    return code;
}

/* With a MIP start, nothing is put in place before both files are known to be writable. */
static ExitCode write_files(Cli *cli, const Model *model, ModelFormat format, const Start *start) {
    Out out;
    ExitCode code = cli_open(cli, cli->options.output, &out);
    if (code != EXIT_DONE) {
        return code;
    }
    writers[format](model, &out);
    out_flush(&out);
    if (start->path && !out.error) {
        code = start_save(cli, start, model, format);
    }
    if (code != EXIT_DONE) {
        out_discard(&out);
        return code;
    }
    return cli_close(cli, cli->options.output, &out);
}

static void sum_up(Cli *cli, const Model *model, const Start *start) {
    size_t rows = 0;
    for (size_t i = 0; i < model->rows.count; i++) {
        rows += !model->rows.items[i].or_next;
    }
    if (is_file_path(cli->options.output)) {
        cli_say(cli, "wrote %s: %zu variable%s, %zu row%s", cli->options.output, model->vars.count,
                plural(model->vars.count), rows, plural(rows));
    }
    if (is_file_path(start->path)) {
        cli_say(cli, "wrote %s: a MIP start", start->path);
    }
}

static ExitCode emit_model(Cli *cli, const Problem *problem, ModelFormat format, Start *start) {
    Formulation formulation;
    bool narrows = !cli->options.all_plans && !start->path;
    ExitCode code = modeling_build(cli, problem, format, narrows, &formulation);
    if (code != EXIT_DONE) {
        return code;
    }
    if (format != FORMAT_SMT2 && cli->options.model != MODEL_COVER) {
        formulation_warn_of_big_m(&formulation, &cli->diag);
    }
    lists_warn(&formulation, &cli->diag);
    if (start->path) {
        code = start_fit(cli, start, &formulation);
    }
    if (code == EXIT_DONE) {
        code = write_files(cli, &formulation.model, format, start);
    }
    if (code == EXIT_DONE) {
        sum_up(cli, &formulation.model, start);
    }
    formulation_free(&formulation);
    return code;
}

ExitCode run_emit(Cli *cli) {
    ModelFormat format = modeling_format(cli, cli->options.output);
    Start start = {0};
    if (!check_indicators(cli, format) || !start_check_options(cli, format, &start)) {
        return EXIT_BAD_INPUT;
    }
    const Problem *whole = cli_load_spec(cli);
    if (!whole) {
        return EXIT_BAD_INPUT;
    }
    Split scheduled = split_scheduled(whole, &cli->arena);
    const Problem *problem = scheduled.part;
    split_warn_of_model(&scheduled, &cli->diag);
    /* A conflict graph is of use also when not every flow fits. */
    if (format == FORMAT_DOT || format == FORMAT_DIMACS) {
        return emit_graph(cli, problem, format);
    }
    if (!modeling_check(cli, problem)) {
        return EXIT_NO;
    }
    ExitCode code = start.path ? start_load(cli, &start, &scheduled) : EXIT_DONE;
    return code == EXIT_DONE ? emit_model(cli, problem, format, &start) : code;
}
