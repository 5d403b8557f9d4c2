/* device.c: the limits of a port that a stored plan may have been made without. */
#include "plan/gates/codes.h"
#include "plan/gates/stagger.h"
#include "verify/verifier.h"

struct PortDemands {
    const GateDemand *items;
    size_t count;
};

void verify_report_device(Verifier *verifier, LinkId link, const char *cause) {
    bool is_stored = verifier->plan->source && !verifier->link_faults;
    (is_stored ? diag_warning
               : diag_error)(verifier->diag, is_stored ? W_PLAN_FAILS_DEVICE : E_PLAN_NO_LIST,
                             verifier->problem->links[link].span,
                             "found no gate list for port `%s` that its device would take",
                             verifier_link(verifier, link));
    diag_note(verifier->diag, NO_SPAN, "%s", cause);
    diag_help(verifier->diag, "`tsnc update` brings the plan within the port's limits");
}

void verify_keep_staggered(Verifier *verifier, LinkId link, const GateDemand *demands,
                           size_t count) {
    if (!verifier->staggered) {
        verifier->staggered =
            ARENA_ARRAY(&verifier->arena, PortDemands, verifier->problem->link_count);
    }
    verifier->staggered[link] = (PortDemands){ARENA_COPY(&verifier->arena, demands, count), count};
}

static void verify_node(Verifier *verifier, IdList out) {
    const Problem *problem = verifier->problem;
    Arena scratch = {0};
    VEC(StaggeredPort) ports = {0};
    for (const LinkId *link = out.ids; link < out.ids + out.count; link++) {
        PortDemands demands = verifier->staggered[*link];
        if (problem->links[*link].staggered_gates) {
            VEC_PUSH(&ports, stagger_port(problem, *link, demands.items, demands.count, &scratch));
        }
    }
    LinkId misfit = stagger_find_misfit(ports.items, ports.count, &scratch);
    if (misfit != NONE) {
        verify_report_device(verifier, misfit, STAGGER_MISFIT_CAUSE);
    }
    for (size_t i = 0; i < ports.count && misfit != NONE && verifier->link_faults; i++) {
        verifier->link_faults[ports.items[i].link].is_crowded = true;
    }
    VEC_FREE(&ports);
    arena_free(&scratch);
}

void verify_staggered(Verifier *verifier) {
    for (NodeId node = 0; verifier->staggered && node < verifier->problem->node_count; node++) {
        verify_node(verifier, verifier->problem->nodes[node].out);
    }
}
