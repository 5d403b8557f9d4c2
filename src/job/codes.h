/* codes.h: diagnostics about the results of jobs. */
#pragma once

#define E_PLAN_FAILED_VERIFICATION "E013"
#define W_COARSE_TICK "W015"
