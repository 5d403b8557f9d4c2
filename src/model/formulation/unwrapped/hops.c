/* hops.c: when a frame is on each link, as timing_tree works it out, and what it holds there.
 *
 * A visit with one parent takes that one's variables, with other offsets. So only a wait, or a
 * bridge that the frame may enter by several links, adds variables. */
#include "model/formulation/unwrapped/stages.h"

static Nanos least_hop(const FlowBuilder *builder, const LinkVisit *in, const LinkVisit *out) {
    return timing_least_hop(builder->problem, builder->flow, visit_link(in), visit_link(out));
}

static Nanos greatest_hop(const FlowBuilder *builder, const LinkVisit *in, const LinkVisit *out) {
    return timing_hop(builder->problem, builder->flow, visit_link(in), visit_link(out));
}

/* The spread of the start of a frame that waits. */
static Nanos opening_slack(const FlowBuilder *builder, const LinkVisit *visit) {
    return timing_held(builder->problem, (Ready){0}, visit_link(visit), 0).latest;
}

/* Whether the frame's start is spread alike on every link, so that one variable gives both ends. */
static bool keeps_spread(const FlowBuilder *builder) {
    for (uint32_t i = 0; i < builder->vars->visit_count; i++) {
        const LinkVisit *visit = &builder->vars->visits[i];
        for (uint32_t k = 0; k < visit->parents.count; k++) {
            const LinkVisit *parent = visit->parents.items[k];
            if (least_hop(builder, parent, visit) != greatest_hop(builder, parent, visit)) {
                return false;
            }
        }
    }
    return builder->flow->max_wait == 0;
}

static Time new_time(const FlowBuilder *builder, const char *family, const LinkVisit *visit) {
    return rules_time(&builder->rules, visit_name(builder, family, visit), builder->vars->range);
}

static void define_ready(const FlowBuilder *builder, LinkVisit *visit, bool is_spread_alike) {
    Nanos spread = timing_send_spread(builder->problem, builder->flow);
    if (visit->parents.count == 0) {
        visit->ready_earliest = builder->vars->copies[visit->copy].send;
        visit->ready_latest = time_plus(visit->ready_earliest, spread);
    } else if (visit->parents.count == 1) {
        const LinkVisit *parent = visit->parents.items[0];
        visit->ready_earliest = time_plus(parent->earliest, least_hop(builder, parent, visit));
        visit->ready_latest = time_plus(parent->latest, greatest_hop(builder, parent, visit));
    } else {
        visit->ready_earliest = new_time(builder, "lo", visit);
        visit->ready_latest = is_spread_alike ? time_plus(visit->ready_earliest, spread)
                                              : new_time(builder, "hi", visit);
    }
}

static void define_start(const FlowBuilder *builder, LinkVisit *visit) {
    const Rules *rules = &builder->rules;
    visit->waits = NONE;
    visit->earliest = visit->ready_earliest;
    visit->latest = visit->ready_latest;
    if (!visit->may_wait) {
        return;
    }
    visit->waits = model_binary(rules->model, visit_name(builder, "wait", visit));
    visit->earliest = new_time(builder, "slo", visit);
    visit->latest = new_time(builder, "shi", visit);
    if (visit->use->used != NONE) {
        rules_forbid(rules, visit_name(builder, "there", visit),
                     WHEN(IS_SET(visit->waits), IS_CLEAR(visit->use->used)));
    }
    Guards passes = WHEN(visit_used(visit), IS_CLEAR(visit->waits));
    rules_require(rules, visit_name(builder, "passlo", visit), passes, visit->earliest,
                  visit->ready_earliest, EXACTLY, 0);
    rules_require(rules, visit_name(builder, "passhi", visit), passes, visit->latest,
                  visit->ready_latest, EXACTLY, 0);
    Guards waits = WHEN(IS_SET(visit->waits));
    rules_require(rules, visit_name(builder, "held", visit), waits, visit->earliest,
                  visit->ready_latest, AT_LEAST,
                  timing_first_opening(builder->problem, (Ready){0}));
    rules_require(rules, visit_name(builder, "slack", visit), waits, visit->latest, visit->earliest,
                  EXACTLY, opening_slack(builder, visit));
}

/* What max_wait and the clock error need: how long and how often the frame has waited. */
static void define_history(const FlowBuilder *builder, LinkVisit *visit) {
    visit->unhindered = visit->earliest;
    visit->wait_count = NONE;
    if (builder->flow->max_wait == 0 || visit->parents.count == 0) {
        return;
    }
    const LinkVisit *parent = visit->parents.items[0];
    bool joins = visit->parents.count > 1;
    bool waits = visit->waits != NONE;
    visit->unhindered = time_plus(parent->unhindered, least_hop(builder, parent, visit));
    if (joins || (waits && opening_slack(builder, visit) > 0)) {
        Interval range = builder->vars->range;
        range.start -= min64(builder->flow->max_wait, max64(0, range.end - range.start));
        visit->unhindered = rules_time(&builder->rules, visit_name(builder, "base", visit), range);
    }
    visit->wait_count = joins ? NONE : parent->wait_count;
    if (builder->problem->sync_error > 0 && (joins || waits)) {
        int64_t most = min64(builder->vars->copies[visit->copy].visit_count,
                             builder->flow->max_wait / builder->problem->sync_error);
        visit->wait_count =
            model_integer(builder->rules.model, visit_name(builder, "n", visit), 0, most);
    }
}

