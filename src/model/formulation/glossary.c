#include "model/formulation/glossary.h"

#include "base/mem.h"

#include <fnmatch.h>
#include <string.h>

typedef struct {
    const char *family;
    const char *kinds; /* a pattern, as for file names */
    const char *text;
} GlossaryEntry;

static const GlossaryEntry variables[] = {
    /* Routes. */
    {"admit", "f", "1 if {0} is admitted"},
    {"u", "fl", "1 if {0} uses {1}"},
    {"x", "fln", "1 if {0} uses {1} on its way to {2}"},
    {"p", "f#", "1 if {0} takes its candidate route {1}"},
    {"h", "fl#", "1 if the hop of {0} after {1} takes {2} units, since the next link is faster"},
    {"wlink", "ffl", "1 if {0} and {1} both use {2}"},
    {"wseq", "fll", "1 if {0} uses both {1} and {2}"},
    /* Times. */
    {"phase", "f", "when {0} is sent in its cycle"},
    {"t", "fl", "when the window of {0} on {1} starts in its cycle"},
    {"s", "fl#", "1 if the window of {0} on {1} starts at time {2} of its cycle"},
    {"s", "f##", "1 if {0} takes its candidate route {1} at phase {2}"},
    {"c", "fn", "1 if the window of {0} moves into the next cycle at {1}"},
    {"c", "fl", "minus the number of whole cycles before the window of {0} on {1}"},
    {"turns", "fl", "the number of whole cycles before the window of {0} on {1}"},
    {"send", "f", "when {0} leaves the talker"},
    {"first", "f", "1 if {0} is the copy that is sent at the phase"},
    {"lo", "fl", "the earliest time at which {0} is ready on {1}"},
    {"hi", "fl", "the latest time at which {0} is ready on {1}"},
    {"slo", "fl", "the earliest start of {0} on {1}"},
    {"shi", "fl", "the latest start of {0} on {1}"},
    /* Waits. */
    {"wait", "fl", "1 if {0} waits before {1}"},
    {"base", "fl", "when {0} would start on {1} if it had not waited"},
    {"n", "fl", "at least the number of waits of {0} up to {1}"},
    {"z", "fl", "the ticks that the clock errors of the waits of {0} up to {1} add up to"},
    {"retimed", "fl", "1 if {0} has waited on its way to {1}"},
    {"left", "fl", "when {0} gives up its queue at {1}"},
    /* Ports. */
    {"k", "ffl", "how many periods are added to the start of {1} on {2} to put it after {0}"},
    {"kq", "ffl", "how many periods are added to {1} in the queue of {2} to put it after {0}"},
    {"kshut", "fl#", "how many periods are added to {0} on {1} to put it after shut time {2}"},
    {"kshutw", "fl#", "how many periods are added to {0}, waiting at {1}, to follow shut time {2}"},
    {"kopen", "fl#", "how many periods are added to the wait of {0} at {1} to follow opening {2}"},
    {"kgap", "fl", "how many periods are added to {0} on {1} to put it after the free gap"},
    {"kgapw", "fl", "how many periods are added to {0}, waiting at {1}, to follow the free gap"},
    {"gap", "l", "where the free gap of {0} starts"},
    {"q", "f#", "1 if {0} has priority {1}"},
    {"differ", "ff", "1 only if {0} and {1} have different priorities"},
    {"mingle", "ffl", "1 if {0} and {1} may be queued at {2} at the same time"},
    {"absent", "l#", "1 only if no flow of priority {1} uses {0}"},
    /* Objectives. */
    {"last", "fl", "the latest start of {0} on {1}, as the objective counts it"},
    {"latency", "f", "at least the latency of {0}"},
    {"makespan", "", "at least the latest delivery of any flow in its cycle"},
    {"a", "l#", "the sum of the metrics on {0} at instant {1}"},
    {"peak_metric", "", "at least the sum of the metrics on any link at any instant"},
    /* Tasks, chains and constraints. */
    {"start", "t", "when {0} starts in its cycle"},
    {"runs", "t", "1 if {0} is admitted"},
    {"holds", "c", "1 if {0} is admitted"},
    {"k", "tt", "how many periods are added to the start of {1} to put it after {0}"},
    {"lat", "f", "at least the latency of {0}"},
    {"lat", "fn", "at least the latency of {0} at {1}"},
    {"slowest", "fl*", "1 only if no delivery is later than that of {0} over {1}"},
    {"slowestw", "fl*", "1 only if no delivery is later than that of {0} over {1}, after a wait"},
    {"uses", "fn", "1 if {0} uses {1}"},
    {"uses", "fnn", "1 if {0} uses a link from {1} to {2}"},
    {"back", "c?#", "from how many cycles back result {2} of {0} takes the output of {1}"},
    {"age", "c", "at least the latency of {0}"},
    {"misses", "c[ft][ft]#", "1 only if in {0} the next run of {1} is too late for {2}"},
    {"oldest", "c[ft][ft]#", "1 only if no result of {0} is older than this one from {1} to {2}"},
    {"side", "r#", "1 only if part {1} of {0} holds"},
    {"lapses", "r", "1 only if {0} names something that is left out"},
    /* The cover model. */
    {"x", "f#", "1 if {0} takes the route and phase of vertex {1}"},
    {"covered", "f", "1 if {0} is in the plan"},
};

