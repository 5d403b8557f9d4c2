/* gaps.c: a port's free_gap, as one more hold that the gates of all its frames keep clear of.
 *
 * The model counts in ticks and takes one gate cycle. Where that loses plans, it says so, or with
 * `loosens` errs to the other side. */
#include "model/formulation/unwrapped/stages.h"

/* How often a gap's start is moved on before there is taken to be no room for it. */
enum { MOST_MOVES = 1000000 };

static bool loosens(const Formulator *formulator) {
    return formulator->request->options.loosens;
}

static Nanos to_tick(const Formulator *formulator, Nanos time) {
    Nanos tick = formulator->problem->tick;
    return loosens(formulator) ? time - time % tick : round_up(time, tick);
}

/* With the overrun, and room to reach the port's step. */
static Nanos gap_length(const Formulator *formulator, LinkId link) {
    const Link *port = &formulator->problem->links[link];
    Nanos slack = loosens(formulator) ? 0 : timing_step_slack(formulator->problem, link);
    return round_up(port->free_gap, port->gate_step) + timing_overrun(formulator->problem, link) +
           slack;
}

static void note_loss(Formulator *formulator, LinkId link, bool is_exact) {
    if (!is_exact && !loosens(formulator) && link < formulator->strict_port) {
        formulator->strict_port = link;
    }
}

const GapRows *unwrapped_survey_gap(Formulator *formulator, LinkId link) {
    const Problem *problem = formulator->problem;
    GapRows *gap = &formulator->network->gaps[link];
    if (problem->links[link].free_gap == 0 || problem->links[link].schedule != NONE ||
        formulator->network->has_unrolled_flow) { /* then the gate cycle may have any length */
        return NULL;
    }
    if (gap->cycle == 0) {
        GapHold hold = holds_of_free_gap(problem, link, formulator->network->hyper_cycle);
        gap->cycle = loosens(formulator) ? formulator->network->hyper_cycle : hold.cycle;
        gap->length = to_tick(formulator, gap_length(formulator, link));
        formulator_divide(formulator, gap->cycle);
        formulator_divide(formulator, gap->length);
        note_loss(formulator, link, hold.is_only_choice && timing_step_slack(problem, link) == 0);
    }
    return gap;
}

static Hold gate_hold(const FlowBuilder *builder, const LinkVisit *visit, bool waits) {
    Formulator *formulator = builder->formulator;
    LinkId link = visit_link(visit);
    Interval gate = unwrapped_gate_reach(builder, visit, waits);
    Nanos lead =
        to_tick(formulator, gap_length(formulator, link) - gate.start) - visit->gap->length;
    Nanos trail = to_tick(formulator, gate.end);
    note_loss(formulator, link, trail == gate.end);
    Time start = waits && loosens(formulator) ? visit->latest : visit->earliest;
    Hold hold = {time_plus(start, -lead), time_plus(visit->latest, trail), lead + trail,
                 builder->vars->period};
    rules_units(&builder->rules, lead);
    rules_units(&builder->rules, trail);
    return hold;
}

void unwrapped_add_gates(FlowBuilder *builder) {
    for (uint32_t i = 0; i < builder->vars->visit_count; i++) {
        LinkVisit *visit = &builder->vars->visits[i];
        if (visit->gap) {
            visit->gates[false] = gate_hold(builder, visit, false);
            visit->gates[true] = gate_hold(builder, visit, visit->waits != NONE);
        }
    }
}

/* A frame that passes holds the gate longer than one that waits, if they differ at all. */
static void keep_clear(const Rules *rules, const LinkVisit *visit, const Hold *gap) {
    const Formulator *formulator = rules->formulator;
    const char *parts[] = {copy_of(formulator, visit)->label,
                           formulator->labels.links[visit_link(visit)], NULL};
    const Hold *passing = &visit->gates[false];
    const Hold *waiting = &visit->gates[true];
    bool differ =
        passing->shortest != waiting->shortest || passing->start.var != waiting->start.var;
    rules_keep_apart(rules, (ApartNames){"kgap", "aftergap", "beforegap", parts},
                     WHEN(visit_used(visit), IS_CLEAR(differ ? visit->waits : NONE)), gap, passing);
    if (differ) {
        rules_keep_apart(rules, (ApartNames){"kgapw", "aftergapw", "beforegapw", parts},
                         WHEN(IS_SET(visit->waits)), gap, waiting);
    }
}

void unwrapped_keep_gap_free(const Rules *rules, LinkId link) {
    Formulator *formulator = rules->formulator;
    GapRows *gap = &formulator->network->gaps[link];
    if (gap->cycle == 0) {
        return;
    }
    const char *name = NAME(rules->model, "gap", formulator->labels.links[link]);
    Time start = rules_time(rules, name, (Interval){0, gap->cycle - formulator->unit});
    gap->start = start.var;
    Hold hold = {start, time_plus(start, gap->length), gap->length, gap->cycle};
    for (uint32_t i = 0; gap->length > 0 && i < formulator->users[link].count; i++) {
        keep_clear(rules, visit_of(formulator, formulator->users[link].items[i]), &hold);
    }
}

/* Moves the gap past the visit's gate, if they meet and the gap has not gone full circle. */
static bool moves_gap(const Formulation *formulation, const LinkVisit *visit, int64_t *values) {
    const GapRows *gap = visit->gap;
    const Hold *gate = &visit->gates[visit->waits != NONE && is_set(values, visit->waits)];
    Nanos at = values[gap->start] * formulation->unit;
    Nanos start = unwrapped_read_time(formulation, values, gate->start);
    Nanos end = unwrapped_read_time(formulation, values, gate->end);
    Nanos period = gcd64(gap->cycle, gate->cycle);
    Nanos to_next_end = period - floor_mod(at - end, period);
    if (at >= gap->cycle || gap->length + (end - start) <= to_next_end) {
        return false;
    }
    values[gap->start] += to_next_end / formulation->unit;
    return true;
}

/* Each gap takes the first place at which it meets no gate. */
void unwrapped_write_gaps(const Formulation *formulation, int64_t *values) {
    VEC(const LinkVisit *) rivals = {0};
    for (FlowId flow = 0; flow < formulation->problem->flow_count; flow++) {
        const FlowPart *part = part_of(formulation, flow);
        for (uint32_t i = 0; i < part->use_count; i++) {
            const LinkVisit *visit = &part->vars->visits[i];
            if (visit->gap && is_set(values, visit->use->used)) {
                values[visit->gap->start] = 0;
                VEC_PUSH(&rivals, visit);
            }
        }
    }
    size_t settled = 0; /* rivals in a row that the gaps have kept clear of */
    for (size_t turn = 0, moves = 0; settled < rivals.count && moves < MOST_MOVES; turn++) {
        bool has_moved = moves_gap(formulation, rivals.items[turn % rivals.count], values);
        moves += has_moved;
        settled = has_moved ? 0 : settled + 1;
    }
    VEC_FREE(&rivals);
}
