/* draft.h: a Problem under construction.
 *
 * Statements come in any order, so a declaration checks only what it can see alone, and notes the
 * rest. draft_finish then resolves names, fills in the network's defaults, and checks what
 * involves several declarations. */
#pragma once

#include "lang/draft/attribute.h"
#include "net/problem.h"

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

/* One list of nodes in a `route`. */
typedef struct {
    uint32_t *nodes;
    uint32_t count;
    Span span;
} Path;

/* What the finish must look at again, for a flow with a route, a phase or a metric. */
typedef struct {
    FlowId flow;
    const Path *paths; /* as written: one for each listener and copy; or NULL */
    int64_t *metric;   /* scaled by `metric_scale` alone */
    int64_t metric_scale;
    Span phase_span;
    Span metric_span;
} FlowDetail;

/* Where a flow has an attribute. */
typedef struct {
    FlowId flow;
    Span span;
} FlowMark;

/* An attribute of the network or of a port. */
typedef struct {
    AttributeId id;
    bool is_size;  /* of `free_gap`: `whole` counts bits, not nanoseconds */
    uint8_t count; /* of `items` */
    int64_t whole; /* as in Attributes; of priorities, their set */
    union {
        const int64_t *items; /* priorities or slopes, as written */
        const char *name;     /* of a schedule, or NULL */
    };
    Span span; /* without a source if it is the language's default */
} Setting;

/* The settings of one statement, for the ports of the links or nodes that it declares. */
typedef struct {
    uint32_t first;
    uint32_t count;
    size_t first_setting;
    size_t setting_count;
} PortSettings;

/* In order of declaration; only those that have any. */
typedef VEC(PortSettings) PortSettingsList;

/* What it takes to run a schedule. */
typedef struct {
    int64_t entries; /* 0 until worked out */
    int64_t openings;
    Nanos step;
    Nanos longest_gap;
} ListNeeds;

typedef struct {
    Decimal value; /* digits of UNLIMITED for none */
    Span span;
} MetricLimit;

/* Of a flow that writes anything of a TrafficSpec. What the network may give can be INHERIT. */
typedef struct {
    FlowId flow;
    Cycle cycle;
    int64_t payload_bits;
    int64_t header_bits;
    int64_t max_payload_bits;
    int64_t strictly_periodic;
    bool back_to_back;
} TrafficDraft;

/* What an element refers to. */
typedef struct {
    const char *name; /* of the schedule, or of the link if it has one */
    uint32_t from;    /* mentions; NONE for a schedule */
    uint32_t to;
    Span span;
    bool has_service;
    const char *feeder; /* the name that `arrival` gives, or NULL */
    Span feeder_span;
} GateUse;

typedef struct TieDraft TieDraft;

struct Draft {
    Problem *problem; /* its flows grow in place; all else arrives at the finish */
    size_t flow_capacity;
    Arena scratch;

    Setting network[ATTRIBUTE_COUNT];

    StrMap mention_ids;
    VEC(Mention) mentions;
    bool has_station_mentions; /* see station.h */
    VEC(Node) nodes;
    VEC(Link) links;
    VEC(MetricLimit) limits; /* Link.metric_limit is an index here, or INHERIT */
    VEC(Setting) settings;
    PortSettingsList link_ports;
    PortSettingsList node_ports;
    VEC(FlowDetail) details;
    VEC(FlowMark) buckets;
    VEC(FlowMark) requests;
    VEC(FlowMark) addresses; /* of flows with both `mac` and `vlan` */
    Span priority_uses[SCHEDULED_AUTO + 1][PRIORITY_COUNT]; /* the first of each */
    Span utility_span;                                      /* of the largest utility */
    int64_t largest_utility;   /* until the finish, utilities count in 1 / MAX_UTILITY_SCALE */
    VEC(TrafficDraft) traffic; /* in the order of their flows */
    FlowId first_sized;        /* the first flow that has a size, or NONE */

    /* Faults that must not be reported again as something missing. */
    bool rate_in_doubt;
    bool priorities_in_doubt;
    bool may_have_windows; /* some flow may, or some port runs an installed schedule */
    bool ports_in_doubt;
    bool links_lost;

    StrMap schedule_ids;
    StrMap element_ids;
    VEC(Schedule) schedules;
    ListNeeds *list_needs; /* one for each schedule, once a port runs any */
    VEC(Element) elements;
    VEC(GateUse) gates; /* one for each element */
    TieDraft *ties;     /* NULL until there are any */
};

