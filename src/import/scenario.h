/* scenario.h: a problem as an importer collects it, and its way into a spec.
 * Its names are the file's own and may be any text; they become valid when the spec is written. */
#pragma once

#include "base/diag.h"
#include "base/names.h"
#include "net/problem.h"

typedef struct {
    Arena *arena;
    Diag *diag;
    size_t earlier_errors;
    const char *origin; /* "TSNBench" */
    const char
        *settings; /* attributes of the network that the format implies, each after a space */
    bool links_go_both_ways; /* each then stands for two */
    const Source *streams;
    /* Of these, only what the formats have is set. A span is a place in an imported file. */
    VEC(Node) nodes;
    VEC(Link) links;
    VEC(Flow) flows;
    StrMap node_ids;
    StrMap link_ids;     /* by ends and name */
    StrMap first_links;  /* by ends */
    StrMap second_links; /* by ends, where links are parallel */
    StrMap flow_ids;
    NameSet unknown_fields; /* that have been warned of */
} Scenario;

Scenario scenario_new(const char *origin, const Source *streams, Arena *arena, Diag *diag);

/* These report what is there twice, and links and flows that end where they start. `owner` is the
 * thing as messages call it. A flow's `listeners` are in the file's order, or empty for just its
 * `destination`. */
void scenario_add_node(Scenario *scenario, Node node);
void scenario_add_link(Scenario *scenario, Link link, const char *owner);
void scenario_add_flow(Scenario *scenario, Flow flow, const char *owner);

/* These return NONE if there is no such thing. */
NodeId scenario_node(const Scenario *scenario, const char *name);
LinkId scenario_link(Scenario *scenario, NodeId from, NodeId to, const char *name);

bool scenario_has_parallel_links(Scenario *scenario, NodeId from, NodeId to);

/* Reports a node that the topology lacks. */
void scenario_refuse_node(Scenario *scenario, const char *name, const char *owner, Span span);

/* The spec, or NULL after an error. Releases the scenario. */
const char *scenario_finish(Scenario *scenario);

/* Writes a scenario that has no errors. */
void scenario_write(Scenario *scenario, Out *out);

/* Leaves the language's own rules and limits, such as the number of nodes, to the language. */
bool imported_spec_compiles(const char *text, Arena *arena, Diag *diag);
