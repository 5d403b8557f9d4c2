#include "verify/earlier.h"

#include "verify/verifier.h"

struct Earlier {
    Verifier verifier;
    Diag diag;
};

Earlier *earlier_new(const Problem *problem, const Plan *plan) {
    Earlier *earlier = MEM_ARRAY(Earlier, 1);
    earlier->diag = diag_silent();
    earlier->verifier = verifier_new(problem, plan, &earlier->diag);
    earlier->verifier.ignores_statements = true;
    return earlier;
}

void earlier_free(Earlier *earlier) {
    verifier_free(&earlier->verifier);
    diag_free(&earlier->diag);
    free(earlier);
}

bool earlier_route_holds(Earlier *earlier, const PlanFlow *flow) {
    size_t faults = earlier->diag.error_count;
    return verify_route(&earlier->verifier, flow) && earlier->diag.error_count == faults;
}

bool earlier_flow_holds(Earlier *earlier, const PlanFlow *flow) {
    Verifier *verifier = &earlier->verifier;
    size_t faults = earlier->diag.error_count;
    return verify_request(verifier, flow, true) && verify_route(verifier, flow) &&
           verify_timing(verifier, flow) && earlier->diag.error_count == faults;
}

const LinkFaults *earlier_link_faults(Earlier *earlier, IdList standing) {
    Verifier *verifier = &earlier->verifier;
    verifier->link_faults =
        ARENA_ARRAY(&verifier->arena, LinkFaults, verifier->problem->link_count);
    verify_links(verifier, standing, NULL);
    return verifier->link_faults;
}
