// timeline.js: a row of windows for each used link, busiest first. The links of the chosen flow
// move to the top in the order of travel. Only the rows in view are painted.

const AXIS_HEIGHT = 26;
const LANE_HEIGHT = 24;
const THINNEST = 2; // pixels of a window
const MOST_CYCLES = 64; // of the longest cycle in "whole cycle", when the hyper-cycle has more

class Timeline extends Picture {
  constructor() {
    super("timeline");
    this.scroller = byId("timeline-list");
    const longest = flows.reduce((most, flow) => Math.max(most, flow.hasWindows * flow.period), 1);
    this.whole = plan.hyperCycle <= MOST_CYCLES * longest ? plan.hyperCycle : longest;
    this.widest = Math.max(MOST_CYCLES * longest, 1000);
    this.rows = usedLinks;
    this.flow = null;
    this.fit();
    byId("timeline").hidden = !usedLinks.length;
    byId("timeline-rows").style.height = `${AXIS_HEIGHT + usedLinks.length * LANE_HEIGHT}px`;
    this.scroller.onscroll = () => this.draw();
    addEventListener("resize", () => this.draw());
    choice.listeners.push((change) => this.follow(change));
  }

  get left() {
    return Math.min(250, this.width * 0.38);
  }

  /** Pixels for each nanosecond. */
  get scale() {
    return Math.max(this.width - this.left - 14, 1) / this.span;
  }

  follow(change) {
    const flow = choice.flow?.hasWindows ? choice.flow : null;
    if (flow !== this.flow) {
      const route = new Set(flow?.hops.map((hop) => hop.link));
      this.rows = [...route, ...usedLinks.filter((link) => !route.has(link))];
      this.flow = flow;
      this.scroller.scrollTop = 0;
      this.frame(flow, change.repeat ?? 0);
    }
    const top = this.rows.indexOf(change.link) * LANE_HEIGHT;
    if (top >= 0) {
      const lowest = top + LANE_HEIGHT + AXIS_HEIGHT - this.height;
      this.scroller.scrollTop = clamp(this.scroller.scrollTop, lowest, top);
    }
    this.draw();
  }

  /** Zooms to one journey of the flow, `repeat` periods after its first; without a flow, out. */
  frame(flow, repeat) {
    if (!flow) {
      this.fit();
      return;
    }
    const { start, end } = journeyOf(flow);
    this.span = (end - start) * 2;
    this.from = Math.max(0, start + Math.max(repeat, 0) * flow.period - (end - start) / 2);
  }

  fit() {
    [this.from, this.span] = [0, this.whole];
  }

  pan(dx, dy) {
    this.from = Math.max(0, this.from - dx / this.scale);
    this.scroller.scrollTop -= dy;
  }

  zoom(factor, x) {
    const offset = Math.max(x - this.left, 0);
    const time = this.from + offset / this.scale;
    this.span = clamp(this.span / factor, 10, this.widest);
    this.from = Math.max(0, time - offset / this.scale);
  }

  draw() {
    this.canvas.style.height = `${this.scroller.clientHeight}px`;
    super.draw();
    byId("timeline-range").textContent =
      `${showTime(this.from)} to ${showTime(this.from + this.span)}`;
  }

  paintWindows(pen, hop, y, { left, right, scale }) {
    const { flow } = hop;
    const isChosen = flow === choice.flow;
    const [pitch, width] = [flow.period * scale, hop.length * scale];
    pen.fillStyle = isChosen ? this.colours[copyColour(hop.copy)] : flow.colour;
    pen.globalAlpha = choice.flow && !isChosen ? 0.38 : 1;
    if (pitch < 2 * THINNEST) {
      pen.globalAlpha /= 2; // too dense to tell apart
      pen.fillRect(left, y + 4, right - left, LANE_HEIGHT - 8);
      return;
    }
    const first = Math.ceil((this.from - hop.start - hop.length) / flow.period);
    const wait = hop.wait * scale;
    let x = left + (hop.start + first * flow.period - this.from) * scale;
    for (; x - wait < right; x += pitch) {
      const [queued, opened] = [x - wait, x].map((edge) => clamp(edge, left, right));
      pen.fillRect(queued, y + (isChosen ? LANE_HEIGHT / 2 - 1 : LANE_HEIGHT - 4), opened - queued, 2);
      if (x >= right) {
        break;
      }
      const start = Math.max(x, left);
      const size = Math.max(Math.min(x + width - (width > 6 ? 1 : 0), right) - start, THINNEST);
      pen.beginPath();
      pen.roundRect(start, y + 4, size, LANE_HEIGHT - 8, size > 8 ? 3 : 0);
      pen.fill();
      if (size > 30 && pen.measureText(flow.name).width < size - 8) {
        pen.save();
        pen.fillStyle = pen.globalAlpha < 1 ? this.colours.ink : "#fff";
        pen.globalAlpha = pen.globalAlpha < 1 ? 0.75 : 1;
        pen.fillText(flow.name, start + 5, y + LANE_HEIGHT / 2 + 0.5);
        pen.restore();
      }
    }
  }

