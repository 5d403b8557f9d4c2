// summary.js: the figures in the banner, and the rejected flows.

function addFigure(name, value, remark) {
  const small = Object.assign(make("small", "", remark), { title: remark });
  byId("figures").append(make("div", "", make("dt", "", name), make("dd", "", value, small)));
}

function showFigures() {
  const bridges = nodes.filter((node) => node.isBridge).length;
  addFigure("Nodes", nodes.length.toLocaleString("en"),
            `${showCount(bridges, "bridge")}, ${showCount(links.length, "link")}`);
  if (!loadedLinks.length) {
    return;
  }
  if (usedLinks.length) {
    addFigure("Hyper-cycle", plan.hyperCycle ? showTime(plan.hyperCycle) : "> 292 years",
              `tick ${showTime(plan.tick)}`);
  }
  addFigure("Busiest link", showPercent(loadedLinks[0].load), loadedLinks[0].label);
  const chains = plan.chains.map((chain) => ({ ...chain, ...tightestLimit(chain) }));
  const tightest = [...flows, ...chains].reduce((a, b) => (b.urgency > a.urgency ? b : a));
  if (tightest.urgency) {
    const used = tightest.urgency < Infinity ? `${showPercent(tightest.urgency)} used` : "no bound";
    addFigure("Tightest deadline", used, tightest.name);
  }
}

/** Reasons wrap, so their rows differ in height: more are added as the list is scrolled. */
function showRejected() {
  const list = byId("rejected-list");
  const body = list.querySelector("tbody");
  const makeRow = (flow) =>
    make("tr", "", textCell(flow.name),
         textCell(showEnds(flow), "quiet"),
         numberCell(flow.cycle ? showTime(flow.cycle) : "–"), make("td", "", flow.reason));
  const addRows = () =>
    body.append(...plan.rejected.slice(body.rows.length, body.rows.length + 200).map(makeRow));
  list.onscroll = () => list.scrollTop + 3 * list.clientHeight > list.scrollHeight && addRows();
  addRows();
  byId("rejected").hidden = !plan.rejected.length;
  byId("rejected-count").textContent = showCount(plan.rejected.length, "flow");
}

showFigures();
showRejected();
