/* chains.h: the age of each chain's results, by what a trial has seen of its flows.
 *
 * Tasks start when the plan says, and take their `duration`. Each flow counts with its latest
 * delivery in any round, by the listener's clock. A step that starts before then takes the message
 * before, which is a cycle older. */
#pragma once

#include "base/json.h"
#include "simulate/simulate.h"

/* Counts the chains whose age is above the plan's latency, and reports them unless `diag` is NULL.
 */
uint32_t chains_count_broken(const Simulation *simulation, Diag *diag);

/* Both write nothing for a plan without chains. */
void chains_write_table(const Simulation *simulation, Out *out);
void chains_write_json(const Simulation *simulation, JsonWriter *json);
