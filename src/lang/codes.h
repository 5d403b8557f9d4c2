/* codes.h: diagnostics of the language. docs/diagnostics.md lists them. */
#pragma once

/* Text and syntax */
#define E_SYNTAX "E100"
#define E_MISSING_SEMICOLON "E101"
#define E_UNCLOSED_BRACE "E102"
#define E_UNKNOWN_STATEMENT "E103"
#define E_STRAY_CHARACTER "E104"
#define E_FOREIGN_NOTATION "E105"
#define E_BAD_STRING "E106"
#define E_NUMBER_SEPARATOR "E107"

/* Values */
#define E_UNKNOWN_UNIT "E120"
#define E_AMBIGUOUS_UNIT "E121"
#define E_MISSING_UNIT "E122"
#define E_WRONG_TYPE "E123"
#define E_DIMENSION "E124"
#define E_NOT_WHOLE "E125"
#define E_OUT_OF_RANGE "E126"
#define E_DIVISION_BY_ZERO "E127"
#define E_NO_SUCH_ITEM "E128"
#define E_BAD_NAME "E129"

/* Definitions, calls and imports */
#define E_UNDEFINED "E140"
#define E_DUPLICATE "E141"
#define E_CIRCULAR "E142"
#define E_BAD_CALL "E143"
#define E_REQUIREMENT "E144"
#define E_NOT_TOP_LEVEL "E145"
#define E_BAD_DEFINE "E146"
#define E_IMPORT_MISSING "E147"
#define E_IMPORT_CYCLE "E148"
#define W_EMPTY_TABLE "W149"

/* Networks and flows */
#define E_UNKNOWN_ATTRIBUTE "E160"
#define E_MISSING_ATTRIBUTE "E161"
#define E_CONFLICTING_ATTRIBUTES "E162"
#define E_UNKNOWN_NODE "E163"
#define E_BAD_ENDS "E164"
#define E_PARALLEL_LINK "E166"
#define E_NO_RATE "E167"
#define E_OFF_TICK "E168"
#define E_BAD_ROUTE "E169"
#define E_BAD_METRIC "E170"
#define E_UNKNOWN_CHOICE "E171"
#define E_BAD_INTERFACE "E172"
#define W_EMPTY_SPEC "W173"
#define E_BAD_LISTENERS "E174"
#define E_BAD_PRIORITY "E175"
#define E_BAD_PORT "E176"
#define E_BAD_ADDRESS "E177"
#define E_BAD_REQUEST "E189"
#define W_EXPRESS_UNUSED "W179"
#define E_PERIOD_TOO_LONG "E179"

/* Schedules and elements */
#define E_BAD_INTERVAL "E180"
#define E_OVERLAP "E181"
#define E_BAD_CURVE "E182"
#define E_UNKNOWN_GATE "E183"
#define E_BAD_ROW_OF_ELEMENTS "E184"

/* Tasks, chains and constraints */
#define E_UNKNOWN_SUBJECT "E200"
#define E_AMBIGUOUS_NAME "E201"
#define E_BAD_CHAIN "E202"
#define E_NOT_LINEAR "E203"
#define E_NEVER_HOLDS "E204"
#define E_UNSCHEDULED_SUBJECT "E205"
#define W_OBJECTIVE_MULTIPLIED "W206"

/* Limits */
#define E_TOO_DEEP "E190"
#define E_TOO_MUCH_WORK "E191"
#define E_NUMBER_TOO_LARGE "E192"
#define E_TOO_MANY "E193"
