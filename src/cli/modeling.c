#include "cli/modeling.h"

#include "model/core/lower.h"
#include "net/check/check.h"
#include "schedule/graph/cover.h"

#include <strings.h>

static const struct {
    const char *ending;
    ModelFormat format;
} endings[] = {
    {".mps", FORMAT_MPS},       {".lpsolve", FORMAT_LPSOLVE}, {".smt2", FORMAT_SMT2},
    {".smt", FORMAT_SMT2},      {".dot", FORMAT_DOT},         {".gv", FORMAT_DOT},
    {".dimacs", FORMAT_DIMACS}, {".col", FORMAT_DIMACS},
};

ModelFormat modeling_format(const Cli *cli, const char *path) {
    if (cli->options.given & OPTION(model_format)) {
        return (ModelFormat)cli->options.model_format;
    }
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        if (strcasecmp(path_ending(path), endings[i].ending) == 0) {
            return endings[i].format;
        }
    }
    return FORMAT_LP;
}

Job modeling_graph_job(Cli *cli, const Problem *problem) {
    return (Job){.problem = problem,
                 .router = cli_router(cli, problem),
                 .arena = &cli->arena,
                 .diag = &cli->diag,
                 .budget = {UNLIMITED, NULL},
                 .seed = (uint64_t)cli->options.seed,
                 .threads = 1,
                 .model = cli_model_options(cli),
                 .configurations = (uint32_t)cli->options.configurations};
}

bool modeling_may_leave_out(const Cli *cli) {
    return cli->options.model == MODEL_COVER || cli->options.admission;
}

bool modeling_check(Cli *cli, const Problem *problem) {
    return modeling_may_leave_out(cli) ||
           check_problem(problem, cli_router(cli, problem), &NO_TIME_LIMIT, &cli->diag, NULL,
                         &cli->arena);
}

static FormulateResult formulate_as_asked(Cli *cli, const Problem *problem, bool for_smt,
                                          bool narrows, Formulation *formulation) {
    ModelOptions options = cli_model_options(cli);
    if (options.kind == MODEL_COVER) {
        Job job = modeling_graph_job(cli, problem);
        return cover_formulate(&job, formulation);
    }
    options.narrows = narrows && !for_smt;
    ModelRequest request = {problem, cli_router(cli, problem), &cli->diag, options, for_smt, NULL};
    return formulate(&request, formulation);
}

ExitCode modeling_build(Cli *cli, const Problem *problem, ModelFormat format, bool narrows,
                        Formulation *formulation) {
    if (formulate_as_asked(cli, problem, format == FORMAT_SMT2, narrows, formulation) !=
        FORMULATE_DONE) {
        formulation_free(formulation);
        return EXIT_BAD_INPUT;
    }
    if (format != FORMAT_SMT2) {
        model_lower(&formulation->model, cli->options.indicators ? LOWER_INDICATORS : LOWER_BIG_M);
    }
    return EXIT_DONE;
}
