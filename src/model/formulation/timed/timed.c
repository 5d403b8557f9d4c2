/* timed.c: surveys and builds the timed model, stage by stage. */
#include "model/formulation/timed/timed.h"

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
} Step;

/* They decide the unit, so each runs twice: in a trial, and for good. */
static const Step timing_steps[] = {
    {timed_add_sends, "Copies: send_COPY is when it leaves the talker, and the first does so at "
                      "the phase."},
    {timed_add_hops,
     "Hop: a frame is ready from lo to hi, a least and a greatest hop after its start on the link "
     "before. It starts then, or waits until slo; n counts its waits, and base is its start "
     "without them."},
    {timed_add_holds, "Cycle: no hold is longer than the cycle, and the first window ends within "
                      "it. left_FLOW__LINK is when the frame gives up its queue."},
    {timed_add_gates, NULL},
    {timed_keep_to_schedules, "Installed schedule: a frame's gate is open clear of each time in "
                              "which the schedule is shut; kshut is the quotient."},
    {timed_limit_delivery, "Delivery: deadline, due and jitter hold at each listener; one "
                           "sync_error later if a bridge has retimed the frame."},
    {timed_limit_waits, "Waits: on the way to a listener they add up to no more than max_wait."},
    {timed_measure, "Measure: last_FLOW__LINK is the latest start on a link into a listener."},
};

static Subject subject_of(Formulator *formulator, FlowId id, Model *model) {
    bool is_trial = model != formulator->model;
    return (Subject){.formulator = formulator,
                     .rules = {formulator, model, is_trial, formulator->timed->as_clauses},
                     .problem = formulator->problem,
                     .id = id,
                     .flow = &formulator->problem->flows[id],
                     .part = &formulator->flows[id],
                     .timed = formulator->flows[id].timed,
                     .label = is_trial ? "" : formulator->labels.flows[id]};
}

static TimedNetwork *survey_network(const Problem *problem, Arena *arena) {
    TimedNetwork *network = ARENA_NEW(arena, TimedNetwork);
    network->gaps = ARENA_ARRAY(arena, FreeGap, problem->link_count);
    network->hyper_cycle = holds_hyper_cycle(problem);
    network->allows_waits = problem_allows_waits(problem);
    network->chooses_priorities = timed_chooses_priorities(problem);
    return network;
}

static void survey(Formulator *formulator, FlowId id) {
    if (!formulator->timed) {
        formulator->timed = survey_network(formulator->problem, &formulator->model->arena);
    }
    timed_find_visits(formulator, id);
    Model trial = {0};
    Subject subject = subject_of(formulator, id, &trial);
    for (size_t i = 0; i < COUNT_OF(timing_steps); i++) {
        timing_steps[i].run(&subject);
    }
    bool is_joint = formulator->request->options.kind == MODEL_JOINT;
    double branches = is_joint ? subject.flow->listeners.count : 1;
    formulator->timed->flow_terms += (double)trial.terms.count * TERMS_PER_TERM +
                                     branches * subject.part->use_count * TERMS_PER_BRANCH;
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
            (size_t)(formulator->timed->gaps[link].cycle > 0) + !formulator->problem->wrap;
        pairs += (double)holds * formulator->users[link].count;
    }
    return pairs;
}

static double estimate(const Formulator *formulator) {
    if (!formulator->timed) {
        return 0;
    }
    double per_pair = TERMS_PER_PAIR + (formulator->timed->allows_waits ? TERMS_PER_QUEUE_PAIR : 0);
    return formulator->timed->flow_terms + formulator_pair_count(formulator) * per_pair +
           port_pair_count(formulator) * TERMS_PER_PAIR + cell_estimate(formulator);
}

static double estimate_clauses(const Formulator *formulator) {
    double holds = formulator->timed && formulator->timed->allows_waits ? 2 : 1;
    return estimate(formulator) + holds * exclusion_estimate(formulator, NULL);
}

static void take_step(Formulator *formulator, Step step) {
    model_topic(formulator->model, step.topic);
    for (FlowId id = 0; id < formulator->flow_count && !formulator_stopped(formulator); id++) {
        Subject subject = subject_of(formulator, id, formulator->model);
        step.run(&subject);
    }
}

