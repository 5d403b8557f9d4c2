/* schedulers.c: the asynchronous shaper (802.1Qcr). Each copy of a shaped flow has a stream filter
 * and a scheduler at each bridge. Those from one link and of one priority form a group. */
#include "base/text.h"
#include "calculus/network/bounds.h"
#include "calculus/network/regulators.h"
#include "export/codes.h"
#include "export/yang/modules.h"
#include "net/contract.h"
#include "plan/identity.h"

enum {
    OPEN_GATE = 1,         /* every stream filter needs a stream gate */
    HANDLES_FOR_FLOW = 10, /* so that a handle shows the flow's place in the spec, and the copy */
};

typedef struct {
    const PlanFlow *flow;
    uint32_t copy;
    uint32_t group;
    Nanos residence; /* no frame that keeps its contract waits longer; may be UNLIMITED */
} Scheduler;

struct Schedulers {
    Scheduler *items;
    size_t count;
};

static int64_t handle_of(const Scheduler *scheduler) {
    return ((int64_t)scheduler->flow->flow + 1) * HANDLES_FOR_FLOW + scheduler->copy;
}

static bool sets_any(const Export *export) {
    bool any = false;
    for (uint32_t i = 0; i < export->ports.count; i++) {
        any |= export_asynchronous(export, export->ports.ids[i]) != 0;
    }
    return any;
}

static Scheduler scheduler_of(const Network *network, uint32_t id) {
    const QueueVisit *visit = &network->visits[id];
    const PlanFlow *flow = &network->plan->unscheduled[visit->flow];
    const QueueVisit *origin = NULL;
    return (Scheduler){flow, flow->hops[id - network->first_visit[visit->flow]].copy,
                       visit->input * PRIORITY_COUNT + flow->priority + 1,
                       regulator_delay(network, visit, &origin)};
}

/* Only counts until the bridges have room. A copy that leaves by several ports is shaped once. */
static void add_schedulers(const Network *network, Schedulers *by_node) {
    bool *has_scheduler = MEM_ARRAY(bool, network->visit_count);
    for (uint32_t id = 0; id < network->visit_count; id++) {
        const QueueVisit *visit = &network->visits[id];
        if (visit->shaped_hops && !has_scheduler[visit->parent]) {
            Schedulers *at = &by_node[network->problem->links[visit->input].to];
            has_scheduler[visit->parent] = true;
            if (at->items) {
                at->items[at->count] = scheduler_of(network, id);
            }
            at->count++;
        }
    }
    free(has_scheduler);
}

static bool check_contract(const Export *export, const Scheduler *scheduler, Diag *diag) {
    const Flow *flow = &export->problem->flows[scheduler->flow->flow];
    int64_t bits = contract_of(export->problem, flow).burst_bits;
    if (bits > UINT32_MAX) {
        diag_error(diag, E_EXPORT_TOO_LARGE, flow->span,
                   "flow `%s` has a burst of %s, which does not fit the 32 bits of 802.1Qcr",
                   flow->name, show_size(bits).text);
        diag_help(diag, "let it send smaller bursts more often");
    }
    return bits <= UINT32_MAX;
}

static void warn_of_handles(const Export *export, const Scheduler *first, Diag *diag) {
    diag_warning(diag, W_LEFT_OUT, export->problem->flows[first->flow->flow].span,
                 "the export sets the asynchronous shapers, but not which frames have each stream "
                 "handle");
    diag_note(diag, NO_SPAN, "handle %" PRId64 " is flow `%s`, with address %s and VLAN %u",
              handle_of(first), first->flow->name, show_mac(first->flow->mac, '-').text,
              identity_vlan(first->flow, first->copy));
    diag_help(diag, "set that in the bridge's stream identification (802.1CB): a handle is ten "
                    "times the flow's place in the spec, from 1, plus its copy");
}

