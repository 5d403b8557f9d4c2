/* chain_graph.c: turns the arrows of each chain into its steps in order, and checks that they fit
 * together. */
#include "base/text.h"
#include "lang/draft/tie_draft.h"
#include "net/traffic.h"

/* A flow or task of the chain at hand. */
typedef struct {
    NameUse use;
    ChainStep step;
    bool is_relay;
    uint32_t first_out; /* its arrows, once they are sorted */
    uint32_t out_count;
    uint32_t open_inputs; /* arrows from vertices that are not yet in order */
    uint32_t sender;      /* of a relay: the vertex before it, or NONE */
    uint32_t index;       /* among the chain's steps */
    const Relay *relay;
} StepVertex;

typedef struct {
    uint32_t before; /* vertices */
    uint32_t after;
    Nanos pause;
    Span span; /* of `after` */
} StepArc;

/* What sends an unscheduled flow, which must be the same in all chains. */
typedef struct {
    const Relay *relay;
    TaskId task;
    Span span;
} Sending;

typedef struct {
    Evaluator *ev;
    Problem *problem;
    uint32_t *vertex_of; /* by name: 1 + its vertex, or 0 */
    Sending *sendings;   /* by flow */
    VEC(StepVertex) vertices;
    VEC(StepArc) arcs;
    IdVec order;
    VEC(Precedence) precedences;
} Builder;

static const char *name_of(const Builder *builder, const StepVertex *vertex) {
    return chain_step_name(builder->problem, &vertex->step);
}

static uint32_t vertex_for(Builder *builder, NameUse use) {
    if (builder->vertex_of[use.name] == 0) {
        const Ties *ties = builder->problem->ties;
        bool is_flow = false;
        uint32_t id = tie_look_up(builder->ev, use, &ties->task_ids, "task", &is_flow);
        StepVertex vertex = {.use = use, .step = {.is_task = !is_flow, .id = id}, .sender = NONE};
        if (id != NONE && is_flow) {
            Flow *flow = &builder->problem->flows[id];
            tie_needs_windows(flow);
            vertex.step.cycle = flow_exact_cycle(flow);
            vertex.is_relay = flow->scheduling == SCHEDULED_NEVER;
        } else if (id != NONE) {
            vertex.step.cycle = ties->tasks[id].cycle;
        }
        VEC_PUSH(&builder->vertices, vertex);
        builder->vertex_of[use.name] = (uint32_t)builder->vertices.count;
    }
    return builder->vertex_of[use.name] - 1;
}

static int compare_arcs(const void *left, const void *right) {
    const StepArc *a = left;
    const StepArc *b = right;
    return a->before != b->before ? COMPARE(a->before, b->before)
           : a->after != b->after ? COMPARE(a->after, b->after)
           : a->pause != b->pause ? COMPARE(b->pause, a->pause)
                                  : COMPARE(a->span.start, b->span.start);
}

/* Of several arrows between two steps, the one with the longest pause says it all. */
static void gather(Builder *builder, const ChainArrow *arrows, size_t count) {
    builder->vertices.count = builder->arcs.count = 0;
    for (const ChainArrow *arrow = arrows; arrow < arrows + count; arrow++) {
        uint32_t before = vertex_for(builder, arrow->before);
        if (arrow->after.name != NONE) {
            uint32_t after = vertex_for(builder, arrow->after);
            VEC_PUSH(&builder->arcs, (StepArc){before, after, arrow->pause, arrow->after.span});
        }
    }
    for (size_t i = 0; i < builder->vertices.count; i++) {
        builder->vertex_of[builder->vertices.items[i].use.name] = 0;
    }
    VEC_SORT(&builder->arcs, compare_arcs);
    StepArc *arcs = builder->arcs.items;
    uint32_t kept = 0;
    for (size_t i = 0; i < builder->arcs.count; i++) {
        if (kept == 0 || arcs[i].before != arcs[kept - 1].before ||
            arcs[i].after != arcs[kept - 1].after) {
            StepVertex *before = &builder->vertices.items[arcs[i].before];
            before->first_out = before->out_count++ ? before->first_out : kept;
            builder->vertices.items[arcs[i].after].open_inputs++;
            arcs[kept++] = arcs[i];
        }
    }
    builder->arcs.count = kept;
}

static NodeId first_node(const Problem *problem, const ChainStep *step) {
    return step->is_task ? problem->ties->tasks[step->id].node : problem->flows[step->id].source;
}

