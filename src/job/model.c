#include "job/model.h"

#include "job/tick.h"
#include "model/core/lower.h"
#include "model/formulation/codes.h"
#include "net/check/check.h"
#include "schedule/graph/cover.h"

bool job_model_is_possible(const Job *job) {
    bool is_possible =
        model_may_leave_out(job->model) ||
        check_problem(job->problem, job->router, &NO_TIME_LIMIT, job->diag, NULL, job->arena);
    if (!is_possible) {
        tick_warn_if_coarse(job->problem, NULL, job->diag);
    }
    return is_possible;
}

void job_warn_if_impossible(const Job *job) {
    Diag found = {0};
    Job checking = *job;
    checking.diag = &found;
    job_model_is_possible(&checking);
    for (const DiagPart *part = found.parts.items; part < found.parts.items + found.parts.count;
         part++) {
        if (part->kind == PART_ERROR) {
            diag_warning(job->diag, W_MODEL_FORCED, part->span,
                         "the model has no solution, as a solver can confirm: %s (%s)",
                         part->message, part->code);
        }
    }
    diag_free(&found);
}

static FormulateResult formulate_as_asked(const Job *job, bool for_smt, Formulation *formulation) {
    if (job->model.kind == MODEL_COVER) {
        Job untimed = *job; /* emit and decode must build the same graph */
        untimed.budget = NO_TIME_LIMIT;
        untimed.time_limit = 0;
        untimed.on_progress = NULL;
        return cover_formulate(&untimed, formulation);
    }
    ModelRequest request = {job->problem, job->router, job->diag, job->model, for_smt, NULL};
    request.options.narrows &= !for_smt;
    return formulate(&request, formulation);
}

bool job_formulate(const Job *job, RowForm form, Formulation *formulation) {
    if (formulate_as_asked(job, form == ROWS_SMT, formulation) != FORMULATE_DONE) {
        formulation_free(formulation);
        return false;
    }
    if (form != ROWS_SMT) {
        model_lower(&formulation->model, form == ROWS_INDICATORS ? LOWER_INDICATORS : LOWER_BIG_M);
    }
    return true;
}
