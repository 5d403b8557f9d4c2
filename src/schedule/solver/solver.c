#include "schedule/solver/solver.h"

int64_t solve_floor(const Model *model, const SolveRequest *request) {
    Wide least = 0;
    for (size_t i = 0; i < model->objective.count; i++) {
        Term term = model->objective.items[i];
        const Var *var = &model->vars.items[term.var];
        least += (Wide)term.coefficient * (term.coefficient > 0 ? var->lower : var->upper);
    }
    int64_t floor = least > UNLIMITED ? UNLIMITED : (int64_t)least;
    return request->has_floor ? max64(floor, request->floor) : floor;
}
