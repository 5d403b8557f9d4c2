#include "lang/draft/draft.h"

#include "base/text.h"
#include "lang/draft/tie_draft.h"

/* Each flow of a flat file has an arrow, so that its array need never move. Memory that is
 * reserved and not used is never touched. They are counted before the parse begins, since the
 * scanner changes the text as it goes, perhaps on another thread. */
static size_t count_arrows(const Source *source) {
    size_t count = 0;
    for (const char *at = source->text; (at = strchr(at, '>')) && count < MAX_FLOWS; at++) {
        count++;
    }
    return count;
}

void draft_start(Draft *draft, Arena *arena, const Source *source) {
    *draft = (Draft){.problem = ARENA_NEW(arena, Problem), .first_sized = NONE};
    draft->flow_capacity = count_arrows(source) + 1;
    draft->problem->source = source;
    draft->problem->version = 1;
    draft->problem->utility_scale = 1;
    static const int64_t defaults[ATTRIBUTE_COUNT] = {
        [ATTRIBUTE_TICK] = 1,
        [ATTRIBUTE_WRAP] = true,
        [ATTRIBUTE_STRICTLY_PERIODIC] = true,
        [ATTRIBUTE_MAX_PAYLOAD] = ETHERNET_PAYLOAD_BITS,
        [ATTRIBUTE_PREAMBLE] = ETHERNET_PREAMBLE_BITS,
        [ATTRIBUTE_GAP] = ETHERNET_GAP_BITS,
        [ATTRIBUTE_SCHEDULED_PRIORITIES] = USUAL_SCHEDULED_PRIORITIES,
        [ATTRIBUTE_METRIC_LIMIT] = INHERIT,
        [ATTRIBUTE_MAX_GATE_ENTRIES] = UNLIMITED,
        [ATTRIBUTE_MAX_GATE_OPENINGS] = UNLIMITED,
        [ATTRIBUTE_MAX_GATE_CYCLE] = UNLIMITED,
        [ATTRIBUTE_GATE_STEP] = 1,
        [ATTRIBUTE_QUEUES] = PRIORITY_COUNT,
        [ATTRIBUTE_BEST_EFFORT_FRAME] = ETHERNET_FRAME_BITS,
    };
    for (AttributeId id = 0; id < ATTRIBUTE_COUNT; id++) {
        draft->network[id] = (Setting){.id = id, .whole = defaults[id]};
    }
}

static void tie_draft_free(TieDraft *draft) {
    if (draft) {
        VEC_FREE(&draft->names);
        VEC_FREE(&draft->tasks);
        VEC_FREE(&draft->task_phases);
        VEC_FREE(&draft->chains);
        VEC_FREE(&draft->arrows);
        VEC_FREE(&draft->constraints);
        VEC_FREE(&draft->terms);
        free(draft);
    }
}

void draft_free(Draft *draft) {
    arena_free(&draft->scratch);
    VEC_FREE(&draft->mentions);
    VEC_FREE(&draft->nodes);
    VEC_FREE(&draft->links);
    VEC_FREE(&draft->limits);
    VEC_FREE(&draft->settings);
    VEC_FREE(&draft->link_ports);
    VEC_FREE(&draft->node_ports);
    VEC_FREE(&draft->details);
    VEC_FREE(&draft->buckets);
    VEC_FREE(&draft->requests);
    VEC_FREE(&draft->addresses);
    VEC_FREE(&draft->traffic);
    VEC_FREE(&draft->schedules);
    VEC_FREE(&draft->elements);
    VEC_FREE(&draft->gates);
    tie_draft_free(draft->ties);
}

bool draft_name(Evaluator *ev, const Syntax *statement, const Syntax *node, Named *name) {
    Value value = eval_as_name(ev, node);
    Subject subject = eval_subject(ev, declaration_keyword(statement), node);
    if (!expect_kind(ev, subject, value, VALUE_NAME)) {
        return false;
    }
    *name = (Named){value_text(value), subject.span};
    return true;
}

const char *draft_claim(Evaluator *ev, StrMap *ids, Arena *arena, Named name, uint32_t id,
                        uint32_t *earlier) {
    const char *kept = eval_keep_text(ev, name.text);
    *earlier = strmap_add(ids, arena, kept, name.text.length, id);
    return *earlier == NONE ? kept : NULL;
}

void draft_report_duplicate(Evaluator *ev, const char *sort, Named name, Span earlier) {
    eval_error(ev, E_DUPLICATE, name.span, "%s `%.*s` is declared twice", sort,
               TEXT_ARGS(name.text));
    if (earlier.source == name.span.source && earlier.start == name.span.start &&
        !span_table_step(earlier)) {
        diag_help(ev->diag, "this line runs more than once; add an index, as in `%.*s[i]`",
                  TEXT_ARGS(name.text));
    } else {
        diag_note(ev->diag, earlier, "it is also declared here");
        diag_help(ev->diag, "rename or remove one of the two");
    }
}

uint32_t draft_mention(Evaluator *ev, Named name) {
    Draft *draft = ev->draft;
    eval_charge(ev, 2 + (int64_t)name.text.length / 8);
    uint32_t id = strmap_get(&draft->mention_ids, name.text.bytes, name.text.length);
    if (id == NONE) {
        id = (uint32_t)draft->mentions.count;
        eval_allow(ev, name.span, (int64_t)id + 1, MAX_NODES, "nodes");
        Mention mention = {eval_keep_text(ev, name.text), eval_traced(ev, name.span), NONE};
        strmap_add(&draft->mention_ids, &draft->scratch, mention.name, name.text.length, id);
        VEC_PUSH(&draft->mentions, mention);
    }
    return id;
}

bool draft_has_node(const Draft *draft, Text name) {
    uint32_t id = strmap_get(&draft->mention_ids, name.bytes, name.length);
    return id != NONE && draft->mentions.items[id].node != NONE;
}

void draft_need_version(Draft *draft, int version, Span span) {
    if (draft->problem->version == 1 && version > 1) {
        draft->problem->version_span = span;
    }
    draft->problem->version = (int)max64(draft->problem->version, version);
}

void draft_attributes(Evaluator *ev, const Syntax *statement, Attributes *attributes) {
    attributes_read(ev, statement, attributes);
    draft_need_version(ev->draft, attributes->version, attributes->version_span);
}

void draft_check_on_tick(Evaluator *ev, const char *what, Nanos time, Span span) {
    Nanos tick = ev->draft->problem->tick;
    if (time % tick != 0 && !ev->stopped) {
        eval_error(ev, E_OFF_TICK, span, "a %s of %s is not a multiple of the tick, %s", what,
                   show_time(time).text, show_time(tick).text);
        diag_note(ev->diag, ev->draft->network[ATTRIBUTE_TICK].span, "the tick is set here");
        diag_help(ev->diag, "change the %s, or choose a tick that divides it, such as %s", what,
                  show_time(gcd64(time, tick)).text);
    }
}
