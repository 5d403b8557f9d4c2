/* cmd_emit.c: `tsnc emit`. */
#include "base/text.h"
#include "cli/codes.h"
#include "cli/commands.h"
#include "cli/emit_start.h"
#include "cli/planning.h"
#include "job/addresses.h"
#include "model/formulation/codes.h"
#include "model/formulation/lists.h"
#include "model/formulation/meaning.h"
#include "schedule/graph/export.h"

#include <strings.h>

typedef void ModelWriter(const Model *model, Out *out);

static ModelWriter *const writers[] = {
    [FORMAT_LP] = write_cplex_lp,
    [FORMAT_MPS] = write_free_mps,
    [FORMAT_LPSOLVE] = write_lpsolve_lp,
    [FORMAT_SMT2] = write_smt2,
};

static const struct {
    const char *ending;
    ModelFormat format;
} endings[] = {
    {".mps", FORMAT_MPS},       {".lpsolve", FORMAT_LPSOLVE}, {".smt2", FORMAT_SMT2},
    {".smt", FORMAT_SMT2},      {".dot", FORMAT_DOT},         {".gv", FORMAT_DOT},
    {".dimacs", FORMAT_DIMACS}, {".col", FORMAT_DIMACS},
};

/* --format, else what the ending of -o stands for. */
static ModelFormat choose_format(const Cli *cli) {
    if (cli->options.given & OPTION(model_format)) {
        return (ModelFormat)cli->options.model_format;
    }
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        if (strcasecmp(path_ending(cli->options.output), endings[i].ending) == 0) {
            return endings[i].format;
        }
    }
    return FORMAT_LP;
}

static bool check_indicators(Cli *cli, ModelFormat format) {
    if (!cli->options.indicators || format == FORMAT_LP || format == FORMAT_MPS) {
        return true;
    }
    diag_error(&cli->diag, E_NO_INDICATORS, NO_SPAN, "this format has no indicator constraints");
    diag_help(&cli->diag, "use `--format lp` or `--format mps`, or leave out `--indicators`%s",
              format == FORMAT_SMT2 ? ": SMT-LIB2 needs no big-M anyway" : "");
    return false;
}

static bool check_words(Cli *cli, ModelFormat format, const Start *start) {
    const Options *options = &cli->options;
    if ((options->map || options->annotate) && (format == FORMAT_DOT || format == FORMAT_DIMACS)) {
        diag_error(&cli->diag, E_USAGE, NO_SPAN,
                   "a conflict graph has no variables or rows to explain");
        diag_help(&cli->diag, "leave out `--map` and `--annotate`, or write a model");
        return false;
    }
    if (options->map && (is_same_target(options->map, options->output ? options->output : "-") ||
                         (start->path && is_same_target(options->map, start->path)))) {
        diag_error(&cli->diag, E_USAGE, NO_SPAN, "the map needs a file of its own");
        diag_help(&cli->diag, "name them as in `-o model.lp --map model.json`");
        return false;
    }
    return true;
}

static ExitCode emit_graph(Cli *cli, const Job *job, ModelFormat format) {
    ConflictGraph *graph = graph_for_export(job);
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

/* The model, its map and its MIP start. */
enum { MOST_FILES = 3 };

/* Those whose path is not NULL are open. A failure to write one of them discards them all. */
static ExitCode close_files(Cli *cli, const char **paths, Out *outs, ExitCode code) {
    for (size_t i = 0; i < MOST_FILES && code == EXIT_DONE; i++) {
        if (paths[i]) {
            out_flush(&outs[i]);
        }
        if (paths[i] && outs[i].error) {
            code = cli_close(cli, paths[i], &outs[i]);
            paths[i] = NULL;
        }
    }
    for (size_t i = 0; i < MOST_FILES; i++) {
        if (paths[i] && code == EXIT_DONE) {
            code = cli_close(cli, paths[i], &outs[i]);
        } else if (paths[i]) {
            out_discard(&outs[i]);
        }
    }
    return code;
}

/* Nothing is put in place before all files are known to be writable. */
static ExitCode write_files(Cli *cli, const Formulation *formulation, ModelFormat format,
                            const Start *start) {
    const char *paths[MOST_FILES] = {cli->options.output ? cli->options.output : "-",
                                     cli->options.map, start->path};
    Out outs[MOST_FILES];
    ExitCode code = EXIT_DONE;
    for (size_t i = 0; i < MOST_FILES; i++) {
        code = paths[i] && code == EXIT_DONE ? cli_open(cli, paths[i], &outs[i]) : code;
        paths[i] = code == EXIT_DONE ? paths[i] : NULL;
    }
    if (code == EXIT_DONE) {
        writers[format](&formulation->model, &outs[0]);
    }
    if (code == EXIT_DONE && paths[1]) {
        meaning_write_map(formulation, format != FORMAT_SMT2, &outs[1]);
    }
    if (code == EXIT_DONE && paths[2]) {
        write_start(&formulation->model, format, start->values,
                    (StartFormat)cli->options.start_format, &outs[2]);
    }
    return close_files(cli, paths, outs, code);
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
    if (is_file_path(cli->options.map)) {
        cli_say(cli, "wrote %s: what they stand for", cli->options.map);
    }
    if (is_file_path(start->path)) {
        cli_say(cli, "wrote %s: a MIP start", start->path);
    }
}

static ExitCode emit_model(Cli *cli, const Job *job, ModelFormat format, Start *start) {
    Formulation formulation;
    RowForm form = cli->options.indicators ? ROWS_INDICATORS : ROWS_BIG_M;
    if (!job_formulate(job, format == FORMAT_SMT2 ? ROWS_SMT : form, &formulation)) {
        return EXIT_BAD_INPUT;
    }
    if (format != FORMAT_SMT2 && cli->options.model != MODEL_COVER) {
        formulation_warn_of_big_m(&formulation, &cli->diag);
    }
    lists_warn(&formulation, &cli->diag);
    if (cli->options.annotate) {
        meaning_annotate(&formulation.model);
    }
    ExitCode code = start->path ? start_fit(cli, start, &formulation) : EXIT_DONE;
    if (code == EXIT_DONE) {
        code = write_files(cli, &formulation, format, start);
    }
    if (code == EXIT_DONE) {
        sum_up(cli, &formulation.model, start);
    }
    formulation_free(&formulation);
    return code;
}

ExitCode run_emit(Cli *cli) {
    ModelFormat format = choose_format(cli);
    Start start = {0};
    if (!check_indicators(cli, format) || !start_check_options(cli, format, &start) ||
        !check_words(cli, format, &start)) {
        return EXIT_BAD_INPUT;
    }
    const Problem *whole = cli_load_spec(cli);
    if (!whole) {
        return EXIT_BAD_INPUT;
    }
    Split scheduled = split_scheduled(whole, &cli->arena);
    Job job = untimed_job(cli, scheduled.part);
    job.model.narrows = !cli->options.all_plans && !start.path;
    split_warn_of_model(&scheduled, &cli->diag);
    addresses_warn_of_model(scheduled.whole, &cli->diag);
    /* A conflict graph is of use also when not every flow fits. */
    if (format == FORMAT_DOT || format == FORMAT_DIMACS) {
        return emit_graph(cli, &job, format);
    }
    if (cli->options.force) {
        job_warn_if_impossible(&job);
    } else if (!job_model_is_possible(&job)) {
        diag_help(&cli->diag, "`--force` writes the model all the same");
        return EXIT_NO;
    }
    ExitCode code = start.path ? start_load(cli, &start, &scheduled) : EXIT_DONE;
    return code == EXIT_DONE ? emit_model(cli, &job, format, &start) : code;
}
