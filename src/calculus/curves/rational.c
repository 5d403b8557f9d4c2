#include "calculus/curves/rational.h"

/* What an operation costs, in the workspace's steps. */
enum { FRACTION_STEPS = 3, BIG_STEPS = 20, LIMB_STEPS = 8 };

static Rat keep_scratch(Workspace *w) {
    workspace_require(w, w->numbers.reserved <= MAX_NUMBER_BYTES);
    Rat kept = rat_keep(w->scratch, &w->numbers);
    size_t limbs =
        rat_is_big(kept) ? mpz_size(mpq_numref(kept.big)) + mpz_size(mpq_denref(kept.big)) : 0;
    workspace_charge(w, BIG_STEPS + limbs * LIMB_STEPS);
    return kept;
}

static inline Rat apply(Workspace *w, char op, Rat a, Rat b) {
    Rat result;
    if (rat_apply_small(op, a, b, &result)) {
        workspace_charge(w, FRACTION_STEPS);
        return result;
    }
    rat_apply_into(w->scratch, op, a, b);
    return keep_scratch(w);
}

Rat rat_add_any(Workspace *w, Rat a, Rat b) {
    return apply(w, '+', a, b);
}

Rat rat_sub_any(Workspace *w, Rat a, Rat b) {
    return apply(w, '-', a, b);
}

Rat rat_mul_any(Workspace *w, Rat a, Rat b) {
    return apply(w, '*', a, b);
}

Rat rat_div(Workspace *w, Rat a, Rat b) {
    return apply(w, '/', a, b);
}

Rat rat_floor(Workspace *w, Rat a) {
    if (!rat_is_big(a)) {
        return rat(floor_div(a.num, a.den));
    }
    rat_floor_into(w->scratch, a);
    return keep_scratch(w);
}

Rat rat_ceil(Workspace *w, Rat a) {
    Rat below = rat_floor(w, a);
    return rat_equal(below, a) ? a : rat_add(w, below, rat(1));
}

Rat rat_mod(Workspace *w, Rat a, Rat modulus) {
    return rat_sub(w, a, rat_mul(w, rat_floor(w, rat_div(w, a, modulus)), modulus));
}
