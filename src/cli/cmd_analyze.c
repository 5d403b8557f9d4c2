/* tsnc analyze: service curves and bounds for the elements and the unscheduled flows of a spec. */
#include "base/text.h"
#include "calculus/codes.h"
#include "calculus/network/reasons.h"
#include "calculus/output/plot.h"
#include "calculus/output/results.h"
#include "calculus/output/script.h"
#include "cli/commands.h"
#include "cli/progress.h"
#include "unscheduled/whole_spec.h"

typedef struct {
    const Budget *budget;
    Analysis *analyses;
    size_t count;
    const Findings *findings; /* NULL if the flows are not analysed */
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

static ExitCode load_plan(Cli *cli, const Problem *problem, const Plan **loaded) {
    JobResult result = job_load_plan_to_show(problem, cli->options.plan, &cli->arena, &cli->diag);
    const Plan *plan = *loaded = result.plan;
    if (!plan) {
        return result.code;
    }
    uint32_t count = 0;
    for (uint32_t i = 0; i < plan->rejected_count; i++) {
        count += problem->flows[plan->rejected[i].flow].scheduling != SCHEDULED_NEVER;
    }
    if (count > 0) {
        diag_warning(
            &cli->diag, W_PLAN_LACKS_FLOWS, span_of_file(plan->source),
            "the plan leaves out %u flow%s, so a complete one would close the gates longer", count,
            plural(count));
    }
    return EXIT_DONE;
}

static uint32_t count_flows(const Problem *problem, Scheduling scheduling) {
    uint32_t count = 0;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        count += problem->flows[flow].scheduling == scheduling;
    }
    return count;
}

static bool has_subject(Cli *cli, const Problem *problem) {
    bool has_flows = count_flows(problem, SCHEDULED_ALWAYS) < problem->flow_count;
    if (problem->element_count || (has_flows && !cli->options.plot)) {
        return true;
    }
    if (has_flows) {
        diag_error(&cli->diag, E_NO_ELEMENT, span_of_file(problem->source),
                   "--plot draws elements, and the spec has none");
        diag_help(&cli->diag,
                  "the script of `--script net.py` plots a port: `python3 net.py 'a -> b'`");
        return false;
    }
    diag_error(&cli->diag, E_NO_ELEMENT, span_of_file(problem->source),
               "the spec has no element to analyse");
    diag_help(&cli->diag, "add one, such as `element uplink { port = sw1 -> sw2; "
                          "arrival = token_bucket(3kB, 50Mbps); }`");
    return false;
}

static const Preview *preview(Cli *cli, const Problem *problem, const Plan *plan,
                              const Budget *budget) {
    Job job = {.problem = problem,
               .arena = &cli->arena,
               .diag = &cli->diag,
               .budget = *budget,
               .time_limit = cli->options.time_limit,
               .seed = (uint64_t)cli->options.seed};
    Preview found = whole_spec_preview(&job, plan);
    return ARENA_COPY(&cli->arena, &found, 1);
}

/* `plan` may be NULL, which does only if no flow can have windows. */
static bool study_flows(Cli *cli, const Problem *problem, const Plan *plan, Study *study) {
    if (problem->version == 1 ||
        (!plan && count_flows(problem, SCHEDULED_ALWAYS) == problem->flow_count)) {
        return true;
    }
    if (!plan && count_flows(problem, SCHEDULED_NEVER) < problem->flow_count) {
        diag_error(&cli->diag, E_PORT_NEEDS_PLAN, span_of_file(problem->source),
                   "the bounds of the unscheduled flows depend on the windows, which need a plan");
        diag_help(&cli->diag,
                  "make one with `tsnc solve SPEC -o plan.json`, and add `--plan plan.json`");
        return false;
    }
    Bounds *stated = ARENA_NEW(&cli->arena, Bounds);
    if (plan) {
        *stated = bounds_within(problem, plan, study->budget, &cli->arena);
    }
    bool has_faults = !plan || plan->rejected_count > 0 || stated->unproved > 0;
    const Preview *all =
        has_faults && !stated->is_cut_short ? preview(cli, problem, plan, study->budget) : NULL;
    if (!bounds_check_finished(all ? &all->bounds : stated, &cli->diag)) {
        return false;
    }
    Findings findings = findings_of(plan ? stated : &all->bounds, plan && all ? &all->bounds : NULL,
                                    all ? all->remedies : NULL, &cli->arena);
    study->findings = ARENA_COPY(&cli->arena, &findings, 1);
    return true;
}

/* `gates` is NULL without a plan. */
static bool study_elements(Cli *cli, const Problem *problem, const Gates *gates, Study *study) {
    size_t count = problem->element_count;
    study->analyses = ARENA_ARRAY(&cli->arena, Analysis, count);
    study->count = count;
    ElementStudy elements = {problem,       gates,       cli->options.plot != NULL,
                             study->budget, &cli->arena, study->analyses};
    bool fine = true;
    for (uint32_t i = 0; i < count; i++) {
        fine &= element_study_resolve(&elements, i, &cli->diag);
    }
    for (uint32_t i = 0; i < count && fine; i++) {
        fine = element_study_run(&elements, i, &cli->diag);
    }
    return fine;
}

static void write_tables(const Study *study, Out *out) {
    results_write_table(study->analyses, study->count, out);
    if (study->findings && study->findings->count > 0) {
        out_str(out, study->count ? "\n" : "");
        findings_write_table(study->findings, out);
    } else if (study->count == 0) {
        out_str(out, "no flow goes without windows\n");
    }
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
        script_write(study->analyses, study->count,
                     study->findings ? study->findings->bounds->network : NULL, &out);
        break;
    case WRITE_PLOT:
        plot_write(study->analyses, study->count, &out);
        break;
    case WRITE_JSON:
        results_write_json(study->analyses, study->count, study->findings, &out);
        break;
    case WRITE_TABLE:
        write_tables(study, &out);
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
    if (!problem || !has_subject(cli, problem)) {
        return EXIT_BAD_INPUT;
    }
    const Plan *plan = NULL;
    ExitCode code = cli->options.plan ? load_plan(cli, problem, &plan) : EXIT_DONE;
    if (code != EXIT_DONE) {
        return code;
    }
    Gates gates = plan ? gates_index(problem, plan, &cli->arena) : (Gates){0};
    Budget budget = progress_budget_if_given(cli);
    Study study = {.budget = &budget};
    if (!study_elements(cli, problem, plan ? &gates : NULL, &study) ||
        !study_flows(cli, problem, plan, &study)) {
        return budget_spent(&budget) ? EXIT_UNFINISHED : EXIT_BAD_INPUT;
    }
    code = write_products(cli, &study);
    for (size_t i = 0; i < study.count; i++) {
        analysis_check(&study.analyses[i], &cli->diag);
    }
    if (study.findings) {
        findings_check(study.findings, &cli->diag);
    }
    return code == EXIT_DONE && cli->diag.error_count > 0 ? EXIT_NO : code;
}
