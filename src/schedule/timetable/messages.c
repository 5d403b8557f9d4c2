#include "schedule/timetable/messages.h"

#include "net/instances.h"

#include <assert.h>

/* What the listener behind one hop gets, over the messages so far. Times count from the start of
 * each message's cycle. */
typedef struct {
    Nanos earliest;
    Nanos latest;
    Nanos first_start; /* on the hop, of the last frame of the message that came earliest */
    Nanos not_before;  /* for that start; it rises until the jitter is kept */
} DeliveryRange;

struct MessagePlanner {
    Timetable *timetable;
    const Problem *problem;
    HopWalk *walk;
    /* Of one search. */
    FlowId id;
    const Flow *flow;
    const Route *tree;
    WaitGoal goal;
    Flow part; /* the instance in hand */
    Instance instance;
    VEC(Nanos) repeats;
    VEC(HopFloor) floors;
    VEC(DeliveryRange) deliveries; /* by hop */
    VEC(Leg) legs; /* of all instances; they count from the period's start at first */
    VEC(Hop) hops;
    Arena arena; /* holds the routes of messages_find_alike */
};

MessagePlanner *messages_new(Timetable *timetable, HopWalk *walk) {
    MessagePlanner *planner = MEM_ARRAY(MessagePlanner, 1);
    planner->timetable = timetable;
    planner->problem = timetable->problem;
    planner->walk = walk;
    return planner;
}

void messages_free(MessagePlanner *planner) {
    VEC_FREE(&planner->repeats);
    VEC_FREE(&planner->floors);
    VEC_FREE(&planner->deliveries);
    VEC_FREE(&planner->legs);
    VEC_FREE(&planner->hops);
    arena_free(&planner->arena);
    free(planner);
}

/* `placed` messages get legs of their own, in a period of `messages`. */
static void begin(MessagePlanner *planner, FlowId id, const Route *tree, WaitGoal goal,
                  uint32_t messages, uint32_t placed) {
    const Problem *problem = planner->problem;
    const Flow *flow = planner->flow = &problem->flows[id];
    planner->id = id;
    planner->tree = tree;
    Interval range = timing_send_phases(problem, flow, problem->tick);
    goal.phases = (Interval){max64(range.start, round_up(goal.phases.start, problem->tick)),
                             min64(range.end, goal.phases.end)};
    goal.wait_cost = INSTANCE_WAIT_COST;
    planner->goal = goal;
    planner->part = *flow;
    planner->part.cycle = cycles_floor(flow_exact_cycle(flow), messages);
    planner->part.phase = FREE_PHASE;
    planner->part.release = 0;
    planner->repeats.count = 0;
    for (uint32_t message = 0; message < messages; message += placed) {
        VEC_PUSH(&planner->repeats, flow_ready_time(problem, flow, message));
    }
    VEC_RESERVE(&planner->floors, tree->hop_count);
    VEC_RESERVE(&planner->deliveries, tree->hop_count);
    VEC_RESERVE(&planner->legs, (size_t)tree->hop_count * placed * flow_parts(flow));
    planner->instance = (Instance){&planner->part, planner->floors.items, planner->repeats.items,
                                   (uint32_t)planner->repeats.count, 0};
}

static void start_over(MessagePlanner *planner, PrioritySet priorities) {
    planner->instance.priorities = priorities;
    planner->legs.count = 0;
    for (uint32_t i = 0; i < planner->tree->hop_count; i++) {
        planner->floors.items[i] = (HopFloor){0, {-MAX_TIME, -MAX_TIME}};
    }
}

static void raise_floor(HopFloor *floor, Holds holds, bool waits, Nanos origin) {
    floor->start = max64(floor->start, origin + holds.wire.end);
    floor->queue[true] = max64(floor->queue[true], origin + holds.queue.end);
    floor->queue[false] = waits ? floor->queue[true] : floor->queue[false];
}

