// A scene that can be zoomed and scrolled. An empty sheet of the zoomed size gives the browser's own scrolling, and the
// picture of what is in view sticks to it.
const ZOOM_STEP = 2;
// Browsers lay out no wider element.
const WIDEST_SHEET = 1e7;
const WIDEST_COLUMN = 280;
// A graph with narrower columns is fitted in strips, if those are no higher than the window.
const LEAST_COLUMN = 5;
const STRIP_COLUMN = 14;
const STRIP_ROW = 18;

class Chart {
  constructor(element, marks, onMove = () => {}) {
    Object.assign(this, { element, marks, onMove, zoom: 1 });
    this.sheet = add(element, "div");
    this.pane = add(this.sheet, "div");
    this.pane.className = "pane";
    element.addEventListener("scroll", () => this.paint());
    element.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    element.addEventListener("pointerdown", (event) => this.onPress(event));
    const buttons = { in: () => this.zoomBy(ZOOM_STEP), out: () => this.zoomBy(1 / ZOOM_STEP), fit: () => this.fit() };
    for (const button of element.parentNode.querySelectorAll("[data-zoom]")) button.onclick = buttons[button.dataset.zoom];
  }

  get width() {
    return this.element.clientWidth;
  }

  get mostHeight() {
    return Math.max(240, Math.floor(0.7 * innerHeight));
  }

  // A small graph does not fill the width.
  get extent() {
    return this.scene.isTimed ? this.scene.extent : Math.max(this.scene.extent, barsWidth(this.scene, this.width) / WIDEST_COLUMN);
  }

  get span() {
    return this.extent / this.zoom;
  }

  get from() {
    return Math.min((this.element.scrollLeft / barsWidth(this.scene, this.width)) * this.span, this.extent - this.span);
  }

  get usualWidth() {
    return (this.scene.usual / this.span) * barsWidth(this.scene, this.width);
  }

  get rowHeight() {
    const natural = naturalRow(this.scene, this.usualWidth);
    const fitted = (this.mostHeight - headHeight(this.scene) - 4) / this.scene.rows;
    return this.scene.isTimed ? natural : Math.min(natural, fitted * this.zoom);
  }

  // The length of a strip, if the graph is shown in strips.
  get stripLength() {
    if (this.scene.isTimed || this.zoom > 1 || this.usualWidth >= LEAST_COLUMN) return undefined;
    const wanted = Math.ceil(STRIP_COLUMN / this.usualWidth);
    const count = Math.min(wanted, Math.floor(this.mostHeight / (STRIP_ROW * this.scene.rows + 6)));
    return count > 1 ? Math.ceil(this.extent / count) : undefined;
  }

  setScene(scene) {
    const [from, span] = this.scene ? [this.from, this.span] : [0, Infinity];
    this.scene = scene;
    this.show(from, span);
  }

  setSpan(span) {
    const bars = barsWidth(this.scene, this.width);
    const useful = this.scene.isTimed ? WIDEST_SHEET : Math.max(this.extent * WIDEST_COLUMN, (bars * TALL_ROW * this.scene.rows) / this.mostHeight);
    this.zoom = clamp(this.extent / span, 1, Math.min(useful, WIDEST_SHEET) / bars);
    this.height = headHeight(this.scene) + this.scene.rows * this.rowHeight + 2;
    this.element.style.maxHeight = `${this.mostHeight + 20}px`;
    this.sheet.style.height = this.stripLength ? "" : `${this.height}px`;
    // A scroll bar may just have come or gone.
    this.sheet.style.width = this.zoom === 1 ? "" : `${this.width + barsWidth(this.scene, this.width) * (this.zoom - 1)}px`;
  }

  show(from, span) {
    this.setSpan(span);
    this.element.scrollLeft = (from / this.span) * barsWidth(this.scene, this.width);
    this.paint();
  }

  fit() {
    this.show(0, Infinity);
  }

  // What is at `share` of the view's width, and `y` pixels from its top, stays there.
  zoomBy(factor, share, y = 0) {
    const box = this.scene.boxOf.get(this.marks().selected);
    const atBox = box && (box.from - this.from) / this.span;
    share ??= atBox >= 0 && atBox <= 1 ? atBox : this.from === 0 ? 0 : 0.5;
    const fixed = this.from + share * this.span;
    const row = (this.element.scrollTop + y - headHeight(this.scene)) / this.rowHeight;
    this.setSpan(this.span / factor);
    this.element.scrollTop = row * this.rowHeight + headHeight(this.scene) - y;
    this.show(fixed - share * this.span, this.span);
  }

