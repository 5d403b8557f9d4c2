/* random.c: seeded randomness without state. A draw depends only on its keys, such as a seed and a
 * loop's index, and so neither on the order of statements nor on other draws. Specs rely on these
 * very numbers: the hash and the order of draws must never change. */
#include "base/rng.h"
#include "base/strmap.h"
#include "lang/builtin/builtin.h"
#include "lang/eval/cell.h"

#define MOST_DRAWN INT64_C(1000000000000000000)

enum { FRACTION_SCALE = 1000000, NORMAL_TERMS = 12, STEPS_PER_PICK = 4 };

static bool absorb(Evaluator *ev, Subject subject, const Syntax *node, Value key, Rng *rng) {
    key = cell_as(ev, key, VALUE_STRING);
    uint64_t hash = key.count;
    switch (key.kind) {
    case VALUE_NUMBER:
        eval_charge(ev, number_cost(key.number));
        hash = number_hash(key.number) +
               (uint64_t)(key.dimension.time * 64 + key.dimension.size) * 65536;
        break;
    case VALUE_BOOLEAN:
        hash = key.truth;
        break;
    case VALUE_STRING:
        hash = hash_bytes(key.bytes, key.count);
        break;
    case VALUE_LIST:
        break;
    default:
        /* A name is refused, since it is most likely a seed that was never defined. */
        return expect_failed(ev, subject, key, "a number, string or list as a key");
    }
    rng->state = mix64(rng_next(rng) ^ (hash + key.kind));
    ev->depth++;
    bool valid = eval_spend(ev, node, 1 + key.count / 8);
    for (uint32_t i = 0; key.kind == VALUE_LIST && i < key.count && valid; i++) {
        valid = absorb(ev, subject, node, key.items[i], rng);
    }
    ev->depth--;
    return valid;
}

/* Seeds the generator from the arguments from `first` on. */
static bool seed(Evaluator *ev, const Call *call, size_t first, Rng *rng) {
    *rng = (Rng){0};
    const Syntax *argument = call->node->child->next;
    for (size_t i = 0; i < call->count; i++, argument = argument->next) {
        if (i >= first && !absorb(ev, eval_subject(ev, call->name, argument), argument,
                                  call->arguments[i], rng)) {
            return false;
        }
    }
    return true;
}

static int64_t below(Rng *rng, int64_t bound) {
    return (int64_t)rng_below(rng, (uint64_t)bound);
}

static Value millionths(int64_t count) {
    return value_number(rat_ratio(count, FRACTION_SCALE), DIMENSION_NONE);
}

Value builtin_random(Evaluator *ev, const Call *call) {
    Rng rng;
    return seed(ev, call, 0, &rng) ? millionths(below(&rng, FRACTION_SCALE)) : ERROR_VALUE;
}

/* The sum of twelve uniform draws has variance 1, and needs no floating point. */
Value builtin_normal(Evaluator *ev, const Call *call) {
    Rng rng;
    if (!seed(ev, call, 0, &rng)) {
        return ERROR_VALUE;
    }
    int64_t sum = 0;
    for (int i = 0; i < NORMAL_TERMS; i++) {
        sum += below(&rng, FRACTION_SCALE + 1) - FRACTION_SCALE / 2;
    }
    return millionths(sum);
}

Value builtin_random_int(Evaluator *ev, const Call *call) {
    int64_t least = 0;
    int64_t most = 0;
    Rng rng;
    if (!call_measure(ev, call, 0, (Measure){DIMENSION_NONE, -MOST_DRAWN, MOST_DRAWN}, &least) ||
        !call_measure(ev, call, 1, (Measure){DIMENSION_NONE, least, MOST_DRAWN}, &most) ||
        !seed(ev, call, 2, &rng)) {
        return ERROR_VALUE;
    }
    return value_whole(least + below(&rng, most - least + 1));
}

Value builtin_choice(Evaluator *ev, const Call *call) {
    Sequence among = {0};
    Rng rng;
    if (!call_sequence(ev, call, 0, &among) || !seed(ev, call, 1, &rng)) {
        return ERROR_VALUE;
    }
    if (among.count == 0) {
        eval_error(ev, E_NO_SUCH_ITEM, call_subject(ev, call, 0).span, "`choice` of an empty list");
        diag_help(ev->diag, "give it at least one item");
        return ERROR_VALUE;
    }
    return sequence_at(among, below(&rng, among.count));
}

/* A place of the shuffled sequence that no longer holds its own index. */
typedef struct {
    int64_t place; /* plus 1, so that 0 marks a free slot */
    int64_t index;
} Swap;

static Swap *swap_at(Swap *swaps, size_t capacity, int64_t place) {
    size_t slot = mix64((uint64_t)place) % capacity;
    while (swaps[slot].place != 0 && swaps[slot].place != place + 1) {
        slot = (slot + 1) % capacity;
    }
    if (swaps[slot].place == 0) {
        swaps[slot] = (Swap){place + 1, place};
    }
    return &swaps[slot];
}

/* The first steps of a Fisher-Yates shuffle. Only moved places are stored, so that a huge range
 * costs nothing. */
Value builtin_sample(Evaluator *ev, const Call *call) {
    Sequence among = {0};
    int64_t count = 0;
    Rng rng;
    if (!call_sequence(ev, call, 0, &among) ||
        !call_measure(ev, call, 1, (Measure){DIMENSION_NONE, 0, among.count}, &count) ||
        !seed(ev, call, 2, &rng)) {
        return ERROR_VALUE;
    }
    Value *items = eval_new_items(ev, call->node, count);
    if (!items || !eval_spend(ev, call->node, count * STEPS_PER_PICK)) {
        return ERROR_VALUE;
    }
    size_t capacity = 3 * (size_t)count + 1;
    Swap *swaps = MEM_ARRAY(Swap, capacity);
    for (int64_t i = 0; i < count; i++) {
        Swap *picked = swap_at(swaps, capacity, i + below(&rng, among.count - i));
        items[i] = sequence_at(among, picked->index);
        picked->index = swap_at(swaps, capacity, i)->index;
    }
    free(swaps);
    return value_of_items(VALUE_LIST, items, (size_t)count);
}
