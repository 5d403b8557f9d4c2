/* tsnc analyze: service curves and bounds for each element of a spec. */
#include "calculus/codes.h"
#include "calculus/plot.h"
#include "calculus/results.h"
#include "calculus/script.h"
#include "cli/commands.h"

#include "base/text.h"

typedef struct {
    Subject *subjects;
    Analysis *analyses;
    size_t count;
} Study;

static bool takes_standard_output(const char *path) {
    return path && !is_file_path(path);
}

static bool outputs_differ(Cli *cli) {
    const Options *options = &cli->options;
    const char *result = options->json && !options->output ? "-" : options->output;
    const char *paths[] = {result, options->script, options->plot};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        const char *next = paths[(i + 1) % COUNT_OF(paths)];
        if (paths[i] && next && is_same_target(paths[i], next)) {
            diag_error(&cli->diag, E_OUTPUTS_COLLIDE, NO_SPAN, "two outputs would both go to `%s`",
                       is_file_path(next) ? next : "<stdout>");
            diag_help(&cli->diag, "give each of -o, --script and --plot a file of its own");
            return false;
        }
    }
    return true;
}

static ExitCode load_gates(Cli *cli, const Problem *problem, Gates *gates) {
    Plan *plan = NULL;
    ExitCode code = cli_load_valid_plan(cli, problem, cli->options.plan, &plan);
    if (code != EXIT_DONE) {
        return code;
    }
    if (plan->rejected_count) {
        diag_warning(
            &cli->diag, W_PLAN_LACKS_FLOWS, span_of_file(plan->source),
            "the plan leaves out %u flow%s, so a complete one would close the gates longer",
            plan->rejected_count, plural(plan->rejected_count));
    }
    *gates = gates_index(problem, plan, &cli->arena);
    return EXIT_DONE;
}

/* `gates` is NULL without a plan. */
static bool study_elements(Cli *cli, const Problem *problem, const Gates *gates, Study *study) {
    size_t count = problem->element_count;
    *study = (Study){ARENA_ARRAY(&cli->arena, Subject, count),
                     ARENA_ARRAY(&cli->arena, Analysis, count), count};
    bool fine = true;
    for (size_t i = 0; i < count; i++) {
        fine &= subject_resolve(problem, gates, &problem->elements[i], &cli->arena, &cli->diag,
                                &study->subjects[i]);
    }
    for (size_t i = 0; i < count && fine; i++) {
        fine = analysis_run(&study->subjects[i], cli->options.plot != NULL, &cli->arena, &cli->diag,
                            &study->analyses[i]);
    }
    return fine;
}

typedef enum { WRITE_SCRIPT, WRITE_PLOT, WRITE_JSON, WRITE_TABLE } Product;

static ExitCode write_product(Cli *cli, const Study *study, Product product, const char *path) {
    Out out;
    ExitCode code = cli_open(cli, path, &out);
    if (code != EXIT_DONE) {
        return code;
    }
    switch (product) {
    case WRITE_SCRIPT:
        script_write(study->subjects, study->count, &out);
        break;
    case WRITE_PLOT:
        plot_write(study->analyses, study->count, &out);
        break;
    case WRITE_JSON:
        results_write_json(study->analyses, study->count, &out);
        break;
    case WRITE_TABLE:
        results_write_table(study->analyses, study->count, &out);
        break;
    }
    return cli_close(cli, path, &out);
}

static ExitCode write_products(Cli *cli, const Study *study) {
    const Options *options = &cli->options;
    ExitCode code = EXIT_DONE;
    if (options->script) {
        code = write_product(cli, study, WRITE_SCRIPT, options->script);
    }
    if (options->plot && code == EXIT_DONE) {
        code = write_product(cli, study, WRITE_PLOT, options->plot);
    }
    bool table_is_unwanted = options->quiet || takes_standard_output(options->script) ||
                             takes_standard_output(options->plot);
    if (code == EXIT_DONE && (options->json || options->output || !table_is_unwanted)) {
        code = write_product(cli, study, options->json ? WRITE_JSON : WRITE_TABLE, options->output);
    }
    return code;
}

ExitCode run_analyze(Cli *cli) {
    const Problem *problem = outputs_differ(cli) ? cli_load_spec(cli) : NULL;
    if (!problem) {
        return EXIT_BAD_INPUT;
    }
    if (!problem->element_count) {
        diag_error(&cli->diag, E_NO_ELEMENT, span_of_file(problem->source),
                   "the spec has no element to analyse");
        diag_help(&cli->diag, "add one, such as `element uplink { port = sw1 -> sw2; "
                              "arrival = token_bucket(3kB, 50Mbps); }`");
        return EXIT_BAD_INPUT;
    }
    Gates gates;
    ExitCode code = cli->options.plan ? load_gates(cli, problem, &gates) : EXIT_DONE;
    if (code != EXIT_DONE) {
        return code;
    }
    Study study;
    if (!study_elements(cli, problem, cli->options.plan ? &gates : NULL, &study)) {
        return EXIT_BAD_INPUT;
    }
    code = write_products(cli, &study);
    bool all_met = true;
    for (size_t i = 0; i < study.count; i++) {
        all_met &= analysis_check(&study.analyses[i], &cli->diag);
    }
    return code == EXIT_DONE && !all_met ? EXIT_NO : code;
}
