/* unwrapped.c: surveys and builds the unwrapped model, stage by stage. */
#include "model/formulation/unwrapped/stages.h"

#include "model/core/legend.h"
#include "model/formulation/codes.h"
#include "model/formulation/exclusion.h"
#include "model/formulation/metric_rows.h"
#include "model/formulation/unwrapped/ties/ties.h"

/* About how many coefficients there are, once lowered. */
enum {
    TERMS_PER_TERM = 3,
    TERMS_PER_BRANCH = 6,
    TERMS_PER_QUEUE_PAIR = 18,
    TERMS_PER_CELL = 3,
};

/* The instances of a flow that a stage is run for. */
typedef enum {
    FIRST_INSTANCE,
    OWN_INSTANCES /* those that are no repeats */,
    ALL_INSTANCES
} StageScope;

typedef struct {
    Stage *run;
    StageScope scope;
    const char *topic;
} TopicStage;

/* They decide the unit, so each runs twice: in a trial, and for good. */
static const TopicStage timing_stages[] = {
    {unwrapped_add_sends, OWN_INSTANCES,
     "Copies: send_COPY is when it leaves the talker, and the first does so at the phase."},
    {unwrapped_add_hops, OWN_INSTANCES,
     "Hop: a frame is ready from lo to hi, a least and a greatest hop after its start on the link "
     "before. It starts then, or waits until slo; n counts its waits, and base is its start "
     "without them."},
    {unwrapped_add_holds, OWN_INSTANCES,
     "Cycle: no hold is longer than the cycle, and the first window ends within "
     "it. left_FLOW__LINK is when the frame gives up its queue."},
    {unwrapped_add_gates, OWN_INSTANCES, NULL},
    {unwrapped_repeat_message, ALL_INSTANCES,
     "Period: the last frame leaves the talker within it."},
    {unwrapped_keep_order, ALL_INSTANCES,
     "Order: on each link, a frame of a flow ends before the next one starts, and the last of the "
     "period before the first comes again. If either waits, that holds in the queue too."},
    {unwrapped_keep_to_schedules, ALL_INSTANCES,
     "Installed schedule: a frame's gate is open clear of each time in "
     "which the schedule is shut; kshut is the quotient."},
    {unwrapped_limit_delivery, OWN_INSTANCES,
     "Delivery: deadline, due and jitter hold at each listener; one "
     "sync_error later if a bridge has retimed the frame."},
    {unwrapped_limit_spread, OWN_INSTANCES,
     "Jitter: the latencies of any two messages of a flow differ by no more than its jitter."},
    {unwrapped_limit_waits, OWN_INSTANCES,
     "Waits: on the way to a listener they add up to no more than max_wait."},
    {unwrapped_measure, OWN_INSTANCES,
     "Measure: last_FLOW__LINK is the latest start on a link into a listener."},
};

static FlowBuilder builder_of(Formulator *formulator, FlowId id, uint32_t instance, Model *model) {
    bool is_trial = model != formulator->model;
    FlowVars *vars = &formulator->flows[id].vars[instance];
    return (FlowBuilder){.formulator = formulator,
                         .rules = {formulator, model, is_trial, formulator->network->as_clauses},
                         .problem = formulator->problem,
                         .id = id,
                         .flow = vars->frame,
                         .part = &formulator->flows[id],
                         .vars = vars,
                         .label = is_trial ? "" : formulator->labels.flows[id]};
}

static void run_for_flow(Formulator *formulator, FlowId id, TopicStage stage, Model *model) {
    const FlowVars *all = formulator->flows[id].vars;
    uint32_t count = stage.scope == FIRST_INSTANCE ? 1 : all->instance_count;
    for (uint32_t i = 0; i < count && (stage.scope == ALL_INSTANCES || !all[i].is_repeat); i++) {
        FlowBuilder builder = builder_of(formulator, id, i, model);
        stage.run(&builder);
    }
}

/* Each two instances count as a pair on some link, so a model past that is never surveyed. */
static bool check_instances(Formulator *formulator) {
    const Problem *problem = formulator->problem;
    Diag *diag = formulator->request->diag;
    for (const Flow *flow = problem->flows; flow < problem->flows + problem->flow_count; flow++) {
        int64_t count = flow->traffic ? unwrapped_instance_count(formulator, flow) : 1;
        formulator->network->has_unrolled_flow |= unwrapped_is_unrolled(formulator, flow);
        if (count > 1 && flow->metric_count > 1) {
            diag_error(diag, E_CANNOT_EXPRESS, flow->span,
                       "no model can express the list metric of flow `%s`, which has several "
                       "windows in its period",
                       flow->name);
            diag_help(diag, "give the metric as one number");
            return false;
        }
        if (count > MAX_INSTANCES ||
            count * (count - 1) / 2 * TERMS_PER_PAIR > formulator->request->options.max_terms) {
            diag_error(diag, E_MODEL_TOO_LARGE, flow->span,
                       "flow `%s` has too many frames in its period for a model", flow->name);
            diag_help(diag, "%s",
                      unwrapped_varies(formulator, flow)
                          ? "a model gives it the hyper-cycle as its period: choose cycles that "
                            "divide each other, or make it `strictly_periodic`"
                          : "`tsnc solve --engine search` needs no model, and `--max-terms` raises "
                            "the limit");
            return false;
        }
    }
    return true;
}

