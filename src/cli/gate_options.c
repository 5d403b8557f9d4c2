#include "cli/gate_options.h"

#include "cli/codes.h"
#include "lang/spec.h"

static bool read_wire_time(Cli *cli, const char *flag, const char *text, WireTime *result) {
    Quantity quantity = {QUANTITY_TIME, 0};
    if (text && !spec_read_quantity(&cli->arena, &cli->diag, flag, text, &quantity)) {
        return false;
    }
    bool is_size = quantity.kind == QUANTITY_SIZE;
    bool is_time = quantity.kind == QUANTITY_TIME;
    if (!is_size && !is_time && (quantity.kind != QUANTITY_NUMBER || quantity.value != 0)) {
        diag_error(&cli->diag, E_USAGE, NO_SPAN,
                   "%s takes a size or a time, such as 1522B or 500ns, not `%s`", flag, text);
        return false;
    }
    *result = is_size ? (WireTime){.bits = quantity.value} : (WireTime){.time = quantity.value};
    return true;
}

bool cli_gate_options(Cli *cli, GateOptions *options) {
    return read_wire_time(cli, "--guard", cli->options.guard, &options->guard) &&
           read_wire_time(cli, "--min-interval", cli->options.min_interval, &options->min_interval);
}