static void check_meeting(const Builder *builder, const StepArc *arc) {
    const Problem *problem = builder->problem;
    const StepVertex *before = &builder->vertices.items[arc->before];
    const StepVertex *after = &builder->vertices.items[arc->after];
    NodeId node = first_node(problem, &after->step);
    bool is_task = before->step.is_task;
    const Flow *flow = is_task ? NULL : &problem->flows[before->step.id];
    NodeId end = is_task ? first_node(problem, &before->step) : flow->destination;
    if (is_task ? node == end : flow_has_listener(flow, node)) {
        return;
    }
    Evaluator *ev = builder->ev;
    bool has_one_end = !flow || flow->listeners.count == 1;
    eval_error(ev, E_BAD_CHAIN, arc->span, "`%s` starts on `%s`, but `%s` before it %s `%s`",
               name_of(builder, after), problem->nodes[node].name, name_of(builder, before),
               has_one_end ? "ends on" : "does not go to",
               problem->nodes[has_one_end ? end : node].name);
    diag_help(ev->diag, "each step starts on a node at which the one before it ends; a flow "
                        "leads from one node to another");
}

static void refuse_relay(const Builder *builder, const StepVertex *relay, Span span,
                         const char *why) {
    eval_error(builder->ev, E_BAD_CHAIN, span, "the unscheduled flow `%s` %s",
               name_of(builder, relay), why);
    diag_help(builder->ev->diag,
              "in a chain, such a flow follows exactly one step, a task of its own cycle, and "
              "counts with its `deadline`");
}

static void read_relay(Builder *builder, const StepArc *arc) {
    StepVertex *vertex = &builder->vertices.items[arc->after];
    const ChainStep *sender = &builder->vertices.items[arc->before].step;
    const Flow *flow = &builder->problem->flows[vertex->step.id];
    Sending *known = &builder->sendings[vertex->step.id];
    if (!sender->is_task) {
        refuse_relay(builder, vertex, arc->span, "follows a flow");
    } else if (known->relay && (known->task != sender->id || known->relay->pause != arc->pause)) {
        refuse_relay(builder, vertex, arc->span,
                     "follows two tasks, or after two different pauses");
        diag_note(builder->ev->diag, known->span, "it is also sent here");
    } else if (!cycle_equal(sender->cycle, vertex->step.cycle)) {
        refuse_relay(builder, vertex, arc->span, "has another cycle than the task before it");
    } else if (flow->deadline == UNLIMITED) {
        refuse_relay(builder, vertex, arc->span, "has no `deadline`");
    } else if (!known->relay) {
        Relay relay = {flow->name, vertex->step.id, arc->pause,
                       flow->deadline + builder->problem->sync_error};
        *known = (Sending){ARENA_COPY(builder->ev->arena, &relay, 1), sender->id, arc->span};
    }
    vertex->relay = known->relay;
    vertex->sender = arc->before;
}

static void check_arcs(Builder *builder) {
    for (size_t i = 0; i < builder->arcs.count; i++) {
        const StepArc *arc = &builder->arcs.items[i];
        check_meeting(builder, arc);
        if (builder->vertices.items[arc->after].is_relay) {
            read_relay(builder, arc);
        }
    }
    for (size_t i = 0; i < builder->vertices.count; i++) {
        const StepVertex *vertex = &builder->vertices.items[i];
        if (vertex->is_relay && vertex->sender == NONE) {
            refuse_relay(builder, vertex, vertex->use.span, "follows nothing");
        }
    }
}

/* Walks back along arcs between vertices that found no place in the order, into a circle. */
static void report_circle(Builder *builder, const Chain *chain) {
    StepVertex *vertices = builder->vertices.items;
    const StepArc *arc = NULL;
    for (uint32_t i = 0; i < builder->arcs.count; i++) {
        if (vertices[builder->arcs.items[i].before].open_inputs > 0) {
            arc = &builder->arcs.items[i];
            vertices[arc->after].index = i;
        }
    }
    for (size_t left = builder->vertices.count; arc && left > 0; left--) {
        arc = &builder->arcs.items[vertices[arc->before].index];
    }
    eval_error(builder->ev, E_BAD_CHAIN, arc ? arc->span : chain->span,
               "chain `%s` leads in a circle through `%s`", chain->name,
               name_of(builder, &vertices[arc ? arc->after : 0]));
    diag_help(builder->ev->diag, "a chain runs from first steps to last ones; write a closed loop "
                                 "as two chains, one for each way");
}

static bool put_in_order(Builder *builder) {
    StepVertex *vertices = builder->vertices.items;
    IdVec *order = &builder->order;
    order->count = 0;
    for (uint32_t vertex = 0; vertex < builder->vertices.count; vertex++) {
        if (vertices[vertex].open_inputs == 0) {
            VEC_PUSH(order, vertex);
        }
    }
    for (size_t at = 0; at < order->count; at++) {
        const StepVertex *vertex = &vertices[order->items[at]];
        for (uint32_t i = 0; i < vertex->out_count; i++) {
            uint32_t after = builder->arcs.items[vertex->first_out + i].after;
            if (--vertices[after].open_inputs == 0) {
                VEC_PUSH(order, after);
            }
        }
    }
    return order->count == builder->vertices.count;
}

