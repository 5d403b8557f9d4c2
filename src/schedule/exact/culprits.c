#include "schedule/exact/culprits.h"

#include "base/text.h"
#include "net/ties/text.h"

enum { MEMBER_SORTS = 4, MOST_RIVALS_NAMED = 5, LONGEST_CONDITION = 160 };

const char *culprits_verdict(const Job *job, IdList members) {
    const Problem *problem = job->problem;
    if (members.count == 1) {
        MemberId only = members.ids[0];
        return arena_printf(
            job->arena, "%s `%s` %s", member_sort(problem, only), member_name(problem, only),
            member_constraint(problem, only) ? "never holds" : "does not fit even alone");
    }
    const char *words[MEMBER_SORTS] = {0};
    size_t kinds = 0;
    for (uint32_t first = 0, end = 0; first < members.count; first = end) {
        const char *sort = member_sort(problem, members.ids[first]);
        while (end < members.count && strcmp(member_sort(problem, members.ids[end]), sort) == 0) {
            end++;
        }
        words[kinds++] =
            arena_printf(job->arena, "%u %s%s", end - first, sort, plural(end - first));
    }
    return arena_printf(job->arena, "%s%s cannot coexist", kinds == 1 ? "these " : "",
                        list_in_words(words, kinds, job->arena));
}

/* Unless the time is that of a flow which does not give it. */
static void tell_time(Out *out, const char *words, Nanos time, Nanos unset) {
    if (time != unset) {
        out_printf(out, ", %s %s", words, show_time(time).text);
    }
}

static void note_flow(const Job *job, const Flow *flow) {
    Out out = out_to_memory();
    out_printf(&out, "flow `%s`, every %s", flow->name, show_cycle(flow_exact_cycle(flow)).text);
    if (flow->listeners.count > 1) {
        out_printf(&out, ", to %u listeners", flow->listeners.count);
    }
    if (flow->redundancy > 1) {
        out_printf(&out, ", in %u copies", flow->redundancy);
    }
    if (flow_is_apart(flow)) {
        out_printf(&out, ", in %u frames", flow_parts(flow));
    }
    tell_time(&out, "within", flow->deadline, UNLIMITED);
    tell_time(&out, "released at", flow->release, 0);
    tell_time(&out, "due at", flow->due, UNLIMITED);
    tell_time(&out, "with a jitter of at most", flow->jitter, UNLIMITED);
    tell_time(&out, "waiting at most", flow->max_wait, 0);
    tell_time(&out, "at the fixed phase", flow->phase, FREE_PHASE);
    if (flow->priority != FREE_PRIORITY && flow->scheduling != SCHEDULED_AUTO) {
        out_printf(&out, ", with priority %u", flow->priority);
    }
    out_str(&out, flow->route.count > 0 ? ", on a fixed route" : "");
    diag_note(job->diag, flow->span, "%s", out_text(&out));
    out_discard(&out);
}

static void note_task(const Job *job, const Task *task) {
    Out out = out_to_memory();
    out_printf(&out, "task `%s`, which takes `%s` for %s every %s", task->name,
               job->problem->nodes[task->node].name, show_time(task->duration).text,
               show_cycle(task->cycle).text);
    tell_time(&out, "released at", task->release, 0);
    tell_time(&out, "due at", task->due, UNLIMITED);
    tell_time(&out, "at the fixed phase", task->phase, FREE_PHASE);
    diag_note(job->diag, task->span, "%s", out_text(&out));
    out_discard(&out);
}

static void note_chain(const Job *job, const Chain *chain) {
    Out out = out_to_memory();
    out_printf(&out, "chain `%s`, of %u step%s", chain->name, chain->step_count,
               plural(chain->step_count));
    tell_time(&out, "within", chain->deadline, UNLIMITED);
    diag_note(job->diag, chain->span, "%s", out_text(&out));
    out_discard(&out);
}

static void note_constraint(const Job *job, const Constraint *constraint) {
    Out out = out_to_memory();
    condition_write(job->problem, &constraint->condition, &out);
    bool is_short = out.used <= LONGEST_CONDITION;
    diag_note(job->diag, constraint->span, "constraint `%s`%s%s", constraint->name,
              is_short ? ": " : "", is_short ? out_text(&out) : "");
    out_discard(&out);
}

void culprit_note(const Job *job, MemberId id) {
    const Task *task = member_task(job->problem, id);
    const Chain *chain = member_chain(job->problem, id);
    const Constraint *constraint = member_constraint(job->problem, id);
    if (task) {
        note_task(job, task);
    } else if (chain) {
        note_chain(job, chain);
    } else if (constraint) {
        note_constraint(job, constraint);
    } else {
        note_flow(job, &job->problem->flows[id]);
    }
}

const char *culprit_reason(const Job *job, IdList members, MemberId id) {
    Out out = out_to_memory();
    out_str(&out, members.count == 1 ? "does not fit even alone" : "cannot coexist with ");
    uint32_t rivals = members.count - 1;
    for (uint32_t i = 0, named = 0; i < members.count && named < MOST_RIVALS_NAMED; i++) {
        MemberId rival = members.ids[i];
        if (rival != id) {
            out_str(&out, list_separator(named++, rivals));
            if (rival >= job->problem->flow_count) {
                out_printf(&out, "%s ", member_sort(job->problem, rival));
            }
            out_printf(&out, "`%s`", member_name(job->problem, rival));
        }
    }
    if (rivals > MOST_RIVALS_NAMED) {
        out_printf(&out, " and %u more", rivals - MOST_RIVALS_NAMED);
    }
    const char *reason = arena_printf(job->arena, "%s", out_text(&out));
    out_discard(&out);
    return reason;
}
