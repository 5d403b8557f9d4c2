// widgets.js: elements, long tables and canvases, as the sections use them.

const ROW_HEIGHT = 28;

/** Children that are strings become text. */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

const numberCell = (text) => make("td", "number", text);
const textCell = (text, className = "") => Object.assign(make("td", className, text), { title: text });

/** A bar, filled to `share`. */
function meter(share, isTight) {
  const bar = make("i", "");
  bar.style.width = `${Math.min(share, 1) * 100}%`;
  return make("span", isTight ? "meter tight" : "meter", bar);
}

/** The CSS variable of a chosen flow's copy. */
const copyColour = (copy) => ["chosen", "second-copy", "third-copy"][copy % 3];

function swatch(flow) {
  const element = make("i", "swatch");
  element.style.background = flow.colour;
  return element;
}

/** A table of any length, of which only the rows in view exist. */
class LongTable {
  constructor(scroller, makeRow) {
    Object.assign(this, { scroller, makeRow, items: [] });
    scroller.addEventListener("scroll", () => this.draw());
    addEventListener("resize", () => this.draw());
  }

  show(items) {
    this.items = items;
    this.draw();
  }

  reveal(item) {
    const index = this.items.indexOf(item);
    if (index >= 0) {
      const lowest = (index + 2) * ROW_HEIGHT - this.scroller.clientHeight;
      this.scroller.scrollTop = clamp(this.scroller.scrollTop, lowest, index * ROW_HEIGHT);
      this.draw();
    }
  }

  draw() {
    const count = Math.ceil(innerHeight / ROW_HEIGHT) + 10;
    const top = Math.floor(this.scroller.scrollTop / ROW_HEIGHT) - 5;
    const first = clamp(top, 0, this.items.length - count);
    const rows = this.items.slice(first, first + count).map(this.makeRow);
    const gap = (size) => {
      const row = make("tr", "gap");
      row.style.height = `${size * ROW_HEIGHT}px`;
      return size > 0 ? [row] : [];
    };
    this.scroller
      .querySelector("tbody")
      .replaceChildren(...gap(first), ...rows, ...gap(this.items.length - first - rows.length));
  }
}

function showTip(event, text) {
  const tip = byId("tip");
  tip.hidden = !text;
  if (text) {
    tip.textContent = text;
    tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20)}px`;
    tip.style.top = `${Math.min(event.clientY + 16, innerHeight - tip.offsetHeight - 6)}px`;
  }
}

/**
 * A canvas that is sharp on any screen, and can be dragged, zoomed and pointed at. A subclass has
 * paint(pen), pan(dx, dy), zoom(factor, x, y), fit(), and find(x, y), which gives
 * { tip, change } or null. Coordinates are CSS pixels.
 */
class Picture {
  constructor(name) {
    this.canvas = byId(`${name}-canvas`);
    new ResizeObserver(() => this.draw()).observe(this.canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.draw());
    const zoomBy = (factor) => () => this.zoom(factor, this.width / 2, this.height / 2);
    byId(`${name}-in`).onclick = this.thenDraw(zoomBy(2));
    byId(`${name}-out`).onclick = this.thenDraw(zoomBy(0.5));
    byId(`${name}-fit`).onclick = this.thenDraw(() => this.fit());
    this.followPointer();
  }

  get width() {
    return this.canvas.clientWidth;
  }

  get height() {
    return this.canvas.clientHeight;
  }

  thenDraw(action) {
    return (event) => {
      action(event);
      this.draw();
    };
  }

  followPointer() {
    const { canvas } = this;
    let last = null; // while a button is down
    let travel = 0;
    canvas.onpointerdown = (event) => {
      [last, travel] = [event, 0];
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointerup = canvas.onpointercancel = () => (last = null);
    canvas.onpointerleave = (event) => showTip(event, null);
    canvas.onpointermove = (event) => {
      const found = last ? null : this.find(event.offsetX, event.offsetY);
      canvas.style.cursor = last ? "grabbing" : found?.change ? "pointer" : "grab";
      showTip(event, found?.tip);
      if (last) {
        const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
        [last, travel] = [event, travel + Math.hypot(dx, dy)];
        this.pan(dx, dy);
        this.draw();
      }
    };
    canvas.onclick = (event) => {
      if (travel < 4) {
        showTip(event, null);
        choice.set(this.find(event.offsetX, event.offsetY)?.change ??
                   { flow: null, link: null, failure: null });
      }
    };
    const onWheel = (event) => {
      if (event.ctrlKey || event.metaKey) {
        event.preventDefault();
        this.zoom(2 ** (clamp(-event.deltaY, -50, 50) / 80), event.offsetX, event.offsetY);
        this.draw();
      }
    };
    canvas.addEventListener("wheel", onWheel, { passive: false });
  }

  draw() {
    const style = getComputedStyle(this.canvas);
    const names = ["card", "stripe", "line", "ink", "quiet", "idle", "load-low", "load-high",
                   "chosen", "chosen-wash", "second-copy", "third-copy", "bad"];
    this.colours = Object.fromEntries(
      names.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]));
    this.canvas.width = Math.round(this.width * devicePixelRatio);
    this.canvas.height = Math.round(this.height * devicePixelRatio);
    const pen = this.canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = `12px ${style.fontFamily}`;
    pen.textBaseline = "middle";
    this.paint(pen);
  }
}

/** The text, cut so that it is no wider than `room`. */
function shortened(pen, text, room) {
  if (pen.measureText(text).width <= room) {
    return text;
  }
  const letters = [...text].slice(0, 100);
  while (letters.length && pen.measureText(letters.join("") + "…").width > room) {
    letters.pop();
  }
  return letters.join("") + "…";
}
