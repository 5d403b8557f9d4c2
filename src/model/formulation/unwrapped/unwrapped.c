/* unwrapped.c: surveys and builds the unwrapped model, stage by stage. */
#include "model/formulation/unwrapped/stages.h"

#include "model/core/legend.h"
#include "model/formulation/exclusion.h"
#include "model/formulation/metric_rows.h"

/* About how many coefficients there are, once lowered. */
enum {
    TERMS_PER_TERM = 3,
    TERMS_PER_BRANCH = 6,
    TERMS_PER_QUEUE_PAIR = 18,
    TERMS_PER_CELL = 3,
};

typedef struct {
    Stage *run;
    const char *topic;
} TopicStage;

/* They decide the unit, so each runs twice: in a trial, and for good. */
static const TopicStage timing_stages[] = {
    {unwrapped_add_sends,
     "Copies: send_COPY is when it leaves the talker, and the first does so at "
     "the phase."},
    {unwrapped_add_hops,
     "Hop: a frame is ready from lo to hi, a least and a greatest hop after its start on the link "
     "before. It starts then, or waits until slo; n counts its waits, and base is its start "
     "without them."},
    {unwrapped_add_holds,
     "Cycle: no hold is longer than the cycle, and the first window ends within "
     "it. left_FLOW__LINK is when the frame gives up its queue."},
    {unwrapped_add_gates, NULL},
    {unwrapped_keep_to_schedules,
     "Installed schedule: a frame's gate is open clear of each time in "
     "which the schedule is shut; kshut is the quotient."},
    {unwrapped_limit_delivery, "Delivery: deadline, due and jitter hold at each listener; one "
                               "sync_error later if a bridge has retimed the frame."},
    {unwrapped_limit_waits,
     "Waits: on the way to a listener they add up to no more than max_wait."},
    {unwrapped_measure, "Measure: last_FLOW__LINK is the latest start on a link into a listener."},
};

static FlowBuilder builder_of(Formulator *formulator, FlowId id, Model *model) {
    bool is_trial = model != formulator->model;
    return (FlowBuilder){.formulator = formulator,
                         .rules = {formulator, model, is_trial, formulator->network->as_clauses},
                         .problem = formulator->problem,
                         .id = id,
                         .flow = &formulator->problem->flows[id],
                         .part = &formulator->flows[id],
                         .vars = formulator->flows[id].vars,
                         .label = is_trial ? "" : formulator->labels.flows[id]};
}

static NetworkVars *survey_network(const Problem *problem, Arena *arena) {
    NetworkVars *network = ARENA_NEW(arena, NetworkVars);
    network->gaps = ARENA_ARRAY(arena, GapRows, problem->link_count);
    network->hyper_cycle = holds_hyper_cycle(problem);
    network->allows_waits = problem_allows_waits(problem);
    network->chooses_priorities = unwrapped_chooses_priorities(problem);
    return network;
}

static void survey(Formulator *formulator, FlowId id) {
    if (!formulator->network) {
        formulator->network = survey_network(formulator->problem, &formulator->model->arena);
    }
    unwrapped_find_visits(formulator, id);
    Model trial = {0};
    FlowBuilder builder = builder_of(formulator, id, &trial);
    for (size_t i = 0; i < COUNT_OF(timing_stages); i++) {
        timing_stages[i].run(&builder);
    }
    bool is_joint = formulator->request->options.kind == MODEL_JOINT;
    double branches = is_joint ? builder.flow->listeners.count : 1;
    formulator->network->flow_terms += (double)trial.terms.count * TERMS_PER_TERM +
                                       branches * builder.part->use_count * TERMS_PER_BRANCH;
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
    if (!formulator->network) {
        return 0;
    }
    double per_pair =
        TERMS_PER_PAIR + (formulator->network->allows_waits ? TERMS_PER_QUEUE_PAIR : 0);
    return formulator->network->flow_terms + formulator_pair_count(formulator) * per_pair +
           port_pair_count(formulator) * TERMS_PER_PAIR + cell_estimate(formulator);
}

static double estimate_clauses(const Formulator *formulator) {
    double holds = formulator->network && formulator->network->allows_waits ? 2 : 1;
    return estimate(formulator) + holds * exclusion_estimate(formulator, NULL);
}

static void run_stage(Formulator *formulator, TopicStage stage) {
    model_topic(formulator->model, stage.topic);
    for (FlowId id = 0; id < formulator->flow_count && !formulator_stopped(formulator); id++) {
        FlowBuilder builder = builder_of(formulator, id, formulator->model);
        stage.run(&builder);
    }
}

