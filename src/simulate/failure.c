/* failure.c: the links that a failed cable or node takes with it. */
#include "base/text.h"
#include "simulate/codes.h"
#include "simulate/labels.h"
#include "simulate/simulate.h"

static void break_links(IdList links, bool *is_broken) {
    for (uint32_t i = 0; i < links.count; i++) {
        is_broken[links.ids[i]] = true;
    }
}

static void break_cable(const Problem *problem, LinkId link, bool *is_broken) {
    const Link *wire = &problem->links[link];
    LinkId back = problem_find_link(problem, wire->to, wire->from, wire->name);
    is_broken[link] = true;
    if (back != NONE) {
        is_broken[back] = true;
    }
}

static void report_unknown(const Problem *problem, const char *name, Diag *diag) {
    Suggestion suggestion = {.word = name};
    for (NodeId node = 0; node < problem->node_count; node++) {
        suggestion_offer(&suggestion, problem->nodes[node].name);
    }
    diag_error(diag, E_NO_SUCH_ELEMENT, NO_SPAN, "the spec has no node or link `%s`", name);
    if (suggestion.best) {
        diag_help(diag, "did you mean `%s`?", suggestion.best);
    } else if (problem->link_count > 0) {
        diag_help(diag, "name a link as the spec does, in quotes: --fail '%s'",
                  link_label(problem, 0, &diag->arena));
    }
}

bool *simulate_broken_links(const Problem *problem, Words names, Arena *arena, Diag *diag) {
    bool *is_broken = ARENA_ARRAY(arena, bool, problem->link_count);
    Labels labels = names.count > 0 ? labels_index(problem) : (Labels){0};
    for (size_t i = 0; is_broken && i < names.count; i++) {
        NodeId node = problem_find_node(problem, names.items[i]);
        LinkId link = labels_find(&labels, names.items[i]);
        if (node != NONE) {
            break_links(problem->nodes[node].in, is_broken);
            break_links(problem->nodes[node].out, is_broken);
        } else if (link != NONE) {
            break_cable(problem, link, is_broken);
        } else {
            report_unknown(problem, names.items[i], diag);
            is_broken = NULL;
        }
    }
    arena_free(&labels.arena);
    return is_broken;
}
