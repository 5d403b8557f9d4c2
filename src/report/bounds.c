/* bounds.c: the section on unscheduled flows, as plain HTML. */
#include "report/parts.h"

#include "base/text.h"
#include "calculus/network/findings.h"
#include "calculus/network/reasons.h"

enum { MOST_FLOWS = 1000 };

static void write_cell(const char *text, Out *out) {
    out_str(out, "<td>");
    out_xml_text(out, text);
    out_str(out, "</td>");
}

static void write_time(Nanos time, const char *otherwise, Out *out) {
    out_printf(out, "<td class=\"number\">%s</td>",
               time == UNLIMITED ? otherwise : show_time(time).text);
}

static void write_hops(const Finding *finding, Arena *arena, Out *out) {
    const Network *network = finding->bounds->network;
    uint32_t count = 0;
    const QueueVisit *visits = finding_visits(finding, &count);
    for (const QueueVisit *visit = visits; visit < visits + count; visit++) {
        const Queue *queue = &network->queues[visit->queue];
        out_str(out, "<tr>");
        write_cell(link_label(network->problem, queue->link, arena), out);
        write_time(queue->bound.delay, "no bound", out);
        write_cell(finding->causes[visit->queue], out);
        out_str(out, "</tr>");
    }
    for (uint32_t i = 0; i < finding->bound->flow->listeners.count; i++) {
        const ListenerBound *listener = &finding->bound->listeners[i];
        out_str(out, "<tr>");
        write_cell(arena_printf(arena, "at %s", network->problem->nodes[listener->node].name), out);
        write_time(listener->delay, "no bound", out);
        out_str(out, "<td>in all</td></tr>");
    }
}

static void write_flow(const Finding *finding, Out *out) {
    const FlowBound *bound = finding->bound;
    Arena arena = {0};
    out_str(out, bound->verdict == VERDICT_PROVED ? "<tr>" : "<tr class=\"bad\">");
    write_cell(bound->flow->name, out);
    out_printf(out, "<td class=\"number\">%d</td>", bound->flow->priority);
    write_time(bound->delay, "no bound", out);
    write_time(bound->jitter, "no bound", out);
    write_time(bound->flow->deadline, "", out);
    out_str(out, "<td><details><summary>");
    out_str(out, bound->verdict == VERDICT_PROVED ? "" : "Not proved: ");
    out_xml_text(out, flow_cause_text(finding->bounds, bound, &arena));
    out_str(out, "</summary><table><tbody>");
    write_hops(finding, &arena, out);
    out_str(out, "</tbody></table></details></td></tr>\n");
    arena_free(&arena);
}

static int by_urgency(const void *a, const void *b) {
    const FlowBound *one = ((const Finding *)a)->bound;
    const FlowBound *other = ((const Finding *)b)->bound;
    int order = COMPARE(bounds_excess(other), bounds_excess(one));
    return order ? order : COMPARE(one, other);
}

void report_write_bounds(const Bounds *bounds, Out *out) {
    if (bounds->count == 0) {
        return;
    }
    Arena arena = {0};
    Findings findings = findings_of(bounds, NULL, NULL, &arena);
    qsort(findings.flows, findings.count, sizeof(Finding), by_urgency);
    out_printf(out,
               "<section id=\"bounds\"><header><h2>Bounds of unscheduled flows</h2><p class=\"%s\">"
               "%u of %u proved; those nearest their limits come first",
               bounds->unproved ? "bad" : "quiet", bounds->count - bounds->unproved, bounds->count);
    if (findings.count > MOST_FLOWS) {
        out_printf(out, ". These are %d; tsnc analyze gives them all", MOST_FLOWS);
    }
    out_str(out, "</p></header>\n<div class=\"scroller\" tabindex=\"0\"><table><thead><tr>"
                 "<th>Flow</th><th class=\"number\">Priority</th><th class=\"number\">Delay</th>"
                 "<th class=\"number\">Jitter</th><th class=\"number\">Deadline</th>"
                 "<th>Why, and hop by hop</th></tr></thead><tbody>\n");
    for (uint32_t i = 0; i < findings.count && i < MOST_FLOWS; i++) {
        write_flow(&findings.flows[i], out);
    }
    out_str(out, "</tbody></table></div></section>\n");
    arena_free(&arena);
}
