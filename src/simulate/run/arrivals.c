/* arrivals.c: adds up what listeners have seen. */
#include "simulate/trial.h"

void arrivals_merge(Arrivals *all, const Arrivals *more) {
    if (more->arrived == 0) {
        return;
    }
    if (more->greatest > all->greatest) {
        all->greatest = more->greatest;
        all->longest_stay = more->longest_stay;
        all->stayed_at = more->stayed_at;
    }
    all->least = all->arrived ? min64(all->least, more->least) : more->least;
    all->jitter = max64(all->jitter, more->jitter);
    all->greatest_by_listener = max64(all->greatest_by_listener, more->greatest_by_listener);
    all->arrived += more->arrived;
}