  paintRow(pen, index, y, frame) {
    const { colours } = this;
    const link = this.rows[index];
    const own = link.hops.filter((hop) => hop.flow === choice.flow);
    const middle = y + LANE_HEIGHT / 2 + 0.5;
    if (own.length || link === choice.link) {
      pen.fillStyle = colours["chosen-wash"];
      pen.fillRect(0, y, link === choice.link ? this.width : frame.left - 4, LANE_HEIGHT);
    }
    pen.fillStyle = colours.line;
    pen.fillRect(0, y + LANE_HEIGHT - 1, this.width, 1);
    Object.assign(pen, { textAlign: "right", fillStyle: colours.quiet });
    pen.fillText(showPercent(link.load), frame.left - 12, middle);
    Object.assign(pen, { textAlign: "left", fillStyle: colours.ink });
    pen.fillText(shortened(pen, link.label, frame.left - 70), 14, middle);
    for (const hop of [...link.hops.filter(({ flow }) => flow !== choice.flow), ...own]) {
      this.paintWindows(pen, hop, y, frame);
    }
    pen.globalAlpha = 1;
  }

  /** Round times, about 110 pixels apart. */
  marks({ left, scale }) {
    const power = 10 ** Math.max(0, Math.floor(Math.log10(110 / scale)));
    const step = [1, 2, 5, 10].map((digit) => digit * power).find((size) => size * scale >= 90);
    const first = Math.ceil(this.from / step);
    const count = Math.floor((this.from + this.span) / step) - first + 1;
    return Array.from({ length: count }, (_, i) => (first + i) * step)
      .map((time) => ({ time, x: Math.round(left + (time - this.from) * scale) }));
  }

  paint(pen) {
    const { colours, width, height } = this;
    const frame = { left: this.left, right: width - 14, scale: this.scale };
    const marks = this.marks(frame);
    const scrolled = this.scroller.scrollTop;
    pen.fillStyle = colours.line;
    marks.forEach(({ x }) => pen.fillRect(x, 0, 1, height));
    const end = Math.min(this.rows.length, (scrolled + height) / LANE_HEIGHT);
    for (let index = Math.max(0, Math.floor(scrolled / LANE_HEIGHT)); index < end; index++) {
      this.paintRow(pen, index, AXIS_HEIGHT + index * LANE_HEIGHT - scrolled, frame);
    }
    pen.fillStyle = colours.stripe;
    pen.fillRect(0, 0, width, AXIS_HEIGHT);
    Object.assign(pen, { textAlign: "left", fillStyle: colours.quiet });
    pen.fillText("Link", 14, AXIS_HEIGHT / 2);
    for (const { time, x } of marks.filter((mark) => mark.x < width - 50)) {
      pen.fillText(showTime(time), x + 4, AXIS_HEIGHT / 2);
      pen.fillRect(x, AXIS_HEIGHT - 9, 1, 9);
    }
    pen.textAlign = "right";
    pen.fillText("Load", frame.left - 12, AXIS_HEIGHT / 2);
  }

  find(x, y) {
    const link = this.rows[Math.floor((y - AXIS_HEIGHT + this.scroller.scrollTop) / LANE_HEIGHT)];
    if (!link || y < AXIS_HEIGHT) {
      return null;
    }
    if (x < this.left) {
      return { tip: `${link.label}\n${describeLink(link)}`, change: { link } };
    }
    const time = this.from + (x - this.left) / this.scale;
    let [found, nearest] = [null, 4 / this.scale];
    for (const { flow, start, length, copy, wait } of link.hops) {
      const repeat = Math.round((time - start - length / 2) / flow.period);
      const opens = start + repeat * flow.period;
      const distance = Math.max(opens - time, time - opens - length);
      if (distance < nearest) {
        const tip = [flow.name + (flow.copies > 1 ? `, copy ${copy}` : ""), link.label,
                     `${showTime(opens)} for ${showTime(length)}`,
                     wait && `after a wait of up to ${showTime(wait)}`].filter(Boolean).join("\n");
        [found, nearest] = [{ tip, change: { flow, repeat } }, distance];
      }
    }
    return found;
  }
}

const timeline = new Timeline();
