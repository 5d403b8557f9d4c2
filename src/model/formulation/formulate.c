#include "model/formulation/formulate.h"

#include "base/rng.h"
#include "base/text.h"
#include "model/core/inspect.h"
#include "model/core/legend.h"
#include "model/formulation/codes.h"
#include "model/formulation/features.h"
#include "model/formulation/formulator.h"
#include "model/formulation/joint/joint.h"
#include "model/formulation/metric_rows.h"
#include "model/formulation/paths/paths.h"
#include "net/ties/ties.h"

#include <assert.h>
#include <inttypes.h>

/* The survey starts with this many flows and doubles them, so that a model that is far too large is
 * refused before most of its flows have been looked at. */
enum { FIRST_SURVEY = 64 };

/* A spec of version 1 keeps the models to which users hold answers. */
static bool is_unwrapped(const Problem *problem, ModelOptions options) {
    return options.style == STYLE_COMPACT && (problem->version > 1 || options.admits);
}

bool formulation_joint_has_cells(const Problem *problem, ModelOptions options) {
    return is_unwrapped(problem, options);
}

static const Scheme *choose_scheme(const Problem *problem, ModelOptions options) {
    assert(options.kind == MODEL_JOINT || options.kind == MODEL_PATHS);
    if (is_unwrapped(problem, options)) {
        return &unwrapped_compact;
    }
    if (options.kind == MODEL_JOINT) {
        return options.style == STYLE_TEXTBOOK ? &joint_textbook : &joint_compact;
    }
    return options.style == STYLE_TEXTBOOK ? &paths_textbook : &paths_compact;
}

static bool style_suits(const ModelRequest *request) {
    if (request->options.style == STYLE_COMPACT) {
        return true;
    }
    if (request->options.admits) {
        diag_error(request->diag, E_CANNOT_EXPRESS, NO_SPAN,
                   "the textbook style cannot express `--admission`");
        diag_help(request->diag, "use `--style compact`, the default");
        return false;
    }
    return features_check(request->problem, METHOD_TEXTBOOK, request->diag);
}

/* Of the flows surveyed so far. */
static bool can_express_metrics(const Formulator *formulator) {
    ModelOptions options = formulator->request->options;
    if (options.kind == MODEL_PATHS || formulation_joint_has_cells(formulator->problem, options)) {
        return true;
    }
    for (FlowId id = 0; id < formulator->flow_count; id++) {
        if (metric_needs_cells(formulator, id)) {
            const Flow *flow = &formulator->problem->flows[id];
            diag_error(formulator->request->diag, E_CANNOT_EXPRESS, flow->span,
                       "the joint model cannot express the list metric of flow `%s`", flow->name);
            diag_help(formulator->request->diag,
                      "use `--model paths`, or give the metric as one number");
            return false;
        }
    }
    return true;
}

static bool has_cells(const Formulator *formulator) {
    ModelOptions options = formulator->request->options;
    bool any = options.kind == MODEL_PATHS && options.style == STYLE_TEXTBOOK;
    for (FlowId flow = 0; !any && flow < formulator->flow_count; flow++) {
        any = metric_needs_cells(formulator, flow);
    }
    return any;
}

static void refuse_size(const Formulator *formulator, double terms) {
    Diag *diag = formulator->request->diag;
    ModelOptions options = formulator->request->options;
    bool is_partial = formulator->flow_count < formulator->problem->flow_count;
    diag_error(diag, E_MODEL_TOO_LARGE, NO_SPAN,
               "the model would have %s %.0f coefficients, and the limit is %" PRId64,
               is_partial ? "more than" : "about", terms, options.max_terms);
    if (options.style == STYLE_TEXTBOOK) {
        diag_help(diag, "use `--style compact`, whose size does not depend on the hyper-cycle");
    } else if (options.kind == MODEL_JOINT) {
        diag_help(diag, "use `--model paths`, or give the flows deadlines that rule out detours");
    } else if (options.paths > 1) {
        diag_help(diag, "take fewer candidates than `--paths %u`", options.paths);
    }
    if (has_cells(formulator)) {
        diag_help(diag, "set a coarser `tick`: there is a variable for every %s of a cycle",
                  show_time(formulator->unit).text);
    }
    diag_help(diag,
              "`tsnc solve --engine search` needs no model, and `--max-terms` raises the limit");
}

