/* figure.c: exact results as the whole numbers that users are shown. */
#include "base/text.h"
#include "calculus/element/analysis.h"

const char *show_figure(Figure figure, FigureUnit unit, Arena *arena) {
    static const char *const base_units[] = {"ns", "bit", "bps"};
    if (!figure.digits) {
        return "unbounded";
    }
    if (unit == UNIT_SIZE || figure.value == UNLIMITED) {
        return arena_printf(arena, "%s%s", figure.digits, base_units[unit]);
    }
    return arena_printf(arena, "%s",
                        (unit == UNIT_TIME ? show_time : show_rate)(figure.value).text);
}

Figure figure_of(Rat whole, Arena *arena) {
    return (Figure){rat_digits(whole, arena), rat_capped(whole)};
}

static Figure round_deviation(Workspace *w, Deviation deviation, int64_t unit, Arena *arena) {
    Rat whole = rat_ceil(w, rat_div(w, deviation.value, rat(unit)));
    return deviation.bounded ? figure_of(whole, arena) : NO_FIGURE;
}

Distances distances_of(Workspace *w, const Deviations *exact, int64_t unit, Arena *arena) {
    return (Distances){round_deviation(w, exact->delay, 1, arena),
                       round_deviation(w, exact->backlog, unit, arena)};
}
