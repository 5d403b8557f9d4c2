#include "engine/search/board.h"

enum {
    FEW_JUMPS = 1 << 10,
    MOST_JUMPS = 1 << 16, /* after which a query gives up, as if no phase were free */
    MOST_METRIC_TRIES = 256,
    FEW_CELLS = 256, /* up to here, trying a list metric costs about as much as a probe */
};

Board *board_new(const Problem *problem, const Budget *budget) {
    Board *board = MEM_ARRAY(Board, 1);
    board->problem = problem;
    board->placements = MEM_ARRAY(Placement, problem->flow_count);
    board->lanes = MEM_ARRAY(Lane, problem->link_count);
    board->limits_metric = problem_limits_metric(problem);
    if (board->limits_metric || problem->objective == OBJECTIVE_PEAK_METRIC) {
        board->metric = metric_load_new(problem);
        board->budget = metric_cell_count(problem) > FEW_CELLS ? budget : NULL;
    }
    return board;
}

void board_free(Board *board) {
    for (LinkId link = 0; link < board->problem->link_count; link++) {
        lane_free(&board->lanes[link]);
    }
    if (board->metric) {
        metric_load_free(board->metric);
    }
    free(board->lanes);
    free(board->placements);
    free(board);
}

void board_place(Board *board, FlowId flow, Placement placement) {
    Nanos cycle = board->problem->flows[flow].cycle;
    for (uint32_t i = 0; i < placement.route.hop_count; i++) {
        const Hop *hop = &placement.route.hops[i];
        Booking booking = {(placement.phase + hop->offset) % cycle, hop->window, flow};
        lane_book(&board->lanes[hop->link], cycle, booking);
    }
    if (board->metric) {
        metric_load_add(board->metric, flow, &placement);
    }
    board->placements[flow] = placement;
    board->placed_count++;
    board->work += placement.route.hop_count;
}

Placement board_lift(Board *board, FlowId flow) {
    Placement placement = board->placements[flow];
    for (uint32_t i = 0; i < placement.route.hop_count; i++) {
        lane_cancel(&board->lanes[placement.route.hops[i].link], board->problem->flows[flow].cycle,
                    flow);
    }
    if (board->metric) {
        metric_load_remove(board->metric, flow, &placement);
    }
    board->placements[flow] = (Placement){0};
    board->placed_count--;
    return placement;
}

Interval board_phase_range(const Board *board, FlowId flow, Nanos first_window) {
    const Flow *sender = &board->problem->flows[flow];
    Nanos end = sender->cycle - first_window + board->problem->tick;
    return sender->phase == FREE_PHASE
               ? (Interval){0, end}
               : (Interval){sender->phase, min64(end, sender->phase + board->problem->tick)};
}

/* As group_narrow, for the rule that a window stays within its cycle. */
static bool narrow_to_cycle(Nanos cycle, Nanos window, Nanos tick, Interval *starts) {
    Nanos lap = starts->start - starts->start % cycle;
    if (starts->start + window > lap + cycle) {
        starts->start = lap += cycle;
    }
    starts->end = min64(starts->end, lap + cycle - window + tick);
    return starts->start < starts->end;
}

/* The time after which the free phases on these hops repeat. It divides the cycle. */
static Nanos pattern_period(const Board *board, Nanos cycle, const Hop *hops, uint32_t hop_count) {
    Nanos period = 1;
    for (uint32_t i = 0; i < hop_count; i++) {
        const Lane *lane = &board->lanes[hops[i].link];
        for (size_t g = 0; g < lane->groups.count; g++) {
            period = capped_lcm(period, gcd64(cycle, lane->groups.items[g].cycle));
        }
    }
    return board->problem->wrap ? period : cycle;
}