/* Keeps the instance's legs, and has the next one come behind it. */
static void keep_part(MessagePlanner *planner, const Placement *found) {
    const Route *route = &found->route;
    bool has_copies = planner->flow->redundancy > 1;
    for (uint32_t i = 0; i < route->hop_count; i++) {
        const Hop *hop = &route->hops[i];
        Leg leg = timing_leg_of(route, i);
        leg.start += leg.start == PASSES ? 0 : found->phase;
        planner->legs.items[planner->legs.count++] = leg;
        Holds holds = holds_of_hop(planner->problem, &planner->part, hop);
        for (uint32_t k = has_copies ? 0 : i; k < (has_copies ? route->hop_count : i + 1); k++) {
            if (route->hops[k].link == hop->link) {
                raise_floor(&planner->floors.items[k], holds, hop->waits, found->phase);
            }
        }
    }
}

/* The part is sent within `sends`, and delivered by `due`. Its hops hold until the next part. */
static bool find_part(MessagePlanner *planner, uint32_t part, Interval sends, Nanos due,
                      Placement *found) {
    const Flow *flow = planner->flow;
    bool is_rest = flow_part_is_rest(flow, part);
    planner->part.size_bits = is_rest ? flow_last_bits(flow) : flow->size_bits;
    planner->part.min_size_bits = min64(flow->min_size_bits, planner->part.size_bits);
    planner->part.jitter = part + 1 == flow_parts(flow) ? flow->jitter : UNLIMITED;
    planner->part.due = due;
    WaitGoal goal = planner->goal;
    goal.phases = sends;
    return hop_walk_find(planner->walk, planner->id, &planner->instance, planner->tree, goal,
                         found);
}

static Nanos latest_delivery(const MessagePlanner *planner) {
    return min64(planner->flow->due, planner->timetable->latest_delivery);
}

static void count_from(MessagePlanner *planner, Nanos phase) {
    for (Leg *leg = planner->legs.items; leg < planner->legs.items + planner->legs.count; leg++) {
        leg->start -= leg->start == PASSES ? 0 : phase;
    }
}

static bool is_allowed(MessagePlanner *planner, const Placement *placement) {
    const Problem *problem = planner->problem;
    const Route *route = &placement->route;
    assert(instances_keep_cycle(problem, planner->flow, route));
    planner->timetable->work += 4 * (int64_t)route->hop_count;
    return timing_allows_phase(problem, planner->flow, route, placement->phase) &&
           placement->phase + route->latency <= latest_delivery(planner) &&
           holds_are_sound(problem, planner->flow, route) &&
           limits_are_kept(planner->timetable, planner->id, placement);
}

/* --- Every message alike --- */

/* Each frame as soon as it can follow the one before it. False if there is no such message from
 * `from` on; the one that it finds may still break a bound. */
static bool lay_out_message(MessagePlanner *planner, Nanos from, Placement *placement) {
    const Flow *flow = planner->flow;
    start_over(planner, flow_priorities(planner->problem, flow));
    Interval sends = {from, planner->goal.phases.end};
    for (uint32_t part = 0; part < flow_parts(flow); part++) {
        Placement found;
        if (!find_part(planner, part, sends, latest_delivery(planner), &found)) {
            placement->phase = part == 0 ? UNLIMITED : placement->phase;
            return false;
        }
        placement->phase = part == 0 ? found.phase : placement->phase;
        keep_part(planner, &found);
        sends = (Interval){found.phase, flow->cycle};
    }
    count_from(planner, placement->phase);
    placement->route = instances_repeated(planner->problem, flow, planner->legs.items,
                                          planner->tree->hop_count, &planner->arena);
    placement->route.priority = priority_highest(planner->instance.priorities);
    return true;
}

/* Tries phases one after another, until a message is as short as `enough`. */
static void seek_shortest(MessagePlanner *planner, Nanos enough, Placement *best) {
    const Flow *flow = planner->flow;
    Nanos tick = planner->problem->tick;
    Nanos from = planner->goal.phases.start;
    int sound = 0;
    for (int tries = 0;
         tries < MESSAGE_TRIES && sound < SOUND_MESSAGE_TRIES && from < planner->goal.phases.end;
         tries++) {
        Placement found = {0};
        bool is_laid_out = lay_out_message(planner, from, &found);
        if (found.phase == UNLIMITED) {
            return;
        }
        bool is_shorter = !is_placed(best) || found.route.latency < best->route.latency;
        sound += is_placed(best);
        if (is_laid_out && is_shorter && is_allowed(planner, &found)) {
            *best = found;
        }
        if (is_placed(best) && best->route.latency <= enough) {
            return;
        }
        Nanos excess = is_laid_out ? found.route.latency - min64(enough, flow->deadline) : 0;
        Nanos stride = flow->cycle / (is_placed(best) ? SOUND_MESSAGE_TRIES : MESSAGE_TRIES);
        from = found.phase + round_up(excess > 0 ? min64(excess, stride + 1) : stride + 1, tick);
    }
}

