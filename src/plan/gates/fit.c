/* fit.c: tries gate cycles, and keeps the list that leaves other traffic most. */
#include "plan/gates/fit.h"

#include "plan/gates/fold.h"

#include <assert.h>
#include <string.h>

/* Windows that are folded for one port before the search gives up, or settles for what it has. */
enum { MOST_WORK = 20 * GATES_MAX_WINDOWS, ENOUGH_WORK = 2 * GATES_MAX_WINDOWS };

/* A port with more does not try the folds that hardly ever win. */
enum { MANY_DEMANDS = 100 };

/* A longer cycle must leave other traffic more by this part of what it has. */
enum { LEAST_GAIN = 500 };

GateDemand gates_demand(const Problem *problem, const Flow *flow, const Placement *placement,
                        const Hop *hop) {
    Holds holds = holds_of_hop(problem, flow, hop);
    Nanos phase = placement->phase;
    return (GateDemand){.cycle = route_period(flow, &placement->route),
                        .open = {phase + holds.gate.start, phase + holds.gate.end},
                        .shut_from = phase + (hop->waits ? holds.queue.start : holds.gate.start),
                        .priority = placement->route.priority,
                        .waits = hop->waits};
}

Nanos gates_frame_time(const Problem *problem, LinkId link, int64_t frame_bits) {
    const Link *port = &problem->links[link];
    if (!port->rate || !frame_bits) {
        return 0;
    }
    int64_t bits = frame_bits + problem->preamble_bits;
    return transmission_time(port->preemption ? min64(bits, GATES_UNCUT_BITS) : bits, port->rate);
}

GateLimits gates_limits_but_for_device(const Problem *problem, LinkId link) {
    enum { LEAST_FRAME_BITS = 64 * 8 };
    const Link *port = &problem->links[link];
    int64_t longest = max64(port->best_effort_bits, problem->unscheduled_bits);
    return (GateLimits){.max_entries = port->max_gate_entries,
                        .max_openings = port->max_gate_openings,
                        .max_cycle = port->max_gate_cycle,
                        .step = port->gate_step,
                        .free_gap = port->free_gap,
                        .overrun = timing_overrun(problem, link),
                        .full_frame = gates_frame_time(problem, link, longest),
                        .least_frame =
                            gates_frame_time(problem, link, min64(longest, LEAST_FRAME_BITS)),
                        .others = (PrioritySet)~problem->scheduled_priorities};
}

void gates_limit_entries(GateLimits *limits, const Link *port, int64_t most) {
    limits->max_entries = min64(limits->max_entries, most);
    if (!device_of(port)->splits_entries) {
        limits->max_pieces = min64(limits->max_pieces, most);
    }
}

GateLimits gates_limits(const Problem *problem, LinkId link) {
    const Link *port = &problem->links[link];
    GateLimits limits = gates_limits_but_for_device(problem, link);
    limits.min_opening = port->min_gate_opening;
    limits.max_interval = port->max_gate_interval;
    limits.max_pieces = min64(port->max_gate_entries, GATES_MAX_WINDOWS);
    if (port->staggered_gates && port->max_gate_interval > 0) {
        /* The borders between pieces would be instants to keep clear too. */
        limits.max_cycle = min64(limits.max_cycle, port->max_gate_interval);
    }
    if (port->device != DEVICE_NONE) {
        gates_limit_entries(&limits, port, device_most_entries(port));
        limits.max_cycle = min64(limits.max_cycle, TAPRIO_LONGEST_CYCLE);
        limits.min_interval =
            port->rate ? transmission_time(TAPRIO_MIN_INTERVAL_BITS, port->rate) : 0;
    }
    return limits;
}

typedef struct {
    Fold fold;
    GateDemands demands;
    Nanos hyper_cycle;  /* on the step; UNLIMITED past 64 bits */
    Nanos common_cycle; /* the greatest that divides those of all flows */
    bool has_waits;
    bool is_frugal; /* any list will do */
    bool rotates;
    int64_t work;
} Fitter;

