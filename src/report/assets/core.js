// core.js: the plan as linked objects, and what the reader has chosen. Times are nanoseconds.
// Names and reasons reach the page only as text nodes or canvas text, never as markup.

const byId = (id) => document.getElementById(id);
const plan = JSON.parse(byId("data").textContent);
const { nodes, links, flows } = plan;

for (const link of links) {
  link.from = nodes[link.from];
  link.to = nodes[link.to];
  link.label = `${link.name ? link.name + ": " : ""}${link.from.name} → ${link.to.name}`;
  link.hops = [];
  link.load = 0;
}

flows.forEach((flow, index) => {
  const triples = flow.hops;
  flow.hops = [];
  for (let i = 0; i < triples.length; i += 3) {
    const hop = { flow, link: links[triples[i]], start: triples[i + 1], length: triples[i + 2] };
    flow.hops.push(hop);
    hop.link.hops.push(hop);
    hop.link.load += (Math.ceil(hop.length / plan.tick) * plan.tick) / flow.cycle;
  }
  flow.nodes = [flow.hops[0].link.from, ...flow.hops.map((hop) => hop.link.to)];
  flow.ends = `${flow.nodes[0].name} → ${flow.nodes.at(-1).name}`;
  flow.urgency = flow.deadline ? flow.latency / flow.deadline : 0;
  // Hues stay clear of orange, which marks the choice.
  flow.colour = `hsl(${140 + ((70 + index * 76.4) % 200)} 58% ${[52, 42, 62][index % 3]}%)`;
});

const usedLinks = links.filter((link) => link.hops.length).sort((a, b) => b.load - a.load);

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

const describeLink = (link) =>
  [link.rate, showCount(link.hops.length, "flow"), `${showPercent(link.load)} reserved`]
    .filter(Boolean).join(" · ");

const clamp = (value, least, most) => Math.max(least, Math.min(value, most));

/** The chosen flow and link. The address keeps the flow, so that a view can be passed on. */
const choice = {
  flow: null,
  link: null,
  listeners: [],

  /** Takes `flow`, `link` or both; null drops one. Listeners get the same object. */
  set(change) {
    Object.assign(this, change);
    if (change.flow && !change.flow.hops.some((hop) => hop.link === this.link)) {
      this.link = null;
    } else if (change.link && !change.link.hops.some((hop) => hop.flow === this.flow)) {
      this.flow = null;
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
    this.set({ flow: null, link: null });
  },
};

addEventListener("hashchange", () => choice.restore());
addEventListener("keydown", (event) => event.key === "Escape" && choice.clear());
