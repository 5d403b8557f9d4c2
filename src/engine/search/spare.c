/* spare.c: wins time for other traffic, on ports whose lists are folded or give up gaps, and on
 * crowded ports where a wait would shorten a gate's opening. A move lifts a few flows of such a
 * port, and puts each back on the same links where the ports lose least. */
#include "engine/search/leftover.h"
#include "engine/search/moves.h"
#include "engine/search/stages.h"

#include <math.h>

#define MOST_WORK 40000000
#define WORK_FOR_EACH_FLOW 250000
#define CROWDED_LOAD 0.5
#define SLIGHT_LOSS 0.002 /* of a port's time: not worth a search */
#define STEEPNESS 4
#define HEAT 0.002
#define MOST_DRAWS 16
#define MOST_LIFTED 4

enum { ROUNDS = 6, MOST_RUNS = 24 };

typedef struct {
    Search *search;
    Leftover *ports; /* these three are by link */
    double *costs;
    bool *crowded; /* as in WaitGoal */
    IdVec tight;   /* the links that are worth a move */
    IdVec touched; /* by the move in hand */
    Placement choice;
    double choice_cost;
} Sparer;

/* Steep, so that the worst port counts most. */
static double cost_of_loss(double loss) {
    return pow(loss, STEEPNESS);
}

static void measure(Sparer *sparer, LinkId link) {
    Timetable *timetable = sparer->search->timetable;
    leftover_measure(&sparer->ports[link], timetable, link);
    sparer->costs[link] = cost_of_loss(leftover_loss(&sparer->ports[link], NULL, &timetable->work));
}

/* Call before the route is placed or lifted. Returns what the links that it adds cost. */
static double touch(Sparer *sparer, const Route *route) {
    double cost = 0;
    for (uint32_t i = 0; i < route->hop_count; i++) {
        LinkId link = route->hops[i].link;
        size_t at = 0;
        while (at < sparer->touched.count && sparer->touched.items[at] != link) {
            at++;
        }
        if (at == sparer->touched.count) {
            VEC_PUSH(&sparer->touched, link);
            cost += sparer->costs[link];
        }
    }
    return cost;
}

static void measure_route(Sparer *sparer, const Route *route) {
    for (uint32_t i = 0; i < route->hop_count; i++) {
        measure(sparer, route->hops[i].link);
    }
}

static void consider(Sparer *sparer, FlowId flow, Placement placement) {
    Search *search = sparer->search;
    const Route *route = &placement.route;
    double cost = 1e-9 * search_pick(search, 1024); /* ties at random */
    for (const Hop *hop = route->hops;
         hop < route->hops + route->hop_count && cost < sparer->choice_cost; hop++) {
        GateDemand demand =
            gates_demand(search->problem, &search->problem->flows[flow], &placement, hop);
        double loss = leftover_loss(&sparer->ports[hop->link], &demand, &search->timetable->work);
        cost += cost_of_loss(loss) - sparer->costs[hop->link] + (hop->waits ? 2e-6 : 0);
    }
    if (cost < sparer->choice_cost && limits_are_kept(search->timetable, flow, &placement)) {
        sparer->choice = placement;
        sparer->choice_cost = cost;
    }
}

/* Within a free run: the phases at which a window ends or begins with a gap of the folded list. */
static void consider_edges(Sparer *sparer, FlowId flow, const Route *route, const Hop *hop,
                           Interval run) {
    const Problem *problem = sparer->search->problem;
    const Leftover *port = &sparer->ports[hop->link];
    Interval gate = holds_of_hop(problem, &problem->flows[flow], hop).gate;
    Nanos every = gcd64(port->period, problem->flows[flow].cycle);
    for (size_t i = 0; i < 2 * port->gaps.count; i++) {
        Interval gap = port->gaps.items[i / 2];
        Nanos phase = i % 2 ? gap.end - gate.start : gap.start - gate.end;
        phase = run.start + floor_mod(phase - run.start, every) / problem->tick * problem->tick;
        if (phase > run.start && phase < run.end) {
            consider(sparer, flow, (Placement){*route, phase});
        }
    }
}

static void consider_route(Sparer *sparer, FlowId flow, const Route *route, LinkId link) {
    Search *search = sparer->search;
    const Hop *hop = route->hops;
    while (hop->link != link) {
        hop++;
    }
    Nanos from = (Nanos)rng_below(&search->rng, (uint64_t)search->problem->flows[flow].cycle);
    Interval ranges[] = {{from, MAX_TIME}, {0, from}};
    int runs = 0;
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        for (Interval run = ranges[i];
             runs++ < MOST_RUNS && timetable_narrow_to_route(search->timetable, flow, route, &run);
             run = (Interval){run.end, ranges[i].end}) {
            Nanos tick = search->problem->tick;
            consider(sparer, flow, (Placement){*route, run.start});
            consider(sparer, flow, (Placement){*route, (run.end - 1) / tick * tick});
            consider_edges(sparer, flow, route, hop, run);
        }
    }
}