/* Labels have no two underscores in a row, so "flow__copy0" is no flow's. */
static void open_flow(Subject *subject) {
    Model *model = subject->rules.model;
    for (uint32_t copy = 0; copy < subject->flow->redundancy; copy++) {
        subject->timed->copies[copy].label =
            subject->flow->redundancy == 1
                ? subject->label
                : arena_printf(&model->arena, "%s__%u", subject->label, copy);
    }
    if (subject->formulator->request->options.admits) {
        subject->timed->admitted = model_binary(model, subject_name(subject, "admit"));
        model_cost(model, -subject->flow->utility, subject->timed->admitted);
    }
}

static void choose_routes(Formulator *formulator) {
    Model *model = formulator->model;
    if (formulator->request->options.kind == MODEL_PATHS) {
        model_heading(model, "p_FLOW__N is 1 if the flow takes this candidate route:");
        take_step(formulator, (Step){timed_choose_candidate,
                                     "Route (4.22, 4.23): a flow takes one of its candidates, and "
                                     "u_FLOW__LINK is 1 if that has the link."});
        return;
    }
    model_heading(model, "u_FLOW__LINK is 1 if the flow uses the link, and x_FLOW__LINK__LISTENER "
                         "if it does so on its way to that listener.");
    take_step(formulator, (Step){timed_choose_tree,
                                 "Route (4.8 to 4.11): a path leads to each listener, and together "
                                 "they enter a node at most once."});
    take_step(formulator, (Step){timed_separate_copies,
                                 "Redundancy: on their way to a listener, the copies share no "
                                 "bridge or cable that the network lets them avoid."});
}

static void bound_latency(Subject *subject) {
    const char *name = subject_name(subject, "latency");
    timed_bound_cost(subject,
                     timed_cost_variable(subject->formulator, name, subject->id, subject->id + 1));
}

static void add_objective(Formulator *formulator) {
    if (formulator->problem->objective == OBJECTIVE_TOTAL_LATENCY) {
        take_step(formulator, (Step){bound_latency, "Latency: no delivery comes later after the "
                                                    "phase than latency_FLOW."});
    } else if (formulator->problem->objective == OBJECTIVE_MAKESPAN) {
        model_topic(formulator->model, "Makespan: no delivery comes later in its cycle.");
        VarId makespan = timed_cost_variable(formulator, "makespan", 0, formulator->flow_count);
        for (FlowId id = 0; id < formulator->flow_count; id++) {
            Subject subject = subject_of(formulator, id, formulator->model);
            timed_bound_cost(&subject, makespan);
        }
    }
}

static void build(Formulator *formulator, bool as_clauses) {
    if (formulator->flow_count == 0) {
        return;
    }
    formulator->timed->as_clauses = as_clauses;
    model_heading(formulator->model,
                  "phase_FLOW is when the flow is sent, and its other times count on from there "
                  "without wrapping. A flow with copies is named FLOW__COPY.");
    take_step(formulator, (Step){open_flow, NULL});
    choose_routes(formulator);
    take_step(formulator, (Step){timed_choose_priority,
                                 "Priority: q_FLOW__P is 1 if the flow has priority P."});
    for (size_t i = 0; i < COUNT_OF(timing_steps); i++) {
        take_step(formulator, timing_steps[i]);
    }
    take_step(formulator, (Step){timed_add_cells, "Cells, for a list metric: s_FLOW__LINK__T is 1 "
                                                  "if the window starts at T in its cycle."});
    if (!formulator_stopped(formulator)) {
        add_objective(formulator);
        timed_limit_classes(formulator);
        timed_share_ports(formulator);
        metric_build(formulator);
    }
}

static void build_quotients(Formulator *formulator) {
    build(formulator, false);
}

static void build_clauses(Formulator *formulator) {
    build(formulator, true);
}

const Scheme timed_compact = {"routing and scheduling for real devices, compact style",
                              survey,
                              estimate,
                              build_quotients,
                              timed_read,
                              timed_write,
                              timed_write_gaps};

const Scheme timed_difference = {"routing and scheduling for real devices, compact style for SMT",
                                 survey,
                                 estimate_clauses,
                                 build_clauses,
                                 timed_read,
                                 timed_write,
                                 timed_write_gaps};