void yang_prepare_schedulers(Export *export, Diag *diag) {
    if (!sets_any(export)) {
        return;
    }
    const Problem *problem = export->problem;
    Bounds bounds = bounds_of_plan(problem, export->plan, &export->options.gates, export->arena);
    Schedulers *by_node = ARENA_ARRAY(export->arena, Schedulers, problem->node_count);
    add_schedulers(bounds.network, by_node);
    for (Schedulers *at = by_node; at < by_node + problem->node_count; at++) {
        *at = (Schedulers){ARENA_ARRAY(export->arena, Scheduler, at->count), 0};
    }
    add_schedulers(bounds.network, by_node);
    export->schedulers = by_node;
    const Scheduler *first = NULL;
    for (NodeId node = 0; node < problem->node_count; node++) {
        for (size_t i = 0; i < by_node[node].count && yang_bridge_name(export, node); i++) {
            first = first ? first : &by_node[node].items[i];
            if (!check_contract(export, &by_node[node].items[i], diag)) {
                return;
            }
        }
    }
    if (first) {
        warn_of_handles(export, first, diag);
    }
}

/* The published schema has the tables of schedulers and of groups inside each filter. */
static void write_scheduler(const Export *export, const Scheduler *scheduler, int64_t id,
                            YangWriter *writer) {
    int depth = writer->depth;
    Contract contract =
        contract_of(export->problem, &export->problem->flows[scheduler->flow->flow]);
    yang_container(writer, "schedulers", YANG_ROW);
    yang_list(writer, "scheduler-instance-table");
    yang_item(writer, YANG_ROW);
    yang_uint32(writer, "scheduler-instance-id", id);
    yang_uint64(writer, "committed-information-rate", contract.rate);
    yang_uint32(writer, "committed-burst-size", contract.burst_bits);
    yang_uint32(writer, "scheduler-group-ref", scheduler->group);
    yang_close_to(writer, depth);
    yang_container(writer, "scheduler-groups", YANG_ROW);
    yang_list(writer, "scheduler-group-instance-table");
    yang_item(writer, YANG_ROW);
    yang_uint32(writer, "scheduler-group-instance-id", scheduler->group);
    yang_uint32(writer, "max-residence-time", min64(scheduler->residence, UINT32_MAX));
    yang_close_to(writer, depth);
    yang_container(writer, "scheduler", YANG_ROW);
    yang_uint32(writer, "scheduler-ref", id);
    yang_flag(writer, "scheduler-enable", true);
    yang_close(writer);
}

static void write_filter(const Export *export, const Scheduler *scheduler, int64_t id,
                         YangWriter *writer) {
    static const char *const priorities[] = {"zero", "one",  "two", "three",
                                             "four", "five", "six", "seven"};
    yang_item(writer, YANG_BLOCK);
    yang_uint32(writer, "stream-filter-instance-id", id);
    yang_uint32(writer, "stream-handle", handle_of(scheduler));
    yang_text(writer, "priority-spec", priorities[scheduler->flow->priority]);
    yang_uint32(writer, "max-sdu-size", 0); /* any */
    yang_uint32(writer, "stream-gate-ref", OPEN_GATE);
    write_scheduler(export, scheduler, id, writer);
    yang_close(writer);
}

void yang_write_schedulers(const Export *export, NodeId node, YangWriter *writer) {
    const Schedulers *schedulers = export->schedulers ? &export->schedulers[node] : NULL;
    if (!schedulers || schedulers->count == 0) {
        return;
    }
    int depth = writer->depth;
    yang_container(writer, "ieee802-dot1q-ats-bridge:stream-gates", YANG_BLOCK);
    yang_list(writer, "stream-gate-instance-table");
    yang_item(writer, YANG_ROW);
    yang_uint32(writer, "stream-gate-instance-id", OPEN_GATE);
    yang_flag(writer, "gate-enable", false);
    yang_text(writer, "admin-gate-states", "open");
    yang_close_to(writer, depth);
    yang_container(writer, "ieee802-dot1q-ats-bridge:stream-filters", YANG_REPLACED);
    yang_list(writer, "stream-filter-instance-table");
    for (size_t i = 0; i < schedulers->count; i++) {
        write_filter(export, &schedulers->items[i], (int64_t)i + 1, writer);
    }
    yang_close_to(writer, depth);
}
