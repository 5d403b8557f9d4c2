// network.js: the topology. Each direction of a cable is a line of its own, on the right-hand
// side as it is travelled, and its colour is its load.

const MARGIN = { x: 48, y: 30 };
const SMALL_NETWORK = 200; // nodes of a network in which all names are tried at any zoom

function extent(values) {
  const least = values.reduce((a, b) => Math.min(a, b), Infinity);
  const most = values.reduce((a, b) => Math.max(a, b), -Infinity);
  return { middle: (least + most) / 2, size: Math.max(most - least, 1e-9) };
}

function mixColours(low, high, share) {
  const part = (colour, at) => parseInt(colour.slice(at, at + 2), 16);
  return `rgb(${[1, 3, 5].map((at) => part(low, at) * (1 - share) + part(high, at) * share)})`;
}

function distanceToLine(x, y, [a, b]) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = clamp(((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return Math.hypot(a.x + along * dx - x, a.y + along * dy - y);
}

/** The eight directions round a node, those furthest from its links first. */
function freeSides({ at, neighbours }) {
  const bearings = [...neighbours].map((other) => Math.atan2(other.at.y - at.y, other.at.x - at.x));
  const crowding = (angle) =>
    bearings.reduce((most, bearing) => Math.max(most, Math.cos(bearing - angle)), -1);
  return [2, 6, 0, 4, 1, 3, 5, 7].map((eighth) => (eighth * Math.PI) / 4)
    .sort((a, b) => crowding(a) - crowding(b));
}

class Network extends Picture {
  constructor() {
    super("network");
    this.turnToFit();
    this.assignLanes();
    this.fit();
    byId("legend").lastChild.textContent = showPercent(loadedLinks[0]?.load ?? 0);
    choice.listeners.push(() => this.draw());
  }

  /** Turns the layout to the angle at which it can be drawn largest, and centres it. */
  turnToFit() {
    const turned = (degrees) => {
      const [sin, cos] = [Math.sin, Math.cos].map((f) => f((degrees * Math.PI) / 180));
      const xs = nodes.map((node) => node.x * cos - node.y * sin);
      const ys = nodes.map((node) => node.x * sin + node.y * cos);
      const [across, down] = [extent(xs), extent(ys)];
      return { xs, ys, across, down, bulk: Math.max(across.size / 2, down.size) };
    };
    let best = turned(0);
    const furthest = plan.layout === "rows" ? 0 : 180;
    for (let degrees = 1; degrees < furthest; degrees += nodes.length > 20000 ? 30 : 1) {
      const other = turned(degrees);
      best = other.bulk < best.bulk ? other : best;
    }
    nodes.forEach((node, i) => {
      node.x = best.xs[i] - best.across.middle;
      node.y = best.ys[i] - best.down.middle;
    });
    this.size = { x: best.across.size, y: best.down.size };
    const lengths = links.map(({ from, to }) => Math.hypot(from.x - to.x, from.y - to.y));
    this.spacing = lengths.sort((a, b) => a - b)[lengths.length >> 2] || 1000;
  }

  /** Parallel links lie side by side. */
  assignLanes() {
    const counts = new Map();
    nodes.forEach((node) => (node.neighbours = new Set()));
    for (const link of links) {
      const key = `${link.from.name} ${link.to.name}`;
      link.lane = counts.get(key) ?? 0;
      counts.set(key, link.lane + 1);
      link.from.neighbours.add(link.to);
      link.to.neighbours.add(link.from);
    }
  }

  fit() {
    this.view = { zoom: 1, x: 0, y: 0 };
  }

  pan(dx, dy) {
    this.view.x += dx;
    this.view.y += dy;
  }

  zoom(factor, x, y) {
    const { view } = this;
    const zoom = clamp(view.zoom * factor, 1, 1000);
    const [dx, dy] = [x - this.width / 2, y - this.height / 2];
    const growth = zoom / view.zoom;
    this.view = { zoom, x: dx - (dx - view.x) * growth, y: dy - (dy - view.y) * growth };
    if (zoom === 1) {
      this.fit();
    }
  }

  /** Sets each node's place on the screen, and each link's line. */
  project() {
    const { width, height, view } = this;
    const room = (length, margin) => Math.max(length - 2 * margin, 1);
    const across = room(width, MARGIN.x) / this.size.x;
    const down = room(height, MARGIN.y) / this.size.y;
    const scale = Math.min(across, down, 200 / this.spacing) * view.zoom;
    const stretch = clamp((across * view.zoom) / scale, 1, 1.6); // into a wide frame
    this.radius = clamp((this.spacing * scale) / 5, 1.2, 10);
    this.thickness = clamp(this.radius / 3, 0.9, 3);
    for (const node of nodes) {
      node.at = { x: width / 2 + view.x + node.x * scale * stretch,
                  y: height / 2 + view.y + node.y * scale };
    }
    for (const link of links) {
      const [a, b] = [link.from.at, link.to.at];
      const aside = ((link.lane + 0.5) * this.thickness * 1.4) / (Math.hypot(b.x - a.x, b.y - a.y) || 1);
      link.line = [a, b].map(({ x, y }) => ({ x: x - (b.y - a.y) * aside, y: y + (b.x - a.x) * aside }));
    }
  }

  stroke(pen, link, colour, thickness) {
    pen.beginPath();
    link.line.forEach(({ x, y }) => pen.lineTo(x, y));
    Object.assign(pen, { strokeStyle: colour, lineWidth: thickness, lineCap: "round" });
    pen.stroke();
  }

  paintArrow(pen, link, colour) {
    const [a, b] = link.line;
    this.stroke(pen, link, colour, Math.max(this.thickness + 1.5, 3));
    if (this.radius > 3) {
      const size = this.thickness + 3.5;
      pen.save();
      pen.translate((a.x + b.x) / 2, (a.y + b.y) / 2);
      pen.rotate(Math.atan2(b.y - a.y, b.x - a.x));
      pen.beginPath();
      [[size, 0], [-size, size], [-size, -size]].forEach(([x, y]) => pen.lineTo(x, y));
      pen.fillStyle = colour;
      pen.fill();
      pen.restore();
    }
  }

  paintNode(pen, node, isOnRoute) {
    const { colours } = this;
    const radius = this.radius * (node.isBridge ? 1 : 0.7) + (isOnRoute ? 1 : 0);
    const colour = isOnRoute ? colours.chosen : colours.ink;
    pen.beginPath();
    pen.roundRect(node.at.x - radius, node.at.y - radius, 2 * radius, 2 * radius,
                  node.isBridge ? radius / 3 : radius);
    pen.fillStyle = node.isBridge ? colour : colours.card;
    pen.strokeStyle = node.isBridge ? colours.card : colour;
    pen.lineWidth = Math.min(radius / 3, 2);
    pen.fill();
    pen.stroke();
  }

  /** As many names as fit without covering each other, the earlier ones first. In a small network
   * they cover no node either. */
  paintNames(pen, candidates) {
    const { width, height } = this;
    const taken = nodes.length > SMALL_NETWORK ? [] :
      nodes.map(({ at }) => ({ ...at, half: this.radius - 2, reach: this.radius + 3 }));
    this.named = [];
    Object.assign(pen, { textAlign: "center", lineWidth: 3.5, lineJoin: "round",
                         strokeStyle: this.colours.card, fillStyle: this.colours.ink });
    for (const node of new Set(candidates)) {
      if (node.at.x < 0 || node.at.x > width || node.at.y < 0 || node.at.y > height) {
        continue;
      }
      const text = shortened(pen, node.name, 130);
      const half = pen.measureText(text).width / 2 + 2;
      const place = freeSides(node).map((angle) => {
        const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
        return { x: node.at.x + dx * (this.radius + 3) + Math.round(dx) * half,
                 y: node.at.y + dy * (this.radius + 3) + Math.round(dy) * 7, half, reach: 13 };
      }).find(({ x, y }) => x > half && x < width - half && taken.every((box) =>
        Math.abs(box.x - x) > box.half + half || Math.abs(box.y - y) > box.reach));
      if (place) {
        const { x, y } = place;
        taken.push(place);
        this.named.push(node);
        pen.strokeText(text, x, y);
        pen.fillText(text, x, y);
      }
    }
  }

  /** A link that several copies share has the colour of the first. */
  paintCopies(pen) {
    for (const hop of [...(choice.flow?.hops ?? [])].sort((a, b) => b.copy - a.copy)) {
      this.paintArrow(pen, hop.link, this.colours[copyColour(hop.copy)]);
    }
  }

  /** A cross on what fails. */
  paintFailure(pen) {
    if (!choice.failure) {
      return;
    }
    const [a, b = a] = choice.failure.nodes.map((node) => node.at);
    const [x, y, size] = [(a.x + b.x) / 2, (a.y + b.y) / 2, this.radius / 2 + 7];
    for (const [colour, thickness] of [[this.colours.card, 8], [this.colours.bad, 4]]) {
      for (const slope of [size, -size]) {
        const line = [{ x: x - size, y: y - slope }, { x: x + size, y: y + slope }];
        this.stroke(pen, { line }, colour, thickness);
      }
    }
  }

  paint(pen) {
    const { colours } = this;
    const { flow, link: chosenLink } = choice;
    this.project();
    pen.globalAlpha = flow ? 0.75 : 1;
    for (const link of links.filter(({ load }) => !load)) {
      this.stroke(pen, link, colours.idle, this.thickness * 0.6);
    }
    for (const link of [...loadedLinks].reverse()) {
      const share = link.load / loadedLinks[0].load;
      this.stroke(pen, link, mixColours(colours["load-low"], colours["load-high"], share),
                  this.thickness);
    }
    pen.globalAlpha = 1;
    this.paintCopies(pen);
    if (chosenLink) {
      this.paintArrow(pen, chosenLink, flow ? colours.ink : colours.chosen);
    }
    const lit = flow?.nodes ?? (chosenLink ? [chosenLink.from, chosenLink.to] : []);
    pen.globalAlpha = this.radius < 3 ? 0.45 : 1;
    nodes.forEach((node) => this.paintNode(pen, node, false));
    pen.globalAlpha = 1;
    lit.forEach((node) => this.paintNode(pen, node, true));
    this.paintFailure(pen);
    const ends = flow ? [flow.talker, ...flow.listeners].map((id) => nodes[id]) : lit;
    const hasRoom = this.radius > 7.5 || nodes.length <= SMALL_NETWORK;
    this.paintNames(pen, hasRoom ? [...ends, ...lit, ...nodes] : ends);
  }

  find(x, y) {
    const node = nodes.find(({ at }) => Math.hypot(at.x - x, at.y - y) <= this.radius + 1);
    if (node) {
      return { tip: `${node.name}\n${node.isBridge ? "bridge" : "host"}` };
    }
    let [link, nearest] = [null, 7];
    for (const other of links) {
      const distance = distanceToLine(x, y, other.line);
      if (distance < nearest) {
        [link, nearest] = [other, distance];
      }
    }
    return link && { tip: `${link.label}\n${describeLink(link)}`, change: { link } };
  }
}

const network = new Network();