static FormulateResult survey(Formulator *formulator, const Scheme *scheme) {
    if (scheme->prepare && !scheme->prepare(formulator)) {
        return FORMULATE_REFUSED;
    }
    uint32_t all = formulator->problem->flow_count;
    for (uint32_t count = FIRST_SURVEY;; count *= 2) {
        formulator_survey(formulator, scheme, count < all ? count : all);
        if (formulator->stopped) {
            return FORMULATE_STOPPED;
        }
        if (!can_express_metrics(formulator)) {
            return FORMULATE_REFUSED;
        }
        double terms = scheme->estimate(formulator);
        if (terms > (double)formulator->request->options.max_terms) {
            refuse_size(formulator, terms);
            return FORMULATE_REFUSED;
        }
        if (count >= all) {
            model_expect(formulator->model, (size_t)terms / 16, (size_t)terms / 3, (size_t)terms);
            return FORMULATE_DONE;
        }
    }
}

/* Divides the objective by the gcd of its coefficients, and returns that. */
static int64_t reduce_objective(Model *model) {
    int64_t step = 0;
    for (size_t i = 0; i < model->objective.count; i++) {
        step = gcd64(step, imaxabs(model->objective.items[i].coefficient));
    }
    for (size_t i = 0; step > 1 && i < model->objective.count; i++) {
        model->objective.items[i].coefficient /= step;
    }
    return max64(step, 1);
}

static void explain_objective(const Formulator *formulator, int64_t step) {
    const Problem *problem = formulator->problem;
    if (formulator->utility_weight > 1) {
        model_heading(formulator->model,
                      "The objective counts each task and chain that is held as -1, and each %s of "
                      "utility as -%" PRId64 ", all divided by %" PRId64 ".",
                      show_decimal(1, problem->utility_scale).text, formulator->utility_weight,
                      step);
    } else if (objective_is_linear(problem->objective)) {
        const LinearObjective *objective = &problem->ties->objective;
        model_heading(formulator->model,
                      "The spec's objective is (%" PRId64 " times this one + %" PRId64
                      ") / %" PRId64 "%s.",
                      step, formulator->objective_offset + objective->offset, objective->scale,
                      objective->is_time ? " ns" : "");
    } else if (formulator->request->options.admits) {
        model_heading(formulator->model,
                      "The objective is minus the utility of the flows admitted, in units of %s.",
                      show_decimal(step, problem->utility_scale).text);
    } else if (problem->objective == OBJECTIVE_TOTAL_LATENCY ||
               problem->objective == OBJECTIVE_MAKESPAN) {
        model_heading(formulator->model, "The objective is %s, in units of %s.",
                      objective_name(problem->objective), show_time(step).text);
    }
}

static void finish(Formulator *formulator, Formulation *formulation) {
    Model *model = formulator->model;
    ModelOptions options = formulator->request->options;
    formulation->unit = formulator->unit;
    formulation->largest_metric = formulator->largest_metric;
    formulation->has_all_routes = formulator->has_all_routes;
    formulation->objective_offset = formulator->objective_offset;
    formulation->utility_weight = formulator->utility_weight;
    formulation->strict_flow = formulator->strict_flow;
    formulation->strict_port = formulator->strict_port;
    formulation->unchecked_port = formulator->unchecked_port;
    formulation->objective_step = reduce_objective(model);
    explain_objective(formulator, formulation->objective_step);
    if (!formulator->has_all_routes) {
        model_heading(model, "Some flows have more paths, so a verdict holds for these only.");
    }
    if (formulator->unchecked_port != NONE) {
        model_heading(model, "The limits of gate lists are left out; `tsnc decode` checks them.");
    }
    const char *style = options.style == STYLE_TEXTBOOK ? "textbook" : "compact";
    style = options.admits ? "admission" : style;
    const char *kind = options.kind == MODEL_JOINT
                           ? arena_printf(&formulator->scratch, "joint_%s", style)
                           : arena_printf(&formulator->scratch, "paths%u_%s", options.paths, style);
    uint64_t salt = mix64((uint64_t)formulator->unit) + (uint64_t)formulation->objective_step;
    formulation->stamp = model_stamp(model, kind, salt);
}

/* A compact scheme's twin for SMT solvers has the same survey, but grows with the ratio of cycles.
 */
