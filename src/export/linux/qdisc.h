/* qdisc.h: what Linux's traffic control runs on an egress port, for the formats taprio and linux.
 * assets/taprio.sh puts it in place. */
#pragma once

#include "export/format.h"

enum {
    SOCKET_PRIORITIES = 16,
    /* With launch times, in ns before a frame is to leave: */
    LAUNCH_DELTA = 200000, /* etf hands it to the card */
    LAUNCH_DELAY = 300000, /* at the latest, taprio takes one that has no time of its own */
    LAUNCH_LEAD = 500000,  /* a talker sends it */
};

/* The members of a Format that both have. */
#define TAPRIO_FORMAT                                                                          \
    .ending = "sh", .has_gate_lists = true, .is_for_devices = true,                            \
    .max_entries = TAPRIO_MOST_ENTRIES,                                                        \
    .max_entries_help = "tc damages a longer command; if yours does not, raise --max-entries", \
    .max_cycle = TAPRIO_LONGEST_CYCLE, .min_interval_bits = TAPRIO_MIN_INTERVAL_BITS

/* A credit-based shaper in tc's units. */
typedef struct {
    int64_t idle_slope; /* kbit/s; 0 for no shaper */
    int64_t send_slope;
    int64_t high_credit; /* bytes */
    int64_t low_credit;
    bool is_offloaded;
} Cbs;

typedef struct {
    LinkId link;
    const GateList *list; /* NULL if the gates stay open, and taprio only ranks the classes */
    PortMode mode;
    ClassMap classes;
    uint8_t map[SOCKET_PRIORITIES]; /* to classes */
    Cbs shapers[PRIORITY_COUNT];    /* by class */
} Qdisc;

/* Socket priority p has the class of priority p, and 8 to 15 that of other traffic. No shapers. */
Qdisc qdisc_of(const Export *export, LinkId port, ClassMap classes);

/* Reports a name that Linux does not allow. */
void qdisc_check_interface(const char *name, Span span, Diag *diag);

/* For the export's ports, once they have their interfaces: reports what taprio cannot do. With
 * `may_rotate`, a list first starts earlier where an entry across its end does harm. */
void qdisc_prepare(Export *export, bool may_rotate, Diag *diag);

/* The port's row of the script's table `ports`, and its rows of `leaves`. */
void qdisc_write_rows(const Export *export, const Qdisc *qdisc, Out *ports, Out *leaves);

/* Its rows of `traits`: what the script must know of its driver. */
void qdisc_write_traits(const Export *export, LinkId port, Out *out);

/* The port's branch of a `case` over interfaces. `command` stands for "tc". */
void qdisc_write_branch(const Export *export, const Qdisc *qdisc, const char *command,
                        const char *indent, Out *out);

/* Warns and returns true if the port is to preempt, but cannot under Linux. */
bool qdisc_warn_of_preemption(const Export *export, LinkId port, Diag *diag);
