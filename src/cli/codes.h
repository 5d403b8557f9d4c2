/* codes.h: diagnostics about the command line and its outputs. */
#pragma once

#define E_USAGE "E010"
#define E_CANNOT_WRITE "E011"
#define E_OVERWRITES_INPUT "E012"
