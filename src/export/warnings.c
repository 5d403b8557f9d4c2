#include "export/warnings.h"

#include "base/text.h"
#include "export/codes.h"
#include "plan/gates/warnings.h"

/* From header to CRC, with a VLAN tag; and what preamble and gap add on the wire. */
enum { MIN_FRAME_BITS = 64 * 8, MAX_FRAME_BITS = 1522 * 8, OVERHEAD_BITS = 20 * 8 };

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

static void warn_of_no_tolerance(const Export *export, Diag *diag) {
    if (export->plan->flow_count > 0 && !has_tolerance(export->problem)) {
        diag_warning(diag, W_NO_TOLERANCE, NO_SPAN,
                     "the spec has no tolerance, so a frame that is a nanosecond late misses its "
                     "window");
        diag_help(diag, "set `sync_error` and `margin`, or `use` a profile of \"std/devices\", and "
                        "plan again");
    }
}

/* A spec may count preamble and gap as part of each size. */
static int64_t largest_size(const Problem *problem) {
    return MAX_FRAME_BITS + max64(0, OVERHEAD_BITS - problem->preamble_bits - problem->gap_bits);
}

static bool is_ethernet_frame(const Problem *problem, const Flow *flow) {
    return flow->duration || (flow->min_size_bits >= MIN_FRAME_BITS &&
                              flow->size_bits <= largest_size(problem) && flow->size_bits % 8 == 0);
}

static void report_size(const Problem *problem, const Flow *flow, size_t others, Diag *diag) {
    bool is_long = flow->size_bits > largest_size(problem);
    bool is_short = !is_long && flow->min_size_bits < MIN_FRAME_BITS;
    diag_warning(diag, W_NO_ETHERNET_FRAME, flow->span,
                 "flow `%s` has frames of %s, but Ethernet sends whole bytes from 64B to 1522B",
                 flow->name, show_size(is_short ? flow->min_size_bits : flow->size_bits).text);
    if (others > 0) {
        diag_note(diag, NO_SPAN, "the same holds for %zu more flow%s", others, plural(others));
    }
    if (is_long) {
        diag_help(diag, "split it with `frames`, each of `size = frame(payload)` from "
                        "\"std/ethernet\", unless all its ports take jumbo frames");
    } else {
        diag_help(diag, "a padded frame may not fit its window: `frame(payload)` from "
                        "\"std/ethernet\" gives its size");
    }
}

static void warn_of_frame_sizes(const Export *export, Diag *diag) {
    const Flow *first = NULL;
    size_t count = 0;
    for (uint32_t i = 0; i < plan_held_count(export->plan); i++) {
        const Flow *flow = &export->problem->flows[export_held_flow(export->plan, i)->flow];
        if (!is_ethernet_frame(export->problem, flow)) {
            first = first ? first : flow;
            count++;
        }
    }
    if (first) {
        report_size(export->problem, first, count - 1, diag);
    }
}

static void warn_of_lists(const Export *export, Diag *diag) {
    LongestList longest = {0};
    ShortGaps found = {0};
    for (uint32_t i = 0; i < export->ports.count; i++) {
        longest_list_note(&longest, export->problem, export->lists[export->ports.ids[i]]);
        short_gaps_note(&found, export->problem, export->lists[export->ports.ids[i]]);
    }
    short_gaps_warn(&found, export->problem, diag);
    longest_list_warn(&longest, export->problem, diag);
}

void export_warn_of_devices(const Export *export, Diag *diag) {
    warn_of_no_tolerance(export, diag);
    warn_of_frame_sizes(export, diag);
    warn_of_lists(export, diag);
}