static const Scheme *suit_to_solver(const Formulator *formulator, const Scheme *scheme) {
    const ModelRequest *request = formulator->request;
    if (!request->for_smt || request->options.style != STYLE_COMPACT) {
        return scheme;
    }
    const Scheme *twin = scheme == &joint_compact ? &joint_difference : &paths_difference;
    twin = scheme == &unwrapped_compact ? &unwrapped_difference : twin;
    return twin->estimate(formulator) <= (double)request->options.max_terms ? twin : scheme;
}

static void narrow(Formulator *formulator, const Scheme *scheme) {
    ModelOptions options = formulator->request->options;
    if (!options.narrows || options.admits || options.style != STYLE_COMPACT) {
        return;
    }
    if (options.kind == MODEL_PATHS) {
        paths_narrow(formulator);
    } else if (scheme == &joint_compact) {
        joint_narrow(formulator);
    }
}

static void build(Formulator *formulator, const Scheme *scheme, Formulation *formulation) {
    formulation->read = scheme->read;
    formulation->write = scheme->write;
    formulation->write_rest = scheme->write_rest;
    formulation->read_tasks = scheme->read_tasks;
    formulation->network = formulator->network;
    model_heading(formulator->model, "Written by tsnc: %s. Times count in units of %s.",
                  scheme->title, show_time(formulator->unit).text);
    model_heading(formulator->model,
                  "Numbers in brackets are equations of J. Falk's dissertation.");
    if (formulator->request->options.has_legend) {
        legend_start(formulator->model);
    }
    formulator->labels = labels_make(formulator->problem, formulator->model);
    scheme->build(formulator);
    if (!formulator->stopped && !formulator->is_refused) {
        finish(formulator, formulation);
        narrow(formulator, scheme);
    }
}

FormulateResult formulate(const ModelRequest *request, Formulation *formulation) {
    *formulation = (Formulation){.stamp = NONE};
    if (!style_suits(request)) {
        return FORMULATE_REFUSED;
    }
    Problem *problem = ARENA_COPY(&formulation->model.arena, request->problem, 1);
    problem->objective = request->options.admits ? OBJECTIVE_NONE : problem->objective;
    formulation->problem = problem;
    Formulator formulator = {
        .request = request,
        .problem = problem,
        .model = &formulation->model,
        .flows = ARENA_ARRAY(&formulation->model.arena, FlowPart, problem->flow_count),
        .utility_weight = 1,
        .strict_port = NONE,
        .unchecked_port = NONE,
        .has_all_routes = true};
    formulation->layout = formulator.flows;
    const Scheme *scheme = choose_scheme(problem, request->options);
    FormulateResult result = survey(&formulator, scheme);
    if (result == FORMULATE_DONE) {
        build(&formulator, suit_to_solver(&formulator, scheme), formulation);
    }
    arena_free(&formulator.scratch);
    return formulator.is_refused ? FORMULATE_REFUSED
           : formulator.stopped  ? FORMULATE_STOPPED
                                 : result;
}

void formulation_free(Formulation *formulation) {
    model_free(&formulation->model);
}

FlowId formulation_read(const Formulation *formulation, const int64_t *values, Arena *arena,
                        Answer *answer) {
    for (FlowId flow = 0; flow < formulation->problem->flow_count; flow++) {
        if (!formulation->read(formulation, flow, values, arena, &answer->placements[flow])) {
            return flow;
        }
    }
    if (formulation->read_tasks) {
        formulation->read_tasks(formulation, values, answer);
    }
    return NONE;
}

FlowId formulation_write(const Formulation *formulation, const Answer *answer, int64_t *values) {
    for (size_t var = 0; var < formulation->model.vars.count; var++) {
        values[var] = UNSET;
    }
    for (FlowId flow = 0; flow < formulation->problem->flow_count; flow++) {
        if (!formulation->write(formulation, flow, &answer->placements[flow], values)) {
            return flow;
        }
    }
    if (formulation->write_rest) {
        formulation->write_rest(formulation, answer, values);
    }
    model_complete(&formulation->model, values);
    return NONE;
}

bool formulation_has_period(const Formulation *formulation, FlowId flow, const Route *route) {
    const FlowPart *part = part_of(formulation, flow);
    return part->use_count == 0 ||
           part->uses[0].period % route_period(&formulation->problem->flows[flow], route) == 0;
}
