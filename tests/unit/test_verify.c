/* test_verify.c: the verifier against a layout of every frame, nanosecond by nanosecond, on seeded
 * plans; and against every change of one number in those that are valid. */
#include "unit.h"

#include "base/rng.h"
#include "base/source.h"
#include "plan/codes.h"
#include "verify/verify.h"

enum { BRIDGES = 4, MOST_FLOWS = 6, MOST_TICK = 3, HYPER_TICKS = 2520 };

typedef struct {
    Arena arena;
    Rng rng;
    const Problem *problem;
    Answer answer;
    Plan *plan;
} Case;

static int case_count(int usual) {
    const char *factor = getenv("TSNC_CASES");
    return usual * (factor ? (int)strtol(factor, NULL, 10) : 1);
}

static int below(Case *c, int bound) {
    return (int)rng_below(&c->rng, (uint64_t)bound);
}

static void write_flow(Case *c, int index, int tick, Out *spec) {
    static const int cycles[] = {60, 60, 120, 120, 90, 180, 360, 72, 84, 35}; /* in ticks */
    int cycle = cycles[below(c, COUNT_OF(cycles))];
    int source = below(c, BRIDGES);
    out_printf(spec, "flow f%d: n%d -> n%d { cycle = %dns; frames = %d;", index, source,
               (source + 1 + below(c, BRIDGES - 1)) % BRIDGES, cycle * tick, 1 + !below(c, 6));
    out_printf(spec, below(c, 2) ? " size = %dbit;" : " duration = %dns;", 1 + below(c, 6));
    if (!below(c, 6)) {
        out_printf(spec, " deadline = %dns;", 10 + below(c, 100));
    }
    int cells = cycle % 6 ? 1 : 1 + below(c, 3);
    out_str(spec, " metric = [");
    for (int cell = 0; cell < cells; cell++) {
        out_printf(spec, "%s0.%d", cell ? ", " : "", below(c, 10));
    }
    out_str(spec, "]; }\n");
}

static void make_problem(Case *c) {
    int tick = 1 + below(c, MOST_TICK);
    Out spec = out_to_memory();
    out_printf(&spec, "network { tick = %dns; wrap = %s; preamble = 1bit; gap = 2bit; }\n", tick,
               below(c, 4) ? "true" : "false");
    for (int node = 0; node < BRIDGES; node++) {
        out_printf(&spec, "bridge n%d { processing = %dns; send_delay = %dns;", node,
                   below(c, 8) ? below(c, 20) : 400, below(c, 3));
        out_printf(&spec, " receive_delay = %dns; %s }\n", below(c, 3),
                   below(c, 2) ? "cut_through = 3bit;" : "");
        out_printf(&spec, "link n%d -> n%d { rate = %s; propagation = %dns; %s }\n", node,
                   (node + 1) % BRIDGES, below(c, 3) ? "3Gbps" : "1Gbps", below(c, 3),
                   below(c, 4) ? "" : "metric_limit = 1.5;");
    }
    for (int flow = 2 + below(c, MOST_FLOWS - 1); flow-- > 0;) {
        write_flow(c, flow, tick, &spec);
    }
    out_printf(&spec, "minimize %s;", below(c, 4) ? "peak_metric" : "total_latency");
    c->problem = unit_problem(&c->arena, out_text(&spec));
    out_discard(&spec);
}

/* Every flow goes round the ring at a random phase; a few are left out. */
static void make_case(Case *c, int seed) {
    *c = (Case){.rng = {(uint64_t)seed}};
    make_problem(c);
    const Problem *problem = c->problem;
    c->answer = answer_empty(problem, &c->arena);
    for (FlowId id = !below(c, 8); id < problem->flow_count; id++) {
        const Flow *flow = &problem->flows[id];
        LinkId links[BRIDGES];
        uint32_t count = 0;
        for (NodeId at = flow->source; at != flow->destination; at = (at + 1) % BRIDGES) {
            links[count++] = problem->nodes[at].out.ids[0];
        }
        c->answer.placements[id] =
            (Placement){timing_route(problem, flow, (IdList){links, count}, &c->arena),
                        below(c, (int)(flow->cycle / problem->tick)) * problem->tick};
    }
    c->plan = plan_from_answer(problem, &c->answer, &c->arena);
}

static bool each_flow_fits_alone(const Case *c) {
    bool fits = true;
    for (FlowId id = 0; id < c->problem->flow_count; id++) {
        const Flow *flow = &c->problem->flows[id];
        const Placement *placement = &c->answer.placements[id];
        const Route *route = &placement->route;
        for (uint32_t i = 0; i < route->hop_count; i++) {
            fits = fits && route->latency <= flow->deadline &&
                   timing_allows_phase(c->problem, flow, route, placement->phase) &&
                   (i == 0 || timing_may_step(c->problem, flow, route->hops[i - 1].link,
                                              route->hops[i].link));
        }
    }
    return fits;
}