  reveal(step) {
    const box = this.scene.boxOf.get(step);
    if (box && (box.from < this.from || Math.min(box.to, box.from + this.span / 2) > this.from + this.span)) {
      this.show(box.from - this.span / 2, this.span);
    }
    const room = this.element.clientHeight - headHeight(this.scene) - this.rowHeight;
    const top = box && box.row * this.rowHeight;
    if (top < this.element.scrollTop || top > this.element.scrollTop + room) this.element.scrollTop = top - room / 2;
    this.paint();
  }

  paint() {
    const { scene, width, from, stripLength: length } = this;
    if (!width) return;
    const height = Math.min(this.height, this.element.clientHeight);
    const port = { from, to: from + this.span, width, height, rowHeight: this.rowHeight, top: this.element.scrollTop };
    const pictures = length ? paintStrips(scene, { width, length, rowHeight: STRIP_ROW }, this.marks()) : [new Painter(scene, port, this.marks()).paint()];
    this.pane.replaceChildren(...pictures);
    this.paintedFrom = from;
    this.onMove(this);
  }

  // The scrolling was for the old width.
  onResize() {
    if (this.width) this.show(this.paintedFrom, this.span);
  }

  // A pinch on a touchpad comes as a wheel with Ctrl.
  onWheel(event) {
    if (!event.ctrlKey) return;
    event.preventDefault();
    const { left, top } = this.element.getBoundingClientRect();
    const share = (event.clientX - left - namesWidth(this.scene, this.width) - MARGIN) / barsWidth(this.scene, this.width);
    this.zoomBy(Math.exp(-clamp(event.deltaY, -50, 50) / 100), clamp(share, 0, 1), event.clientY - top);
  }

  // A finger scrolls by itself.
  onPress(press) {
    this.wasDragged = false;
    if (press.pointerType !== "mouse" || !this.pane.contains(press.target)) return;
    const { scrollLeft, scrollTop } = this.element;
    followDrag(press, (move) => {
      this.wasDragged = true;
      this.element.scrollTo(scrollLeft + press.clientX - move.clientX, scrollTop + press.clientY - move.clientY);
    });
  }
}

// `onEnd` gets the last move, or nothing for a click.
function followDrag(press, onMove, onEnd = () => {}) {
  const stop = new AbortController();
  let last;
  const moved = (move) => {
    if (last || Math.hypot(move.clientX - press.clientX, move.clientY - press.clientY) > 4) onMove((last = move));
  };
  const released = () => {
    stop.abort();
    onEnd(last);
  };
  addEventListener("pointermove", moved, { signal: stop.signal });
  addEventListener("pointerup", released, { signal: stop.signal });
  addEventListener("pointercancel", () => stop.abort(), { signal: stop.signal });
}

// The whole plan in small, with a window on the part that the chart shows.
class Thumbnail {
  constructor(element) {
    this.element = element;
    this.matches = draw(element.querySelector("svg"), "g", { class: "matches" });
  }

  frame(from, span) {
    const percent = (time) => `${(100 * time) / view.extent}%`;
    Object.assign(byId("window").style, { left: percent(from), width: percent(span) });
  }

  markMatches(matches) {
    const places = new Set(matches.map((step) => ((100 * step.start) / view.extent).toFixed(1)));
    this.matches.replaceChildren(...[...places].map((place) => draw(null, "rect", { x: `${place}%`, width: 2, height: "100%" })));
  }

  // A drag moves the window or, outside it, draws a new one. A click goes to that time.
  onPress(press, chart) {
    const { left, width } = this.element.getBoundingClientRect();
    const timeAt = (event) => clamp((event.clientX - left) / width, 0, 1) * view.extent;
    const [start, { from, span }] = [timeAt(press), chart];
    const drawn = (move) => [Math.min(start, timeAt(move)), Math.abs(start - timeAt(move))];
    const isInWindow = chart.zoom > 1 && start >= from && start <= from + span;
    const onMove = (move) => (isInWindow ? chart.show(from + timeAt(move) - start, span) : this.frame(...drawn(move)));
    followDrag(press, onMove, (move) => {
      const closer = chart.zoom > 1 ? span : span / 4;
      if (!move) chart.show(start - closer / 2, closer);
      else if (!isInWindow) chart.show(...drawn(move));
    });
  }
}
