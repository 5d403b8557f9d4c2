/* narrow.c: narrow.h for the compact paths models, where it bounds the phase. */
#include "model/formulation/narrow.h"

#include "model/formulation/paths/paths.h"

/* Along a stretch that the two travel in step, the same phases are ruled out on each link. */
static Nanos ruled_out_by(const Narrower *narrower, const Route *rival) {
    Nanos sum = 0;
    const Hop *counted = NULL;
    for (const Hop *hop = rival->hops; hop < rival->hops + rival->hop_count; hop++) {
        const Hop *own = narrower->own[hop->link];
        const Hop *own_counted = counted ? narrower->own[counted->link] : NULL;
        bool is_in_step = own && own_counted &&
                          hop->offset - own->offset == counted->offset - own_counted->offset &&
                          hop->window <= counted->window && own->window <= own_counted->window;
        if (own && !is_in_step) {
            sum = capped_add(sum, narrow_ruled_out(narrower, hop->window, own->window));
            counted = hop;
        }
    }
    return sum;
}

static Nanos most_ruled_out_by(const Narrower *narrower, FlowId rival) {
    const FlowPart *part = &narrower->formulator->flows[rival];
    Nanos most = 0;
    for (uint32_t rank = 0; rank < part->route_count; rank++) {
        most = max64(most, ruled_out_by(narrower, &part->routes[rank]));
    }
    return most;
}

static bool narrow_phase(Narrower *narrower, FlowId id) {
    const Formulator *formulator = narrower->formulator;
    const FlowPart *part = &formulator->flows[id];
    Nanos last = narrower->period;
    for (uint32_t rank = 0; rank < part->route_count; rank++) {
        last = min64(last, narrower->period - narrow_extent(&part->routes[rank]));
    }
    Var *phase = &formulator->model->vars.items[part->phase];
    if (part->route_count == 0 || units(formulator, last) >= phase->upper ||
        !narrow_has_room(narrower, id, &part->routes[0], last)) {
        return false;
    }
    phase->upper = units(formulator, last);
    return true;
}

void paths_narrow(Formulator *formulator) {
    narrow_flows(formulator, most_ruled_out_by, narrow_phase);
}
