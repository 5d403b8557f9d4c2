#include "lang/attribute_table.h"

#include "net/problem.h"

#define MOST_COUNTED INT64_C(1000000000000)

enum {
    NETWORK = OWNER_NETWORK,
    BRIDGE = OWNER_BRIDGE,
    NODE = OWNER_HOST | OWNER_BRIDGE,
    LINK = OWNER_LINK,
    PORT = LINK | NODE | NETWORK,
    FLOW = OWNER_FLOW,
    SCHEDULE = OWNER_SCHEDULE,
    ELEMENT = OWNER_ELEMENT,
    TASK = OWNER_TASK,
    CHAIN = OWNER_CHAIN,
};

/* In the order of Scheduling, PortMode and GateMode. */
static const char *const schedulings[] = {"true", "false", "auto", NULL};
static const char *const port_modes[] = {"software", "launch_time", "offload", NULL};
static const char *const gate_modes[] = {"blocking", "halt_restart", NULL};

/* In the order of DeviceId. */
static const char *const devices[] = {"none",    "generic", "i210", "i225", "i226",
                                      "vsc9959", "sja1105", "cpsw", NULL};

/* clang-format off */
#define V1(owners)         owners, 0, 0
#define V2(owners)         owners, owners, 0
#define V3(owners)         owners, 0, owners
#define V1_V2(old, new)    (old) | (new), new, 0
#define TIME(least)        {{1, 0}, least, MAX_TIME}, NULL, VALUE_NUMBER
#define SIZE(least)        {{0, 1}, least, MAX_BITS}, NULL, VALUE_NUMBER
#define RATE               {{-1, 1}, 1, MAX_RATE}, NULL, VALUE_NUMBER
#define COUNT(least, most) {{0, 0}, least, most}, NULL, VALUE_NUMBER
#define KIND(kind)         {{0, 0}, 0, 0}, NULL, VALUE_##kind
#define CHOICE(words)      {{0, 0}, 0, 0}, words, VALUE_NAME
#define SPECIAL            KIND(ERROR)
#define ALWAYS             false, 0
#define NONE_IS(unset)     true, unset

