/* joint.h: what both styles of the joint model share: routing, deadlines and latency. */
#pragma once

#include "model/formulation/formulator.h"

/* A share of a hop delay. Those whose binary is set add up to the delay at their bridge. */
typedef struct {
    VarId binary;
    Nanos base; /* the share that always comes with this one, or 0 */
    Nanos time;
} Delay;

/* A bridge that a flow may pass, with the links that the flow may use there. */
typedef struct {
    FlowId flow;
    NodeId node;
    UseList in;
    UseList out;
    const Delay *delays;
    uint32_t delay_count;
} Junction;

typedef struct {
    Formulator *formulator;
    VEC(Junction) junctions; /* by flow */
    UseList *first_links;    /* for each flow */
    UseList *last_links;
} Joint;

/* Gives the flow a Use for each of the links, which rise. */
void joint_survey(Formulator *formulator, FlowId id, const IdVec *links);

/* Replaces `links` with all that timing_may_use allows a flow that is a path. */
void joint_allowed_links(const Problem *problem, FlowId flow, IdVec *links);

/* The same with those on some path within the deadline, but see `keeps_links`. */
void joint_usable_links(const Problem *problem, Router *router, FlowId flow, ModelOptions options,
                        IdVec *links);

/* joint_survey for those. */
void joint_survey_usable(Formulator *formulator, FlowId flow);

/* Pairs of an incoming and an outgoing link of one flow at one bridge. */
double joint_step_count(const Formulator *formulator);

/* Adds `used` and `start` for every Use, the routing rows, and all that depends on routes alone.
 * With `idle_at_zero`, every start may be 0, and the caller holds flows to their fixed phases. */
Joint joint_begin(Formulator *formulator, bool idle_at_zero);
void joint_end(Joint *joint);

/* Part of joint_begin: sets the junctions' delays, and adds deadlines and total_latency. */
void joint_add_latency(Joint *joint);

/* Ends an open row of guards: the window on `out` starts one hop delay after that on `in`. */
void joint_require_hop(Formulator *formulator, const Use *in, const Use *out);

/* "family_flow__node" */
const char *junction_name(const Joint *joint, const char *family, const Junction *junction);

/* For a finished model of the scheme joint_compact: see narrow.h. */
void joint_narrow(Formulator *formulator);

PlacementReader joint_read;
PlacementWriter joint_write;
