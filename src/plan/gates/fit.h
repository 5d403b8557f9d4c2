/* fit.h: a gate list within a port's limits, from what the frames on it demand. It needs no plan,
 * so engines and the verifier ask here too. docs/gate-lists.md states the rules.
 *
 * The answers depend on the set of demands and not on their order. All functions are thread-safe.
 */
#pragma once

#include "net/device.h"
#include "net/holds.h"

/* No list has a longer cycle, or is built from more windows. */
#define GATES_MAX_CYCLE MAX_TIME
enum { GATES_MAX_WINDOWS = 1000000 };

/* Of one hop, again in every `cycle`. Times count from the base time, and need not be wrapped. */
typedef struct {
    Nanos cycle;
    Interval open;
    Nanos shut_from; /* if the frame waits: the gate is shut from here to the start of `open` */
    Priority priority;
    bool waits;
} GateDemand;

typedef VEC(GateDemand) GateDemands;

/* For one of the placement's hops. */
GateDemand gates_demand(const Problem *problem, const Flow *flow, const Placement *placement,
                        const Hop *hop);

/* Whether frames that keep the rules of holds.h may still have no list on this port. */
static inline bool gates_port_is_limited(const Link *link) {
    return link->schedule == NONE &&
           (link->max_gate_entries != UNLIMITED || link->max_gate_openings != UNLIMITED ||
            link->max_gate_cycle != UNLIMITED || link->free_gap > 0 || device_limits_port(link));
}

/* Whether the port has a list for these demands that allows for its overrun, without taking from
 * other traffic its only gap for that. True at once on a port that is not limited, and where no
 * frame waits and there is no free_gap, since the gates may then stay open. */
bool gates_can_fit(const Problem *problem, LinkId link, const GateDemand *demands, size_t count);

/* The same as if the port had none of the limits of device_limits_port. */
bool gates_can_fit_but_for_device(const Problem *problem, LinkId link, const GateDemand *demands,
                                  size_t count);

/* The same as if it had no overrun either, which is all that a stored plan must meet. */
bool gates_can_fit_but_for_overrun(const Problem *problem, LinkId link, const GateDemand *demands,
                                   size_t count);

typedef struct {
    Nanos start;
    Nanos length;
    PrioritySet mask; /* the open gates, by priority; classes.h turns it into the port's classes */
} GateEntry;

/* Entries cover [0, cycle) with no gap, none is empty, and neighbours differ in mask. The first
 * and the last may have the same mask. A mask is `others`, or scheduled priorities, or 0. */
typedef struct {
    LinkId link; /* set by gates_list, as is is_installed */
    Nanos cycle;
    Nanos origin; /* the first entry starts this long after the base time; 0 on most ports */
    const GateEntry *entries;
    size_t count;
    PrioritySet others;  /* the priorities that are not scheduled ones */
    Nanos left;          /* how long their gates are open in a cycle */
    Nanos longest_gap;   /* in one piece, with its guard band; UNLIMITED if they never shut */
    bool is_shortened;   /* it is folded, or has given up gaps */
    bool is_installed;   /* it is the link's `schedule`, which exports leave alone */
    bool starts_exactly; /* at `origin`, which may then exceed the cycle, and not a moment sooner */
    bool is_disabled;    /* the port need not run it: all gates may simply stay open */
    bool fails_device;   /* a stored plan has none within the limits of device_limits_port */
} GateList;

typedef struct GatePeers GatePeers;

typedef struct {
    int64_t max_entries; /* these three may be UNLIMITED */
    int64_t max_openings;
    Nanos max_cycle;
    Nanos step;
    Nanos free_gap;
    Nanos guard;        /* all gates are shut for this long before a scheduled one opens */
    Nanos min_interval; /* no entry is shorter */
    Nanos overrun;      /* other traffic's gates shut this long before a frame may start */
    Nanos full_frame;   /* the gap that the longest frame of other traffic needs */
    Nanos least_frame;  /* and the shortest */
    Nanos min_opening;  /* of any gate that shuts; the start of the list ends no opening sooner */
    Nanos max_interval; /* a longer entry counts as several pieces; 0 for no limit */
    int64_t max_pieces; /* holds only with max_interval */
    const GatePeers *peers; /* the lists that this one must keep clear of, or NULL */
    bool starts_at_base;    /* the origin must be 0 */
    PrioritySet others;
} GateLimits;

/* Those of the spec, with no guard band. A port with a `device` has those of Linux too. */
GateLimits gates_limits(const Problem *problem, LinkId link);

/* The same without the limits of device_limits_port. */
GateLimits gates_limits_but_for_device(const Problem *problem, LinkId link);

/* Which of those limits leave these demands no list, in words. */
const char *gates_device_misfit_cause(const Problem *problem, LinkId link,
                                      const GateDemand *demands, size_t count, Arena *arena);

/* Lowers the limit on the entries that are written for the port. */
void gates_limit_entries(GateLimits *limits, const Link *port, int64_t most);

/* The gap that a frame of other traffic needs, or with preemption its longest piece that cannot be
 * cut. It is 0 for no bits, and on a link without a rate. */
Nanos gates_frame_time(const Problem *problem, LinkId link, int64_t frame_bits);

/* A frame of 123 bytes cannot be cut, since both pieces need 64. With preamble and gap: */
enum { GATES_UNCUT_BITS = (123 + 20) * 8 };

/* The list that leaves other traffic most, living as long as `arena`. Under gates_limits it finds
 * one for each limited port on which gates_can_fit holds. False if there is none. */
bool gates_fit(const GateLimits *limits, const GateDemand *demands, size_t count, Arena *arena,
               GateList *list);

/* The link's `schedule`, which opens the gates of all scheduled priorities at once. */
GateList gates_installed_list(const Problem *problem, LinkId link, Nanos guard, Arena *arena);

/* How many entries of at most `max_interval`, which is 0 for no limit, that length takes. */
int64_t gates_pieces(Nanos length, Nanos max_interval, Nanos step);

/* The list as the port holds it, with each entry cut to its max_gate_interval. Neighbours may then
 * have the same mask. */
const GateList *gates_list_in_pieces(const Link *port, const GateList *list, Arena *arena);

/* The list of a port without scheduled frames: one entry, for other traffic. */
GateList gates_idle_list(const GateLimits *limits, Nanos cycle, Arena *arena);
