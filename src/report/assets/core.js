// core.js: the plan as linked objects, and what the reader has chosen. Times are nanoseconds.
// Names and reasons reach the page only as text nodes or canvas text, never as markup.

const byId = (id) => document.getElementById(id);
const plan = JSON.parse(byId("data").textContent);
const { nodes, links, flows } = plan;

for (const link of links) {
  link.from = nodes[link.from];
  link.to = nodes[link.to];
  link.label = `${link.name ? link.name + ": " : ""}${link.from.name} → ${link.to.name}`;
  link.hops = []; // its windows
  link.queuedHops = []; // of the flows without windows
  link.reserved = 0; // the share of its time that windows take
  link.load = 0; // the same, with what the other flows send
}

/** "a → b", or "a → b, c". */
const showEnds = ({ talker, listeners }) =>
  `${nodes[talker].name} → ${listeners.map((id) => nodes[id].name).join(", ")}`;

function readHops(flow) {
  const hops = [];
  for (let i = 0; i < flow.hops.length; i += 5) {
    const [link, start, length, copy, wait] = flow.hops.slice(i, i + 5);
    hops.push({ flow, link: links[link], start, length, copy, wait });
  }
  return hops;
}

/** The tighter of the flow's deadline and its due time: the share of it that is used, and the time
 * that is left. A due time is shared out from the release on. Without a limit the urgency is 0. */
function tightestLimit({ latency = Infinity, deadline, release, arrival, due }) {
  const limits = [{ urgency: 0 }];
  if (deadline !== undefined) {
    limits.push({ urgency: latency / deadline, spare: deadline - latency, limit: showTime(deadline) });
  }
  if (due !== undefined) {
    limits.push({ urgency: (arrival - release) / (due - release), spare: due - arrival,
                  limit: `due ${showTime(due)}` });
  }
  return limits.reduce((a, b) => (b.urgency > a.urgency ? b : a));
}

flows.forEach((flow, index) => {
  // A flow's windows come again after its period; those of its first frame show its route.
  const windows = readHops(flow);
  flow.hops = windows.slice(0, windows.length / (flow.instances ?? 1));
  flow.period ??= flow.cycle;
  flow.message = windows.slice(0, windows.length / (Math.round(flow.period / flow.cycle) || 1));
  for (const hop of flow.hasWindows ? windows : []) {
    const reserved = Math.ceil((hop.length + hop.link.clearance) / plan.tick) * plan.tick;
    hop.link.hops.push(hop);
    hop.link.reserved += reserved / flow.period;
    hop.link.load += reserved / flow.period;
  }
  for (const hop of flow.hasWindows ? [] : windows) {
    hop.link.queuedHops.push(hop);
    hop.link.load += flow.bitRate / hop.link.bitRate;
  }
  flow.nodes = [nodes[flow.talker], ...flow.hops.map((hop) => hop.link.to)];
  flow.ends = showEnds(flow);
  Object.assign(flow, tightestLimit(flow));
  // Hues stay clear of orange, which marks the choice.
  flow.colour = `hsl(${140 + ((70 + index * 76.4) % 200)} 58% ${[52, 42, 62][index % 3]}%)`;
});

/** From the first start of a flow's windows to the last end. */
const journeyOf = ({ message: hops }) => ({
  start: hops.reduce((least, hop) => Math.min(least, hop.start), Infinity),
  end: hops.reduce((most, hop) => Math.max(most, hop.start + hop.length), 0),
});

const crosses = (flow, link) => flow.hops.some((hop) => hop.link === link);

// Those that carry any flow, and those with windows; the busiest first.
const loadedLinks = links.filter((link) => link.load > 0).sort((a, b) => b.load - a.load);
const usedLinks = loadedLinks.filter((link) => link.hops.length);

/** Exact, in the largest unit that leaves a whole part. */
function showTime(time) {
  const step = [1e9, 1e6, 1e3].find((size) => Math.abs(time) >= size) ?? 1;
  const unit = { 1e9: "s", 1e6: "ms", 1e3: "µs", 1: "ns" }[step];
  return `${Math.round(time) / step} ${unit}`;
}

/** Rounded up to a tenth of a percent. */
const showPercent = (share) => `${Math.max(0, Math.ceil(share * 1000 - 1e-9)) / 10}%`;

const showCount = (count, one, many = one + "s") =>
  `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

const flowCountOn = (link) =>
  new Set([...link.hops, ...link.queuedHops].map((hop) => hop.flow)).size;

const describeLink = (link) =>
  [link.rate, showCount(flowCountOn(link), "flow"),
   link.queuedHops.length && `${showPercent(link.load)} load`,
   `${showPercent(link.reserved)} reserved`].filter(Boolean).join(" · ");

const clamp = (value, least, most) => Math.max(least, Math.min(value, most));

/** The chosen flow, link and failure. The address keeps the flow, so that a view can be passed on. */
const choice = {
  flow: null,
  link: null,
  failure: null,
  listeners: [],

  /** Takes any of the three; null drops one. Listeners get the same object. */
  set(change) {
    Object.assign(this, change);
    if (change.flow && !crosses(change.flow, this.link)) {
      this.link = null;
    } else if (change.link && this.flow && !crosses(this.flow, change.link)) {
      this.flow = null;
    }
    if (change.link || (change.flow && !this.failure?.fates.has(change.flow))) {
      this.failure = null;
    }
    this.listeners.forEach((listener) => listener(change));
    const hash = this.flow ? `#${new URLSearchParams({ flow: this.flow.name })}` : "";
    try {
      history.replaceState(null, "", location.href.split("#")[0] + hash);
    } catch {
      // Previews in a sandboxed frame have no address of their own.
    }
  },

  restore() {
    const name = new URLSearchParams(location.hash.slice(1)).get("flow");
    this.set({ flow: flows.find((flow) => flow.name === name) ?? null, link: null });
  },

  clear() {
    this.set({ flow: null, link: null, failure: null });
  },
};

addEventListener("hashchange", () => choice.restore());
addEventListener("keydown", (event) => event.key === "Escape" && choice.clear());