static void carry_history(const FlowBuilder *builder, const LinkVisit *parent,
                          const LinkVisit *visit) {
    const Rules *rules = &builder->rules;
    Guards follows = WHEN(visit_used(parent), visit_used(visit));
    Time unhindered = time_plus(parent->unhindered, least_hop(builder, parent, visit));
    rules_require(rules, step_name(builder, "carry", parent, visit), follows, visit->unhindered,
                  unhindered, AT_MOST, 0);
    if (visit->waits != NONE && opening_slack(builder, visit) > 0) {
        rules_require(rules, step_name(builder, "carryslack", parent, visit),
                      WHEN(visit_used(parent), IS_SET(visit->waits)), visit->unhindered, unhindered,
                      AT_MOST, -opening_slack(builder, visit));
    }
    if (visit->wait_count != parent->wait_count) {
        rules_guard(rules, follows);
        rules_difference(rules, (Time){visit->wait_count, 0}, (Time){parent->wait_count, 0});
        if (visit->waits != NONE) {
            model_term(rules->model, -1, visit->waits);
        }
        model_row(rules->model, step_name(builder, "count", parent, visit),
                  needs_exact_latency(builder) ? EXACTLY : AT_LEAST, 0);
    }
}

static void add_step(const FlowBuilder *builder, const LinkVisit *parent, const LinkVisit *visit,
                     bool is_spread_alike) {
    const Rules *rules = &builder->rules;
    Guards follows = WHEN(visit_used(parent), visit_used(visit));
    rules_require(rules, step_name(builder, "hoplo", parent, visit), follows, visit->ready_earliest,
                  parent->earliest, EXACTLY, least_hop(builder, parent, visit));
    if (!is_spread_alike) {
        rules_require(rules, step_name(builder, "hophi", parent, visit), follows,
                      visit->ready_latest, parent->latest, EXACTLY,
                      greatest_hop(builder, parent, visit));
    }
    if (builder->flow->max_wait > 0) {
        carry_history(builder, parent, visit);
    }
}

void unwrapped_add_hops(FlowBuilder *builder) {
    LinkVisit *visits = builder->vars->visits;
    LinkVisit *end = visits + builder->vars->visit_count;
    bool is_spread_alike = keeps_spread(builder);
    for (LinkVisit *visit = visits; visit < end; visit++) {
        define_ready(builder, visit, is_spread_alike);
        define_start(builder, visit);
        define_history(builder, visit);
    }
    for (const LinkVisit *visit = visits; visit < end; visit++) {
        for (uint32_t i = 0; i < visit->parents.count; i++) {
            add_step(builder, visit->parents.items[i], visit, is_spread_alike);
        }
    }
}

/* A frame that passes holds its queue longer after its start than one that waits. */
static Hold queue_hold(const FlowBuilder *builder, const LinkVisit *visit) {
    const Rules *rules = &builder->rules;
    const Flow *flow = builder->flow;
    Nanos lead = holds_queue_lead(builder->problem, flow, visit_link(visit));
    Nanos passing = holds_queue_trail(builder->problem, flow, visit_link(visit), false);
    Nanos waiting = holds_queue_trail(builder->problem, flow, visit_link(visit), true);
    Hold hold = {time_plus(visit->ready_earliest, -lead), time_plus(visit->latest, passing),
                 lead + waiting, builder->vars->period};
    if (visit->waits == NONE) {
        return hold;
    }
    if (passing != waiting) {
        Interval range = {builder->vars->range.start, builder->vars->range.end + passing};
        hold.end = rules_time(rules, visit_name(builder, "left", visit), range);
        rules_require(rules, visit_name(builder, "leftpass", visit),
                      WHEN(visit_used(visit), IS_CLEAR(visit->waits)), hold.end, visit->latest,
                      AT_LEAST, passing);
        rules_require(rules, visit_name(builder, "leftwait", visit), WHEN(IS_SET(visit->waits)),
                      hold.end, visit->latest, AT_LEAST, waiting);
    }
    if (hold.cycle > 0) {
        rules_require(rules, visit_name(builder, "stay", visit), WHEN(IS_SET(visit->waits)),
                      hold.end, hold.start, AT_MOST, hold.cycle);
    }
    return hold;
}

Interval unwrapped_gate_reach(const FlowBuilder *builder, const LinkVisit *visit, bool waits) {
    LinkId before = visit->parents.count > 0 ? visit_link(visit->parents.items[0]) : NONE;
    Hop hops[] = {
        {.link = before},
        {.link = visit_link(visit), .back = 1, .waits = waits, .window = visit->use->window}};
    return holds_of_hop(builder->problem, builder->flow, &hops[1]).gate;
}

static void divide_hold(const Rules *rules, const Hold *hold) {
    rules_units(rules, hold->start.offset);
    rules_units(rules, hold->end.offset);
}

void unwrapped_add_holds(FlowBuilder *builder) {
    const Rules *rules = &builder->rules;
    Nanos cycle = builder->vars->period;
    for (uint32_t i = 0; i < builder->vars->visit_count; i++) {
        LinkVisit *visit = &builder->vars->visits[i];
        Nanos window = visit->use->window;
        visit->wire = (Hold){visit->earliest, time_plus(visit->latest, window), window, cycle};
        divide_hold(rules, &visit->wire);
        Time origin = visit->parents.count == 0 ? TIME_ZERO : visit->wire.start;
        if (cycle > 0) {
            rules_require(rules, visit_name(builder, "fits", visit), WHEN(visit_used(visit)),
                          visit->wire.end, origin, AT_MOST, cycle);
        }
        visit->queue = (Hold){TIME_ZERO, TIME_ZERO, 0, cycle};
        if (builder->formulator->network->allows_waits) {
            visit->queue = queue_hold(builder, visit);
            divide_hold(rules, &visit->queue);
        }
    }
}
