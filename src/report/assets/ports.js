// ports.js: for each used port, its entries against its limit, and what other traffic keeps.

const shareLeft = (link) => (link.gates ? link.left / link.cycle : 1 - link.reserved);

function entriesCell({ gates, maxEntries }) {
  const count = gates.length / 3;
  return maxEntries
    ? make("td", count > maxEntries ? "bad" : "", meter(count / maxEntries, count > maxEntries),
           `${count} of ${maxEntries}`)
    : make("td", "", `${count}`);
}

function gapCell({ longestGap, passesFrame }) {
  const cell = numberCell(longestGap === undefined ? "always open" : showTime(longestGap));
  if (!passesFrame) {
    cell.classList.add("bad");
    cell.title = "No gap holds a full frame of other traffic.";
  }
  return cell;
}

function portRow(link) {
  const left = `${Math.floor(shareLeft(link) * 1000 + 1e-9) / 10}%`;
  const figures = link.gates
    ? [entriesCell(link), make("td", "", meter(shareLeft(link), !link.passesFrame), left),
       gapCell(link)]
    : [Object.assign(textCell("too long a list for the page", "quiet"), { colSpan: 3 })];
  const row = make("tr", link === choice.link ? "chosen" : "", textCell(link.label), ...figures);
  row.onclick = () => choice.set({ link: link === choice.link ? null : link });
  return row;
}

function setUpPorts() {
  const table = new LongTable(byId("port-list"), portRow);
  const ports = links.filter((link) => link.hops.length || link.gates);
  byId("ports").hidden = !usedLinks.length;
  byId("port-count").textContent = `${showCount(ports.length, "port")} with windows, the fullest first`;
  table.show(ports.sort((a, b) => shareLeft(a) - shareLeft(b)));
  choice.listeners.push(() => {
    table.draw();
    table.reveal(choice.link);
  });
}

setUpPorts();
