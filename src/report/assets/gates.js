// gates.js: the gate control list of one port. Bit n of a mask opens traffic class n.

const SCHEDULED = 0x80;

/** The flows that send on the link during the entry. */
function sendersIn(link, { start, length }) {
  const delay = (hop) => {
    const { cycle } = hop.flow;
    return (((hop.start + hop.length - 1 - start) % cycle) + cycle) % cycle - hop.length + 1;
  };
  return link.hops.filter((hop) => delay(hop) < length).sort((a, b) => delay(a) - delay(b))
    .map((hop) => hop.flow);
}

function gateRow(entry) {
  const { link, index, start, length, mask } = entry;
  const bits = [7, 6, 5, 4, 3, 2, 1, 0].map((n) => make("i", (mask >> n) & 1 ? "bit open" : "bit"));
  const hex = make("code", "", `0x${mask.toString(16).padStart(2, "0")}`);
  const users = mask === SCHEDULED
    ? textCell(sendersIn(link, entry).map((flow) => flow.name).join(", "))
    : textCell(mask ? "other traffic" : "nothing: guard band", "quiet");
  return make("tr", "", numberCell(`${index}`), numberCell(showTime(start)),
              numberCell(showTime(length)), make("td", "", ...bits, hex), users);
}

function gateEntries(link) {
  const entries = [];
  for (let i = 0, start = 0; i < link.gates?.length; start += link.gates[i], i += 2) {
    entries.push({ link, index: i / 2, start, length: link.gates[i], mask: link.gates[i + 1] });
  }
  return entries;
}

function describeGates(link, count) {
  if (!link.hops.length) {
    return "No flow uses this port: it is always open for other traffic.";
  }
  if (!link.gates) {
    return "This list is too long for the page; see tsnc export.";
  }
  const limit = count > link.maxEntries ? `, but the port holds only ${link.maxEntries}` : "";
  return `${showCount(count, "entry", "entries")} in a cycle of ${showTime(link.cycle)}${limit}`;
}

function setUpGates() {
  const table = new LongTable(byId("gate-list"), gateRow);
  const menu = byId("gate-port");
  const show = (link) => {
    const entries = gateEntries(link);
    menu.selectedIndex = links.indexOf(link);
    table.scroller.scrollTop = 0;
    table.show(entries);
    byId("gate-summary").textContent = describeGates(link, entries.length);
    byId("gate-summary").className = entries.length > link.maxEntries ? "bad" : "quiet";
  };
  links.forEach((link) => menu.append(new Option(link.label)));
  menu.onchange = () => choice.set({ link: links[menu.selectedIndex] });
  choice.listeners.push(({ link }) => link && show(link));
  byId("gate-fault").hidden = !plan.gateFault;
  byId("gate-fault").textContent = `tsnc export would refuse these lists: ${plan.gateFault}.`;
  byId("gates").hidden = !flows.length;
  if (flows.length) {
    show(usedLinks[0]);
  }
}

setUpGates();
