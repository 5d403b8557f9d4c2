/* priority.c: whether a flow is scheduled, its priority, and what only one sort of flow takes. */
#include "base/text.h"
#include "lang/draft/draft.h"

static const char *scheduling_word(const Flow *flow) {
    return attribute_table[ATTRIBUTE_SCHEDULED].words[flow->scheduling];
}

static void refuse(Evaluator *ev, const Attributes *attributes, const Flow *flow, AttributeId id,
                   const char *reason) {
    const Field *field = attribute_field(attributes, id);
    if (field) {
        eval_error(ev, E_CONFLICTING_ATTRIBUTES, field->name_span,
                   "a flow with `scheduled = %s` takes no `%s`", scheduling_word(flow),
                   attribute_name(id));
        diag_help(ev->diag, "%s", reason);
    }
}

static void refuse_windows(Evaluator *ev, const Attributes *attributes, const Flow *flow) {
    static const char reason[] =
        "only a flow with windows has one; remove it, or schedule the flow";
    refuse(ev, attributes, flow, ATTRIBUTE_PHASE, reason);
    refuse(ev, attributes, flow, ATTRIBUTE_MAX_SHIFT, reason);
    refuse(ev, attributes, flow, ATTRIBUTE_MAX_AFFECTED, reason);
    refuse(ev, attributes, flow, ATTRIBUTE_DUE, "it may send at any time; give it a `deadline`");
    if (flow->release > 0) {
        refuse(ev, attributes, flow, ATTRIBUTE_RELEASE, reason);
    }
    if (flow->metric_count > 0) {
        refuse(ev, attributes, flow, ATTRIBUTE_METRIC, reason);
    }
    if (!attribute_or(attributes, ATTRIBUTE_STRICTLY_PERIODIC, true)) {
        refuse(ev, attributes, flow, ATTRIBUTE_STRICTLY_PERIODIC,
               "it is about windows, and this flow has none; remove it");
    }
    if (attribute_valid(attributes, ATTRIBUTE_BACK_TO_BACK)) {
        refuse(ev, attributes, flow, ATTRIBUTE_BACK_TO_BACK,
               "it is about windows, and this flow has none; remove it");
    }
    if (flow->max_wait > 0) {
        refuse(ev, attributes, flow, ATTRIBUTE_MAX_WAIT,
               "it waits as long as other traffic makes it; `deadline` bounds that");
    }
}

static void read_bucket(Evaluator *ev, const Attributes *attributes, Flow *flow, FlowId id) {
    const Field *field = attribute_field(attributes, ATTRIBUTE_ARRIVAL);
    if (!field) {
        return;
    }
    const Arrival *bucket = field->value.arrivals;
    if (field->value.count != 1 || bucket->kind != ARRIVAL_TOKEN_BUCKET) {
        eval_error(ev, E_WRONG_TYPE, field->span, "the `arrival` of a flow is one token bucket");
        diag_help(ev->diag, "write `token_bucket(size, rate)`, or give `cycle` and `frames`");
        return;
    }
    if (flow->frames != 1) {
        eval_error(ev, E_CONFLICTING_ATTRIBUTES, attributes->fields[ATTRIBUTE_FRAMES]->name_span,
                   "this flow has both `frames` and `arrival`");
        diag_help(ev->diag, "the bucket's size says how many frames may come at once");
    }
    flow->bucket = memcpy(KEEP_ARRAY(ev, Arrival, 1), bucket, sizeof *bucket);
    VEC_PUSH(&ev->draft->buckets, (FlowMark){id, eval_traced(ev, field->span)});
}

static void note_priority(Evaluator *ev, const Attributes *attributes, const Flow *flow) {
    const Field *field = attribute_field(attributes, ATTRIBUTE_PRIORITY);
    if (field) {
        Span *first = &ev->draft->priority_uses[flow->scheduling][flow->priority];
        *first = first->source ? *first : eval_traced(ev, field->span);
    } else if (flow->scheduling != SCHEDULED_ALWAYS && attributes->complete &&
               !attribute_faulty(attributes, ATTRIBUTE_PRIORITY)) {
        eval_error(ev, E_MISSING_ATTRIBUTE, flow->span,
                   "a flow with `scheduled = %s` needs a `priority`", scheduling_word(flow));
        diag_help(ev->diag, "add the one that it has without windows, such as `priority = 5;`");
    }
}

void priority_read(Evaluator *ev, const Attributes *attributes, Flow *flow, FlowId id) {
    if (attribute_faulty(attributes, ATTRIBUTE_SCHEDULED)) {
        return;
    }
    note_priority(ev, attributes, flow);
    if (flow->scheduling == SCHEDULED_NEVER) {
        refuse_windows(ev, attributes, flow);
        read_bucket(ev, attributes, flow, id);
    } else {
        refuse(ev, attributes, flow, ATTRIBUTE_ARRIVAL,
               "windows need a `cycle`; a token bucket goes with `scheduled = false`");
    }
    if (flow->scheduling != SCHEDULED_ALWAYS) {
        refuse(ev, attributes, flow, ATTRIBUTE_DURATION,
               "its delay bound is worked out in bits; give it a `size`");
    }
}

