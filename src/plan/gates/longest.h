/* longest.h: the longest gate list on the ports that state no `max_gate_entries`. */
#pragma once

#include "plan/gates/gates.h"

/* What a roomy switch chip holds, such as the SJA1105 for all its ports together. */
enum { MOST_DEVICE_ENTRIES = 1024 };

/* Zeroed, there is none. */
typedef struct {
    LinkId link;
    int64_t entries;
    Nanos cycle;
    bool is_estimated; /* from its windows, which are too many to list */
} LongestList;

/* `list` may be NULL. */
void longest_list_note(LongestList *longest, const Problem *problem, const GateList *list);

/* Its effort is bounded, so in a large plan it looks only at the ports with the most windows. */
LongestList longest_list_find(const Gates *gates);

/* "1530 entries in a cycle of 3.33s, on port `a -> b`". */
const char *longest_list_text(const LongestList *longest, const Problem *problem, Arena *arena);

/* Warns if it has more than MOST_DEVICE_ENTRIES. */
void longest_list_warn(const LongestList *longest, const Gates *gates, Diag *diag);
