/* hops.c: when a frame is on each link, as timing_tree works it out, and what it holds there.
 *
 * A visit with one parent takes that one's variables, with other offsets. So only a wait, or a
 * bridge that the frame may enter by several links, adds variables. */
#include "model/formulation/timed/timed.h"

static Nanos least_hop(const Subject *subject, const Visit *in, const Visit *out) {
    return timing_least_hop(subject->problem, subject->flow, visit_link(in), visit_link(out));
}

static Nanos greatest_hop(const Subject *subject, const Visit *in, const Visit *out) {
    return timing_hop(subject->problem, subject->flow, visit_link(in), visit_link(out));
}

/* The spread of the start of a frame that waits. */
static Nanos opening_slack(const Subject *subject, const Visit *visit) {
    return timing_held(subject->problem, (Ready){0}, visit_link(visit), 0).latest;
}

/* No path takes longer than the slowest step at each bridge, and no wait is longer than a cycle. */
static Nanos longest_travel(const Subject *subject) {
    const Problem *problem = subject->problem;
    Nanos *slowest = MEM_ARRAY(Nanos, problem->node_count);
    Nanos hops = 0;
    Nanos waits = 0;
    for (uint32_t i = 0; i < subject->part->use_count; i++) {
        const Visit *visit = &subject->timed->visits[i];
        Nanos *known = &slowest[problem->links[visit_link(visit)].from];
        for (uint32_t k = 0; k < visit->parents.count; k++) {
            Nanos hop = greatest_hop(subject, visit->parents.items[k], visit);
            waits = capped_add(waits, *known == 0 ? subject->flow->cycle : 0);
            hops += max64(0, hop - *known);
            *known = max64(*known, hop);
        }
    }
    free(slowest);
    return timing_send_spread(problem, subject->flow) + hops +
           min64(waits, subject->flow->max_wait);
}

static Interval phase_range(const Subject *subject) {
    Nanos window = subject->flow->cycle;
    for (uint32_t i = 0; i < subject->part->use_count; i++) {
        const Visit *visit = &subject->timed->visits[i];
        window = visit->parents.count == 0 ? min64(window, visit->use->window) : window;
    }
    Nanos extent = timing_send_spread(subject->problem, subject->flow) + window;
    Interval phases = timing_send_phases(subject->problem, subject->flow, extent);
    return (Interval){phases.start, phases.end - subject->problem->tick};
}

static void send_copies(Subject *subject, Interval range) {
    const Rules *rules = &subject->rules;
    TimedFlow *timed = subject->timed;
    Copy *end = timed->copies + subject->flow->redundancy;
    for (Copy *copy = timed->copies; copy < end; copy++) {
        copy->send = rules_time(rules, copy_name(subject, "send", copy), range);
        copy->is_first = model_binary(rules->model, copy_name(subject, "first", copy));
        rules_require(rules, copy_name(subject, "sent", copy), WHEN(IS_SET(NONE)), copy->send,
                      timed->phase, AT_LEAST, 0);
        rules_require(rules, copy_name(subject, "leads", copy), WHEN(IS_SET(copy->is_first)),
                      copy->send, timed->phase, AT_MOST, 0);
    }
    for (Copy *copy = timed->copies; copy < end; copy++) {
        model_guard(rules->model, IS_CLEAR(copy->is_first));
    }
    model_forbid(rules->model, subject_name(subject, "lead"));
}

void timed_add_sends(Subject *subject) {
    const Flow *flow = subject->flow;
    const Rules *rules = &subject->rules;
    TimedFlow *timed = subject->timed;
    Interval phases = phase_range(subject);
    rules_units(rules, phases.start);
    timed->phase = rules_time(rules, subject_name(subject, "phase"), phases);
    subject->part->phase = timed->phase.var;
    if (phases.start > phases.end) {
        rules_forbid(rules, subject_name(subject, "release"), WHEN(IS_SET(timed->admitted)));
    }
    Interval sends = {phases.start, flow->redundancy == 1 ? phases.end : flow->cycle};
    Nanos latest = min64(capped_add(max64(0, phases.end), flow->deadline), flow->due);
    timed->range = (Interval){phases.start, min64(latest, sends.end + longest_travel(subject))};
    timed->copies[0].send = timed->phase;
    timed->copies[0].is_first = NONE;
    if (flow->redundancy > 1) {
        send_copies(subject, sends);
    }
}

/* Whether the frame's start is spread alike on every link, so that one variable gives both ends. */
static bool keeps_spread(const Subject *subject) {
    for (uint32_t i = 0; i < subject->part->use_count; i++) {
        const Visit *visit = &subject->timed->visits[i];
        for (uint32_t k = 0; k < visit->parents.count; k++) {
            const Visit *parent = visit->parents.items[k];
            if (least_hop(subject, parent, visit) != greatest_hop(subject, parent, visit)) {
                return false;
            }
        }
    }
    return subject->flow->max_wait == 0;
}

