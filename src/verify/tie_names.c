/* tie_names.c: how tasks and chains of a plan are matched with the spec's, and placed in messages.
 */
#include "plan/file/json_cursor.h"
#include "verify/ties.h"

Span at_tie(const Verifier *verifier, Span object, const char *key, Span declaration) {
    if (diag_is_full(verifier->diag)) {
        return NO_SPAN;
    }
    return object.source ? span_of_member(object, key) : declaration;
}

bool verify_tie_is_known(Verifier *verifier, const char *sort, const char *name, Span span,
                         uint32_t id, bool is_listed) {
    if (id == NONE) {
        diag_error(verifier->diag, E_PLAN_TIE_LIST, at_tie(verifier, span, "name", NO_SPAN),
                   "the spec has no %s `%s`", sort, name);
        diag_help(verifier->diag, "give the spec and the -D values that the plan was made for");
    } else if (is_listed) {
        diag_error(verifier->diag, E_PLAN_TIE_LIST, at_tie(verifier, span, "name", NO_SPAN),
                   "the plan lists %s `%s` twice", sort, name);
    }
    return id != NONE && !is_listed;
}
