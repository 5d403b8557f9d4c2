#include "net/route/sharing.h"

#include "net/component.h"

static void allocate(Sharing *sharing) {
    const Problem *problem = sharing->problem;
    sharing->crossings = MEM_ARRAY(Crossing, component_id_count(problem));
    sharing->cables = MEM_ARRAY(uint32_t, problem->link_count);
    for (LinkId link = 0; link < problem->link_count; link++) {
        sharing->cables[link] = component_of_link(problem, link);
    }
}

static Crossing crossing_at(const Sharing *sharing, uint32_t index) {
    const Crossing *stored = &sharing->crossings[index];
    return (Crossing){sharing->copies_stamp, sharing->clashes_stamp,
                      stored->copies_stamp == sharing->copies_stamp ? stored->copies : 0,
                      stored->clashes_stamp == sharing->clashes_stamp ? stored->clashes : 0};
}

static void exempt(Sharing *sharing, uint32_t index) {
    sharing->crossings[index] =
        (Crossing){.copies_stamp = sharing->copies_stamp, .copies = -2 * MAX_COPIES};
}

void sharing_begin(Sharing *sharing, NodeId listener, const Exposure *exposure) {
    if (!sharing->crossings) {
        allocate(sharing);
    }
    sharing->copies_stamp++;
    sharing->listener = listener;
    sharing->limit = (int32_t)exposure->limit;
    exempt(sharing, listener);
    for (uint32_t i = 0; i < exposure->bridges.count; i++) {
        exempt(sharing, exposure->bridges.ids[i]);
    }
    for (uint32_t i = 0; i < exposure->links.count; i++) {
        exempt(sharing, sharing->cables[exposure->links.ids[i]]);
    }
}

void sharing_forget_clashes(Sharing *sharing) {
    sharing->clashes_stamp++;
}

void sharing_free(Sharing *sharing) {
    free(sharing->crossings);
    free(sharing->cables);
}

bool sharing_is_forced(const Sharing *sharing, LinkId link) {
    return crossing_at(sharing, sharing->cables[link]).copies < 0;
}

static bool cross(Sharing *sharing, uint32_t index) {
    Crossing crossing = crossing_at(sharing, index);
    crossing.copies++;
    crossing.clashes += crossing.copies > sharing->limit;
    sharing->crossings[index] = crossing;
    return crossing.copies <= sharing->limit;
}

bool sharing_add(Sharing *sharing, const Forest *forest, uint32_t copy) {
    bool fits = true;
    for (NodeId node = sharing->listener; node != forest->flow->source;) {
        LinkId link = forest->entries[copy][node].link;
        fits &= cross(sharing, node);
        fits &= cross(sharing, sharing->cables[link]);
        node = sharing->problem->links[link].from;
    }
    return fits;
}

LinkSharing sharing_on_link(const Sharing *sharing, LinkId link) {
    Crossing cable = crossing_at(sharing, sharing->cables[link]);
    Crossing node = crossing_at(sharing, sharing->problem->links[link].to);
    return (LinkSharing){(cable.copies >= sharing->limit) + (node.copies >= sharing->limit),
                         (int32_t)(max64(0, cable.copies) + max64(0, node.copies)),
                         cable.clashes + node.clashes};
}