static bool prepare(Formulator *formulator) {
    const Problem *problem = formulator->problem;
    Arena *arena = &formulator->model->arena;
    NetworkVars *network = formulator->network = ARENA_NEW(arena, NetworkVars);
    network->gaps = ARENA_ARRAY(arena, GapRows, problem->link_count);
    network->latency_needs = ARENA_ARRAY(arena, LatencyNeed, problem->flow_count);
    network->hyper_cycle = holds_hyper_cycle(problem);
    network->common_period = unwrapped_common_period(problem);
    network->allows_waits = problem_allows_waits(problem);
    network->chooses_priorities = unwrapped_chooses_priorities(problem);
    if (!check_instances(formulator) || !unwrapped_survey_ties(formulator)) {
        return false;
    }
    if (network->has_unrolled_flow && problem->objective != OBJECTIVE_NONE) {
        formulator_divide(formulator, problem->tick); /* its phase may be best at the very end */
    }
    return true;
}

static void survey(Formulator *formulator, FlowId id) {
    unwrapped_find_visits(formulator, id);
    Model trial = {0};
    for (size_t i = 0; i < COUNT_OF(timing_stages); i++) {
        run_for_flow(formulator, id, timing_stages[i], &trial);
    }
    bool is_joint = formulator->request->options.kind == MODEL_JOINT;
    double branches = is_joint ? formulator->problem->flows[id].listeners.count : 1;
    formulator->network->flow_terms +=
        (double)trial.terms.count * TERMS_PER_TERM +
        branches * formulator->flows[id].use_count * TERMS_PER_BRANCH;
    model_free(&trial);
}

static double cell_estimate(const Formulator *formulator) {
    double cells = 0;
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        if (metric_needs_cells(formulator, flow)) {
            cells += (double)formulator->flows[flow].use_count *
                     (double)units(formulator, formulator->problem->flows[flow].cycle);
        }
    }
    return cells * TERMS_PER_CELL + metric_estimate(formulator);
}

/* Windows and the holds of their ports. */
static double port_pair_count(const Formulator *formulator) {
    double pairs = 0;
    for (LinkId link = 0; link < formulator->problem->link_count; link++) {
        size_t holds =
            (size_t)(formulator->network->gaps[link].cycle > 0) + !formulator->problem->wrap;
        pairs += (double)holds * formulator->users[link].count;
    }
    return pairs;
}

static double estimate(const Formulator *formulator) {
    double per_pair =
        TERMS_PER_PAIR + (formulator->network->allows_waits ? TERMS_PER_QUEUE_PAIR : 0);
    return formulator->network->flow_terms + formulator_pair_count(formulator) * per_pair +
           port_pair_count(formulator) * TERMS_PER_PAIR + cell_estimate(formulator);
}

static double estimate_clauses(const Formulator *formulator) {
    double holds = formulator->network->allows_waits ? 2 : 1;
    return estimate(formulator) + holds * exclusion_estimate(formulator, NULL);
}

static void run_stage(Formulator *formulator, TopicStage stage) {
    model_topic(formulator->model, stage.topic);
    for (FlowId id = 0; id < formulator->flow_count && !formulator_stopped(formulator); id++) {
        run_for_flow(formulator, id, stage, formulator->model);
    }
}

/* Labels have no two underscores in a row, so "flow__0" and "flow__i0" are no flow's. */
static const char *label_with(const FlowBuilder *builder, uint32_t copy, uint32_t instance) {
    Model *model = builder->rules.model;
    const char *label = builder->label;
    label = copy == NONE ? label : arena_printf(&model->arena, "%s__%u", label, copy);
    label = instance == NONE ? label : arena_printf(&model->arena, "%s__i%u", label, instance);
    legend_add_label(model, label, (Referent){LABEL_FLOW, builder->flow->name, copy, instance});
    return label;
}

static void label_instance(FlowBuilder *builder) {
    FlowVars *vars = builder->vars;
    uint32_t instance = vars->instance_count > 1 ? vars->instance : NONE;
    vars->label = label_with(builder, NONE, instance);
    for (uint32_t copy = 0; copy < builder->flow->redundancy; copy++) {
        uint32_t number = builder->flow->redundancy > 1 ? copy : NONE;
        vars->copies[copy].label = label_with(builder, number, instance);
    }
}

/* A route belongs to all instances, so its names have the number of none. */
static void open_flow(FlowBuilder *builder) {
    Formulator *formulator = builder->formulator;
    Model *model = builder->rules.model;
    for (uint32_t copy = 0; copy < builder->flow->redundancy; copy++) {
        builder->vars->copies[copy].label =
            label_with(builder, builder->flow->redundancy > 1 ? copy : NONE, NONE);
    }
    if (formulator->request->options.admits) {
        builder->vars->admitted = model_binary(model, flow_row_name(builder, "admit"));
        model_cost(model, -builder->flow->utility * formulator->utility_weight,
                   builder->vars->admitted);
    }
}

