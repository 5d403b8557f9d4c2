/* ties.h: the lists of tasks and chains in a plan file. */
#pragma once

#include "base/json.h"
#include "plan/file/json_fields.h"
#include "plan/plan.h"

typedef VEC(Rejection) Rejections;

typedef struct {
    VEC(PlanTask) tasks;
    VEC(PlanChain) chains;
    Rejections rejected_tasks;
    Rejections rejected_chains;
} TieLists;

/* Each reads one item into the TieLists of a Reader. */
void read_task(JsonReader *json);
void read_chain(JsonReader *json);
void read_rejected_task(JsonReader *json);
void read_rejected_chain(JsonReader *json);

/* Frees the lists. The result lives as long as `arena`. */
PlanTies tie_lists_take(TieLists *lists, Arena *arena);

/* Writes the lists that are not empty. */
void write_ties(JsonWriter *json, const PlanTies *ties);
