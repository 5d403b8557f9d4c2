#include "plan/route_text.h"

#include "base/text.h"

enum {
    END_HOPS = 3,        /* of a long stretch without branches, shown at each end */
    MOST_TREE_HOPS = 16, /* after the trunk */
};

typedef struct {
    const Problem *problem;
    const PlanFlow *flow;
    const uint32_t *parents;
    /* By hop, and at hop_count for the talker; NONE for none. */
    uint32_t *first_child;
    uint32_t *next_sibling;
    uint32_t *descendants;
    Out out;
} Drawing;

static void index_copy(Drawing *drawing, uint32_t copy) {
    uint32_t count = drawing->flow->hop_count;
    memset(drawing->first_child, 0xff, (count + 1) * sizeof(uint32_t));
    for (uint32_t i = count; i-- > 0;) {
        if (drawing->flow->hops[i].copy == copy) {
            uint32_t parent = drawing->parents[i] == NONE ? count : drawing->parents[i];
            drawing->next_sibling[i] = drawing->first_child[parent];
            drawing->first_child[parent] = i;
            drawing->descendants[parent] += drawing->descendants[i] + 1;
        }
    }
}

static uint32_t only_child(const Drawing *drawing, uint32_t hop) {
    uint32_t child = drawing->first_child[hop];
    return child != NONE && drawing->next_sibling[child] == NONE ? child : NONE;
}

/* Of any instance before that hop; negative if none waits there. */
static Nanos longest_wait(const Drawing *drawing, uint32_t index) {
    const PlanFlow *flow = drawing->flow;
    Nanos longest = -1;
    for (uint32_t first = 0; first < plan_window_count(flow); first += flow->hop_count) {
        const PlanHop *hops = flow->hops + first;
        if (hops[index].waits) {
            Nanos ready = hops[drawing->parents[index]].start + flow->ready_after[first + index];
            longest = max64(longest, hops[index].start - ready);
        }
    }
    return longest;
}

static void draw_hop(Drawing *drawing, uint32_t index) {
    const PlanFlow *flow = drawing->flow;
    Nanos wait = longest_wait(drawing, index);
    if (wait >= 0) {
        out_printf(&drawing->out, "(waits %s%s) ", flow->period ? "up to " : "",
                   show_time(wait).text);
    }
    const Link *link = &drawing->problem->links[flow->hops[index].link];
    out_printf(&drawing->out, "%s%s> %s", link->name ? "-" : "", link->name ? link->name : "",
               drawing->problem->nodes[link->to].name);
}

/* Draws the hops after `hop` up to the next branching, and returns the last. */
static uint32_t draw_stretch(Drawing *drawing, uint32_t hop) {
    uint32_t length = 0;
    for (uint32_t at = only_child(drawing, hop); at != NONE; at = only_child(drawing, at)) {
        length++;
    }
    uint32_t skipped = length > 2 * END_HOPS + 1 ? length - 2 * END_HOPS : 0;
    uint32_t waits = 0;
    for (uint32_t i = 0; i < length; i++) {
        hop = only_child(drawing, hop);
        if (i < END_HOPS || i >= END_HOPS + skipped) {
            out_char(&drawing->out, ' ');
            draw_hop(drawing, hop);
            continue;
        }
        waits += longest_wait(drawing, hop) >= 0;
        if (i + 1 == END_HOPS + skipped && waits == 0) {
            out_printf(&drawing->out, " > (%u more)", skipped);
        } else if (i + 1 == END_HOPS + skipped) {
            out_printf(&drawing->out, " > (%u more, %u wait%s)", skipped, waits, plural(waits));
        }
    }
    return hop;
}

static void draw_after(Drawing *drawing, uint32_t hop) {
    hop = draw_stretch(drawing, hop);
    if (drawing->descendants[hop] > MOST_TREE_HOPS) {
        out_printf(&drawing->out, " {%u more links; %u listeners}", drawing->descendants[hop],
                   drawing->problem->flows[drawing->flow->flow].listeners.count);
        return;
    }
    uint32_t first = drawing->first_child[hop];
    for (uint32_t child = first; child != NONE; child = drawing->next_sibling[child]) {
        out_str(&drawing->out, child == first ? " {" : ", ");
        draw_hop(drawing, child);
        draw_after(drawing, child);
    }
    out_str(&drawing->out, first == NONE ? "" : "}");
}

const char *plan_route_text(PlanTrees *trees, const PlanFlow *flow, uint32_t copy, Arena *arena) {
    const Problem *problem = trees->problem;
    size_t size = (size_t)flow->hop_count + 1;
    uint32_t *room = MEM_ARRAY(uint32_t, 3 * size);
    Drawing drawing = {problem,        flow,        plan_parents(trees, flow),
                       room,           room + size, room + 2 * size,
                       out_to_memory()};
    index_copy(&drawing, copy);
    out_str(&drawing.out, problem->nodes[problem->flows[flow->flow].source].name);
    draw_after(&drawing, flow->hop_count);
    const char *text = arena_text(arena, drawing.out.data, drawing.out.used);
    out_discard(&drawing.out);
    free(room);
    return text;
}