bool messages_find_alike(MessagePlanner *planner, FlowId flow, const Route *tree, WaitGoal goal,
                         Placement *placement) {
    const Flow *sender = &planner->problem->flows[flow];
    arena_free(&planner->arena);
    begin(planner, flow, tree, goal, flow_messages(sender), 1);
    Nanos enough = UNLIMITED;
    if (flow_is_apart(sender)) {
        Route packed = instances_packed(planner->problem, sender, tree, &planner->arena);
        enough = packed.latency + (Nanos)(LOOSE_MESSAGE * (double)packed.latency);
    }
    Placement best = {0};
    planner->goal.most_wait = 0;
    seek_shortest(planner, enough, &best);
    if (goal.most_wait > 0 && (!is_placed(&best) || best.route.latency > enough)) {
        planner->goal.most_wait = goal.most_wait;
        seek_shortest(planner, enough, &best);
    }
    if (is_placed(&best)) {
        *placement = best;
    }
    return is_placed(&best);
}

/* --- Windows that vary --- */

/* One pass over all messages of the period. */
typedef struct {
    uint32_t messages;
    Nanos phase;
    Nanos jitter;
    Nanos latency;  /* the greatest so far */
    Nanos idleness; /* the least so far, from being ready to being sent */
} PeriodPass;

static void note_deliveries(MessagePlanner *planner, const Placement *last, Nanos cycle_start) {
    const Route *route = &last->route;
    for (uint32_t i = 0; i < route->hop_count; i++) {
        const Hop *hop = &route->hops[i];
        if (!flow_has_listener(planner->flow, planner->problem->links[hop->link].to)) {
            continue;
        }
        Ready start = timing_start_on(planner->problem, &planner->part, hop);
        Delivery delivery = timing_delivery(planner->problem, &planner->part, start, hop->link);
        DeliveryRange *seen = &planner->deliveries.items[i];
        Nanos latest = last->phase + delivery.latest - cycle_start;
        seen->latest = max64(seen->latest, latest);
        if (latest - delivery.jitter < seen->earliest) {
            seen->earliest = latest - delivery.jitter;
            seen->first_start = last->phase + hop->offset - cycle_start;
        }
    }
}

static void hold_back_deliveries(MessagePlanner *planner, Nanos cycle_start) {
    for (uint32_t i = 0; i < planner->tree->hop_count; i++) {
        Nanos not_before = planner->deliveries.items[i].not_before;
        HopFloor *floor = &planner->floors.items[i];
        if (not_before > 0) {
            floor->start =
                max64(floor->start, round_up(cycle_start + not_before, planner->problem->tick));
        }
    }
}

/* A message that cannot keep its deadline is placed without it, if a later phase may cure that. */
static bool place_message(MessagePlanner *planner, PeriodPass *pass, uint32_t message) {
    const Problem *problem = planner->problem;
    const Flow *flow = planner->flow;
    Nanos cycle_start = cycles_floor(flow_exact_cycle(flow), message);
    Nanos ready = pass->phase + flow_ready_time(problem, flow, message);
    Nanos due = capped_add(cycle_start, latest_delivery(planner));
    Nanos in_time = min64(due, capped_add(cycle_start + pass->phase, flow->deadline));
    bool is_punctual = flow_starts_on_time(flow);
    Interval sends = {ready, is_punctual ? ready + problem->tick : MAX_TIME};
    Placement found;
    for (uint32_t part = 0; part < flow_parts(flow); part++) {
        if (part + 1 == flow_parts(flow) && pass->jitter != UNLIMITED) {
            hold_back_deliveries(planner, cycle_start);
        }
        if (!find_part(planner, part, sends, in_time, &found) &&
            (is_punctual || in_time == due || !find_part(planner, part, sends, due, &found))) {
            return false;
        }
        pass->idleness = part == 0 ? min64(pass->idleness, found.phase - ready) : pass->idleness;
        keep_part(planner, &found);
        sends = (Interval){found.phase, MAX_TIME};
    }
    pass->latency =
        max64(pass->latency, found.phase + found.route.latency - cycle_start - pass->phase);
    if (pass->jitter != UNLIMITED) {
        note_deliveries(planner, &found, cycle_start);
    }
    return true;
}