/* Each rule of each hop in turn moves the start past what it forbids, until all agree. */
static bool narrow_to_hops(Board *board, FlowId flow, const Hop *hops, uint32_t hop_count,
                           Interval *phases) {
    const Problem *problem = board->problem;
    Nanos cycle = problem->flows[flow].cycle;
    Interval run = *phases;
    Nanos horizon = UNLIMITED; /* no first free phase lies beyond */
    int jumps = 0;
    for (uint32_t i = 0, agreed = 0; agreed < hop_count; i = i + 1 == hop_count ? 0 : i + 1) {
        Lane *lane = &board->lanes[hops[i].link];
        size_t rules = lane->groups.count + !problem->wrap;
        agreed++;
        for (size_t rule = 0, passed = 0; passed < rules; rule = rule + 1 == rules ? 0 : rule + 1) {
            Nanos offset = hops[i].offset;
            Interval starts = {run.start + offset, phases->end + offset};
            board->work++;
            if (rule < lane->groups.count
                    ? !group_narrow(&lane->groups.items[rule], cycle, hops[i].window, problem->tick,
                                    &starts)
                    : !narrow_to_cycle(cycle, hops[i].window, problem->tick, &starts)) {
                return false;
            }
            passed++;
            if (starts.start - offset == run.start) {
                run.end = min64(run.end, starts.end - offset);
                continue;
            }
            run = (Interval){starts.start - offset, starts.end - offset};
            passed = agreed = 1;
            if (++jumps == FEW_JUMPS) {
                horizon = phases->start + pattern_period(board, cycle, hops, hop_count);
            }
            if (run.start >= horizon || jumps == MOST_JUMPS) {
                return false;
            }
        }
    }
    *phases = run;
    return run.start < run.end;
}

bool board_narrow_to_hop(Board *board, FlowId flow, const Hop *hop, Interval *phases) {
    return narrow_to_hops(board, flow, hop, 1, phases);
}

bool board_narrow_to_route(Board *board, FlowId flow, const Route *route, Interval *phases) {
    Interval range = board_phase_range(board, flow, route->hops[0].window);
    *phases = (Interval){max64(range.start, round_up(phases->start, board->problem->tick)),
                         min64(range.end, phases->end)};
    return narrow_to_hops(board, flow, route->hops, route->hop_count, phases);
}

static bool keeps_limits(const Board *board, FlowId flow, const Placement *placement) {
    return !board->limits_metric || metric_fits(board->metric, flow, placement);
}

bool board_first_phase(Board *board, FlowId flow, const Route *route, Interval phases,
                       Nanos *phase) {
    const Flow *sender = &board->problem->flows[flow];
    int tries = sender->metric_count > 1 ? MOST_METRIC_TRIES : 1;
    for (Interval run = phases; tries > 0 && board_narrow_to_route(board, flow, route, &run);
         tries--) {
        if (keeps_limits(board, flow, &(Placement){*route, run.start})) {
            *phase = run.start;
            return true;
        }
        if (board_is_overdue(board)) {
            break;
        }
        run = (Interval){run.start + max64(1, sender->cycle / MOST_METRIC_TRIES), phases.end};
        board->work += (int64_t)route->hop_count * sender->metric_count;
    }
    return false;
}

bool board_fits(Board *board, FlowId flow, const Placement *placement) {
    Nanos phase = 0;
    Interval only = {placement->phase, placement->phase + 1};
    return board_first_phase(board, flow, &placement->route, only, &phase);
}

void board_blockers(const Board *board, FlowId flow, const Placement *placement, IdVec *blockers) {
    blockers->count = 0;
    for (uint32_t i = 0; i < placement->route.hop_count; i++) {
        const Hop *hop = &placement->route.hops[i];
        const Lane *lane = &board->lanes[hop->link];
        for (size_t g = 0; g < lane->groups.count; g++) {
            const Group *group = &lane->groups.items[g];
            Nanos period = gcd64(board->problem->flows[flow].cycle, group->cycle);
            for (size_t b = 0; b < group->bookings.count; b++) {
                const Booking *booking = &group->bookings.items[b];
                if (windows_collide(placement->phase + hop->offset, hop->window, booking->start,
                                    booking->window, period)) {
                    VEC_PUSH(blockers, booking->flow);
                }
            }
        }
    }
    VEC_SORT(blockers, compare_ids);
    size_t kept = 0;
    for (size_t i = 0; i < blockers->count; i++) {
        if (kept == 0 || blockers->items[kept - 1] != blockers->items[i]) {
            blockers->items[kept++] = blockers->items[i];
        }
    }
    blockers->count = kept;
}