static Fitter fitter_of(const GateLimits *limits, const GateDemand *demands, size_t count) {
    Fitter fitter = {.fold.limits = *limits,
                     .demands = demands_joined(demands, count),
                     .hyper_cycle = limits->step,
                     .has_waits = demands_have_waits(demands, count),
                     .rotates = limits->max_openings != UNLIMITED ||
                                (limits->max_entries == 2 && limits->free_gap > 0)};
    GateLimits *own = &fitter.fold.limits;
    own->max_cycle = min64(own->max_cycle, GATES_MAX_CYCLE);
    own->guard = round_up(own->guard, own->step);
    own->min_interval = round_up(max64(own->min_interval, 1), own->step);
    own->min_opening = round_up(own->min_opening, own->step);
    if (own->max_interval > 0) {
        own->max_interval -= own->max_interval % own->step;
        own->max_cycle = min64(own->max_cycle, capped_mul(own->max_interval, own->max_pieces));
    }
    if (own->free_gap > 0 && own->guard > 0) {
        /* A guard band counts towards the free gap, but may not be all of it. */
        own->free_gap =
            max64(own->free_gap, max64(own->guard, own->min_interval) + own->min_interval);
    }
    for (size_t i = 0; i < fitter.demands.count; i++) {
        fitter.hyper_cycle = capped_lcm(fitter.hyper_cycle, fitter.demands.items[i].cycle);
        fitter.common_cycle = gcd64(fitter.common_cycle, fitter.demands.items[i].cycle);
    }
    fitter.hyper_cycle = peers_raise_cycle(own->peers, fitter.hyper_cycle);
    return fitter;
}

static void fitter_free(Fitter *fitter) {
    fold_free(&fitter->fold);
    VEC_FREE(&fitter->demands);
}

/* The windows of a fold onto `cycle`, or UNLIMITED if a glance shows that it is of no use. */
static int64_t windows_on(const Fitter *fitter, Nanos cycle) {
    const GateLimits *limits = &fitter->fold.limits;
    if (cycle > limits->max_cycle || cycle < limits->min_interval ||
        !peers_allow_cycle(limits->peers, cycle)) {
        return UNLIMITED;
    }
    bool needs_gap = limits->free_gap > 0 || !fitter->has_waits;
    int64_t windows = 0;
    Nanos period = 0;
    for (size_t i = 0; i < fitter->demands.count && windows <= GATES_MAX_WINDOWS; i++) {
        const GateDemand *demand = &fitter->demands.items[i];
        if (i == 0 || demand->cycle != demand[-1].cycle) {
            period = gcd64(demand->cycle, cycle);
        }
        assert(period > 0);
        Nanos open = demand->open.end - demand->open.start;
        bool is_shut_too_often = demand->waits && demand->shut_from < demand->open.start &&
                                 cycle / period > min64(limits->max_openings, limits->max_entries);
        if (is_shut_too_often || (needs_gap && open + max64(limits->free_gap, 1) > period)) {
            return UNLIMITED;
        }
        windows += cycle / period;
    }
    return windows <= GATES_MAX_WINDOWS ? windows : UNLIMITED;
}

/* A list that may start anywhere starts where the longest gap ends. Failing that, it starts where
 * a gate opens to a waiting frame. */
static void find_origins(const Fold *fold, Nanos origins[2]) {
    const Gap *gaps = fold->gaps.items;
    size_t count = fold->gaps.count;
    Nanos longest = 0;
    for (size_t i = 0; i < count; i++) {
        Nanos length = gaps[i].end - gaps[i].start;
        if (gaps[i].start == 0 && gaps[count - 1].end == fold->cycle) {
            length += gaps[count - 1].end - gaps[count - 1].start;
        }
        if (length > longest) {
            longest = length;
            origins[0] = gaps[i].end % fold->cycle;
        }
    }
    for (size_t i = 0; i < fold->needs.count; i++) {
        if (fold->needs.items[i].is_shut) {
            origins[1] = fold->needs.items[i].end % fold->cycle;
        }
    }
}

/* The latest instant up to `origin` at which no other port switches, if there is one nearby. */
static Nanos free_origin(const GateLimits *limits, Nanos cycle, Nanos origin) {
    GateInstants taken = {0};
    peers_fold(limits->peers, cycle, 0, &taken);
    for (size_t tried = 0; tried < taken.count && instants_hold(&taken, origin); tried++) {
        origin = floor_mod(origin - limits->step, cycle);
    }
    VEC_FREE(&taken);
    return origin;
}

static bool try_later_starts(Fitter *fitter, Nanos cycle) {
    Fold *fold = &fitter->fold;
    Nanos origins[2] = {0, 0};
    find_origins(fold, origins);
    for (size_t i = 0; i < (fitter->has_waits ? COUNT_OF(origins) : 1); i++) {
        fold_demands(fold, &fitter->demands, cycle, free_origin(&fold->limits, cycle, origins[i]));
        if (gaps_choose(fold, fitter->is_frugal)) {
            return true;
        }
    }
    return false;
}

