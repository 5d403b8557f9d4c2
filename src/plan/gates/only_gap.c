/* only_gap.c: allowing for a port's overrun never costs other traffic its only gap.
 *
 * Before a frame that waits, the overrun takes an entry, and a short list could pay for that with
 * its last gap. So if a list without the overrun would pass the longest frame of other traffic, or
 * failing that the shortest, the list with it must too. */
#include "base/text.h"
#include "plan/gates/fold.h"

static GateLimits with_gap(GateLimits limits, Nanos gap) {
    limits.free_gap = max64(limits.free_gap, gap);
    return limits;
}

/* A gap that is too short for a frame and the gap after it is no loss. */
static bool has_gap_but_for_overrun(GateLimits limits, Nanos frame, const GateDemand *demands,
                                    size_t count) {
    limits = with_gap(limits, round_up(frame, limits.step) + limits.overrun);
    limits.overrun = 0;
    return fit_exists(&limits, demands, count);
}

static bool has_gap(GateLimits limits, Nanos gap, const GateDemand *demands, size_t count) {
    limits = with_gap(limits, gap);
    return fit_exists(&limits, demands, count);
}

static bool may_stay_open(const Link *port, const GateDemand *demands, size_t count) {
    return !gates_port_is_limited(port) || count == 0 ||
           (port->free_gap == 0 && !demands_have_waits(demands, count));
}

static bool can_fit(GateLimits limits, const GateDemand *demands, size_t count) {
    if (limits.overrun == 0 || limits.free_gap > 0) {
        return fit_exists(&limits, demands, count);
    }
    if (has_gap(limits, limits.full_frame, demands, count)) {
        return true;
    }
    return fit_exists(&limits, demands, count) &&
           !has_gap_but_for_overrun(limits, limits.full_frame, demands, count) &&
           (has_gap(limits, limits.least_frame, demands, count) ||
            !has_gap_but_for_overrun(limits, limits.least_frame, demands, count));
}

bool gates_can_fit(const Problem *problem, LinkId link, const GateDemand *demands, size_t count) {
    return may_stay_open(&problem->links[link], demands, count) ||
           can_fit(gates_limits(problem, link), demands, count);
}

bool gates_can_fit_but_for_device(const Problem *problem, LinkId link, const GateDemand *demands,
                                  size_t count) {
    return may_stay_open(&problem->links[link], demands, count) ||
           can_fit(gates_limits_but_for_device(problem, link), demands, count);
}

bool gates_can_fit_but_for_overrun(const Problem *problem, LinkId link, const GateDemand *demands,
                                   size_t count) {
    GateLimits limits = gates_limits_but_for_device(problem, link);
    limits.overrun = 0;
    return may_stay_open(&problem->links[link], demands, count) ||
           fit_exists(&limits, demands, count);
}

const char *gates_device_misfit_cause(const Problem *problem, LinkId link,
                                      const GateDemand *demands, size_t count, Arena *arena) {
    GateLimits limits = gates_limits(problem, link);
    GateLimits without = limits;
    without.min_opening = 0;
    if (limits.min_opening > 0 && can_fit(without, demands, count)) {
        return arena_printf(arena, "some gate would open for less than `min_gate_opening`, %s",
                            show_time(limits.min_opening).text);
    }
    without.max_interval = 0;
    if (limits.max_interval > 0 && can_fit(without, demands, count)) {
        return arena_printf(arena, "entries of at most `max_gate_interval`, %s, would be too many",
                            show_time(limits.max_interval).text);
    }
    return arena_printf(arena, "Linux takes at most %d entries on it, each of at least %s",
                        (int)device_most_entries(&problem->links[link]),
                        show_time(limits.min_interval).text);
}

/* Replaces a list that has given up every gap for such a frame, if another keeps one. */
static void restore_gap(const GateLimits *limits, Nanos frame, const GateDemand *demands,
                        size_t count, Arena *arena, GateList *list) {
    GateLimits stricter = with_gap(*limits, frame);
    GateList other;
    if (list->longest_gap < frame && fit_best(&stricter, demands, count, arena, &other)) {
        *list = other;
    }
}

bool gates_fit(const GateLimits *limits, const GateDemand *demands, size_t count, Arena *arena,
               GateList *list) {
    if (!fit_best(limits, demands, count, arena, list)) {
        return false;
    }
    if (limits->overrun > 0 && list->is_shortened && list->longest_gap < limits->full_frame) {
        if (has_gap_but_for_overrun(*limits, limits->full_frame, demands, count)) {
            restore_gap(limits, limits->full_frame, demands, count, arena, list);
        }
        restore_gap(limits, limits->least_frame, demands, count, arena, list);
    }
    return true;
}