typedef struct {
    unsigned senders[BRIDGES][HYPER_TICKS * MOST_TICK]; /* a bit for each flow */
    int64_t metric[BRIDGES][HYPER_TICKS * MOST_TICK];
    Nanos length;
    int64_t peak;
    bool overlaps;
    bool exceeds;
} Layout;

static void lay_out_hop(Layout *layout, const Case *c, FlowId id, const Hop *hop) {
    const Flow *flow = &c->problem->flows[id];
    for (Nanos since = 0; since < layout->length; since++) {
        Nanos time = (c->answer.placements[id].phase + hop->offset + since) % layout->length;
        if (since % flow->cycle < hop->window) {
            layout->overlaps |= layout->senders[hop->link][time] != 0;
            layout->senders[hop->link][time] |= 1U << id;
        }
        int64_t *sum = &layout->metric[hop->link][time];
        if (flow->metric_count > 0) {
            *sum += flow->metric[since % flow->cycle * flow->metric_count / flow->cycle];
        }
        layout->peak = max64(layout->peak, *sum);
        layout->exceeds |= *sum > c->problem->links[hop->link].metric_limit;
    }
}

static Layout *lay_out(Case *c) {
    Layout *layout = ARENA_NEW(&c->arena, Layout);
    layout->length = problem_hyper_cycle(c->problem);
    for (FlowId id = 0; id < c->problem->flow_count; id++) {
        const Route *route = &c->answer.placements[id].route;
        for (uint32_t i = 0; i < route->hop_count; i++) {
            lay_out_hop(layout, c, id, &route->hops[i]);
        }
    }
    return layout;
}

static unsigned bit_of_flow(const Case *c, const char *message) {
    return 1U << strmap_get(&c->problem->flow_ids, strstr(message, "`f") + 1, 2);
}

/* "flows `f1` and `f0` overlap on `n2 -> n3` at 1.25us" must be true. */
static void check_named_overlap(const Case *c, const Layout *layout, const char *message) {
    unsigned both = bit_of_flow(c, message) | bit_of_flow(c, strstr(message, " and "));
    int link = strstr(message, "`n")[2] - '0';
    char *unit = NULL;
    double number = strtod(strstr(message, " at ") + 4, &unit);
    Nanos time = (Nanos)(number * (*unit == 'u' ? 1000 : 1) + 0.5) % layout->length;
    CU_ASSERT(__builtin_popcount(both) == 2 && (layout->senders[link][time] & both) == both);
}

static void verdicts_match_the_layout(void) {
    int seen[4] = {0}; /* valid, unfit, overlapping, over a limit */
    for (int seed = 0; seed < case_count(1200); seed++) {
        Case c;
        make_case(&c, seed);
        Diag diag = {0};
        bool is_valid = verify_plan(c.problem, c.plan, &diag);
        if (each_flow_fits_alone(&c)) {
            const Layout *layout = lay_out(&c);
            CU_ASSERT(is_valid == (!layout->overlaps && !layout->exceeds));
            CU_ASSERT(diag_has(&diag, E_PLAN_OVERLAP) == layout->overlaps);
            CU_ASSERT(diag_has(&diag, E_PLAN_METRIC_LIMIT) == layout->exceeds);
            CU_ASSERT(c.plan->objective != OBJECTIVE_PEAK_METRIC ||
                      c.plan->objective_value == layout->peak);
            for (const DiagPart *part = diag.parts.items;
                 part && part < diag.parts.items + diag.parts.count; part++) {
                if (part->code && strcmp(part->code, E_PLAN_OVERLAP) == 0) {
                    check_named_overlap(&c, layout, part->message);
                }
            }
            seen[0] += is_valid;
            seen[2] += layout->overlaps;
            seen[3] += layout->exceeds;
        } else {
            CU_ASSERT(!is_valid);
            seen[1]++;
        }
        diag_free(&diag);
        arena_free(&c.arena);
    }
    CU_ASSERT(seen[0] > 100 && seen[1] > 100 && seen[2] > 100 && seen[3] > 20);
}

static bool is_valid(const Case *c, const Plan *plan) {
    Diag diag = {0};
    bool passes = verify_plan(c->problem, plan, &diag);
    CU_ASSERT(passes == (diag.error_count == 0));
    diag_free(&diag);
    return passes;
}

static void refuse_other_values(Case *c, int64_t *number) {
    int64_t own = *number;
    int64_t others[] = {own + 1, own - 1, own + c->problem->tick, -1, INT64_MIN, INT64_MAX};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        *number = others[i];
        CU_ASSERT(!is_valid(c, c->plan));
    }
    *number = own;
}