/* On success the fold holds the entries. */
static bool try_cycle(Fitter *fitter, Nanos cycle) {
    Fold *fold = &fitter->fold;
    int64_t windows = windows_on(fitter, cycle);
    if (windows == UNLIMITED) {
        return false;
    }
    fitter->work += windows;
    if (!fold_demands(fold, &fitter->demands, cycle, 0)) {
        return false;
    }
    if (fold->limits.starts_at_base) {
        return gaps_choose(fold, fitter->is_frugal);
    }
    if (fold->limits.min_opening > 0 || fold->limits.peers) {
        /* At the base time it would cut an opening in two, and meet the lists of other ports. */
        return try_later_starts(fitter, cycle) || (fold_demands(fold, &fitter->demands, cycle, 0) &&
                                                   gaps_choose(fold, fitter->is_frugal));
    }
    if (!fitter->rotates) {
        /* The overrun may take the entry that the free gap needs; a later start saves one. */
        bool may_save_gap = fold->limits.overrun > 0 && fold->limits.free_gap > 0;
        return gaps_choose(fold, fitter->is_frugal) ||
               (may_save_gap && fold->gaps.count > 0 && try_later_starts(fitter, cycle));
    }
    /* It starts with the flows' cycles if that costs nothing. */
    if (!gaps_choose(fold, fitter->is_frugal)) {
        return try_later_starts(fitter, cycle);
    }
    GateList plain = entries_as_list(fold);
    if (fitter->is_frugal || !plain.is_shortened ||
        (try_later_starts(fitter, cycle) && entries_as_list(fold).left > plain.left)) {
        return true;
    }
    fold_demands(fold, &fitter->demands, cycle, 0);
    return gaps_choose(fold, false);
}

bool fit_exists(const GateLimits *limits, const GateDemand *demands, size_t count) {
    Fitter fitter = fitter_of(limits, demands, count);
    fitter.is_frugal = true;
    bool fits = try_cycle(&fitter, fitter.hyper_cycle);
    GateCycles cycles = {0};
    if (!fits) {
        cycles = cycles_of_port(&fitter.demands, fitter.common_cycle, &fitter.fold.limits);
    }
    for (size_t i = 0; i < cycles.count && !fits && fitter.work < MOST_WORK; i++) {
        fits = cycles.items[i] < fitter.hyper_cycle && try_cycle(&fitter, cycles.items[i]);
    }
    VEC_FREE(&cycles);
    fitter_free(&fitter);
    return fits;
}

/* A list with entries of its own; none while its count is 0. */
typedef struct {
    GateList list;
    VEC(GateEntry) entries;
} Kept;

static void keep_list(Kept *kept, GateList list) {
    VEC_RESERVE(&kept->entries, list.count);
    memcpy(kept->entries.items, list.entries, list.count * sizeof *list.entries);
    kept->list = list;
    kept->list.entries = kept->entries.items;
}

static bool gains(Nanos left, Nanos cycle, const GateList *best) {
    Wide own = (Wide)left * best->cycle;
    Wide other = (Wide)best->left * cycle;
    return cycle < best->cycle ? own >= other
                               : best->count == 0 || own * LEAST_GAIN > other * (LEAST_GAIN + 1);
}

/* No gap is longer than the shortest cycle of a flow. */
static Nanos most_left(const Fitter *fitter, Nanos cycle) {
    const GateLimits *limits = &fitter->fold.limits;
    int64_t gaps = min64(limits->max_entries / 2 + 1, limits->max_openings);
    return min64(cycle, capped_mul(gaps, gcd64(fitter->demands.items[0].cycle, cycle)));
}

/* A fold, and the time in all its gaps. No fold onto a divisor has a larger share in them. */
typedef struct {
    Nanos cycle;
    Nanos free;
} Tried;

typedef VEC(Tried) Trials;

/* Whether the fold shares no beat with the flows, and so multiplies the windows of most. */
static bool is_offbeat(const Fitter *fitter, Nanos cycle) {
    return cycle % fitter->common_cycle != 0 && fitter->common_cycle % cycle != 0;
}

static bool may_gain(const Fitter *fitter, const Trials *trials, Nanos cycle,
                     const GateList *best) {
    if (best->count > 0 && fitter->demands.count > MANY_DEMANDS && is_offbeat(fitter, cycle)) {
        return false;
    }
    Nanos most = most_left(fitter, cycle);
    for (size_t i = 0; i < trials->count; i++) {
        Tried tried = trials->items[i];
        if (tried.cycle % cycle == 0) {
            most = min64(most, tried.free / (tried.cycle / cycle));
        }
    }
    return gains(most, cycle, best);
}

static Tried trial_of(const Fold *fold) {
    Tried tried = {.cycle = fold->cycle};
    for (size_t i = 0; i < fold->gaps.count; i++) {
        tried.free += fold->gaps.items[i].end - fold->gaps.items[i].start;
    }
    return tried;
}

