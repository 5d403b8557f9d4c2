/* codes.h: diagnostics about plan files and their validity. */
#pragma once

#define E_PLAN_SYNTAX "E500"
#define E_NOT_A_PLAN "E501"
#define E_PLAN_VERSION "E502"
#define E_PLAN_KEY_MISSING "E503"
#define E_PLAN_VALUE "E504"

#define E_PLAN_UNKNOWN_FLOW "E510"
#define E_PLAN_FLOW_TWICE "E511"
#define E_PLAN_FLOW_MISSING "E512"
#define E_PLAN_STATUS "E513"
#define E_PLAN_OTHER_SPEC "E514"

#define E_PLAN_UNKNOWN_LINK "E520"
#define E_PLAN_BROKEN_ROUTE "E521"
#define E_PLAN_LOOP "E522"
#define E_PLAN_HOST_FORWARDS "E523"
#define E_PLAN_FIXED_ROUTE "E524"
#define E_PLAN_TRAIN_TEARS "E525"

#define E_PLAN_PHASE "E530"
#define E_PLAN_TIMING "E531"
#define E_PLAN_WRAPS "E532"
#define E_PLAN_DEADLINE "E533"

#define E_PLAN_OVERLAP "E540"
#define E_PLAN_METRIC_LIMIT "E541"
#define E_PLAN_OBJECTIVE "E542"
#define W_PLAN_OBJECTIVE_UNCHECKED "W543"