static void mutate_flow(Case *c, PlanFlow *flow) {
    refuse_other_values(c, &flow->cycle);
    refuse_other_values(c, &flow->latency);
    PlanHop *hops = ARENA_COPY(&c->arena, flow->hops, flow->hop_count);
    flow->hops = hops;
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        refuse_other_values(c, &hops[i].length);
        if (flow->hop_count > 1) { /* a lone hop at another time may be a valid plan */
            refuse_other_values(c, &hops[i].start);
        }
        hops[i].link ^= 1;
        CU_ASSERT(!is_valid(c, c->plan));
        hops[i].link ^= 1;
    }
    flow->hop_count--;
    CU_ASSERT(!is_valid(c, c->plan));
    flow->hop_count++;
}

static void any_one_change_is_refused(void) {
    int mutated = 0;
    for (int seed = 0; seed < case_count(300); seed++) {
        Case c;
        make_case(&c, seed);
        if (is_valid(&c, c.plan)) {
            mutated++;
            refuse_other_values(&c, &c.plan->tick);
            refuse_other_values(&c, &c.plan->objective_value);
            for (uint32_t i = 0; i < c.plan->flow_count; i++) {
                mutate_flow(&c, &c.plan->flows[i]);
            }
            CU_ASSERT(is_valid(&c, c.plan));
            c.plan->status = plan_claims_all(c.plan) ? PLAN_PARTIAL : PLAN_COMPLETE;
            CU_ASSERT(!is_valid(&c, c.plan));
        }
        arena_free(&c.arena);
    }
    CU_ASSERT(mutated > 25);
}

/* Many flows of several cycles on one link, in slots drawn at random; then one lands on another. */
static void a_crowded_link_hides_no_overlap(void) {
    enum { SLOTS = 150 };
    Case c = {.rng = {1}};
    Out spec = out_to_memory();
    out_str(&spec, "host a; bridge s, b; link a -> s; link s -> b;");
    Nanos slots[SLOTS] = {0};
    for (int i = 0; i < SLOTS; i++) {
        int other = below(&c, i + 1);
        slots[i] = slots[other];
        slots[other] = i;
        out_printf(&spec, "flow f%d: a -> b { cycle = %dns; duration = 1ns; }", i, SLOTS << i % 3);
    }
    c.problem = unit_problem(&c.arena, out_text(&spec));
    out_discard(&spec);
    c.answer = answer_empty(c.problem, &c.arena);
    Placement *placements = c.answer.placements;
    for (FlowId id = 0; id < SLOTS; id++) {
        IdList links = {(const LinkId[]){0, 1}, 2};
        placements[id] =
            (Placement){timing_route(c.problem, &c.problem->flows[id], links, &c.arena),
                        slots[id] + SLOTS * (Nanos)below(&c, 1 << id % 3)};
    }
    CU_ASSERT(is_valid(&c, plan_from_answer(c.problem, &c.answer, &c.arena)));
    for (FlowId id = 0; id < SLOTS; id++) {
        Nanos own = placements[id].phase;
        placements[id].phase = placements[(id + 1 + (FlowId)below(&c, SLOTS - 1)) % SLOTS].phase %
                               c.problem->flows[id].cycle;
        CU_ASSERT(!is_valid(&c, plan_from_answer(c.problem, &c.answer, &c.arena)));
        placements[id].phase = own;
    }
    arena_free(&c.arena);
}

static const char *as_json(Case *c, const Plan *plan) {
    Out out = out_to_memory();
    plan_write_json(c->problem, plan, &out);
    const char *text = arena_text(&c->arena, out.data, out.used);
    out_discard(&out);
    return text;
}

static void plans_survive_file_and_answer(void) {
    for (int seed = 0; seed < case_count(200); seed++) {
        Case c;
        make_case(&c, seed);
        Diag diag = {0};
        const char *text = as_json(&c, c.plan);
        const Source *source = source_decode(&c.arena, &diag, "plan.json", text, strlen(text));
        const Plan *read = plan_read(c.problem, source, &c.arena, &diag);
        REQUIRE(read);
        CU_ASSERT_STRING_EQUAL(as_json(&c, read), text);
        CU_ASSERT(is_valid(&c, read) == is_valid(&c, c.plan));
        if (is_valid(&c, read)) {
            Answer answer = plan_to_answer(c.problem, read, &c.arena);
            CU_ASSERT_STRING_EQUAL(as_json(&c, plan_from_answer(c.problem, &answer, &c.arena)),
                                   text);
        }
        diag_free(&diag);
        arena_free(&c.arena);
    }
}

UNIT_MAIN(TEST(verdicts_match_the_layout), TEST(any_one_change_is_refused),
          TEST(a_crowded_link_hides_no_overlap), TEST(plans_survive_file_and_answer))
