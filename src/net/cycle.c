#include "net/cycle.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

Shown show_cycle(Cycle cycle) {
    Shown shown = show_time(cycle.span);
    size_t used = strlen(shown.text);
    if (cycle.count > 1) {
        snprintf(shown.text + used, sizeof shown.text - used, " / %" PRId64, cycle.count);
    }
    return shown;
}
