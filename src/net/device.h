/* device.h: what the Linux drivers of the devices in std/devices can do, beyond the numbers that a
 * profile states as port attributes. docs/profiles.md gives the source of each fact. */
#pragma once

#include "net/problem.h"

/* What Linux asks of a gate list on any device. */
enum {
    TAPRIO_MOST_ENTRIES = 30,          /* what fits the 1024 bytes of tc's request */
    TAPRIO_MIN_INTERVAL_BITS = 60 * 8, /* the kernel wants time for the smallest frame */
    TAPRIO_LONGEST_CYCLE = INT32_MAX,  /* ns */
};

typedef struct {
    const char *title;       /* in messages, with its article; NULL if the chip is not known */
    int64_t max_frame_bytes; /* 0 for no limit */
    uint8_t queues;
    uint8_t shapers;         /* on one port */
    uint8_t shapers_on_chip; /* on all ports together; 0 for no such limit */
    uint8_t slope_steps;     /* an idle slope is a multiple of the rate over this; 0 for any */
    bool has_gates;
    bool has_launch_times;
    bool preempts;
    bool is_switch;           /* forwarded frames pass neither a qdisc nor a filter of the kernel */
    bool queues_by_tag;       /* the priority in a frame's tag is its queue, whatever taprio maps */
    bool serves_lowest_first; /* queue 0 ranks highest, and the shapers are on the first queues */
    bool guards_full_frame;   /* no frame starts unless one of the MTU would end in time */
    bool splits_entries;      /* the driver cuts an entry to `max_gate_interval` by itself */
    bool must_stop_list;      /* before it takes another */
    bool starts_at_once;      /* it cannot keep a list running until the next one's base time */
} Device;

/* The chip that serves the port. With gates in software it plays no part, and is not known. */
const Device *device_of(const Link *link);

/* The same, whatever works the gates. */
const Device *device_named(DeviceId id);

/* Whether Linux marks classes of the port for preemption. */
bool device_marks_preemption(const Link *link);

/* The entries that tc takes for the port: fewer where preemption takes room in its request. */
int64_t device_most_entries(const Link *link);

/* The least idle slope, from `slope` bit/s on, that the port can be set to. */
int64_t device_slope(const Link *link, int64_t slope);

/* Whether the port has a limit that stored plans may have been made without. */
static inline bool device_limits_port(const Link *link) {
    return link->device != DEVICE_NONE || link->min_gate_opening > 0 ||
           link->max_gate_interval > 0 || link->staggered_gates;
}

/* Takes those limits off the link. */
void device_lift_limits(Link *link);

/* Whether some port has them. */
bool device_limits_any(const Problem *problem);

/* A copy of the problem without them. */
const Problem *device_limits_lifted(const Problem *problem, Arena *arena);
