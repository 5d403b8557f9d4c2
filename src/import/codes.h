/* codes.h: diagnostics about imported files. */
#pragma once

#include "sheet/codes.h"

#define E_IMPORT_VALUE "E742"
#define E_IMPORT_DUPLICATE "E744"
#define E_IMPORT_ENDS "E745"
#define E_IMPORT_ROUTE "E746"
#define W_IMPORT_UNKNOWN_FIELD "W750"
#define W_IMPORT_NO_STREAMS "W751"
#define W_IMPORT_LEFT_OUT "W754"
#define W_IMPORT_STRICTER "W755"