static void choose_routes(Formulator *formulator) {
    Model *model = formulator->model;
    if (formulator->request->options.kind == MODEL_PATHS) {
        model_heading(model, "p_FLOW__N is 1 if the flow takes this candidate route:");
        run_stage(formulator,
                  (TopicStage){unwrapped_choose_candidate, FIRST_INSTANCE,
                               "Route (4.22, 4.23): a flow takes one of its candidates, and "
                               "u_FLOW__LINK is 1 if that has the link."});
        return;
    }
    model_heading(model, "u_FLOW__LINK is 1 if the flow uses the link, and x_FLOW__LINK__LISTENER "
                         "if it does so on its way to that listener.");
    run_stage(formulator,
              (TopicStage){unwrapped_choose_tree, FIRST_INSTANCE,
                           "Route (4.8 to 4.11): a path leads to each listener, and together "
                           "they enter a node at most once."});
    run_stage(formulator,
              (TopicStage){unwrapped_separate_copies, FIRST_INSTANCE,
                           "Redundancy: on their way to a listener, the copies share no "
                           "bridge or cable that the network lets them avoid."});
}

static void bound_cost(Formulator *formulator, FlowId id, VarId cost) {
    const FlowVars *all = formulator->flows[id].vars;
    for (uint32_t i = 0; i < all->instance_count && !all[i].is_repeat; i++) {
        FlowBuilder builder = builder_of(formulator, id, i, formulator->model);
        unwrapped_bound_cost(&builder, cost);
    }
}

static void add_objective(Formulator *formulator) {
    Model *model = formulator->model;
    if (formulator->problem->objective == OBJECTIVE_TOTAL_LATENCY) {
        model_topic(model, "Latency: no delivery comes later after the phase than latency_FLOW.");
        for (FlowId id = 0; id < formulator->flow_count; id++) {
            const char *name = NAME(model, "latency", formulator->labels.flows[id]);
            bound_cost(formulator, id, unwrapped_cost_variable(formulator, name, id, id + 1));
        }
    } else if (formulator->problem->objective == OBJECTIVE_MAKESPAN) {
        model_topic(model, "Makespan: no delivery comes later in its cycle.");
        VarId makespan = unwrapped_cost_variable(formulator, "makespan", 0, formulator->flow_count);
        for (FlowId id = 0; id < formulator->flow_count; id++) {
            bound_cost(formulator, id, makespan);
        }
    }
}

static void build(Formulator *formulator, bool as_clauses) {
    if (formulator->flow_count == 0 && !formulator->problem->ties) {
        return;
    }
    formulator->network->as_clauses = as_clauses;
    model_heading(formulator->model,
                  "phase_FLOW is when the flow is sent, and its other times count on from there "
                  "without wrapping. A flow with copies is named FLOW__COPY.");
    if (problem_has_instances(formulator->problem)) {
        model_heading(
            formulator->model,
            "Where a flow has several windows on a link in its period, the Nth is named FLOW__iN.");
    }
    run_stage(formulator, (TopicStage){open_flow, FIRST_INSTANCE, NULL});
    choose_routes(formulator);
    run_stage(formulator, (TopicStage){unwrapped_share_route, ALL_INSTANCES, NULL});
    run_stage(formulator, (TopicStage){label_instance, ALL_INSTANCES, NULL});
    run_stage(formulator, (TopicStage){unwrapped_choose_priority, FIRST_INSTANCE,
                                       "Priority: q_FLOW__P is 1 if the flow has priority P."});
    for (size_t i = 0; i < COUNT_OF(timing_stages); i++) {
        run_stage(formulator, timing_stages[i]);
    }
    run_stage(formulator, (TopicStage){unwrapped_add_cells, FIRST_INSTANCE,
                                       "Cells, for a list metric: s_FLOW__LINK__T is 1 "
                                       "if the window starts at T in its cycle."});
    if (!formulator_stopped(formulator)) {
        add_objective(formulator);
        unwrapped_limit_classes(formulator);
        unwrapped_share_ports(formulator);
        metric_build(formulator);
        unwrapped_add_ties(formulator);
    }
}

static void build_quotients(Formulator *formulator) {
    build(formulator, false);
}

static void build_clauses(Formulator *formulator) {
    build(formulator, true);
}

static void write_rest(const Formulation *formulation, const Answer *answer, int64_t *values) {
    unwrapped_write_gaps(formulation, values);
    unwrapped_write_ties(formulation, answer, values);
}

const Scheme unwrapped_compact = {"routing and scheduling for real devices, compact style",
                                  survey,
                                  estimate,
                                  build_quotients,
                                  unwrapped_read,
                                  unwrapped_write,
                                  write_rest,
                                  unwrapped_read_tasks,
                                  prepare};

const Scheme unwrapped_difference = {
    "routing and scheduling for real devices, compact style for SMT",
    survey,
    estimate_clauses,
    build_clauses,
    unwrapped_read,
    unwrapped_write,
    write_rest,
    unwrapped_read_tasks,
    prepare};