static void consider_waits(Sparer *sparer, FlowId flow, const Route *route, const bool *crowded,
                           LinkId link) {
    Search *search = sparer->search;
    const Flow *sender = &search->problem->flows[flow];
    Nanos from =
        search_pick(search, 2) ? (Nanos)rng_below(&search->rng, (uint64_t)sender->cycle) : 0;
    WaitGoal goal = {.phases = {from, MAX_TIME}, .most_wait = sender->max_wait, .crowded = crowded};
    Placement found;
    if (waits_find(search->waits, flow, route, goal, &found)) {
        found.route = search_keep_route(search, found.route);
        consider(sparer, flow, found);
        consider_route(sparer, flow, &found.route, link);
    }
}

static bool put_back(Sparer *sparer, Change lifted, LinkId link) {
    Search *search = sparer->search;
    const Route *route = &lifted.before.route;
    sparer->choice = (Placement){0};
    sparer->choice_cost = HUGE_VAL;
    measure_route(sparer, route);
    consider_route(sparer, lifted.flow, route, link);
    if (search->problem->flows[lifted.flow].max_wait > 0 &&
        search->problem->objective != OBJECTIVE_TOTAL_LATENCY) {
        consider_waits(sparer, lifted.flow, route, sparer->crowded, link);
    }
    if (is_placed(&sparer->choice)) {
        search_place(search, lifted.flow, sparer->choice);
    }
    return is_placed(&sparer->choice);
}

/* Of a few drawn at random, the one that loses most. */
static LinkId pick_link(const Sparer *sparer) {
    LinkId link = NONE;
    for (int draws = 1 + (int)search_pick(sparer->search, MOST_DRAWS); draws > 0; draws--) {
        LinkId other = sparer->tight.items[search_pick(sparer->search, sparer->tight.count)];
        link = link == NONE || sparer->costs[other] > sparer->costs[link] ? other : link;
    }
    return link;
}

/* `heat` is the rise in cost that stands about every third time. */
static void move(Sparer *sparer, double heat) {
    Search *search = sparer->search;
    LinkId link = pick_link(sparer);
    double before = 0;
    sparer->touched.count = 0;
    search_begin(search);
    for (uint32_t left = 1 + search_pick(search, MOST_LIFTED); left > 0; left--) {
        FlowId flow = random_flow_on(search, link);
        if (flow != NONE) {
            before += touch(sparer, &search->timetable->placements[flow].route);
            search_lift(search, flow);
        }
    }
    bool are_placed = true;
    for (size_t lifted = search->journal.count, i = 0; i < lifted && are_placed; i++) {
        are_placed = put_back(sparer, search->journal.items[i], link);
    }
    double after = 0;
    for (size_t i = 0; are_placed && i < sparer->touched.count; i++) {
        measure(sparer, sparer->touched.items[i]);
        after += sparer->costs[sparer->touched.items[i]];
    }
    if (are_placed && after <= before + heat * search_draw_exponential(search)) {
        search_commit(search);
        return;
    }
    search_undo(search);
    for (size_t i = 0; i < sparer->touched.count; i++) {
        measure(sparer, sparer->touched.items[i]);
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

static bool gives_up_time(Sparer *sparer, LinkId link) {
    Timetable *timetable = sparer->search->timetable;
    Leftover *port = &sparer->ports[link];
    leftover_measure(port, timetable, link);
    return leftover_loss(port, NULL, &timetable->work) > port->open + SLIGHT_LOSS;
}

/* Returns the number of windows on the tight links. */
static int64_t survey(Sparer *sparer) {
    Search *search = sparer->search;
    int64_t windows = 0;
    sparer->tight.count = 0;
    for (LinkId link = 0; link < search->problem->link_count && search_step(search); link++) {
        const Timeline *timeline = &search->timetable->timelines[link];
        sparer->crowded[link] |=
            timeline->load > CROWDED_LOAD && could_shorten_opening(search, link);
        bool is_shortened = leftover_choose_period(&sparer->ports[link], search->timetable, link);
        if ((is_shortened && gives_up_time(sparer, link)) || sparer->crowded[link]) {
            VEC_PUSH(&sparer->tight, link);
            for (size_t g = 0; g < timeline->groups.count; g++) {
                windows += (int64_t)timeline->groups.items[g].bookings.count;
            }
        }
    }
    for (LinkId link = 0; windows > 0 && link < search->problem->link_count && search_step(search);
         link++) {
        measure(sparer, link);
    }
    return search->stopped ? 0 : windows;
}

void stage_spare_time(Search *search) {
    uint32_t links = search->problem->link_count;
    Sparer sparer = {.search = search,
                     .ports = MEM_ARRAY(Leftover, links),
                     .costs = MEM_ARRAY(double, links),
                     .crowded = MEM_ARRAY(bool, links)};
    const int64_t *work = &search->timetable->work;
    int64_t last_work = *work + 2 * MOST_WORK;
    for (int round = 0; round < ROUNDS && *work < last_work; round++) {
        int64_t effort = min64(MOST_WORK, WORK_FOR_EACH_FLOW * survey(&sparer)) / ROUNDS;
        if (effort == 0) {
            break;
        }
        double heat = HEAT * (ROUNDS - 1 - round) / (ROUNDS - 1);
        for (int64_t end = *work + effort; *work < end && search_step(search);) {
            move(&sparer, heat);
        }
    }
    for (LinkId link = 0; link < links; link++) {
        leftover_free(&sparer.ports[link]);
    }
    free(sparer.ports);
    free(sparer.costs);
    free(sparer.crowded);
    VEC_FREE(&sparer.tight);
    VEC_FREE(&sparer.touched);
}