static Time new_time(const Subject *subject, const char *family, const Visit *visit) {
    return rules_time(&subject->rules, visit_name(subject, family, visit), subject->timed->range);
}

static void define_ready(const Subject *subject, Visit *visit, bool is_spread_alike) {
    Nanos spread = timing_send_spread(subject->problem, subject->flow);
    if (visit->parents.count == 0) {
        visit->ready_earliest = subject->timed->copies[visit->copy].send;
        visit->ready_latest = time_plus(visit->ready_earliest, spread);
    } else if (visit->parents.count == 1) {
        const Visit *parent = visit->parents.items[0];
        visit->ready_earliest = time_plus(parent->earliest, least_hop(subject, parent, visit));
        visit->ready_latest = time_plus(parent->latest, greatest_hop(subject, parent, visit));
    } else {
        visit->ready_earliest = new_time(subject, "lo", visit);
        visit->ready_latest = is_spread_alike ? time_plus(visit->ready_earliest, spread)
                                              : new_time(subject, "hi", visit);
    }
}

static void define_start(const Subject *subject, Visit *visit) {
    const Rules *rules = &subject->rules;
    visit->waits = NONE;
    visit->earliest = visit->ready_earliest;
    visit->latest = visit->ready_latest;
    if (!visit->may_wait) {
        return;
    }
    visit->waits = model_binary(rules->model, visit_name(subject, "wait", visit));
    visit->earliest = new_time(subject, "slo", visit);
    visit->latest = new_time(subject, "shi", visit);
    if (visit->use->used != NONE) {
        rules_forbid(rules, visit_name(subject, "there", visit),
                     WHEN(IS_SET(visit->waits), IS_CLEAR(visit->use->used)));
    }
    Guards passes = WHEN(visit_used(visit), IS_CLEAR(visit->waits));
    rules_require(rules, visit_name(subject, "passlo", visit), passes, visit->earliest,
                  visit->ready_earliest, EXACTLY, 0);
    rules_require(rules, visit_name(subject, "passhi", visit), passes, visit->latest,
                  visit->ready_latest, EXACTLY, 0);
    Guards waits = WHEN(IS_SET(visit->waits));
    rules_require(rules, visit_name(subject, "opens", visit), waits, visit->earliest,
                  visit->ready_latest, AT_LEAST,
                  timing_first_opening(subject->problem, (Ready){0}));
    rules_require(rules, visit_name(subject, "slack", visit), waits, visit->latest, visit->earliest,
                  EXACTLY, opening_slack(subject, visit));
}

/* What max_wait and the clock error need: how long and how often the frame has waited. */
static void define_history(const Subject *subject, Visit *visit) {
    visit->unhindered = visit->earliest;
    visit->wait_count = NONE;
    if (subject->flow->max_wait == 0 || visit->parents.count == 0) {
        return;
    }
    const Visit *parent = visit->parents.items[0];
    bool joins = visit->parents.count > 1;
    bool waits = visit->waits != NONE;
    visit->unhindered = time_plus(parent->unhindered, least_hop(subject, parent, visit));
    if (joins || (waits && opening_slack(subject, visit) > 0)) {
        Interval range = subject->timed->range;
        range.start -= min64(subject->flow->max_wait, max64(0, range.end - range.start));
        visit->unhindered = rules_time(&subject->rules, visit_name(subject, "base", visit), range);
    }
    visit->wait_count = joins ? NONE : parent->wait_count;
    if (subject->problem->sync_error > 0 && (joins || waits)) {
        int64_t most = min64(subject->timed->copies[visit->copy].visit_count,
                             subject->flow->max_wait / subject->problem->sync_error);
        visit->wait_count =
            model_integer(subject->rules.model, visit_name(subject, "n", visit), 0, most);
    }
}

static void carry_history(const Subject *subject, const Visit *parent, const Visit *visit) {
    const Rules *rules = &subject->rules;
    Guards follows = WHEN(visit_used(parent), visit_used(visit));
    Time unhindered = time_plus(parent->unhindered, least_hop(subject, parent, visit));
    rules_require(rules, step_name(subject, "carry", parent, visit), follows, visit->unhindered,
                  unhindered, AT_MOST, 0);
    if (visit->waits != NONE && opening_slack(subject, visit) > 0) {
        rules_require(rules, step_name(subject, "carryslack", parent, visit),
                      WHEN(visit_used(parent), IS_SET(visit->waits)), visit->unhindered, unhindered,
                      AT_MOST, -opening_slack(subject, visit));
    }
    if (visit->wait_count != parent->wait_count) {
        rules_guard(rules, follows);
        rules_difference(rules, (Time){visit->wait_count, 0}, (Time){parent->wait_count, 0});
        if (visit->waits != NONE) {
            model_term(rules->model, -1, visit->waits);
        }
        model_row(rules->model, step_name(subject, "count", parent, visit), AT_LEAST, 0);
    }
}

