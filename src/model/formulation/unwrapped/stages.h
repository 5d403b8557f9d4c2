/* stages.h: the parts of the unwrapped model, which unwrapped.c builds one after another. */
#pragma once

#include "model/formulation/unwrapped/layout.h"

/* A stage of the build, run for one instance after another. */
typedef void Stage(FlowBuilder *builder);

/* visits.c: gives the flow its copies, visits and uses. */
void unwrapped_find_visits(Formulator *formulator, FlowId id);

/* instances.c. A period, and so a count, may be UNLIMITED. */
bool unwrapped_varies(const Formulator *formulator, const Flow *flow);
bool unwrapped_is_unrolled(const Formulator *formulator, const Flow *flow);
Nanos unwrapped_common_period(const Problem *problem);
Nanos unwrapped_period(const Formulator *formulator, const Flow *flow);
int64_t unwrapped_instance_count(const Formulator *formulator, const Flow *flow);
FlowVars *unwrapped_new_instances(Formulator *formulator, FlowId id);
Stage unwrapped_share_route, unwrapped_repeat_message, unwrapped_keep_order, unwrapped_limit_spread;

/* trees.c and candidates.c: each Use's `used`, in the joint and the paths model. */
Stage unwrapped_choose_tree, unwrapped_separate_copies, unwrapped_choose_candidate;

/* cells.c: each Use's `start`, for a list metric. */
Stage unwrapped_add_cells;

/* gaps.c. The survey gives NULL for a link without one. */
const GapRows *unwrapped_survey_gap(Formulator *formulator, LinkId link);
Stage unwrapped_add_gates;
void unwrapped_keep_gap_free(const Rules *rules, LinkId link);
void unwrapped_write_gaps(const Formulation *formulation, int64_t *values);

/* schedule.c */
Stage unwrapped_keep_to_schedules;

/* sends.c and hops.c: the times and holds of each visit. */
Stage unwrapped_add_sends, unwrapped_add_hops, unwrapped_add_holds;

/* Where the frame's gate opens from its earliest start, and closes from its latest; exact. */
Interval unwrapped_gate_reach(const FlowBuilder *builder, const LinkVisit *visit, bool waits);

/* delivery.c */
Stage unwrapped_limit_delivery, unwrapped_limit_waits, unwrapped_measure;
void unwrapped_bound_cost(FlowBuilder *builder, VarId cost);
VarId unwrapped_cost_variable(const Formulator *formulator, const char *name, FlowId first,
                              FlowId end);

/* priorities.c */
bool unwrapped_chooses_priorities(const Problem *problem);
Stage unwrapped_choose_priority;
PrioritySet unwrapped_priorities(const Formulator *formulator, FlowId flow);
void unwrapped_limit_classes(Formulator *formulator);

/* ports.c: all that flows, and what the port holds, ask of each other on a link. */
void unwrapped_share_ports(Formulator *formulator);

/* read.c and write.c */
PlacementReader unwrapped_read;
PlacementWriter unwrapped_write;