void draft_start(Draft *draft, Arena *arena, const Source *source);
void draft_free(Draft *draft);

/* Adds a statement of the flat core. Returns false if a node or schedule is lost. */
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

/* Whether it has been declared so far. */
bool draft_has_node(const Draft *draft, Text name);

/* The ends of a link or flow, as different mentions. */
typedef struct {
    uint32_t from;
    uint32_t to;      /* the first listener */
    IdList listeners; /* rising; `ids` only if there are several */
} Ends;

bool draft_ends(Evaluator *ev, const Syntax *statement, Ends *ends);

/* Notes that the spec writes something that plans before this version do not know. */
void draft_need_version(Draft *draft, int version, Span span);

/* As attributes_read, and notes the version that they need. */
void draft_attributes(Evaluator *ev, const Syntax *statement, Attributes *attributes);

/* `what` is "cycle" or "phase". */
void draft_check_on_tick(Evaluator *ev, const char *what, Nanos time, Span span);

bool declare_network(Evaluator *ev, const Syntax *statement);
bool declare_nodes(Evaluator *ev, const Syntax *statement);
bool declare_link(Evaluator *ev, const Syntax *statement);
bool declare_flow(Evaluator *ev, const Syntax *statement);
bool declare_schedule(Evaluator *ev, const Syntax *statement);
bool declare_element(Evaluator *ev, const Syntax *statement);
bool declare_task(Evaluator *ev, const Syntax *statement);
bool declare_chain(Evaluator *ev, const Syntax *statement);
bool declare_constraint(Evaluator *ev, const Syntax *statement);

/* --- ties.c and linear_objective.c; tie_draft.h has the rest --- */

/* `value` is the VALUE_LINEAR of `node`. */
void linear_objective_read(Evaluator *ev, const Syntax *node, Value value);
void linear_objective_of_chains(Evaluator *ev);
void ties_finish(Evaluator *ev);

/* --- metric.c --- */

/* Returns the limit's index in `limits`, or INHERIT if there is no valid one. */
int64_t metric_read_limit(Evaluator *ev, const Attributes *attributes);
void metric_read(Evaluator *ev, const Field *field, Flow *flow, FlowDetail *detail);

/* Brings all metrics and limits to one scale. */
void metric_finish(Evaluator *ev);

/* --- traffic.c --- */

void traffic_read(Evaluator *ev, const Attributes *attributes, FlowId id);

/* Gives flows their TrafficSpec, and those with a `payload` their size and frames. */
void traffic_finish(Evaluator *ev);

/* --- utility.c --- */

/* `field` may be NULL. */
void utility_read(Evaluator *ev, const Field *field, Flow *flow);
void utility_finish(Evaluator *ev);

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

/* --- route.c --- */

/* `list` is the value of `node`. */
bool listeners_read(Evaluator *ev, const Syntax *node, Value list, IdList *listeners);
void route_read(Evaluator *ev, const Field *field, const Flow *flow, FlowDetail *detail);
void listeners_finish(Evaluator *ev);
void routes_finish(Evaluator *ev, LinkIndex index);

/* --- priority.c and address.c, for a flow whose other attributes are read --- */

void priority_read(Evaluator *ev, const Attributes *attributes, Flow *flow, FlowId id);
void priorities_finish(Evaluator *ev);

/* Adds to a message where `scheduled_priorities` is set. */
void priority_note_scheduled(Evaluator *ev);

void address_read(Evaluator *ev, const Attributes *attributes, Flow *flow, FlowId id);
void addresses_finish(Evaluator *ev);

/* --- setting.c and port.c --- */

/* Returns false if the attribute is absent or faulty. */
bool setting_read(Evaluator *ev, const Attributes *attributes, AttributeId id, Setting *setting);
bool setting_equal(const Setting *a, const Setting *b);

/* The result is for no link or node yet. */
PortSettings port_read(Evaluator *ev, const Attributes *attributes);
void port_assign(PortSettingsList *list, PortSettings settings, size_t first, size_t end);
void ports_finish(Evaluator *ev);

/* --- schedule.c and installed.c --- */

/* Reports at `span`, and returns NONE, if there is none of that name. */
uint32_t schedule_find(Evaluator *ev, const char *name, Span span);

/* For a link whose port is complete but for this. */
void schedule_install(Evaluator *ev, Link *link, const char *name, Span span);

/* --- element.c --- */

void elements_finish(Evaluator *ev, LinkIndex index);
