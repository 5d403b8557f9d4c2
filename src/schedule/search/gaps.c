/* gaps.c: wins time for other traffic, on ports whose lists are folded or give up gaps, and on
 * crowded ports where a wait would shorten a gate's opening. A move lifts a few flows of such a
 * port, and puts each back on the same links where the ports lose least. */
#include "schedule/search/gate_loss.h"
#include "schedule/search/moves.h"
#include "schedule/search/stages.h"

#include <math.h>

typedef struct {
    Search *search;
    GateLoss *ports; /* these three are by link */
    double *costs;
    bool *crowded; /* as in WaitGoal */
    IdVec tight;   /* the links that are worth a move */
    IdVec touched; /* by the move in hand */
    Placement choice;
    double choice_cost;
} Annealer;

/* Steep, so that the worst port counts most. */
static double cost_of_loss(double loss) {
    return pow(loss, LOSS_EXPONENT);
}

static void measure(Annealer *annealer, LinkId link) {
    Timetable *timetable = annealer->search->timetable;
    gate_loss_measure(&annealer->ports[link], timetable, link);
    annealer->costs[link] =
        cost_of_loss(gate_loss_share(&annealer->ports[link], NULL, &timetable->work));
}

/* Call before the route is placed or lifted. Returns what the links that it adds cost. */
static double touch(Annealer *annealer, const Route *route) {
    double cost = 0;
    for (uint32_t i = 0; i < route->hop_count; i++) {
        LinkId link = route->hops[i].link;
        size_t at = 0;
        while (at < annealer->touched.count && annealer->touched.items[at] != link) {
            at++;
        }
        if (at == annealer->touched.count) {
            VEC_PUSH(&annealer->touched, link);
            cost += annealer->costs[link];
        }
    }
    return cost;
}

static void measure_route(Annealer *annealer, const Route *route) {
    for (uint32_t i = 0; i < route->hop_count; i++) {
        measure(annealer, route->hops[i].link);
    }
}

static void consider(Annealer *annealer, FlowId flow, Placement placement) {
    Search *search = annealer->search;
    const Route *route = &placement.route;
    double cost = 1e-9 * search_pick(search, 1024); /* ties at random */
    for (const Hop *hop = route->hops;
         hop < route->hops + route->hop_count && cost < annealer->choice_cost; hop++) {
        GateDemand demand =
            gates_demand(search->problem, &search->problem->flows[flow], &placement, hop);
        double loss =
            gate_loss_share(&annealer->ports[hop->link], &demand, &search->timetable->work);
        cost += cost_of_loss(loss) - annealer->costs[hop->link] + (hop->waits ? 2e-6 : 0);
    }
    if (cost < annealer->choice_cost && limits_are_kept(search->timetable, flow, &placement)) {
        annealer->choice = placement;
        annealer->choice_cost = cost;
    }
}

/* Within a free run: the phases at which a window ends or begins with a gap of the folded list. */
static void consider_edges(Annealer *annealer, FlowId flow, const Route *route, const Hop *hop,
                           Interval run) {
    const Problem *problem = annealer->search->problem;
    const GateLoss *port = &annealer->ports[hop->link];
    Interval gate = holds_of_hop(problem, &problem->flows[flow], hop).gate;
    Nanos every = gcd64(port->period, route_period(&problem->flows[flow], route));
    for (size_t i = 0; i < 2 * port->gaps.count; i++) {
        Interval gap = port->gaps.items[i / 2];
        Nanos phase = i % 2 ? gap.end - gate.start : gap.start - gate.end;
        phase = run.start + floor_mod(phase - run.start, every) / problem->tick * problem->tick;
        if (phase > run.start && phase < run.end) {
            consider(annealer, flow, (Placement){*route, phase});
        }
    }
}

static void consider_route(Annealer *annealer, FlowId flow, const Route *route, LinkId link) {
    Search *search = annealer->search;
    const Hop *hop = route->hops;
    while (hop->link != link) {
        hop++;
    }
    Nanos from = (Nanos)rng_below(&search->rng, (uint64_t)search->problem->flows[flow].cycle);
    Interval ranges[] = {{from, MAX_TIME}, {0, from}};
    int runs = 0;
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        for (Interval run = ranges[i];
             runs++ < WIDENING_RUNS &&
             timetable_narrow_to_route(search->timetable, flow, route, &run);
             run = (Interval){run.end, ranges[i].end}) {
            Nanos tick = search->problem->tick;
            consider(annealer, flow, (Placement){*route, run.start});
            consider(annealer, flow, (Placement){*route, (run.end - 1) / tick * tick});
            consider_edges(annealer, flow, route, hop, run);
        }
    }
}

static void consider_waits(Annealer *annealer, FlowId flow, const Route *route, const bool *crowded,
                           LinkId link) {
    Search *search = annealer->search;
    const Flow *sender = &search->problem->flows[flow];
    Nanos from =
        search_pick(search, 2) ? (Nanos)rng_below(&search->rng, (uint64_t)sender->cycle) : 0;
    WaitGoal goal = {.phases = {from, MAX_TIME}, .most_wait = sender->max_wait, .crowded = crowded};
    Placement found;
    if (waits_find(search->waits, flow, route, goal, &found)) {
        found.route = search_keep_route(search, found.route);
        consider(annealer, flow, found);
        consider_route(annealer, flow, &found.route, link);
    }
}