static bool run_pass(MessagePlanner *planner, PeriodPass *pass, PrioritySet priorities) {
    start_over(planner, priorities);
    pass->latency = 0;
    pass->idleness = UNLIMITED;
    for (uint32_t i = 0; i < planner->tree->hop_count; i++) {
        planner->deliveries.items[i].earliest = UNLIMITED;
        planner->deliveries.items[i].latest = 0;
    }
    bool is_whole = true;
    for (uint32_t message = 0; is_whole && message < pass->messages; message++) {
        is_whole = place_message(planner, pass, message);
    }
    return is_whole;
}

/* Holds back the messages that came too early beside the latest. Returns whether there were any. */
static bool narrow_jitter(MessagePlanner *planner, Nanos jitter) {
    bool is_raised = false;
    for (uint32_t i = 0; jitter != UNLIMITED && i < planner->tree->hop_count; i++) {
        DeliveryRange *seen = &planner->deliveries.items[i];
        if (seen->earliest != UNLIMITED && seen->latest - seen->earliest > jitter) {
            seen->not_before = seen->first_start + seen->latest - seen->earliest - jitter;
            is_raised = true;
        }
    }
    return is_raised;
}

/* The phase moves up to the first sending, so that no message is counted as ready for nothing. */
static bool conclude(MessagePlanner *planner, const PeriodPass *pass, Placement *placement) {
    Nanos phase = pass->phase + pass->idleness;
    if (phase >= planner->goal.phases.end && pass->messages * flow_parts(planner->flow) == 1) {
        return false;
    }
    phase = min64(phase,
                  (planner->goal.phases.end - 1) / planner->problem->tick * planner->problem->tick);
    count_from(planner, phase);
    VEC_RESERVE(&planner->hops, planner->legs.count);
    Placement found = {instances_timed(planner->problem, planner->flow, planner->legs.items,
                                       planner->tree->hop_count, pass->messages,
                                       planner->hops.items),
                       phase};
    found.route.priority = priority_highest(planner->instance.priorities);
    if (!is_allowed(planner, &found)) {
        return false;
    }
    *placement = found;
    return true;
}

bool messages_find_varying(MessagePlanner *planner, FlowId flow, const Route *tree, WaitGoal goal,
                           uint32_t messages, Nanos jitter, Placement *placement) {
    begin(planner, flow, tree, goal, messages, messages);
    const Flow *sender = planner->flow;
    PeriodPass pass = {messages, planner->goal.phases.start,
                       .jitter = min64(jitter, sender->jitter)};
    /* Cycles start between two nanoseconds, which the passes round. */
    pass.jitter -= pass.jitter != UNLIMITED && flow_exact_cycle(sender).count > 1;
    for (uint32_t i = 0; i < tree->hop_count; i++) {
        planner->deliveries.items[i].not_before = 0;
    }
    PrioritySet priorities = flow_priorities(planner->problem, sender);
    priorities &= goal.priorities ? goal.priorities : priorities;
    int priority_tries = 0;
    for (int tries = 0; tries < VARYING_PASSES && pass.phase < planner->goal.phases.end; tries++) {
        if (!run_pass(planner, &pass, priorities)) {
            /* The first messages may have settled on queues that a later one cannot have. */
            priorities &= (PrioritySet)~planner->instance.priorities;
            if (!priorities || ++priority_tries == VARYING_PRIORITY_TRIES) {
                return false;
            }
            continue;
        }
        Nanos excess = pass.latency - pass.idleness - sender->deadline;
        bool is_uneven = narrow_jitter(planner, pass.jitter);
        if (excess > 0) {
            pass.phase += pass.idleness + round_up(excess, planner->problem->tick);
        } else if (!is_uneven) {
            return conclude(planner, &pass, placement);
        }
    }
    return false;
}
