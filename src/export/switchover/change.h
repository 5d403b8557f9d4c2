/* change.h: what the parts of a switch-over share. Time 0 is the activation. */
#pragma once

#include "export/format.h"
#include "plan/gates/stagger.h"
#include "transition/in_flight.h"

/* Of a scheduled flow of the new plan. */
typedef struct {
    const PlanFlow *old;       /* its scheduled self in the old plan, or NULL */
    bool is_kept;              /* it has the same windows as before */
    bool is_postponed;         /* it starts only when the new lists are in force */
    bool has_spare_vlan;       /* old frames with its identity go another way */
    bool keeps_shared_entries; /* bridges forward it as before, by entries that served others too */
} FlowChange;

typedef struct {
    VEC(GateDemand) old_demands; /* of the flows that are not kept */
    PrioritySet old_scheduled;
    PrioritySet old_unscheduled;
    bool is_changed;
    bool starts_at_activation; /* else its list of step 1 may start at any time before */
    StaggeredPort request;     /* what that list was made from, if the port has staggered_gates */
} PortChange;

typedef struct {
    const Problem *problem;
    const Plan *old;
    const Plan *plan; /* with identities */
    FlowChange *flows;
    PortChange *ports;
    InFlight in_flight;
    int vlan_shift; /* from a flow's VLAN to its spare one */

    /* On the network's clock. */
    Nanos start_time; /* of the lists of step 1 */
    Nanos activation;
    Nanos drained_time; /* step 3 may be loaded */
    Nanos end_time;     /* and if it is, it is in force by now */
} PlanChange;

/* --- change.c --- */

/* Lives as long as `arena`, but must be released with change_free. */
PlanChange change_between(const Problem *problem, const Plan *old, const Plan *plan, Arena *arena);
void change_free(PlanChange *change);

/* Whether the flow's talker may hold it back. */
static inline bool change_may_postpone(const PlanChange *change, uint32_t flow) {
    const PlanFlow *planned = &change->plan->flows[flow];
    return !change->flows[flow].old || planned->is_new || planned->start_delay > 0;
}

/* Whether the two have the same links, copy for copy. */
bool change_keeps_links(const PlanFlow *old, const PlanFlow *flow);

/* --- vlans.c --- */

/* Whether the two have the same address and VLANs, as far as the old plan states them. */
bool change_keeps_identity(const PlanFlow *old, const PlanFlow *flow);

/* A flow with has_spare_vlan, as it is sent from step 2 to step 4. */
PlanFlow change_in_spare_vlan(const PlanChange *change, const PlanFlow *flow, Arena *arena);

/* Sets has_spare_vlan, keeps_shared_entries and vlan_shift. Reports and returns false if too few
 * VLANs are free. */
bool change_choose_vlans(PlanChange *change, Diag *diag);

/* --- order.c --- */

/* Proves that frames which a version 1 tick brings early keep their order, or reports. */
bool change_check_order(const PlanChange *change, Diag *diag);

/* --- lists.c --- */

/* The list of step 1 for a port that changes, whose cycles count from the activation. `step` has
 * the new plan's gates. It may postpone flows. Reports and returns NULL if there is none. */
GateList *change_list(PlanChange *change, const Export *step, LinkId link, Diag *diag);

/* Makes those of each node's staggered ports anew, together. Reports and returns false if it
 * cannot. */
bool change_stagger_lists(const PlanChange *change, Export *step, Diag *diag);

/* --- table.c --- */

void change_write_table(const PlanChange *change, const Export *first, const Export *last,
                        Out *out);