static bool put_back(Annealer *annealer, JournalEntry lifted, LinkId link) {
    Search *search = annealer->search;
    const Route *route = &lifted.before.route;
    annealer->choice = (Placement){0};
    annealer->choice_cost = HUGE_VAL;
    measure_route(annealer, route);
    consider_route(annealer, lifted.flow, route, link);
    if (search->problem->flows[lifted.flow].max_wait > 0 &&
        search->problem->objective != OBJECTIVE_TOTAL_LATENCY) {
        consider_waits(annealer, lifted.flow, route, annealer->crowded, link);
    }
    if (is_placed(&annealer->choice)) {
        search_place(search, lifted.flow, annealer->choice);
    }
    return is_placed(&annealer->choice);
}

/* Of a few drawn at random, the one that loses most. */
static LinkId pick_link(const Annealer *annealer) {
    LinkId link = NONE;
    for (int draws = 1 + (int)search_pick(annealer->search, WIDENING_DRAWS); draws > 0; draws--) {
        LinkId other = annealer->tight.items[search_pick(annealer->search, annealer->tight.count)];
        link = link == NONE || annealer->costs[other] > annealer->costs[link] ? other : link;
    }
    return link;
}

/* `heat` is the rise in cost that stands about every third time. */
static void move(Annealer *annealer, double heat) {
    Search *search = annealer->search;
    LinkId link = pick_link(annealer);
    double before = 0;
    annealer->touched.count = 0;
    search_begin(search);
    for (uint32_t left = 1 + search_pick(search, WIDENING_LIFTED); left > 0; left--) {
        FlowId flow = random_flow_on(search, link);
        if (flow != NONE) {
            before += touch(annealer, &search->timetable->placements[flow].route);
            search_lift(search, flow);
        }
    }
    bool are_placed = true;
    for (size_t lifted = search->journal.count, i = 0; i < lifted && are_placed; i++) {
        are_placed = put_back(annealer, search->journal.items[i], link);
    }
    double after = 0;
    for (size_t i = 0; are_placed && i < annealer->touched.count; i++) {
        measure(annealer, annealer->touched.items[i]);
        after += annealer->costs[annealer->touched.items[i]];
    }
    if (are_placed && after <= before + heat * search_draw_exponential(search)) {
        search_commit(search);
        return;
    }
    search_undo(search);
    for (size_t i = 0; i < annealer->touched.count; i++) {
        measure(annealer, annealer->touched.items[i]);
    }
}

/* Whether a frame that passes the port could wait there instead, and have a shorter opening. */
static bool could_shorten_opening(const Search *search, LinkId link) {
    const Problem *problem = search->problem;
    const Timeline *timeline = &search->timetable->timelines[link];
    for (size_t g = 0; g < timeline->groups.count; g++) {
        const Group *group = &timeline->groups.items[g];
        for (const Booking *booking = group->bookings.items;
             booking < group->bookings.items + group->bookings.count; booking++) {
            const Flow *flow = booking->flow == NONE ? NULL : &problem->flows[booking->flow];
            if (flow && timing_may_wait(problem, flow, link) &&
                (problem->sync_error > 0 || booking->window > timing_window(problem, flow, link))) {
                return true;
            }
        }
    }
    return false;
}

static bool gives_up_time(Annealer *annealer, LinkId link) {
    Timetable *timetable = annealer->search->timetable;
    GateLoss *port = &annealer->ports[link];
    gate_loss_measure(port, timetable, link);
    return gate_loss_share(port, NULL, &timetable->work) > port->open + SLIGHT_LOSS;
}

/* Returns the number of windows on the tight links. */
static int64_t survey(Annealer *annealer) {
    Search *search = annealer->search;
    int64_t windows = 0;
    annealer->tight.count = 0;
    for (LinkId link = 0; link < search->problem->link_count && search_step(search); link++) {
        const Timeline *timeline = &search->timetable->timelines[link];
        annealer->crowded[link] |=
            timeline->load > CROWDED_LOAD && could_shorten_opening(search, link);
        bool is_shortened =
            gate_loss_choose_period(&annealer->ports[link], search->timetable, link);
        if ((is_shortened && gives_up_time(annealer, link)) || annealer->crowded[link]) {
            VEC_PUSH(&annealer->tight, link);
            for (size_t g = 0; g < timeline->groups.count; g++) {
                windows += (int64_t)timeline->groups.items[g].bookings.count;
            }
        }
    }
    for (LinkId link = 0; windows > 0 && link < search->problem->link_count && search_step(search);
         link++) {
        measure(annealer, link);
    }
    return search->stopped ? 0 : windows;
}

void stage_widen_gaps(Search *search) {
    uint32_t links = search->problem->link_count;
    Annealer annealer = {.search = search,
                         .ports = MEM_ARRAY(GateLoss, links),
                         .costs = MEM_ARRAY(double, links),
                         .crowded = MEM_ARRAY(bool, links)};
    const int64_t *work = &search->timetable->work;
    int64_t last_work = *work + 2 * WIDENING_WORK;
    for (int round = 0; round < WIDENING_ROUNDS && *work < last_work; round++) {
        int64_t effort =
            min64(WIDENING_WORK, WIDENING_WORK_PER_WINDOW * survey(&annealer)) / WIDENING_ROUNDS;
        if (effort == 0) {
            break;
        }
        double heat = WIDENING_HEAT * (WIDENING_ROUNDS - 1 - round) / (WIDENING_ROUNDS - 1);
        for (int64_t end = *work + effort; *work < end && search_step(search);) {
            move(&annealer, heat);
        }
    }
    for (LinkId link = 0; link < links; link++) {
        gate_loss_free(&annealer.ports[link]);
    }
    free(annealer.ports);
    free(annealer.costs);
    free(annealer.crowded);
    VEC_FREE(&annealer.tight);
    VEC_FREE(&annealer.touched);
}