static void add_step(const Subject *subject, const Visit *parent, const Visit *visit,
                     bool is_spread_alike) {
    const Rules *rules = &subject->rules;
    Guards follows = WHEN(visit_used(parent), visit_used(visit));
    rules_require(rules, step_name(subject, "hoplo", parent, visit), follows, visit->ready_earliest,
                  parent->earliest, EXACTLY, least_hop(subject, parent, visit));
    if (!is_spread_alike) {
        rules_require(rules, step_name(subject, "hophi", parent, visit), follows,
                      visit->ready_latest, parent->latest, EXACTLY,
                      greatest_hop(subject, parent, visit));
    }
    if (subject->flow->max_wait > 0) {
        carry_history(subject, parent, visit);
    }
}

void timed_add_hops(Subject *subject) {
    Visit *visits = subject->timed->visits;
    Visit *end = visits + subject->part->use_count;
    bool is_spread_alike = keeps_spread(subject);
    for (Visit *visit = visits; visit < end; visit++) {
        define_ready(subject, visit, is_spread_alike);
        define_start(subject, visit);
        define_history(subject, visit);
    }
    for (const Visit *visit = visits; visit < end; visit++) {
        for (uint32_t i = 0; i < visit->parents.count; i++) {
            add_step(subject, visit->parents.items[i], visit, is_spread_alike);
        }
    }
}

/* A frame that passes holds its queue longer after its start than one that waits. */
static Hold queue_hold(const Subject *subject, const Visit *visit) {
    const Rules *rules = &subject->rules;
    const Flow *flow = subject->flow;
    Nanos lead = holds_queue_lead(subject->problem, flow, visit_link(visit));
    Nanos passing = holds_queue_trail(subject->problem, flow, visit_link(visit), false);
    Nanos waiting = holds_queue_trail(subject->problem, flow, visit_link(visit), true);
    Hold hold = {time_plus(visit->ready_earliest, -lead), time_plus(visit->latest, passing),
                 lead + waiting, flow->cycle};
    if (visit->waits == NONE) {
        return hold;
    }
    if (passing != waiting) {
        Interval range = {subject->timed->range.start, subject->timed->range.end + passing};
        hold.end = rules_time(rules, visit_name(subject, "left", visit), range);
        rules_require(rules, visit_name(subject, "leftpass", visit),
                      WHEN(visit_used(visit), IS_CLEAR(visit->waits)), hold.end, visit->latest,
                      AT_LEAST, passing);
        rules_require(rules, visit_name(subject, "leftwait", visit), WHEN(IS_SET(visit->waits)),
                      hold.end, visit->latest, AT_LEAST, waiting);
    }
    rules_require(rules, visit_name(subject, "stay", visit), WHEN(IS_SET(visit->waits)), hold.end,
                  hold.start, AT_MOST, flow->cycle);
    return hold;
}

Interval timed_gate_reach(const Subject *subject, const Visit *visit, bool waits) {
    LinkId before = visit->parents.count > 0 ? visit_link(visit->parents.items[0]) : NONE;
    Hop hops[] = {
        {.link = before},
        {.link = visit_link(visit), .back = 1, .waits = waits, .window = visit->use->window}};
    return holds_of_hop(subject->problem, subject->flow, &hops[1]).gate;
}

static void divide_hold(const Rules *rules, const Hold *hold) {
    rules_units(rules, hold->start.offset);
    rules_units(rules, hold->end.offset);
}

void timed_add_holds(Subject *subject) {
    const Rules *rules = &subject->rules;
    Nanos cycle = subject->flow->cycle;
    for (uint32_t i = 0; i < subject->part->use_count; i++) {
        Visit *visit = &subject->timed->visits[i];
        Nanos window = visit->use->window;
        visit->wire = (Hold){visit->earliest, time_plus(visit->latest, window), window, cycle};
        divide_hold(rules, &visit->wire);
        Time origin = visit->parents.count == 0 ? TIME_ZERO : visit->wire.start;
        rules_require(rules, visit_name(subject, "fits", visit), WHEN(visit_used(visit)),
                      visit->wire.end, origin, AT_MOST, cycle);
        visit->queue = (Hold){TIME_ZERO, TIME_ZERO, 0, cycle};
        if (subject->formulator->timed->allows_waits) {
            visit->queue = queue_hold(subject, visit);
            divide_hold(rules, &visit->queue);
        }
    }
}
