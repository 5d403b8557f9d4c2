#include "schedule/exact/bottleneck.h"

#include "net/load.h"
#include "schedule/exact/one_link.h"

enum {
    MOST_LINKS = 3,
    FEWEST_FLOWS = 3, /* check_problem decides pairs */
    MOST_FLOWS = 40,
};

static LinkWindows unavoidable_windows(const Job *job) {
    LinkWindows windows = {0};
    IdVec links = {0};
    for (FlowId id = 0; id < job->problem->flow_count && !budget_spent(&job->budget); id++) {
        router_unavoidable_links(job->router, id, &links);
        for (size_t i = 0; i < links.count; i++) {
            one_link_add_windows(job, id, links.items[i], &windows);
        }
    }
    VEC_FREE(&links);
    return windows;
}

/* NONE if no link is worth a try. */
static LinkId fullest_link(const Problem *problem, const LinkLoad *loads) {
    LinkId fullest = NONE;
    for (LinkId link = 0; link < problem->link_count; link++) {
        if (loads[link].flow_count >= FEWEST_FLOWS && loads[link].flow_count <= MOST_FLOWS &&
            (fullest == NONE || loads[link].load > loads[fullest].load)) {
            fullest = link;
        }
    }
    return fullest;
}

bool bottleneck_clashes(const Job *job, int64_t work) {
    LinkWindows all = unavoidable_windows(job);
    LinkLoad *loads = MEM_ARRAY(LinkLoad, job->problem->link_count);
    for (size_t i = 0; i < all.count; i++) {
        loads[all.items[i].link].load += load_share(all.items[i].length, all.items[i].cycle);
        loads[all.items[i].link].flow_count++;
    }
    LinkWindows on_link = {0};
    bool clashes = false;
    for (int tries = 0; tries < MOST_LINKS && !clashes && !budget_spent(&job->budget); tries++) {
        LinkId link = fullest_link(job->problem, loads);
        if (link == NONE) {
            break;
        }
        loads[link].flow_count = 0;
        on_link.count = 0;
        for (size_t i = 0; i < all.count; i++) {
            if (all.items[i].link == link) {
                VEC_PUSH(&on_link, all.items[i]);
            }
        }
        clashes = one_link_clashes(job, &on_link, ceil_div(work, MOST_LINKS));
    }
    VEC_FREE(&on_link);
    VEC_FREE(&all);
    free(loads);
    return clashes;
}
