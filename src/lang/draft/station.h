/* station.h: nodes that have a `mac`, and flows that name their ends by it. */
#pragma once

#include "lang/draft/draft.h"

/* The `mac` of a `host` or `bridge` statement; 0 if it has no valid one. */
uint64_t station_read_mac(Evaluator *ev, const Attributes *attributes);

/* Whether the value is a string that holds an address. */
bool station_is_address(Value value);

/* The mention of the node that has this address. */
uint32_t station_mention(Evaluator *ev, Value address, Span span);

/* Whether the mention is by an address. Its name is then that, in quotes. */
static inline bool station_is_mentioned(const Mention *mention) {
    return mention->name[0] == '"';
}

/* Gives those mentions their nodes, and reports an address that two nodes have. */
void stations_resolve(Evaluator *ev);

/* For flows whose ends are nodes by now. Reports one that names a node twice, once by its name and
 * once by its address, and then returns false. */
bool stations_check_ends(Evaluator *ev);
