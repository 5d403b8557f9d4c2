// flows.js: the table of flows, and the line below it about the chosen one.

const TIGHT = 0.9; // of the deadline

function deadlineCell({ limit, urgency }) {
  if (!limit) {
    return make("td", "quiet", "no deadline");
  }
  const cell = make("td", urgency > 1 ? "bad" : "", meter(Math.min(urgency, 1), urgency > TIGHT), limit);
  cell.title = urgency > 1 ? "not proved" : `${showPercent(urgency)} used`;
  return cell;
}

/** To five digits, so that the unit stays in view; the tip is exact. */
function timeCell(time, round, mark = "") {
  const step = 10 ** Math.max(0, String(time).length - 5);
  return Object.assign(numberCell(mark + showTime(round(time / step) * step)), { title: showTime(time) });
}

/** That of a flow without windows is a proved bound. */
const latencyCell = ({ hasWindows, latency }) =>
  latency === undefined ? numberCell("no bound") : timeCell(latency, Math.ceil, hasWindows ? "" : "≤ ");

const tagsOf = (flow) => [
  choice.failure?.fates.get(flow),
  flow.change?.match(/\w+/)[0],
  flow.copies > 1 && `×${flow.copies}`,
  flow.hops.some((hop) => hop.wait) && "waits",
].filter(Boolean);

function flowRow(flow) {
  const name = textCell(flow.name);
  name.prepend(swatch(flow));
  name.append(...tagsOf(flow).map((tag) => make("span", "tag", tag)));
  const row = make("tr", flow === choice.flow ? "chosen" : "", name, textCell(flow.ends, "quiet"),
                   flow.cycle ? timeCell(flow.cycle, Math.round) : numberCell("–"),
                   latencyCell(flow),
                   deadlineCell(flow));
  row.onclick = () => choice.set({ flow: flow === choice.flow ? null : flow });
  return row;
}

/** A copy's tree as chains: "a → s → b; s → c". */
function describeTree(flow, copy) {
  let [text, last] = ["", null];
  for (const { link, wait } of flow.hops.filter((hop) => hop.copy === copy)) {
    text += link.from === last ? "" : `${last ? "; " : ""}${link.from.name}`;
    text += `${wait ? ` (waits ${showTime(wait)})` : ""} → ${link.to.name}`;
    last = link.to;
  }
  const line = make("span", "", text);
  if (flow.copies > 1) {
    line.prepend(swatch({ colour: `var(--${copyColour(copy)})` }));
  }
  return line;
}

function describeFlow(flow) {
  const facts = [
    (flow.payload ? `${flow.payload} in ${showCount(flow.frames, "frame", "frames")}`
                  : `${flow.frames > 1 ? flow.frames + " × " : ""}${flow.size}`) +
      (flow.cycle ? ` every ${showTime(flow.cycle)}` : ""),
    flow.hasWindows ? `sent at ${showTime(journeyOf(flow).start)}` : "not scheduled",
    flow.period > flow.cycle && `windows repeat every ${showTime(flow.period)}`,
    plan.version > 1 && `priority ${flow.priority}`,
    flow.jitter && `jitter ${showTime(flow.jitter)}`,
    flow.spare >= 0 && `${showTime(flow.spare)} to spare`,
    flow.change,
  ];
  return [make("b", "", flow.name), ` ${facts.filter(Boolean).join(" · ")}`,
          ...Array.from({ length: flow.copies }, (_, copy) => describeTree(flow, copy))];
}

function describeChoice({ flow, link, failure }) {
  if (flow) {
    return describeFlow(flow);
  }
  if (failure) {
    return [make("b", "", failure.label), " fails. Flows that do not cross it go on as before."];
  }
  return link
    ? [make("b", "", link.label), ` ${describeLink(link)}`]
    : ["Choose a flow to light up its route and windows, or a link to see its flows and gate list."];
}

class FlowList {
  constructor() {
    this.table = new LongTable(byId("flow-list"), flowRow);
    this.order = flows;
    byId("flow-search").oninput = () => this.filter();
    byId("clear").onclick = () => choice.clear();
    byId("flow-list").onkeydown = (event) => this.step(event);
    for (const button of document.querySelectorAll("[data-sort]")) {
      button.onclick = () => this.sortBy(button.dataset.sort, button.parentNode);
    }
    choice.listeners.push(() => {
      this.filter();
      this.table.reveal(choice.flow);
      byId("detail").replaceChildren(...describeChoice(choice));
      byId("clear").disabled = !choice.flow && !choice.link && !choice.failure;
    });
  }

  /** Text rises on the first click and numbers fall; a second click turns the order round. */
  sortBy(key, head) {
    const isText = typeof flows[0]?.[key] === "string";
    const rises = head.ariaSort ? head.ariaSort === "descending" : isText;
    const compare = isText ? new Intl.Collator("en", { numeric: true }).compare : (a, b) => a - b;
    [...head.parentNode.cells].forEach((cell) => (cell.ariaSort = null));
    head.ariaSort = rises ? "ascending" : "descending";
    this.order = [...flows].sort((a, b) => compare(a[key] ?? 0, b[key] ?? 0) * (rises ? 1 : -1));
    this.table.scroller.scrollTop = 0;
    this.filter();
  }

  filter() {
    const word = byId("flow-search").value.trim().toLowerCase();
    const matches = ({ name }) => name.toLowerCase().includes(word);
    const { link, failure } = choice;
    const shown = this.order.filter((flow) =>
      (matches(flow) || flow.nodes.some(matches)) &&
      (!link || crosses(flow, link)) && (!failure || failure.fates.has(flow)));
    const place = link ?? failure;
    this.table.show(shown);
    const part = shown.length < flows.length ? `${shown.length.toLocaleString("en")} of ` : "";
    byId("flow-count").textContent =
      `${part}${flows.length.toLocaleString("en")}${place ? " on " + place.label : ""}`;
  }

  step(event) {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const { items } = this.table;
    if (by && items.length) {
      event.preventDefault();
      choice.set({ flow: items[clamp(items.indexOf(choice.flow) + by, 0, items.length - 1)] });
    }
  }
}

new FlowList();
