/* draft.h: a Problem under construction.
 *
 * Statements come in any order, so a declaration checks only what it can see alone, and notes the
 * rest. draft_finish then resolves names, fills in the network's defaults, and checks what
 * involves several declarations. */
#pragma once

#include "lang/draft/attribute.h"
#include "net/problem.h"

/* The defaults of `preamble` and `gap`. */
enum { ETHERNET_PREAMBLE_BITS = 8 * 8, ETHERNET_GAP_BITS = 12 * 8 };

/* In a node or link: the network's default applies. */
#define INHERIT INT64_MIN

/* A node name that the spec uses. Until the finish, links, flows and routes hold indices of
 * mentions in place of nodes. */
typedef struct {
    const char *name;
    Span first_use;
    NodeId node; /* NONE while it is not declared */
} Mention;

/* A metric or limit, as digits / scale. */
typedef struct {
    int64_t digits;
    int64_t scale;
} Decimal;

/* What the finish must look at again, for a flow with a route, a phase or a metric. */
typedef struct {
    FlowId flow;
    uint32_t *route;
    int64_t *metric; /* scaled by `metric_scale` alone */
    int64_t metric_scale;
    Span route_span;
    Span phase_span;
    Span metric_span;
} FlowDetail;

typedef struct {
    Decimal value; /* digits of UNLIMITED for none */
    Span span;
} MetricLimit;

/* The first use of each cycle. */
typedef struct {
    Nanos cycle;
    Span span;
} CycleUse;

/* What an element refers to. */
typedef struct {
    const char *name; /* of the schedule, or of the link if it has one */
    uint32_t from;    /* mentions; NONE for a schedule */
    uint32_t to;
    Span span;
    bool has_service;
} GateUse;

struct Draft {
    Problem *problem; /* its flows grow in place; all else arrives at the finish */
    size_t flow_capacity;
    Arena scratch;

    uint64_t network_given; /* bits by AttributeId */
    int64_t network[ATTRIBUTE_COUNT];
    Span network_spans[ATTRIBUTE_COUNT];

    StrMap mention_ids;
    VEC(Mention) mentions;
    VEC(Node) nodes;
    VEC(Link) links;
    VEC(MetricLimit) limits; /* Link.metric_limit is an index here, or INHERIT */
    VEC(FlowDetail) details;
    StrMap cycles_seen;
    VEC(CycleUse) cycles;
    FlowId first_sized; /* the first flow that has a size, or NONE */

    /* Faults that must not be reported again as something missing. */
    bool rate_in_doubt;
    bool links_lost;

    StrMap schedule_ids;
    StrMap element_ids;
    VEC(Schedule) schedules;
    VEC(Element) elements;
    VEC(GateUse) gates; /* one for each element */
};

void draft_start(Draft *draft, Arena *arena, const Source *source);
void draft_free(Draft *draft);

/* Adds a statement of the flat core. Returns false if a node or schedule is lost.
 */
bool draft_declare(Evaluator *ev, const Syntax *statement);

/* Completes ev->draft->problem, which is valid if nothing was reported. */
void draft_finish(Evaluator *ev);

/* --- Shared by the declarations --- */

typedef struct {
    Text text;
    Span span;
} Named;

/* Evaluates an expression that must give a name. */
bool draft_name(Evaluator *ev, const Syntax *statement, const Syntax *node, Named *name);

/* Copies the name and enters it under `id`. Returns NULL if it is taken, with the other id in
 * `earlier`. */
const char *draft_claim(Evaluator *ev, StrMap *ids, Arena *arena, Named name, uint32_t id,
                        uint32_t *earlier);
void draft_report_duplicate(Evaluator *ev, const char *sort, Named name, Span earlier);

uint32_t draft_mention(Evaluator *ev, Named name);

/* The two ends of a link or flow, as different mentions. */
bool draft_ends(Evaluator *ev, const Syntax *statement, uint32_t ends[2]);

bool declare_network(Evaluator *ev, const Syntax *statement);
bool declare_nodes(Evaluator *ev, const Syntax *statement);
bool declare_link(Evaluator *ev, const Syntax *statement);
bool declare_flow(Evaluator *ev, const Syntax *statement);
bool declare_schedule(Evaluator *ev, const Syntax *statement);
bool declare_element(Evaluator *ev, const Syntax *statement);

/* --- metric.c --- */

/* Returns the limit's index in `limits`, or INHERIT if there is no valid one. */
int64_t metric_read_limit(Evaluator *ev, const Attributes *attributes);
void metric_read(Evaluator *ev, const Field *field, Flow *flow, FlowDetail *detail);

/* Brings all metrics and limits to one scale. */
void metric_finish(Evaluator *ev);

/* --- link_index.c --- */

/* All links, sorted by their ends and then by name, the unnamed first. */
typedef struct {
    const Link **links;
    size_t count;
} LinkIndex;

/* Reports links and interfaces that are there twice. Release `links` with free(). */
LinkIndex link_index_build(Evaluator *ev);

/* The part of the index that leads from one node to another. */
LinkIndex link_index_between(LinkIndex index, NodeId from, NodeId to);

/* Within such a part. A NULL name asks for the unnamed link. NULL if there is none. */
const Link *link_index_named(LinkIndex between, const char *name);

/* --- element.c --- */

void elements_finish(Evaluator *ev, LinkIndex index);
