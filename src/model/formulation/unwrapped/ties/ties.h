/* ties.h: tasks, chains, constraints and a linear objective in the unwrapped model. */
#pragma once

#include "model/formulation/unwrapped/layout.h"

/* Before the flows are surveyed: says which latencies are needed, and makes the unit fine enough.
 * False, with an error, if the model cannot express the ties. */
bool unwrapped_survey_ties(Formulator *formulator);

/* Once the flows have their times. */
void unwrapped_add_ties(Formulator *formulator);

TaskReader unwrapped_read_tasks;

/* Sets the starts and what is admitted. model_complete works out the rest. */
void unwrapped_write_ties(const Formulation *formulation, const Answer *answer, int64_t *values);