const AttributeSpec attribute_table[ATTRIBUTE_COUNT] = {
    [ATTRIBUTE_CYCLE] = {TEXT("cycle"), V1(FLOW | TASK | SCHEDULE), TIME(1), ALWAYS, "required",
        "The time from one message to the next, of any exact length, such as `1s / 4800`; of a schedule, its length."},
    [ATTRIBUTE_SIZE] = {TEXT("size"), V1_V2(FLOW, ELEMENT), SIZE(1), NONE_IS(0), "none",
        "The frame from header to CRC, which is neither padded nor split; of an element, the largest."},
    [ATTRIBUTE_DURATION] = {TEXT("duration"), V1(FLOW | TASK), TIME(1), NONE_IS(0), "none",
        "In place of `size`: the frame's time on any link, with no overhead. Of a task, how long each run takes."},
    [ATTRIBUTE_FRAMES] = {TEXT("frames"), V1(FLOW), COUNT(1, MAX_FRAMES), ALWAYS, "1",
        "The frames of each message."},
    [ATTRIBUTE_DEADLINE] = {TEXT("deadline"), V1(FLOW | CHAIN | ELEMENT), TIME(0), NONE_IS(UNLIMITED), "none",
        "A bound on the latency, for every listener and copy. It may exceed the cycle. Of a chain, a bound on the age of its results."},
    [ATTRIBUTE_ROUTE] = {TEXT("route"), V1(FLOW), KIND(LIST), NONE_IS(0), "none",
        "Every node from talker to listener; for several listeners or copies, a list of such paths."},
    [ATTRIBUTE_PHASE] = {TEXT("phase"), V1(FLOW | TASK), TIME(0), NONE_IS(FREE_PHASE), "none",
        "A fixed start within the cycle."},
    [ATTRIBUTE_METRIC] = {TEXT("metric"), V1(FLOW), SPECIAL, NONE_IS(0), "0",
        "The opportunistic traffic of a complementary flow: a number, or a list that splits the cycle into equal cells."},
    [ATTRIBUTE_PINNED] = {TEXT("pinned"), V1(FLOW), KIND(BOOLEAN), ALWAYS, "false",
        "Whether `update` must leave the flow as it is."},
    [ATTRIBUTE_MAX_SHIFT] = {TEXT("max_shift"), V1(FLOW), TIME(0), NONE_IS(UNLIMITED), "none",
        "How far `update` may move the flow's arrival."},
    [ATTRIBUTE_MAX_AFFECTED] = {TEXT("max_affected"), V1(FLOW), COUNT(0, MOST_COUNTED), NONE_IS(UNLIMITED), "none",
        "How many of the flow's frames a move by `update` may affect."},
    [ATTRIBUTE_MIN_SIZE] = {TEXT("min_size"), V2(FLOW | ELEMENT), SIZE(1), NONE_IS(0), "`size`",
        "The shortest frame; `size` is then the longest."},
    [ATTRIBUTE_RELEASE] = {TEXT("release"), V2(FLOW | TASK), TIME(0), NONE_IS(0), "none",
        "The earliest phase."},
    [ATTRIBUTE_DUE] = {TEXT("due"), V2(FLOW | TASK), TIME(0), NONE_IS(UNLIMITED), "none",
        "The latest delivery, or a task's latest end, from the start of the cycle."},
    [ATTRIBUTE_JITTER] = {TEXT("jitter"), V2(FLOW), TIME(0), NONE_IS(UNLIMITED), "none",
        "How much the time of delivery may vary at a listener."},
    [ATTRIBUTE_MAX_WAIT] = {TEXT("max_wait"), V2(FLOW), TIME(0), ALWAYS, "0ns",
        "The most that a frame may wait behind gates, over all hops to a listener."},
    [ATTRIBUTE_REDUNDANCY] = {TEXT("redundancy"), V2(FLOW), COUNT(1, MAX_COPIES), ALWAYS, "1",
        "Copies of each frame, on paths as disjoint as the network allows."},
    [ATTRIBUTE_SCHEDULED] = {TEXT("scheduled"), V2(FLOW), CHOICE(schedulings), ALWAYS, "true",
        "`false` for a route and a proved delay bound in place of windows; `auto` to let tsnc decide."},
    [ATTRIBUTE_PRIORITY] = {TEXT("priority"), V2(FLOW), COUNT(0, PRIORITY_COUNT - 1), NONE_IS(FREE_PRIORITY), "chosen",
        "0 to 7: one of `scheduled_priorities`, or with `scheduled = false` or `auto` one of the others."},
    [ATTRIBUTE_UTILITY] = {TEXT("utility"), V2(FLOW), SPECIAL, ALWAYS, "1",
        "The flow's worth. When some flows must stay out, the planner maximises the sum over the rest."},
    [ATTRIBUTE_MAC] = {TEXT("mac"), V2(FLOW | NODE), KIND(STRING), NONE_IS(0), "chosen",
        "Of a flow, the destination address of its frames, such as `\"01:00:5e:00:00:01\"`. Of a node, its own address, by which a flow may name it."},
    [ATTRIBUTE_REQUEST] = {TEXT("request"), V2(FLOW), KIND(LIST), NONE_IS(0), "none",
        "The keys of the 802.1Qdj request that the flow stands for, as `tsnc import qdj` writes them."},
    [ATTRIBUTE_VLAN] = {TEXT("vlan"), V2(FLOW), SPECIAL, NONE_IS(0), "chosen",
        "The VLAN of its frames, 1 to 4094, or 0 for a priority tag. Copies count up from it, unless it is a list with one for each."},
    [ATTRIBUTE_FREQUENCY] = {TEXT("frequency"), V3(FLOW | TASK), SPECIAL, NONE_IS(0), "none",
        "In place of `cycle`: the messages in a second, such as `4800Hz`."},
    [ATTRIBUTE_PAYLOAD] = {TEXT("payload"), V3(FLOW), SIZE(1), NONE_IS(0), "none",
        "In place of `size` and `frames`: the bytes of a message, which are cut into frames and padded."},
    [ATTRIBUTE_HEADER] = {TEXT("header"), V3(FLOW | NETWORK), SIZE(0), ALWAYS, "0B",
        "What each frame of a `payload` spends above Ethernet, such as 28B for UDP."},
    [ATTRIBUTE_MAX_PAYLOAD] = {TEXT("max_payload"), V3(FLOW | NETWORK), SIZE(1), ALWAYS, "1500B",
        "The most that one frame of a `payload` holds, with its `header`."},
    [ATTRIBUTE_BACK_TO_BACK] = {TEXT("back_to_back"), V3(FLOW), KIND(BOOLEAN), ALWAYS, "true; false with `payload`",
        "Whether the frames of a message share one window. If not, each has its own, in order."},
    [ATTRIBUTE_STRICTLY_PERIODIC] = {TEXT("strictly_periodic"), V3(FLOW | NETWORK), KIND(BOOLEAN), ALWAYS, "true",
        "If false, windows may differ from cycle to cycle, within `deadline`, `due` and `jitter`."},

    [ATTRIBUTE_TICK] = {TEXT("tick"), V1(NETWORK), TIME(1), ALWAYS, "1ns",
        "The grid of phases, windows and hop delays. Phases are multiples of it."},
    [ATTRIBUTE_WRAP] = {TEXT("wrap"), V1(NETWORK), KIND(BOOLEAN), ALWAYS, "true",
        "Whether a window may cross the end of its cycle. On a link out of the talker it never does."},
    [ATTRIBUTE_PREAMBLE] = {TEXT("preamble"), V1(NETWORK), SIZE(0), ALWAYS, "8B",
        "What a frame given by `size` takes on the wire before itself."},
    [ATTRIBUTE_GAP] = {TEXT("gap"), V1(NETWORK), SIZE(0), ALWAYS, "12B",
        "What a frame given by `size` takes on the wire after itself."},
    [ATTRIBUTE_SYNC_ERROR] = {TEXT("sync_error"), V2(NETWORK), TIME(0), ALWAYS, "0ns",
        "The largest difference between two clocks."},
    [ATTRIBUTE_SCHEDULED_PRIORITIES] = {TEXT("scheduled_priorities"), V2(NETWORK), SPECIAL, ALWAYS, "[7]",
        "Up to seven priorities that are kept for scheduled flows, if any flow can have windows."},

    [ATTRIBUTE_RATE] = {TEXT("rate"), V1(LINK | NETWORK), RATE, NONE_IS(0), "none",
        "The link's speed. Needed on every link as soon as any flow has a `size`."},
    [ATTRIBUTE_PROPAGATION] = {TEXT("propagation"), V1(LINK | NETWORK), TIME(0), ALWAYS, "0ns",
        "The cable's delay."},
    [ATTRIBUTE_METRIC_LIMIT] = {TEXT("metric_limit"), V1(LINK | NETWORK), SPECIAL, NONE_IS(UNLIMITED), "none",
        "The most that the flows' metrics may add up to on the link, at any instant."},
    [ATTRIBUTE_MAX_GATE_ENTRIES] = {TEXT("max_gate_entries"), V1_V2(LINK | NETWORK, NODE), COUNT(1, MOST_COUNTED), NONE_IS(UNLIMITED), "none",
        "The longest gate list that the port holds."},
    [ATTRIBUTE_MAX_GATE_OPENINGS] = {TEXT("max_gate_openings"), V2(PORT), COUNT(1, MOST_COUNTED), NONE_IS(UNLIMITED), "none",
        "How often each gate of the port can open in one gate cycle."},
    [ATTRIBUTE_MAX_GATE_CYCLE] = {TEXT("max_gate_cycle"), V2(PORT), TIME(1), NONE_IS(UNLIMITED), "none",
        "The longest cycle of the port's gate list."},
    [ATTRIBUTE_MAX_GATE_INTERVAL] = {TEXT("max_gate_interval"), V2(PORT), TIME(1), NONE_IS(0), "none",
        "The longest entry of the port's gate list. A longer time takes several entries."},
    [ATTRIBUTE_MIN_GATE_OPENING] = {TEXT("min_gate_opening"), V2(PORT), TIME(0), NONE_IS(0), "none",
        "The shortest time for which a gate of the port may open, also at the start of its list."},
    [ATTRIBUTE_GATE_STEP] = {TEXT("gate_step"), V2(PORT), TIME(1), NONE_IS(1), "none",
        "The entries of the port's gate list last multiples of this."},
    [ATTRIBUTE_STAGGERED_GATES] = {TEXT("staggered_gates"), V2(PORT), KIND(BOOLEAN), ALWAYS, "false",
        "No two such ports of a node switch at one instant, and their gate cycles divide each other."},
    [ATTRIBUTE_MARGIN] = {TEXT("margin"), V2(PORT), TIME(0), ALWAYS, "0ns",
        "How late the port may be with all of a flow's frames of one cycle. Its windows grow by as much."},
    [ATTRIBUTE_QUEUES] = {TEXT("queues"), V2(PORT), COUNT(1, PRIORITY_COUNT), ALWAYS, "8",
        "How many traffic classes the port has."},
    [ATTRIBUTE_PORT_MODE] = {TEXT("port_mode"), V2(PORT), CHOICE(port_modes), ALWAYS, "`software`",
        "What works the gates under Linux: `software`, the card's `launch_time`, or a full `offload`."},
    [ATTRIBUTE_DEVICE] = {TEXT("device"), V2(PORT), CHOICE(devices), NONE_IS(DEVICE_NONE), "none",
        "The chip under Linux, whose driver's rules plans and scripts then keep. A profile sets it."},
    [ATTRIBUTE_FREE_GAP] = {TEXT("free_gap"), V2(PORT), SPECIAL, NONE_IS(0), "none",
        "One unbroken stretch that each gate cycle leaves to other traffic: a time, or a size at the link's rate."},
    [ATTRIBUTE_PREEMPTION] = {TEXT("preemption"), V2(PORT), KIND(BOOLEAN), ALWAYS, "false",
        "Whether the port can interrupt a frame of other traffic, by 802.1Qbu."},
    [ATTRIBUTE_BEST_EFFORT_FRAME] = {TEXT("best_effort_frame"), V2(PORT), SIZE(1), NONE_IS(0), "1522B",
        "The longest frame of any traffic outside the spec, or `none`."},
    [ATTRIBUTE_CREDIT_SHAPED] = {TEXT("credit_shaped"), V2(PORT), SPECIAL, NONE_IS(0), "none",
        "The priorities that have a credit-based shaper on the port."},
    [ATTRIBUTE_IDLE_SLOPE] = {TEXT("idle_slope"), V2(PORT), SPECIAL, NONE_IS(0), "chosen",
        "A rate for each of `credit_shaped`, as it acts while the gate is open; `none` to have one chosen."},
    [ATTRIBUTE_ASYNCHRONOUS_SHAPED] = {TEXT("asynchronous_shaped"), V2(PORT), SPECIAL, NONE_IS(0), "none",
        "The priorities whose flows a bridge holds to their talkers' contracts before this port, by 802.1Qcr."},
    [ATTRIBUTE_EXPRESS] = {TEXT("express"), V2(PORT), SPECIAL, NONE_IS(0), "the scheduled ones",
        "The priorities that interrupt the others under `preemption`. Those with windows always do."},
    [ATTRIBUTE_INTERFACE] = {TEXT("interface"), V1(LINK), SPECIAL, NONE_IS(0), "none",
        "The port's name on its device, such as `\"eth1\"`; on `a <-> b` also a list of the ports on `a` and `b`."},

    [ATTRIBUTE_PROCESSING] = {TEXT("processing"), V1(BRIDGE | NETWORK), TIME(0), ALWAYS, "0ns",
        "From having a frame to sending it on, at least."},
    [ATTRIBUTE_PROCESSING_JITTER] = {TEXT("processing_jitter"), V2(BRIDGE | NETWORK), TIME(0), ALWAYS, "0ns",
        "How much longer than `processing` that may take."},
    [ATTRIBUTE_CUT_THROUGH] = {TEXT("cut_through"), V1(BRIDGE | NETWORK), SIZE(1), NONE_IS(0), "none",
        "The header, preamble included, after which forwarding may start. Without it, the bridge stores and forwards."},
    [ATTRIBUTE_SEND_JITTER] = {TEXT("send_jitter"), V2(NODE | NETWORK), TIME(0), ALWAYS, "0ns",
        "How late after its phase the node may start to send."},
    [ATTRIBUTE_SEND_DELAY] = {TEXT("send_delay"), V1(NODE), TIME(0), ALWAYS, "0ns",
        "Added to the latency of flows that start here."},
    [ATTRIBUTE_RECEIVE_DELAY] = {TEXT("receive_delay"), V1(NODE), TIME(0), ALWAYS, "0ns",
        "Added to the latency of flows that end here."},

    [ATTRIBUTE_OPEN] = {TEXT("open"), V1(SCHEDULE), SPECIAL, ALWAYS, "required",
        "Half-open intervals within the cycle, in which the gate is open."},
    [ATTRIBUTE_SCHEDULE] = {TEXT("schedule"), V1_V2(ELEMENT, LINK), KIND(NAME), ALWAYS, "none",
        "The name of a schedule: an element's gate, or the list that a link's port already runs for scheduled traffic."},
    [ATTRIBUTE_PORT] = {TEXT("port"), V1(ELEMENT), KIND(PORT), ALWAYS, "none",
        "In place of `schedule`: a link, as `a -> b` or `spare: a -> b`, whose gate is open wherever a plan reserves no window."},
    [ATTRIBUTE_GUARD] = {TEXT("guard"), V1(ELEMENT), SPECIAL, NONE_IS(0), "none",
        "With `port`: the gate closes this long before each window. A time, or a size at the link's rate."},
    [ATTRIBUTE_MODE] = {TEXT("mode"), V1(ELEMENT), CHOICE(gate_modes), ALWAYS, "`blocking`",
        "What a shut gate does to the service: `blocking` or `halt_restart`."},
    [ATTRIBUTE_SERVICE] = {TEXT("service"), V1(ELEMENT), KIND(SERVICE), ALWAYS, "the port's rate",
        "A service curve. Required without `port`."},
    [ATTRIBUTE_ARRIVAL] = {TEXT("arrival"), V1_V2(ELEMENT, FLOW), KIND(ARRIVAL), ALWAYS, "none",
        "An element's arrival curve, or the element that feeds it; or for an unscheduled flow a token bucket, wire overhead included, in place of `cycle` and `frames`."},
    [ATTRIBUTE_BUFFER] = {TEXT("buffer"), V1(ELEMENT), SIZE(0), NONE_IS(UNLIMITED), "none",
        "A bound that the backlog must keep."},
};
/* clang-format on */

AttributeId attribute_find(Text name) {
    AttributeId id = 0;
    while (id < ATTRIBUTE_COUNT && !text_equal(name, attribute_table[id].name)) {
        id++;
    }
    return id;
}

const char *statement_keyword(SyntaxKind kind) {
    static const char *const keywords[] = {"network", "host",       "bridge",  "link",
                                           "flow",    "schedule",   "element", "task",
                                           "chain",   "constraint", "minimize"};
    return keywords[kind - SYNTAX_NETWORK];
}