static const GlossaryEntry rows[] = {
    /* Routes. */
    {"leave", "f", "{0} leaves its talker by exactly one link"},
    {"reach", "f", "{0} reaches its listener by exactly one link"},
    {"pass", "fn", "{0} leaves {1} as often as it enters it, unless it starts or ends there"},
    {"pass", "fnn",
     "on its way to {2}, {0} leaves {1} as often as it enters it, unless it starts or ends there"},
    {"once", "fn", "{0} enters {1} at most once"},
    {"turn", "fll", "{0} does not turn back from {1} onto {2}"},
    {"train", "fl", "the frames of {0} do not step from {1} onto a faster link"},
    {"follow", "fl", "{0} uses {1} only after a link that may come before it"},
    {"branch", "fln", "if {0} uses {1} on its way to {2}, then that link is in its tree"},
    {"needed", "fl", "{0} uses {1} only on its way to some listener"},
    {"bridge", "fn", "no more copies of {0} cross {1} than must"},
    {"bridge", "fnn", "on their way to {2}, no more copies of {0} cross {1} than must"},
    {"cable", "fl", "no more copies of {0} cross the cable of {1} than must"},
    {"cable", "fln", "on their way to {2}, no more copies of {0} cross the cable of {1} than must"},
    {"choose", "f", "{0} takes one of its candidate routes, unless it is left out"},
    {"single", "f##", "{0} does not take both of its candidate routes {1} and {2}"},
    {"use", "fl", "{0} uses {1} exactly if its route has that link"},
    {"use", "fl#", "{0} uses {1} if it takes its candidate route {2}"},
    {"sharea", "ffl", "{0} and {1} share {2} only if {0} uses it"},
    {"shareb", "ffl", "{0} and {1} share {2} only if {1} uses it"},
    {"share", "ffl", "{0} and {1} share {2} if both use it"},
    {"stepa", "fll", "{0} steps from {1} to {2} only if it uses the first"},
    {"stepb", "fll", "{0} steps from {1} to {2} only if it uses the second"},
    {"step", "fll", "{0} steps from {1} to {2} if it uses both"},
    {"slowin", "fl#", "the hop of {0} after {1} takes {2} units only if it uses that link"},
    {"slowout", "fl#", "the hop of {0} after {1} takes {2} units only before a link that is fast"},
    {"slow", "fl#", "the hop of {0} after {1} takes {2} units if a fast link follows"},
    /* Sending. */
    {"phase", "f", "{0} is sent at its fixed phase"},
    {"release", "f", "no phase is left for {0} between its release and the end of its cycle"},
    {"first", "fl", "the window of {0} on its first link, {1}, ends within the cycle"},
    {"sent", "f", "{0} is sent no earlier than the phase"},
    {"leads", "f", "if {0} is the first copy, it is sent at the phase"},
    {"lead", "f", "one copy of {0} is the first"},
    /* Hops. */
    {"zero", "fl", "if {0} does not use {1}, its start there is 0"},
    {"hop", "fn", "the window of {0} after {1} starts one hop delay later than the one before"},
    {"hop", "fll",
     "{0} starts on {2} one hop delay after it starts on {1}, in the next cycle or in the same"},
    {"hop", "fll#", "{0} starts on {1} at time {3} exactly if it starts on {2} a hop delay later"},
    {"hoplo", "fll", "{0} is ready on {2} no earlier than the least hop delay after {1}"},
    {"hophi", "fll", "{0} is ready on {2} no later than the greatest hop delay after {1}"},
    {"start", "fl", "{0} has one start on {1} if it uses that link, and else none"},
    {"start", "f#", "{0} has one phase on its candidate route {1} if it takes it, and else none"},
    {"cells", "f", "the phase of {0} is that of the cell which it takes"},
    {"cells", "fl", "{0} starts on {1} in the cell which it takes there"},
    {"late", "fl", "{0} takes no start on {1} that misses its phase or crosses the cycle's end"},
    {"fits", "fl", "the window of {0} on {1} fits in a cycle"},
    {"opens", "fl", "the window of {0} on {1} starts after its cycle has begun"},
    {"starts", "fl", "the window of {0} on {1} starts after its cycle has begun"},
    {"closes", "fl", "the window of {0} on {1} ends before its cycle does"},
    /* Waits. */
    {"there", "fl", "{0} waits before {1} only if it uses that link"},
    {"passlo", "fl", "unless {0} waits, its earliest start on {1} is when it is first ready"},
    {"passhi", "fl", "unless {0} waits, its latest start on {1} is when it is surely ready"},
    {"held", "fl", "if {0} waits, the gate of {1} opens only once it is surely there"},
    {"slack", "fl", "if {0} waits, it starts on {1} as the gate opens"},
    {"carry", "fll", "what {0} has waited up to {1} still counts on {2}"},
    {"carryslack", "fll", "if {0} waits between {1} and {2}, the gate's step counts as waiting"},
    {"count", "fll", "the waits of {0} up to {2} are those up to {1}, and one more if it waits"},
    {"timer", "fl", "{0} counts as retimed on {1} if it has waited"},
    {"rest", "fl", "the clock errors of the waits of {0} up to {1} are rounded up to ticks"},
    {"maxwait", "fl", "the waits of {0} up to {1} add up to no more than its max_wait"},
    {"leftpass", "fl", "if {0} passes, it holds its queue at {1} until its gate shuts"},
    {"leftwait", "fl", "if {0} waits, it holds its queue at {1} until its gate shuts"},
    {"stay", "fl", "{0} holds its queue at {1} for no longer than a cycle"},
    /* Delivery. */
    {"deadline", "f", "the hop delays of {0} leave it time to meet its deadline"},
    {"deadline", "fl", "{0} meets its deadline over {1}"},
    {"deadlinew", "fl", "after a wait, {0} meets its deadline over {1} with the clock error too"},
    {"due", "fl", "{0} is delivered over {1} by the time that it is due"},
    {"duew", "fl", "after a wait, {0} is delivered over {1} when due, with the clock error too"},
    {"jitter", "fl", "the deliveries of {0} over {1} keep to its jitter"},
    {"jitterw", "fl", "after a wait, {0} keeps to its jitter over {1} with the clock error too"},
    /* Ports. */
    {"after", "ffl", "on {2}, the window of {1} starts after that of {0} has ended"},
    {"before", "ffl", "on {2}, the window of {1} ends before the next one of {0} starts"},
    {"k", "ffl", "on {2}, the windows of {0} and {1} do not overlap"},
    {"together", "ffl",
     "{0} and {1} are in the same order on {2} as on another link that they share"},
    {"order", "ffl##", "on {2}, window {3} of {0} comes after window {4} of {1}, or before it"},
    {"cell", "l#", "at most one window covers time {1} on {0}"},
    {"full", "l", "the windows on {0} take no more than all of its time"},
    {"afterq", "ffl", "at {2}, {1} enters the queue after {0} has left it"},
    {"beforeq", "ffl", "at {2}, {1} leaves the queue before {0} enters it again"},
    {"kq", "ffl", "{0} and {1} are not in the queue of {2} at the same time"},
    {"alonea", "ffl", "if {0} waits at {2}, {1} keeps out of its queue"},
    {"aloneb", "ffl", "if {1} waits at {2}, {0} keeps out of its queue"},
    {"c", "fl", "the window of {0} on {1} does not cross the end of a cycle"},
    {"shut", "fl", "{0} does not use {1}, whose installed schedule never opens"},
    {"aftershut", "fl#", "{0} passes {1} after shut time {2} of the installed schedule"},
    {"beforeshut", "fl#", "{0} has passed {1} before shut time {2} of the schedule comes again"},
    {"kshut", "fl#", "{0} passes {1} clear of shut time {2} of the installed schedule"},
    {"aftershutw", "fl#",
     "if {0} waits at {1}, it starts after shut time {2} of the installed schedule"},
    {"beforeshutw", "fl#", "if {0} waits at {1}, it has left before shut time {2} comes again"},
    {"kshutw", "fl#",
     "if {0} waits at {1}, it is sent clear of shut time {2} of the installed schedule"},
    {"afteropen", "fl#",
     "if {0} waits at {1}, it arrives after opening {2} of the installed schedule"},
    {"beforeopen", "fl#", "if {0} waits at {1}, its wait is over before opening {2} comes again"},
    {"kopen", "fl#", "{0} does not wait at {1} during opening {2} of the installed schedule"},
    {"aftergap", "fl", "the gate of {1} opens to {0} after the free gap"},
    {"beforegap", "fl", "the gate of {1} shuts behind {0} before the next free gap"},
    {"kgap", "fl", "the gate of {1} is open to {0} clear of the free gap"},
    {"aftergapw", "fl", "if {0} waits, the gate of {1} opens to it after the free gap"},
    {"beforegapw", "fl", "if {0} waits, the gate of {1} shuts behind it before the next free gap"},
    {"kgapw", "fl", "if {0} waits, the gate of {1} is open to it clear of the free gap"},
    {"priority", "f", "{0} has exactly one priority"},
    {"same", "ff#", "{0} and {1} do not count as different if both have priority {2}"},
    {"class", "fl#", "priority {2} is not absent from {1} if {0} has it and uses that link"},
    {"queues", "l", "{0} has a queue for each priority that is not absent"},
    /* Metrics and objectives. */
    {"load", "l#", "this adds up the metrics on {0} at instant {1}"},
    {"limit", "l#", "the metrics on {0} keep to its metric_limit at instant {1}"},
    {"peak", "l#", "the metrics on {0} add up to no more than the peak at instant {1}"},
    {"measure", "fl", "this takes the latest start of {0} on {1} for the objective"},
    {"cost", "fl", "the objective counts the delivery of {0} over {1}"},
    {"costw", "fl", "after a wait, the objective counts {0} over {1} with the clock error too"},
    {"least", "f", "the objective counts at least the hop delays along the route of {0}"},
    /* Flows with several windows in their period. */
    {"next", "fl", "on {1}, {0} ends before the next frame of the flow starts"},
    {"nextqa", "fl", "if {0} waits at {1}, it leaves the queue before the next frame enters it"},
    {"nextqb", "fl",
     "if the next frame waits at {1}, {0} has left the queue before that enters it"},
    {"spread", "ffl", "over {2}, {0} is no more than the jitter slower than {1}"},
    {"spreada", "ffl",
     "over {2}, {0} is no more than the jitter slower than {1}, if the first waits"},
    {"spreadb", "ffl",
     "over {2}, {0} is no more than the jitter slower than {1}, if the second waits"},
    {"spreadw", "ffl", "over {2}, {0} is no more than the jitter slower than {1}, if both wait"},
    /* Tasks, chains and constraints. */
    {"nostart", "t", "no start is left for {0} between its release and the time that it is due"},
    {"after", "tt", "{1} starts after {0} has ended"},
    {"before", "tt", "{1} ends before {0} starts again"},
    {"k", "tt", "{0} and {1} do not run at the same time"},
    {"lat", "fl*", "the latency counts the delivery of {0} over {1}"},
    {"latw", "fl*", "after a wait, the latency counts {0} over {1} with the clock error too"},
    {"latis", "fl*", "if {0} is slowest over {1}, the latency is no more than that"},
    {"latisw", "fl*", "if {0} is slowest over {1} after a wait, the latency is no more than that"},
    {"happens", "fl*", "{0} is slowest over {1} only if it uses that link"},
    {"happensw", "fl*", "{0} is slowest over {1} after a wait only if it waits"},
    {"slowest", "f*", "one delivery of {0} is the slowest"},
    {"timerw", "fl", "{0} counts as retimed on {1} only if it has waited"},
    {"therew", "fl", "{0} counts as retimed on {1} only if it uses that link"},
    {"touches", "fln", "if {0} uses {1}, then it uses {2}"},
    {"touches", "flnn", "if {0} uses {1}, then it uses a link from {2} to {3}"},
    {"uses", "fn", "{0} uses {1} only if it uses one of its links"},
    {"uses", "fnn", "{0} goes from {1} to {2} only if it uses a link between them"},
    {"input", "c[ft][ft]#", "in {0}, the output of {1} is complete when {2} takes it"},
    {"age", "c[ft][ft]#", "the latency of {0} counts from the start of {1} to the end of {2}"},
    {"misses", "c[ft][ft]#",
     "in {0}, the next run of {1} is too late for {2}, if the binary says so"},
    {"newest", "c[ft][ft]#",
     "in {0}, a result of {2} rests on the newest output of {1} that it can"},
    {"oldest", "c[ft][ft]#",
     "if the result of {0} from {1} to {2} is the oldest, its age is the latency"},
    {"oldest", "c", "one result of {0} is the oldest"},
    {"whole", "c?", "{0} is admitted only with {1}"},
    {"chained", "?", "{0} is admitted only with one of its chains"},
    {"rule", "r", "this is {0}"},
    {"rule", "r#", "this is part {1} of {0}"},
    {"lapses", "r", "{0} lapses only if something that it names is left out"},
    /* The cover model. */
    {"cover", "f", "{0} is in the plan only if one of its vertices is chosen"},
    {"conflict", "##", "vertices {0} and {1} are not both chosen"},
    {"conflict", "#f", "vertex {0} is not chosen with a vertex of {1} that is in its way"},
    /* The file's own. */
    {"stamp", "", "by this constant, `tsnc decode` knows an answer to this model"},
    {"idle", "#", "this only mentions a variable, since some solvers drop one that is in no row"},
};

const char *glossary_find(bool is_row, const char *family, const char *kinds) {
    const GlossaryEntry *entry = is_row ? rows : variables;
    const GlossaryEntry *end = entry + (is_row ? COUNT_OF(rows) : COUNT_OF(variables));
    for (; entry < end; entry++) {
        if (entry->family[0] == family[0] && strcmp(entry->family, family) == 0 &&
            fnmatch(entry->kinds, kinds, 0) == 0) {
            return entry->text;
        }
    }
    return NULL;
}

bool glossary_has_rows(const char *word, size_t length) {
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        if (strncmp(rows[i].family, word, length) == 0 && rows[i].family[length] == '\0') {
            return true;
        }
    }
    return false;
}
