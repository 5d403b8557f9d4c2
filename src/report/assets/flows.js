// flows.js: the table of flows, and the line below it about the chosen one.

const TIGHT = 0.9; // of the deadline

function deadlineCell(flow) {
  if (!flow.deadline) {
    return make("td", "quiet", "no deadline");
  }
  const bar = make("i", "");
  bar.style.width = `${flow.urgency * 100}%`;
  const meter = make("span", flow.urgency > TIGHT ? "meter tight" : "meter", bar);
  const cell = make("td", "", meter, showTime(flow.deadline));
  cell.title = `${showPercent(flow.urgency)} of ${showTime(flow.deadline)}`;
  return cell;
}

function flowRow(flow) {
  const name = textCell(flow.name);
  name.prepend(swatch(flow));
  if (flow.change) {
    name.append(make("span", "tag", flow.change.match(/\w+/)[0]));
  }
  const row = make("tr", flow === choice.flow ? "chosen" : "", name, textCell(flow.ends, "quiet"),
                   numberCell(showTime(flow.cycle)), numberCell(showTime(flow.latency)),
                   deadlineCell(flow));
  row.onclick = () => choice.set({ flow: flow === choice.flow ? null : flow });
  return row;
}

function describeChoice({ flow, link }) {
  if (flow) {
    const facts = [
      `${flow.frames > 1 ? flow.frames + " × " : ""}${flow.size} every ${showTime(flow.cycle)}`,
      `sent at ${showTime(flow.hops[0].start)}`,
      flow.deadline && `${showTime(flow.deadline - flow.latency)} to spare`,
      flow.change,
    ];
    return [make("b", "", flow.name), ` ${facts.filter(Boolean).join(" · ")}`,
            make("span", "", flow.nodes.map((node) => node.name).join(" → "))];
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
      byId("clear").disabled = !choice.flow && !choice.link;
    });
  }

  /** Text rises on the first click and numbers fall; a second click turns the order round. */
  sortBy(key, head) {
    const isText = typeof flows[0]?.[key] === "string";
    const rises = head.ariaSort ? head.ariaSort === "descending" : isText;
    const compare = isText ? new Intl.Collator("en", { numeric: true }).compare : (a, b) => a - b;
    [...head.parentNode.cells].forEach((cell) => (cell.ariaSort = null));
    head.ariaSort = rises ? "ascending" : "descending";
    this.order = [...flows].sort((a, b) => compare(a[key], b[key]) * (rises ? 1 : -1));
    this.table.scroller.scrollTop = 0;
    this.filter();
  }

  filter() {
    const word = byId("flow-search").value.trim().toLowerCase();
    const matches = ({ name }) => name.toLowerCase().includes(word);
    const { link } = choice;
    const shown = this.order.filter((flow) =>
      (matches(flow) || flow.nodes.some(matches)) &&
      (!link || flow.hops.some((hop) => hop.link === link)));
    this.table.show(shown);
    const part = shown.length < flows.length ? `${shown.length.toLocaleString("en")} of ` : "";
    byId("flow-count").textContent =
      `${part}${flows.length.toLocaleString("en")}${link ? " on " + link.label : ""}`;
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
