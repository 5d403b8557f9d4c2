#include "schedule/exact/gaps_left.h"

#include "base/text.h"
#include "net/metric.h"
#include "schedule/exact/one_link.h"

enum {
    MOST_FLOWS = 24,
    MOST_NAMED = 5,
    MOST_LINKS_TRIED = 4,
    /* Z3's share of each question: a note must not hold up the verdict for long. */
    GAP_WORK = 500000,
};

/* "`a`, `b` and `c`", without `spared`. */
static const char *others_of(const Job *job, IdList flows, FlowId spared) {
    uint32_t count = flows.count - 1;
    if (count > MOST_NAMED) {
        return arena_printf(job->arena, "the other %u flows", count);
    }
    const char *names[MOST_NAMED];
    count = 0;
    for (uint32_t i = 0; i < flows.count; i++) {
        if (flows.ids[i] != spared) {
            names[count++] =
                arena_printf(job->arena, "`%s`", job->problem->flows[flows.ids[i]].name);
        }
    }
    return list_in_words(names, count, job->arena);
}

/* Where the window starts in every plan, or FREE_PHASE. */
static Nanos fixed_start(const Job *job, FlowId id, LinkId link) {
    const Flow *flow = &job->problem->flows[id];
    if (flow->phase == FREE_PHASE || flow->redundancy > 1) {
        return FREE_PHASE;
    }
    if (job->problem->links[link].from == flow->source) {
        return flow->phase;
    }
    if (flow->max_wait > 0 || !router_lists_all(job->router, id, 1)) {
        return FREE_PHASE;
    }
    const Route *route = router_candidate(job->router, id, 0);
    for (uint32_t i = 0; route && i < route->hop_count; i++) {
        if (route->hops[i].link == link) {
            return (flow->phase + route->hops[i].offset) % flow->cycle;
        }
    }
    return FREE_PHASE;
}

/* One for each flow, in their order. False unless each flow has just one there in every plan. */
static bool gather_windows(const Job *job, IdList flows, LinkId link, LinkWindows *windows) {
    windows->count = 0;
    for (uint32_t i = 0; i < flows.count; i++) {
        size_t before = windows->count;
        one_link_add_windows(job, flows.ids[i], link, windows);
        if (windows->count != before + 1) {
            return false;
        }
        windows->items[before].start = fixed_start(job, flows.ids[i], link);
    }
    return true;
}

/* The last of the longest cycle, since its gap need come least often; a free one if there is any.
 */
static size_t choose_victim(const LinkWindows *windows) {
    size_t best = 0;
    for (size_t i = 1; i < windows->count; i++) {
        const LinkWindow *own = &windows->items[i];
        const LinkWindow *other = &windows->items[best];
        int order = COMPARE(own->start == FREE_PHASE, other->start == FREE_PHASE);
        order = order ? order : COMPARE(own->cycle, other->cycle);
        order = order ? order : COMPARE(own->length, other->length);
        best = order >= 0 ? i : best;
    }
    return best;
}

/* The least length that is proved to bound the victim's window. A gap lies between the ends of
 * windows that can be pushed together, so the longest is a multiple of their common divisor. */
static Nanos longest_gap(const Job *job, LinkWindows *windows, size_t victim) {
    LinkWindow *own = &windows->items[victim];
    Nanos needed = own->length;
    own->length = own->cycle;
    Nanos unit = one_link_unit(windows);
    int64_t low = 0;
    int64_t high = ceil_div(needed, unit) - 1;
    while (low < high) {
        int64_t middle = high - (high - low) / 2;
        own->length = middle * unit;
        if (one_link_clashes(job, windows, GAP_WORK)) {
            high = middle - 1;
        } else {
            low = middle;
        }
    }
    own->length = needed;
    return high * unit;
}

static void note_fixed_windows(const Job *job, IdList flows, const LinkWindows *windows) {
    const Problem *problem = job->problem;
    const LinkWindow *one = &windows->items[0];
    const LinkWindow *two = &windows->items[1];
    diag_note(job->diag, NO_SPAN,
              "their fixed phases make them meet on link `%s`: `%s` takes it from %s to %s of "
              "every %s, and `%s` from %s to %s of every %s",
              link_label(problem, one->link, job->arena), problem->flows[flows.ids[0]].name,
              show_time(one->start).text, show_time(one->start + one->length).text,
              show_time(one->cycle).text, problem->flows[flows.ids[1]].name,
              show_time(two->start).text, show_time(two->start + two->length).text,
              show_time(two->cycle).text);
}

static void note_gap(const Job *job, IdList flows, LinkWindows *windows) {
    size_t victim = choose_victim(windows);
    const LinkWindow *own = &windows->items[victim];
    if (own->start != FREE_PHASE) { /* so all are fixed, and then two of them meet */
        note_fixed_windows(job, flows, windows);
        return;
    }
    Nanos gap = longest_gap(job, windows, victim);
    const char *name = job->problem->flows[flows.ids[victim]].name;
    const char *length =
        gap > 0 ? arena_printf(job->arena, " of more than %s", show_time(gap).text) : "";
    diag_note(job->diag, NO_SPAN,
              "the gaps that %s leave%s on link `%s` are too short for `%s`: it needs %s every %s, "
              "and in no plan does a gap%s come that often",
              others_of(job, flows, flows.ids[victim]), flows.count == 2 ? "s" : "",
              link_label(job->problem, own->link, job->arena), name, show_time(own->length).text,
              show_time(own->cycle).text, length);
}

static bool note_one_link(const Job *job, IdList flows) {
    IdVec links = {0};
    LinkWindows windows = {0};
    router_unavoidable_links(job->router, flows.ids[0], &links);
    bool clashes = false;
    for (size_t i = 0, tries = 0; i < links.count && tries < MOST_LINKS_TRIED && !clashes; i++) {
        if (gather_windows(job, flows, links.items[i], &windows)) {
            clashes = one_link_clashes(job, &windows, GAP_WORK);
            tries++;
        }
    }
    if (clashes) {
        note_gap(job, flows, &windows);
    }
    VEC_FREE(&windows);
    VEC_FREE(&links);
    return clashes;
}

/* Whether time is all that flows can take from each other. */
static bool compete_only_for_time(const Problem *part) {
    for (LinkId link = 0; link < part->link_count; link++) {
        if (link_scheduled_classes(&part->links[link]) <
            priority_count(part->scheduled_priorities)) {
            return false;
        }
    }
    return !problem_limits_metric(part);
}

void gaps_left_note(const Inquiry *inquiry, IdList flows) {
    const Job *job = inquiry->job;
    if (flows.count <= MOST_FLOWS && !budget_spent(&job->budget) && note_one_link(job, flows)) {
        return;
    }
    FlowId last = flows.ids[flows.count - 1];
    if (compete_only_for_time(problem_with_flows(job->problem, flows, job->arena))) {
        diag_note(job->diag, NO_SPAN,
                  "wherever %s go%s, the gaps left on the way of `%s` are too short for it, or "
                  "come at times when it cannot be there",
                  others_of(job, flows, last), flows.count == 2 ? "es" : "",
                  job->problem->flows[last].name);
    }
}
