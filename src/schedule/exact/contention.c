#include "schedule/exact/contention.h"

#include "base/text.h"
#include "net/instances.h"

enum { MOST_LINKS_SHOWN = 6, MOST_USERS_SHOWN = 8 };

typedef struct {
    LinkId link;
    FlowId flow;
    bool is_bound; /* the flow has no way round the link */
} LinkUser;

typedef VEC(LinkUser) LinkUsers;

typedef struct {
    const LinkUser *uses; /* of one link, the bound ones first */
    uint32_t count;
    uint32_t bound_count;
} SharedLink;

/* The first `paths` candidates: a link is unavoidable if each of them has it. */
static void add_uses_on_paths(const Job *job, FlowId flow, LinkUsers *uses) {
    uint32_t *counts = MEM_ARRAY(uint32_t, job->problem->link_count);
    uint32_t *seen = MEM_ARRAY(uint32_t, job->problem->link_count); /* the last rank, plus 1 */
    uint32_t rank = 0;
    for (; rank < job->model.paths && router_candidate(job->router, flow, rank); rank++) {
        const Route *route = router_candidate(job->router, flow, rank);
        for (uint32_t i = 0; i < route->hop_count; i++) {
            counts[route->hops[i].link] += seen[route->hops[i].link] != rank + 1;
            seen[route->hops[i].link] = rank + 1;
        }
    }
    for (LinkId link = 0; link < job->problem->link_count; link++) {
        if (counts[link] > 0) {
            VEC_PUSH(uses, (LinkUser){link, flow, counts[link] == rank});
        }
    }
    free(counts);
    free(seen);
}

static void add_uses_on_routes(const Job *job, FlowId flow, LinkUsers *uses) {
    IdVec usable = {0};
    IdVec unavoidable = {0};
    router_usable_links(job->router, flow, &usable);
    router_unavoidable_links(job->router, flow, &unavoidable);
    for (size_t i = 0; i < usable.count; i++) {
        LinkUser use = {usable.items[i], flow, false};
        for (size_t k = 0; k < unavoidable.count; k++) {
            use.is_bound = use.is_bound || unavoidable.items[k] == use.link;
        }
        VEC_PUSH(uses, use);
    }
    VEC_FREE(&usable);
    VEC_FREE(&unavoidable);
}

static int by_link(const void *left, const void *right) {
    const LinkUser *a = left;
    const LinkUser *b = right;
    int order = COMPARE(a->link, b->link);
    order = order ? order : COMPARE(b->is_bound, a->is_bound);
    return order ? order : COMPARE(a->flow, b->flow);
}

static int most_used_first(const void *left, const void *right) {
    const SharedLink *a = left;
    const SharedLink *b = right;
    int order = COMPARE(b->count + b->bound_count, a->count + a->bound_count);
    return order ? order : COMPARE(a->uses->link, b->uses->link);
}

static void write_users(const Problem *problem, const LinkUser *uses, uint32_t count, Out *out) {
    for (uint32_t i = 0; i < count && i < MOST_USERS_SHOWN; i++) {
        const Flow *flow = &problem->flows[uses[i].flow];
        out_printf(out, "%s`%s` (%s every %s)", list_separator(i, count), flow->name,
                   show_time(instances_wire_time(problem, flow, uses[i].link,
                                                 timing_window(problem, flow, uses[i].link)))
                       .text,
                   show_cycle(flow_exact_cycle(flow)).text);
    }
    if (count > MOST_USERS_SHOWN) {
        out_printf(out, " and %u more", count - MOST_USERS_SHOWN);
    }
}

/* What the link asks of its flows by itself; NULL for nothing. */
static const char *limits_of(const Problem *problem, const Link *link, Arena *arena) {
    const char *limits[3];
    size_t count = 0;
    if (link->metric_limit != UNLIMITED) {
        limits[count++] =
            arena_printf(arena, "a metric_limit of %s",
                         show_decimal(link->metric_limit, problem->metric_scale).text);
    }
    if (link->schedule != NONE) {
        limits[count++] = arena_printf(arena, "the installed schedule `%s`",
                                       problem->schedules[link->schedule].name);
    } else if (link->free_gap > 0) {
        limits[count++] = arena_printf(arena, "a free_gap of %s", show_time(link->free_gap).text);
    }
    if (link_scheduled_classes(link) < priority_count(problem->scheduled_priorities)) {
        limits[count++] = arena_printf(arena, "%u queue%s", link->queues, plural(link->queues));
    }
    return list_in_words(limits, count, arena);
}

static void note_shared_link(const Job *job, const SharedLink *shared) {
    const Problem *problem = job->problem;
    const Link *link = &problem->links[shared->uses->link];
    Out out = out_to_memory();
    out_printf(&out, "link `%s`", link_label(problem, shared->uses->link, job->arena));
    const char *limits = limits_of(problem, link, job->arena);
    if (limits) {
        out_printf(&out, ", with %s,", limits);
    }
    if (shared->bound_count > 0) {
        out_str(&out, " must carry ");
        write_users(problem, shared->uses, shared->bound_count, &out);
    }
    if (shared->count > shared->bound_count) {
        out_str(&out, shared->bound_count > 0 ? ", and is a choice for " : " is a choice for ");
        write_users(problem, shared->uses + shared->bound_count,
                    shared->count - shared->bound_count, &out);
    }
    diag_note(job->diag, link->span, "%s", out_text(&out));
    out_discard(&out);
}

void contention_note_links(const Inquiry *inquiry, IdList flows) {
    const Job *job = inquiry->job;
    LinkUsers uses = {0};
    for (uint32_t i = 0; i < flows.count; i++) {
        (inquiry->on_paths ? add_uses_on_paths : add_uses_on_routes)(job, flows.ids[i], &uses);
    }
    VEC_SORT(&uses, by_link);
    VEC(SharedLink) links = {0};
    for (size_t at = 0; at < uses.count;) {
        SharedLink shared = {&uses.items[at], 0, 0};
        for (; at < uses.count && uses.items[at].link == shared.uses->link; at++) {
            shared.count++;
            shared.bound_count += uses.items[at].is_bound;
        }
        const Link *link = &job->problem->links[shared.uses->link];
        if (shared.count > 1 || link->schedule != NONE || link->free_gap > 0) {
            VEC_PUSH(&links, shared);
        }
    }
    VEC_SORT(&links, most_used_first);
    for (size_t i = 0; i < links.count && i < MOST_LINKS_SHOWN; i++) {
        note_shared_link(job, &links.items[i]);
    }
    if (links.count > MOST_LINKS_SHOWN) {
        size_t rest = links.count - MOST_LINKS_SHOWN;
        diag_note(job->diag, NO_SPAN, "they may also meet on %zu more link%s", rest, plural(rest));
    }
    VEC_FREE(&links);
    VEC_FREE(&uses);
}
