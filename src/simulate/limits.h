/* limits.h: whether each port can hold its list. */
#pragma once

#include "simulate/trial.h"

/* Reports and counts the lists that break a limit of their link. Installed schedules are passed
 * over, as are the lists of a version 1 plan, unless they come from a file. */
uint32_t limits_count_unfit(const Trial *trial, Diag *diag);
