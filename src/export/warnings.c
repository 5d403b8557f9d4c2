#include "export/warnings.h"

#include "base/text.h"
#include "export/codes.h"
#include "net/check/sizes.h"
#include "plan/gates/warnings.h"

static bool has_tolerance(const Problem *problem) {
    bool has_any = problem->sync_error > 0;
    for (NodeId node = 0; node < problem->node_count; node++) {
        has_any |= problem->nodes[node].send_jitter || problem->nodes[node].processing_jitter;
    }
    for (LinkId link = 0; link < problem->link_count; link++) {
        has_any |= problem->links[link].margin > 0;
    }
    return has_any;
}

/* The CPU opens a gate some microseconds late, and a frame must still end before it shuts. */
static void warn_of_no_margin(const Export *export, Diag *diag) {
    for (uint32_t i = 0; i < export->ports.count; i++) {
        LinkId port = export->ports.ids[i];
        const Link *link = &export->problem->links[port];
        if (link->mode == GATES_IN_SOFTWARE && link->margin == 0 && link->schedule == NONE &&
            export->gates.ports[port].use_count > 0) {
            diag_warning(diag, W_NO_TOLERANCE, link->span,
                         "port `%s` works its gates in software but has no `margin`, so its frames "
                         "will miss their windows",
                         export_label(export, port));
            diag_help(diag, "`use` a profile of \"std/devices\", such as `software_taprio`, and "
                            "plan again");
            return;
        }
    }
}

static void warn_of_no_tolerance(const Export *export, Diag *diag) {
    if (export->plan->flow_count > 0 && !has_tolerance(export->problem)) {
        diag_warning(diag, W_NO_TOLERANCE, NO_SPAN,
                     "the spec has no tolerance, so a frame that is a nanosecond late misses its "
                     "window");
        diag_help(diag, "set `sync_error` and `margin`, or `use` a profile of \"std/devices\", and "
                        "plan again");
    } else if (export->network) {
        warn_of_no_margin(export, diag);
    }
}

static void warn_of_frame_sizes(const Export *export, Diag *diag) {
    OddSizes odd = {0};
    for (uint32_t i = 0; i < plan_held_count(export->plan); i++) {
        odd_sizes_note(&odd, export->problem,
                       &export->problem->flows[plan_held_flow(export->plan, i)->flow]);
    }
    odd_sizes_warn(&odd, export->problem, diag);
}

static void warn_of_lists(const Export *export, Diag *diag) {
    LongestList longest = {0};
    ShortGaps found = {0};
    for (uint32_t i = 0; i < export->ports.count; i++) {
        longest_list_note(&longest, export->problem, export->lists[export->ports.ids[i]]);
        short_gaps_note(&found, export->problem, export->lists[export->ports.ids[i]]);
    }
    short_gaps_warn(&found, export->problem, diag);
    longest_list_warn(&longest, &export->gates, diag);
}

void export_warn_of_devices(const Export *export, Diag *diag) {
    warn_of_no_tolerance(export, diag);
    warn_of_frame_sizes(export, diag);
    warn_of_lists(export, diag);
}