static void add_precedence(Builder *builder, const StepVertex *before, const StepVertex *after,
                           Nanos pause) {
    const StepVertex *step = before->is_relay ? &builder->vertices.items[before->sender] : before;
    VEC_PUSH(&builder->precedences,
             (Precedence){step->index, after ? after->index : NONE,
                          after ? first_node(builder->problem, &after->step) : NONE, pause,
                          before->relay});
}

static int compare_precedences(const void *left, const void *right) {
    const Precedence *a = left;
    const Precedence *b = right;
    if (a->after != b->after || a->before != b->before) {
        return a->after != b->after ? COMPARE(a->after, b->after) : COMPARE(a->before, b->before);
    }
    return COMPARE(a->relay ? a->relay->flow : NONE, b->relay ? b->relay->flow : NONE);
}

static void set_precedences(Builder *builder, Chain *chain) {
    const StepVertex *vertices = builder->vertices.items;
    builder->precedences.count = 0;
    for (const StepVertex *vertex = vertices; vertex < vertices + builder->vertices.count;
         vertex++) {
        for (uint32_t i = 0; i < vertex->out_count; i++) {
            const StepArc *arc = &builder->arcs.items[vertex->first_out + i];
            if (!vertices[arc->after].is_relay) {
                add_precedence(builder, vertex, &vertices[arc->after], arc->pause);
            }
        }
        if (vertex->out_count == 0) {
            add_precedence(builder, vertex, NULL, 0);
        }
    }
    VEC_SORT(&builder->precedences, compare_precedences);
    chain->precedence_count = (uint32_t)builder->precedences.count;
    chain->precedences =
        ARENA_COPY(builder->ev->arena, builder->precedences.items, chain->precedence_count);
}

static void set_steps(Builder *builder, Chain *chain) {
    ChainStep *steps = ARENA_ARRAY(builder->ev->arena, ChainStep, builder->order.count);
    chain->steps = steps;
    chain->period = chain->scale = 1;
    for (size_t at = 0; at < builder->order.count; at++) {
        StepVertex *vertex = &builder->vertices.items[builder->order.items[at]];
        if (!vertex->is_relay) {
            vertex->index = chain->step_count++;
            steps[vertex->index] = vertex->step;
            chain->period = capped_lcm(chain->period, vertex->step.cycle.span);
            chain->scale = capped_lcm(chain->scale, vertex->step.cycle.count);
        }
    }
    int64_t runs = capped_mul(chain->period, chain->scale) > MAX_CONSTANT ? UNLIMITED : 0;
    for (uint32_t i = 0; i < chain->step_count && runs <= MAX_CHAIN_RUNS; i++) {
        runs = capped_add(runs, cycles_in(steps[i].cycle, chain->period));
        steps[i].runs = (uint32_t)cycles_in(steps[i].cycle, chain->period);
    }
    if (runs > MAX_CHAIN_RUNS) {
        eval_error(builder->ev, E_TOO_MANY, chain->span,
                   "the steps of chain `%s` run more than %d times before the chain repeats",
                   chain->name, MAX_CHAIN_RUNS);
        diag_help(builder->ev->diag, "choose cycles with a shorter common multiple");
    }
}

static void build(Builder *builder, const ChainDraft *entry, Chain *chain) {
    Evaluator *ev = builder->ev;
    size_t errors_before = ev->error_count;
    *chain = entry->chain;
    gather(builder, ev->draft->ties->arrows.items + entry->first_arrow, entry->arrow_count);
    if (ev->error_count == errors_before) {
        check_arcs(builder);
    }
    if (ev->error_count > errors_before) {
        return;
    }
    if (!put_in_order(builder)) {
        report_circle(builder, chain);
        return;
    }
    set_steps(builder, chain);
    set_precedences(builder, chain);
}

void chains_finish(Evaluator *ev) {
    const TieDraft *draft = ev->draft->ties;
    Problem *problem = ev->draft->problem;
    Builder builder = {.ev = ev,
                       .problem = problem,
                       .vertex_of = MEM_ARRAY(uint32_t, draft->names.count),
                       .sendings = MEM_ARRAY(Sending, problem->flow_count)};
    Chain *chains = ARENA_ARRAY(ev->arena, Chain, draft->chains.count);
    for (ChainId id = 0; id < draft->chains.count && !ev->stopped; id++) {
        build(&builder, &draft->chains.items[id], &chains[id]);
    }
    draft->ties->chains = chains;
    draft->ties->chain_count = (uint32_t)draft->chains.count;
    free(builder.vertex_of);
    free(builder.sendings);
    VEC_FREE(&builder.vertices);
    VEC_FREE(&builder.arcs);
    VEC_FREE(&builder.order);
    VEC_FREE(&builder.precedences);
}
