// failures.js: what becomes of the flows when one bridge or cable fails.

const FATES = { arrive: "arrives", replanned: "re-planned", lost: "lost", undecided: "undecided" };
const MOST_NAMED = 20;

function readFailures() {
  const { rows, verdict } = JSON.parse(byId("failure-data").textContent);
  const flowsById = new Map(flows.map((flow) => [flow.id, flow]));
  for (const row of rows) {
    const link = links[row.link];
    row.nodes = link ? [link.from, link.to] : [nodes[row.node]];
    row.label = row.name.replace(" <-> ", " ↔ ").replace(" -> ", " → ");
    row.fates = new Map();
    for (const [key, word] of Object.entries(FATES)) {
      row[key] = row[key].map((id) => flowsById.get(id));
      row[key].forEach((flow) => row.fates.set(flow, word));
    }
  }
  rows.sort((a, b) => b.lost.length - a.lost.length || b.undecided.length - a.undecided.length ||
                      b.replanned.length - a.replanned.length);
  return { rows, verdict };
}

function fateCell(list, className) {
  const cell = textCell(list.slice(0, MOST_NAMED).map((flow) => flow.name).join(", "));
  if (list.length) {
    cell.prepend(make("span", `count ${className}`, `${list.length}`));
  }
  return cell;
}

function setUpFailures() {
  const { rows, verdict } = readFailures();
  const hasUndecided = rows.some((row) => row.undecided.length);
  const table = new LongTable(byId("failure-list"), (failure) => {
    const row = make("tr", failure === choice.failure ? "chosen" : "", textCell(failure.label),
                     fateCell(failure.arrive, "good"), fateCell(failure.replanned, "warn"),
                     fateCell(failure.lost, "bad"),
                     ...(hasUndecided ? [fateCell(failure.undecided, "quiet")] : []));
    row.onclick = () => {
      choice.set({ failure: failure === choice.failure ? null : failure, flow: null, link: null });
      byId("network").scrollIntoView({ block: "nearest" });
    };
    return row;
  });
  byId("failures").hidden = !flows.length;
  byId("undecided").hidden = !hasUndecided;
  byId("failure-verdict").textContent = verdict + (hasUndecided ? "; tsnc failures tries longer" : "");
  table.show(rows);
  choice.listeners.push(() => table.draw());
}

setUpFailures();