static void try_folds(Fitter *fitter, Kept *best) {
    GateCycles cycles =
        cycles_of_port(&fitter->demands, fitter->common_cycle, &fitter->fold.limits);
    Trials trials = {0};
    for (size_t i = 0; i < cycles.count; i++) {
        Nanos cycle = cycles.items[i];
        if (fitter->work >= (best->list.count ? ENOUGH_WORK : MOST_WORK)) {
            break;
        }
        if (cycle < fitter->hyper_cycle && may_gain(fitter, &trials, cycle, &best->list) &&
            try_cycle(fitter, cycle)) {
            VEC_PUSH(&trials, trial_of(&fitter->fold));
            GateList list = entries_as_list(&fitter->fold);
            list.is_shortened = true;
            if (gains(list.left, cycle, &best->list)) {
                keep_list(best, list);
            }
        }
    }
    VEC_FREE(&trials);
    VEC_FREE(&cycles);
}

static void find_best(Fitter *fitter, Kept *best) {
    Kept unfolded = {0};
    fitter->work = 0;
    if (try_cycle(fitter, fitter->hyper_cycle)) {
        keep_list(&unfolded, entries_as_list(&fitter->fold));
    }
    if (unfolded.list.count == 0 || unfolded.list.is_shortened) {
        try_folds(fitter, best);
    }
    if (unfolded.list.count > 0 && gains(unfolded.list.left, unfolded.list.cycle, &best->list)) {
        keep_list(best, unfolded.list);
    }
    VEC_FREE(&unfolded.entries);
}

/* One entry that opens every scheduled gate, over a cycle that devices take. */
static void keep_open_gates(const Fitter *fitter, Kept *best) {
    const GateLimits *limits = &fitter->fold.limits;
    Nanos cycle = fitter->hyper_cycle;
    if (cycle > limits->max_cycle) {
        cycle = min64(limits->max_cycle, round_up(NANOS_PER_SECOND / 2, limits->step));
        cycle -= cycle % limits->step;
    }
    if (!peers_allow_cycle(limits->peers, cycle)) {
        cycle = limits->peers->cycles.items[0];
    }
    GateEntry entry = {0, cycle, 0};
    for (size_t i = 0; i < fitter->demands.count; i++) {
        entry.mask |= (PrioritySet)(1U << fitter->demands.items[i].priority);
    }
    Nanos origin = limits->starts_at_base ? 0 : free_origin(limits, cycle, 0);
    GateInstants taken = {0};
    peers_fold(limits->peers, cycle, origin, &taken);
    bool is_clear = !instants_hold(&taken, 0) && peers_allow_cycle(limits->peers, cycle);
    VEC_FREE(&taken);
    if (is_clear && cycle >= limits->min_interval && cycle <= limits->max_cycle &&
        cycle % limits->step == 0) {
        keep_list(best, (GateList){.cycle = cycle,
                                   .origin = origin,
                                   .entries = &entry,
                                   .count = 1,
                                   .others = limits->others,
                                   .is_shortened = true});
    }
}

bool fit_best(const GateLimits *limits, const GateDemand *demands, size_t count, Arena *arena,
              GateList *list) {
    if (count == 0) {
        *list = gates_idle_list(limits, limits->step, arena);
        return true;
    }
    Fitter fitter = fitter_of(limits, demands, count);
    Kept best = {0};
    find_best(&fitter, &best);
    bool may_stay_open = !fitter.has_waits && limits->free_gap == 0;
    if (may_stay_open &&
        (best.list.count == 0 || (best.list.left == 0 && best.list.is_shortened))) {
        keep_open_gates(&fitter, &best);
    }
    /* A plan does not know the minimum interval, which the start of the list may upset. */
    if (best.list.count == 0 && limits->min_interval > 0 && !fitter.rotates) {
        fitter.rotates = true;
        find_best(&fitter, &best);
    }
    *list = best.list;
    list->entries = list->count ? ARENA_COPY(arena, best.list.entries, list->count) : NULL;
    VEC_FREE(&best.entries);
    fitter_free(&fitter);
    return list->count > 0;
}

GateList gates_idle_list(const GateLimits *limits, Nanos cycle, Arena *arena) {
    GateEntry *entry = ARENA_NEW(arena, GateEntry);
    *entry = (GateEntry){0, cycle, limits->others};
    return (GateList){.cycle = cycle,
                      .entries = entry,
                      .count = 1,
                      .others = limits->others,
                      .left = cycle,
                      .longest_gap = UNLIMITED};
}
