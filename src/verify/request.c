/* request.c: the plan must hold the flow that the spec asks for, at a priority that it allows. */
#include "verify/verifier.h"

#include "plan/identity.h"

#include <inttypes.h>

static bool agrees(Verifier *verifier, const PlanFlow *planned, const char *key, int64_t stated,
                   int64_t real) {
    if (stated != real) {
        diag_error(verifier->diag, E_PLAN_OTHER_SPEC, at_flow(verifier, planned, key),
                   "flow `%s` was planned with %s = %" PRId64 ", but in the spec it is %" PRId64,
                   planned->name, key, stated, real);
        diag_help(verifier->diag, "if the spec has changed, plan again, or use `tsnc update`");
    }
    return stated == real;
}

static bool agrees_if_stated(Verifier *verifier, const PlanFlow *planned, const char *key,
                             int64_t stated, int64_t real) {
    return stated == 0 || agrees(verifier, planned, key, stated, real);
}

static bool verify_traffic(Verifier *verifier, const PlanFlow *planned, const Flow *flow) {
    return agrees(verifier, planned, "cycle_ns", planned->cycle, flow->cycle) &&
           agrees_if_stated(verifier, planned, "size_bit", planned->size_bits, flow->size_bits) &&
           agrees_if_stated(verifier, planned, "min_size_bit", planned->min_size_bits,
                            flow->min_size_bits) &&
           agrees_if_stated(verifier, planned, "last_size_bit", planned->last_size_bits,
                            flow_last_bits(flow)) &&
           agrees_if_stated(verifier, planned, "duration_ns", planned->duration, flow->duration) &&
           agrees_if_stated(verifier, planned, "frames", planned->frames, flow->frames) &&
           verify_period(verifier, planned);
}

static bool verify_identity(Verifier *verifier, const PlanFlow *planned, const Flow *flow) {
    if (flow->mac && planned->mac && flow->mac != planned->mac) {
        diag_error(verifier->diag, E_PLAN_OTHER_SPEC, at_flow(verifier, planned, "mac"),
                   "flow `%s` was planned with another `mac` than the spec's", planned->name);
        return false;
    }
    if (planned->mac && flow->listeners.count > 1 && !mac_is_group(planned->mac)) {
        diag_error(verifier->diag, E_PLAN_VALUE, at_flow(verifier, planned, "mac"),
                   "flow `%s` has several listeners, but the address of one station",
                   planned->name);
        return false;
    }
    if (!identity_has_vlan(planned)) {
        return true;
    }
    PlanFlow given = identity_given(verifier->problem, planned);
    const char *key = planned->vlans ? "vlans" : "vlan";
    for (uint32_t copy = 0; copy < min64(identity_copies(planned), flow->redundancy); copy++) {
        uint16_t vlan = identity_vlan(planned, copy);
        if (!agrees(verifier, planned, key, vlan, identity_vlan(&given, copy))) {
            return false;
        }
        if (vlan > LAST_VLAN && !flow->vlan) {
            diag_error(verifier->diag, E_PLAN_VALUE, at_flow(verifier, planned, key),
                       "the copies of flow `%s` count up past VLAN %d", planned->name, LAST_VLAN);
            return false;
        }
    }
    return true;
}

static bool verify_priority(Verifier *verifier, const PlanFlow *planned, const Flow *flow,
                            bool is_scheduled) {
    bool is_fixed =
        flow->priority != FREE_PRIORITY && (!is_scheduled || flow->scheduling == SCHEDULED_ALWAYS);
    if (is_fixed && planned->priority != flow->priority) {
        diag_error(verifier->diag, E_PLAN_PRIORITY, at_flow(verifier, planned, "priority"),
                   "flow `%s` has priority %d, but the spec gives it %d", planned->name,
                   planned->priority, flow->priority);
        return false;
    }
    if (priority_in(verifier->problem->scheduled_priorities, planned->priority) != is_scheduled) {
        diag_error(verifier->diag, E_PLAN_PRIORITY, at_flow(verifier, planned, "priority"),
                   "flow `%s` has priority %d, which is %s `scheduled_priorities`", planned->name,
                   planned->priority, is_scheduled ? "not one of" : "one of");
        return false;
    }
    return true;
}

bool verify_request(Verifier *verifier, const PlanFlow *planned, bool is_scheduled) {
    const Flow *flow = &verifier->problem->flows[planned->flow];
    if (flow->scheduling == (is_scheduled ? SCHEDULED_NEVER : SCHEDULED_ALWAYS)) {
        diag_error(verifier->diag, E_PLAN_SCHEDULING, at_flow(verifier, planned, "name"),
                   "flow `%s` has %s, but in the spec it is %s", planned->name,
                   is_scheduled ? "windows" : "no windows",
                   is_scheduled ? "not scheduled" : "scheduled");
        return false;
    }
    return (!is_scheduled || verify_traffic(verifier, planned, flow)) &&
           verify_priority(verifier, planned, flow, is_scheduled) &&
           verify_identity(verifier, planned, flow);
}
