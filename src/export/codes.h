/* codes.h: diagnostics about exports. */
#pragma once

#define E_LIST_TOO_LONG "E710"
#define E_TIME_TOO_LONG "E711"
#define E_EXPORT_TOO_LARGE "E712"
#define E_UNUSABLE_INTERFACE "E713"
#define E_TSNKIT_CANNOT_RUN "E714"
#define E_NO_SUCH_NODE "E715"
#define W_PARTIAL_EXPORT "W720"
#define W_NOTHING_TO_EXPORT "W721"
#define W_INTERFACE_MADE_UP "W722"
#define W_WINDOW_IN_TWO_ENTRIES "W723"
#define W_TSNKIT_DIFFERS "W724"
#define W_EXPORT_OF_UPDATE "W725"
#define W_LIST_SHORTENED "W726"
