/* enlist.c: repair for an overloaded network. Flows are enlisted in order of their cost for their
 * utility, and only those are repaired. The others are guests, which take what room is left and
 * give way at once. When repair is stuck, the flow that has been hardest for its utility is
 * dismissed. */
#include "engine/search/moves.h"
#include "engine/search/stages.h"

#include "base/heap.h"

enum {
    GUEST_TRIES = 2,
    GUEST_WEIGHT = BASE_WEIGHT / 8,
};

#define STUCK_STEPS 16 /* for each flow */
#define TINY 1e-20
#define DISMISSAL 1.2 /* how much dearer than the next guest a dismissed flow becomes */

typedef struct {
    Search *search;
    double *dearness; /* by flow: its cost for its utility; grows each time that it is dismissed */
    Heap guests;      /* by dearness */
} Roll;

static void make_guest(Roll *roll, FlowId flow) {
    search_set_optional(roll->search, flow, true);
    roll->search->weights[flow] = GUEST_WEIGHT;
    heap_push(&roll->guests, (HeapItem){(int64_t)(1e6 * log(roll->dearness[flow])), flow, flow});
}

static void enlist_next(Roll *roll) {
    Search *search = roll->search;
    while (search->pending.count == 0 && roll->guests.count > 0) {
        FlowId flow = heap_pop(&roll->guests).id;
        search_set_optional(search, flow, false);
        search->weights[flow] = BASE_WEIGHT;
    }
}

static void seat_guests(Roll *roll) {
    Search *search = roll->search;
    for (int tries = 0; tries < GUEST_TRIES && roll->guests.count > 0; tries++) {
        size_t within = 1 + search_pick(search, roll->guests.count);
        FlowId flow = roll->guests.items[search_pick(search, within)].id;
        if (!is_placed(&search->timetable->placements[flow])) {
            fit_anywhere(search, flow);
        }
    }
}

static void dismiss_hardest(Roll *roll) {
    Search *search = roll->search;
    FlowId hardest = search->pending.items[0];
    double most = 0;
    for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
        double trouble = (double)(search->weights[flow] - BASE_WEIGHT) * roll->dearness[flow];
        if (!search->is_optional[flow] && trouble > most) {
            hardest = flow;
            most = trouble;
        }
    }
    if (is_placed(&search->timetable->placements[hardest])) {
        search_lift(search, hardest);
    }
    double next = roll->guests.count ? roll->dearness[roll->guests.items[0].id] : 0;
    roll->dearness[hardest] = fmax(roll->dearness[hardest], next) * DISMISSAL;
    make_guest(roll, hardest);
}

static Roll roll_of_guests(Search *search) {
    const Problem *problem = search->problem;
    Roll roll = {search, MEM_ARRAY(double, problem->flow_count), {0}};
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        if (router_candidate(search->router, flow, 0)) {
            double cost = search->prices.flows[flow] +
                          search->floor_price * ldexp((double)flow_bulk(search, flow), -20);
            roll.dearness[flow] =
                (TINY + fmin(cost, 1 / TINY)) / (TINY + (double)problem->flows[flow].utility);
            make_guest(&roll, flow);
        }
    }
    return roll;
}

void stage_enlist(Search *search, int64_t steps) {
    search_find_prices(search);
    search_reset_weights(search);
    Roll roll = roll_of_guests(search);
    int64_t stuck = 0;
    for (int64_t step = 1, latest_gain = 0;
         step - latest_gain <= steps && !search_meets_bound(search) && search_step(search);
         step++) {
        if (search->pending.count == 0) {
            seat_guests(&roll);
            enlist_next(&roll);
            stuck = 0;
        }
        if (search->pending.count == 0) {
            break;
        }
        move_insist(search, search->pending.items[search_pick(search, search->pending.count)]);
        stuck++;
        if (stuck > STUCK_STEPS * (int64_t)search->problem->flow_count &&
            search->pending.count > 0) {
            dismiss_hardest(&roll);
            stuck = 0;
        }
        search_fade_weights(search, step);
        latest_gain = search->timetable->utility > search->best_utility ? step : latest_gain;
        search_record(search, UNLIMITED);
    }
    search_record(search, UNLIMITED);
    while (roll.guests.count > 0) {
        search_set_optional(search, heap_pop(&roll.guests).id, false);
    }
    VEC_FREE(&roll.guests);
    free(roll.dearness);
}
