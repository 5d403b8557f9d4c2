/* reader.h: what the parts of the plan file's reader share. */
#pragma once

#include "plan/file/json_fields.h"
#include "plan/file/ties.h"
#include "plan/plan.h"

/* In the arena, so that a long list needs no second copy. */
typedef struct {
    PlanFlow *items;
    uint32_t count;
    uint32_t capacity;
} FlowList;

/* A link without a name, by its ends. */
typedef struct {
    LinkEnds ends;
    LinkId link;
} KnownLink;

enum { KNOWN_LINK_BITS = 14 };

/* The lists that give a hop's windows, in the order of their keys. */
typedef enum { LIST_STARTS, LIST_LENGTHS, LIST_READY_AFTERS, WINDOW_LIST_COUNT } WindowList;
typedef VEC(Nanos) Times;

typedef struct {
    JsonReader json; /* first, so that a JsonKey's function finds the rest */
    const Problem *problem;
    Arena scratch;    /* for one item of a list */
    size_t released;  /* for source_release */
    FlowId next_flow; /* files mostly keep the spec's order */
    FlowList flows;
    FlowList unscheduled;
    VEC(Rejection) rejected;
    VEC(PlanShapers) shapers;
    TieLists ties;
    /* Of the flow or port that is being read. */
    VEC(PlanHop) hops;
    VEC(Nanos) ready_after;                /* empty while no hop waits */
    Times window_lists[WINDOW_LIST_COUNT]; /* of all its hops, one after another */
    size_t windows_before;                 /* those of the hops that were read to their end */
    VEC(PlanListener) listeners;
    VEC(int64_t) numbers;   /* its idle slopes, or its VLANs */
    NodeId last_node;       /* where the last link ended, or NONE */
    KnownLink *known_links; /* a cache; zeroed ends match no link */
    /* What the spec lacks. */
    VEC(UnknownLink) unknown_links;
    StrMap unknown_nodes;
    StrMap unknown_ids; /* by their names, joined */
    Out key;
} Reader;

/* Each reads one item of a list of the plan. */
void read_flow(JsonReader *json);
void read_unscheduled(JsonReader *json);
void read_shapers(JsonReader *json);
void read_rejection(JsonReader *json);

/* --- read_period.c --- */

/* Each reads one item of a WindowList. */
void read_start(JsonReader *json);
void read_length(JsonReader *json);
void read_ready_after(JsonReader *json);

/* Checks the lists of a hop that is about to be added. Their keys begin at `first_key`. */
void read_hop_windows(Reader *reader, const JsonObject *object, unsigned first_key,
                      const PlanHop *hop);

/* For a flow whose hops are read; NULL if it has no period. Its keys `period_ns`, `phase_ns` and
 * `messages` begin at `first_key`. Puts the further instances behind Reader.hops and .ready_after.
 */
const PlanPeriod *read_period(Reader *reader, const JsonObject *object, unsigned first_key,
                              Nanos cycle);

/* --- read_link.c --- */

/* An object that names a link has these keys first. */
enum { KEY_FROM, KEY_TO, KEY_LINK };
#define LINK_KEYS JSON_KEY("from"), JSON_KEY("to"), JSON_KEY("link")

/* As PlanHop.link; NONE after a fault. */
LinkId read_link(Reader *reader, const JsonObject *object);

/* A copy that lives as long as the plan; NULL for no text. */
static inline const char *keep_text(Reader *reader, Text text) {
    return text.bytes ? arena_text(reader->json.arena, text.bytes, text.length) : NULL;
}

static inline NodeId find_node(const Reader *reader, Text name) {
    return strmap_get(&reader->problem->node_ids, name.bytes, name.length);
}
