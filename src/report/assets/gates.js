// gates.js: the gate control list of one port. Bit n of a mask opens traffic class n.

const gcd = (a, b) => (b ? gcd(b, a % b) : a);

/** The names of the flows that send on the link during the entry. */
function sendersIn(link, { start, length, priorities }) {
  const delay = (hop) => {
    const cycle = gcd(hop.flow.period, link.cycle); // a folded list serves all its turns
    return (((hop.start + hop.length - 1 - start) % cycle) + cycle) % cycle - hop.length + 1;
  };
  const hops = link.hops.filter((hop) => (priorities >> hop.flow.priority) & 1 && delay(hop) < length);
  return new Set(hops.sort((a, b) => delay(a) - delay(b)).map((hop) => hop.flow.name));
}

function usersCell(entry) {
  const { link, priorities } = entry;
  if (priorities & link.others) {
    return textCell("other traffic", "quiet");
  }
  const names = [...sendersIn(link, entry)].join(", ");
  if (names) {
    return textCell(names);
  }
  return textCell(priorities ? "scheduled traffic" : "nothing: guard band", "quiet");
}

function gateRow(entry) {
  const { index, start, length, mask } = entry;
  const bits = [7, 6, 5, 4, 3, 2, 1, 0].map((n) => make("i", (mask >> n) & 1 ? "bit open" : "bit"));
  const hex = make("code", "", `0x${mask.toString(16).padStart(2, "0")}`);
  return make("tr", "", numberCell(`${index}`), numberCell(showTime(start)),
              numberCell(showTime(length)), make("td", "", ...bits, hex), usersCell(entry));
}

function gateEntries(link) {
  const entries = [];
  for (let i = 0, start = link.origin; i < link.gates?.length; start += link.gates[i], i += 3) {
    const [length, priorities, mask] = link.gates.slice(i, i + 3);
    entries.push({ link, index: i / 3, start, length, priorities, mask });
  }
  return entries;
}

function describeGates(link, count) {
  if (!link.hops.length && !link.gates) {
    return "No window is on this port: it is always open for other traffic.";
  }
  if (!link.gates) {
    return "This list is too long for the page; see tsnc export.";
  }
  const limit = count > link.maxEntries ? `, but the port holds only ${link.maxEntries}` : "";
  const remarks = [link.isInstalled && ", installed", link.isShortened && ", shortened to fit", limit];
  return `${showCount(count, "entry", "entries")} in a cycle of ${showTime(link.cycle)}` +
    remarks.filter(Boolean).join("");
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
  byId("gates").hidden = !usedLinks.length;
  if (usedLinks.length) {
    show(usedLinks[0]);
  }
}

setUpGates();