void priority_note_scheduled(Evaluator *ev) {
    const Setting *setting = &ev->draft->network[ATTRIBUTE_SCHEDULED_PRIORITIES];
    if (setting->span.source) {
        diag_note(ev->diag, setting->span, "`scheduled_priorities` is set here");
    }
}

static void check_priority(Evaluator *ev, Scheduling scheduling, unsigned priority, Span span) {
    bool is_kept = priority_in(ev->draft->problem->scheduled_priorities, priority);
    if (scheduling == SCHEDULED_ALWAYS && !is_kept) {
        eval_error(ev, E_BAD_PRIORITY, span,
                   "this flow is scheduled, but priority %u is not among `scheduled_priorities`",
                   priority);
        priority_note_scheduled(ev);
        diag_help(ev->diag, "add it to the network's `scheduled_priorities`, which is [7] unless "
                            "set; or give the flow `scheduled = false`");
    } else if (scheduling != SCHEDULED_ALWAYS && is_kept) {
        eval_error(ev, E_BAD_PRIORITY, span, "priority %u is kept for scheduled flows", priority);
        priority_note_scheduled(ev);
        diag_help(ev->diag, "give the priority that the flow has without windows: one outside "
                            "`scheduled_priorities`, which is [7] unless set");
        diag_help(ev->diag,
                  "if flows must share priority %u, take it out of `scheduled_priorities` "
                  "and give them all `scheduled = false`",
                  priority);
    }
}

static void check_bucket(Evaluator *ev, FlowMark mark) {
    const Problem *problem = ev->draft->problem;
    const Flow *flow = &problem->flows[mark.flow];
    int64_t on_wire = flow->size_bits + problem->preamble_bits + problem->gap_bits;
    if (flow->bucket->bits < on_wire) {
        eval_error(ev, E_CONFLICTING_ATTRIBUTES, mark.span,
                   "a bucket of %s never holds this flow's frame, which takes %s on the wire",
                   show_size(flow->bucket->bits).text, show_size(on_wire).text);
        diag_help(ev->diag, "the bucket counts preamble and gap too; make it at least %s",
                  show_size(on_wire).text);
    }
}

static PrioritySet shaped_by(const Setting *setting) {
    bool shapes =
        setting->id == ATTRIBUTE_CREDIT_SHAPED || setting->id == ATTRIBUTE_ASYNCHRONOUS_SHAPED;
    return shapes ? (PrioritySet)setting->whole : 0;
}

/* Without windows no priority need be kept for them, so those that the spec uses are set free. */
static void free_scheduled_priorities(Draft *draft) {
    Problem *problem = draft->problem;
    PrioritySet used = shaped_by(&draft->network[ATTRIBUTE_CREDIT_SHAPED]) |
                       shaped_by(&draft->network[ATTRIBUTE_ASYNCHRONOUS_SHAPED]);
    for (size_t i = 0; i < draft->settings.count; i++) {
        const Setting *setting = &draft->settings.items[i];
        used |= shaped_by(setting);
        draft->may_have_windows |=
            setting->id == ATTRIBUTE_SCHEDULE && strcmp(setting->name, "none") != 0;
    }
    for (FlowId id = 0; id < problem->flow_count; id++) {
        draft->may_have_windows |= problem->flows[id].scheduling != SCHEDULED_NEVER;
        used |= (PrioritySet)(1U << problem->flows[id].priority);
    }
    if (!draft->may_have_windows) {
        problem->scheduled_priorities &= (PrioritySet)~used;
    }
}

static void check_some_are_scheduled(Evaluator *ev) {
    Draft *draft = ev->draft;
    if (draft->may_have_windows && !draft->problem->scheduled_priorities) {
        eval_error(ev, E_BAD_PRIORITY, draft->network[ATTRIBUTE_SCHEDULED_PRIORITIES].span,
                   "`scheduled_priorities` is empty, but the spec has windows");
        diag_help(ev->diag, "keep at least one priority for them, such as `[7]`");
        draft->priorities_in_doubt = true;
    }
}

void priorities_finish(Evaluator *ev) {
    const Draft *draft = ev->draft;
    free_scheduled_priorities(ev->draft);
    check_some_are_scheduled(ev);
    for (Scheduling scheduling = 0; scheduling <= SCHEDULED_AUTO; scheduling++) {
        for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
            Span span = draft->priority_uses[scheduling][priority];
            if (span.source && !draft->priorities_in_doubt) {
                check_priority(ev, scheduling, priority, span);
            }
        }
    }
    for (size_t i = 0; i < draft->buckets.count && !ev->stopped; i++) {
        check_bucket(ev, draft->buckets.items[i]);
    }
}