/* Labels have no two underscores in a row, so "flow__copy0" is no flow's. */
static void open_flow(FlowBuilder *builder) {
    Model *model = builder->rules.model;
    for (uint32_t copy = 0; copy < builder->flow->redundancy; copy++) {
        builder->vars->copies[copy].label =
            builder->flow->redundancy == 1
                ? builder->label
                : arena_printf(&model->arena, "%s__%u", builder->label, copy);
        legend_add_label(model, builder->vars->copies[copy].label,
                         (Referent){LABEL_FLOW, builder->flow->name, copy, NONE});
    }
    if (builder->formulator->request->options.admits) {
        builder->vars->admitted = model_binary(model, flow_row_name(builder, "admit"));
        model_cost(model, -builder->flow->utility, builder->vars->admitted);
    }
}

static void choose_routes(Formulator *formulator) {
    Model *model = formulator->model;
    if (formulator->request->options.kind == MODEL_PATHS) {
        model_heading(model, "p_FLOW__N is 1 if the flow takes this candidate route:");
        run_stage(formulator,
                  (TopicStage){unwrapped_choose_candidate,
                               "Route (4.22, 4.23): a flow takes one of its candidates, and "
                               "u_FLOW__LINK is 1 if that has the link."});
        return;
    }
    model_heading(model, "u_FLOW__LINK is 1 if the flow uses the link, and x_FLOW__LINK__LISTENER "
                         "if it does so on its way to that listener.");
    run_stage(formulator,
              (TopicStage){unwrapped_choose_tree,
                           "Route (4.8 to 4.11): a path leads to each listener, and together "
                           "they enter a node at most once."});
    run_stage(formulator,
              (TopicStage){unwrapped_separate_copies,
                           "Redundancy: on their way to a listener, the copies share no "
                           "bridge or cable that the network lets them avoid."});
}

static void bound_latency(FlowBuilder *builder) {
    const char *name = flow_row_name(builder, "latency");
    unwrapped_bound_cost(
        builder, unwrapped_cost_variable(builder->formulator, name, builder->id, builder->id + 1));
}

static void add_objective(Formulator *formulator) {
    if (formulator->problem->objective == OBJECTIVE_TOTAL_LATENCY) {
        run_stage(formulator,
                  (TopicStage){bound_latency, "Latency: no delivery comes later after the "
                                              "phase than latency_FLOW."});
    } else if (formulator->problem->objective == OBJECTIVE_MAKESPAN) {
        model_topic(formulator->model, "Makespan: no delivery comes later in its cycle.");
        VarId makespan = unwrapped_cost_variable(formulator, "makespan", 0, formulator->flow_count);
        for (FlowId id = 0; id < formulator->flow_count; id++) {
            FlowBuilder builder = builder_of(formulator, id, formulator->model);
            unwrapped_bound_cost(&builder, makespan);
        }
    }
}

static void build(Formulator *formulator, bool as_clauses) {
    if (formulator->flow_count == 0) {
        return;
    }
    formulator->network->as_clauses = as_clauses;
    model_heading(formulator->model,
                  "phase_FLOW is when the flow is sent, and its other times count on from there "
                  "without wrapping. A flow with copies is named FLOW__COPY.");
    run_stage(formulator, (TopicStage){open_flow, NULL});
    choose_routes(formulator);
    run_stage(formulator, (TopicStage){unwrapped_choose_priority,
                                       "Priority: q_FLOW__P is 1 if the flow has priority P."});
    for (size_t i = 0; i < COUNT_OF(timing_stages); i++) {
        run_stage(formulator, timing_stages[i]);
    }
    run_stage(formulator,
              (TopicStage){unwrapped_add_cells, "Cells, for a list metric: s_FLOW__LINK__T is 1 "
                                                "if the window starts at T in its cycle."});
    if (!formulator_stopped(formulator)) {
        add_objective(formulator);
        unwrapped_limit_classes(formulator);
        unwrapped_share_ports(formulator);
        metric_build(formulator);
    }
}

static void build_quotients(Formulator *formulator) {
    build(formulator, false);
}

static void build_clauses(Formulator *formulator) {
    build(formulator, true);
}

const Scheme unwrapped_compact = {"routing and scheduling for real devices, compact style",
                                  survey,
                                  estimate,
                                  build_quotients,
                                  unwrapped_read,
                                  unwrapped_write,
                                  unwrapped_write_gaps};

const Scheme unwrapped_difference = {
    "routing and scheduling for real devices, compact style for SMT",
    survey,
    estimate_clauses,
    build_clauses,
    unwrapped_read,
    unwrapped_write,
    unwrapped_write_gaps};
