#include "net/check/sizes.h"

#include "base/text.h"
#include "net/codes.h"
#include "net/traffic.h"

/* From header to CRC, with a VLAN tag; and what preamble and gap add on the wire. */
enum { MIN_FRAME_BITS = 64 * 8, MAX_FRAME_BITS = 1522 * 8, OVERHEAD_BITS = 20 * 8 };

/* A spec may count preamble and gap as part of each size, and `max_payload` asks for jumbo frames.
 */
static bool is_too_long(const Problem *problem, const Flow *flow) {
    int64_t included = max64(0, OVERHEAD_BITS - problem->preamble_bits - problem->gap_bits);
    return flow->size_bits > MAX_FRAME_BITS + included &&
           !(flow->traffic && flow->traffic->payload_bits);
}

void odd_sizes_note(OddSizes *odd, const Problem *problem, const Flow *flow) {
    if (!flow->duration && (flow->min_size_bits < MIN_FRAME_BITS || is_too_long(problem, flow) ||
                            flow->size_bits % 8 != 0)) {
        odd->first = odd->first ? odd->first : flow;
        odd->count++;
    }
}

void odd_sizes_warn(const OddSizes *odd, const Problem *problem, Diag *diag) {
    const Flow *flow = odd->first;
    if (!flow) {
        return;
    }
    bool is_long = is_too_long(problem, flow);
    bool is_short = !is_long && flow->min_size_bits < MIN_FRAME_BITS;
    diag_warning(diag, W_NO_ETHERNET_FRAME, flow->span,
                 "flow `%s` has frames of %s, but Ethernet sends whole bytes from 64B to 1522B",
                 flow->name, show_size(is_short ? flow->min_size_bits : flow->size_bits).text);
    if (odd->count > 1) {
        diag_note(diag, NO_SPAN, "the same holds for %zu more flow%s", odd->count - 1,
                  plural(odd->count - 1));
    }
    diag_help(diag, is_long ? "write `payload` in place of `size`, and tsnc cuts the message into "
                              "frames; `max_payload` allows jumbo frames"
                            : "a padded frame may not fit its window: write `payload` in place of "
                              "`size`, and tsnc pads it");
}

void check_sizes(const Problem *problem, Diag *diag) {
    OddSizes odd = {0};
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        odd_sizes_note(&odd, problem, &problem->flows[flow]);
    }
    odd_sizes_warn(&odd, problem, diag);
}
