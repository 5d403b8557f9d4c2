/* codes.h: diagnostics about models. */
#pragma once

#define E_MODEL_TOO_LARGE "E400"
#define E_CANNOT_EXPRESS "E401"
#define E_NO_INDICATORS "E402"
#define E_NO_START "E403"
#define E_START_UNPLACED "E404"
#define E_START_PARTIAL "E405"
#define E_START_OFF_PATHS "E406"
#define E_START_OFF_MODEL "E407"
#define E_START_NOT_FOUND "E408"
#define W_BIG_M "W420"
#define W_BIG_METRIC "W421"
#define W_LISTS_LEFT_OUT "W422"
#define W_STRICT_GAP "W423"
#define W_MODEL_FORCED "W424"
