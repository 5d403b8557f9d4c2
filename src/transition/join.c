#include "transition/join.h"

#include "net/instances.h"
#include "net/timing.h"

enum { NEW_LINK_PRICE = 1 << 16 };

static void prepare(Joiner *joiner) {
    const Problem *problem = joiner->problem;
    joiner->router = router_new(problem, joiner->arena);
    joiner->prices = MEM_ARRAY(int64_t, problem->link_count);
    joiner->kept_hop = MEM_ARRAY(uint32_t, problem->link_count);
    for (LinkId link = 0; link < problem->link_count; link++) {
        joiner->prices[link] = NEW_LINK_PRICE;
    }
}

static void set_prices(Joiner *joiner, const Route *route, int64_t price) {
    for (uint32_t i = 0; i < route->hop_count; i++) {
        joiner->prices[route->hops[i].link] = price;
    }
}

static void keep_times(Joiner *joiner, const Route *kept, uint32_t copy, Leg *legs,
                       uint32_t count) {
    Nanos sent = 0;
    for (uint32_t i = 0; i < kept->hop_count; i++) {
        if (kept->hops[i].copy == copy) {
            joiner->kept_hop[kept->hops[i].link] = i;
            sent = kept->hops[i].back ? sent : kept->hops[i].offset;
        }
    }
    for (Leg *leg = legs; leg < legs + count; leg++) {
        uint32_t index = joiner->kept_hop[leg->link];
        const Hop *hop = &kept->hops[index < kept->hop_count ? index : 0];
        if (leg->copy == copy && leg->parent == NONE) {
            leg->start = sent;
        } else if (leg->copy == copy && hop->copy == copy && hop->link == leg->link && hop->waits) {
            leg->start = hop->offset;
        }
    }
}

Route join_listeners(Joiner *joiner, FlowId flow, const Route *kept) {
    if (!joiner->router) {
        prepare(joiner);
    }
    set_prices(joiner, kept, 0);
    const Route *grown = router_priced(joiner->router, flow, joiner->prices, joiner->arena);
    set_prices(joiner, kept, NEW_LINK_PRICE);
    if (!grown) {
        return (Route){0};
    }
    const Flow *request = &joiner->problem->flows[flow];
    uint32_t size = grown->hop_count;
    size_t total = (size_t)size * route_instance_count(request, kept);
    Leg *legs = MEM_ARRAY(Leg, total);
    for (size_t first = 0; first < total; first += size) {
        Route instance = route_instance(request, kept, (uint32_t)(first / size));
        for (uint32_t i = 0; i < size; i++) {
            legs[first + i] = timing_leg_of(grown, i);
        }
        for (uint32_t copy = 0; copy < request->redundancy; copy++) {
            keep_times(joiner, &instance, copy, legs + first, size);
        }
    }
    Route route =
        instances_timed(joiner->problem, request, legs, size, kept->messages ? kept->messages : 1,
                        ARENA_ARRAY(joiner->arena, Hop, total));
    free(legs);
    return route;
}

void joiner_free(Joiner *joiner) {
    if (joiner->router) {
        router_free(joiner->router);
    }
    free(joiner->prices);
    free(joiner->kept_hop);
}
