#include "net/device.h"

enum { ENTRY_BYTES = 28, PREEMPTION_BYTES = 20 }; /* in tc's request; the second for each class */

#define INTEL_CARD .queues = 4, .shapers = 2, .has_launch_times = true, .serves_lowest_first = true
#define EIGHT_GATES .queues = PRIORITY_COUNT, .has_gates = true, .queues_by_tag = true

static const Device devices[] = {
    [DEVICE_NONE] = {0},
    [DEVICE_GENERIC] = {0},
    [DEVICE_I210] = {"an i210", 4032, INTEL_CARD},
    [DEVICE_I225] = {"an i225", 1600, INTEL_CARD, .has_gates = true, .must_stop_list = true,
                     .starts_at_once = true},
    [DEVICE_I226] = {"an i226", 1600, INTEL_CARD, .has_gates = true},
    [DEVICE_VSC9959] = {"a VSC9959", 0, EIGHT_GATES, .shapers = PRIORITY_COUNT, .preempts = true,
                        .is_switch = true, .guards_full_frame = true},
    [DEVICE_SJA1105] = {"an SJA1105", 2043, EIGHT_GATES, .shapers = PRIORITY_COUNT,
                        .shapers_on_chip = 16, .slope_steps = 125, .is_switch = true,
                        .must_stop_list = true, .starts_at_once = true},
    [DEVICE_CPSW] = {"a CPSW", 2024, EIGHT_GATES, .preempts = true, .splits_entries = true,
                     .starts_at_once = true},
};

const Device *device_named(DeviceId id) {
    return &devices[id];
}

const Device *device_of(const Link *link) {
    return device_named(link->mode == GATES_IN_SOFTWARE ? DEVICE_NONE : link->device);
}

bool device_marks_preemption(const Link *link) {
    const Device *device = device_of(link);
    return link->preemption && link->mode == GATES_OFFLOADED &&
           (device->preempts || !device->title);
}

int64_t device_most_entries(const Link *link) {
    int64_t marks = device_marks_preemption(link) ? link->queues : 0;
    return TAPRIO_MOST_ENTRIES - ceil_div(marks * PREEMPTION_BYTES, ENTRY_BYTES);
}

int64_t device_slope(const Link *link, int64_t slope) {
    int64_t steps = device_of(link)->slope_steps;
    if (steps == 0 || link->rate == 0) {
        return slope;
    }
    return min64(round_up(slope, ceil_div(link->rate, steps)), max64(slope, link->rate));
}

void device_lift_limits(Link *link) {
    link->device = DEVICE_NONE;
    link->min_gate_opening = link->max_gate_interval = 0;
    link->staggered_gates = false;
}

bool device_limits_any(const Problem *problem) {
    for (LinkId link = 0; link < problem->link_count; link++) {
        if (device_limits_port(&problem->links[link])) {
            return true;
        }
    }
    return false;
}

const Problem *device_limits_lifted(const Problem *problem, Arena *arena) {
    Problem *lifted = ARENA_COPY(arena, problem, 1);
    lifted->links = ARENA_COPY(arena, problem->links, problem->link_count);
    for (LinkId link = 0; link < problem->link_count; link++) {
        device_lift_limits(&lifted->links[link]);
    }
    return lifted;
}
