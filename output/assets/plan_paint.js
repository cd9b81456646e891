// Draws a part of a scene. Only what is in view becomes SVG, so the size of the plan hardly matters. Sizes are in pixels.
const AXIS = 22;
const LOW_ROW = 22;
// It has room for the arguments under the action.
const TALL_ROW = 36;
const BUSY_COLUMN = 46;
const MARGIN = 8;
const LEAST_BAR_WITH_LETTER = 7.5;
const LEAST_ROW_WITH_TEXT = 13;
// Of a column of the graph, on each side of a box.
const ARROW_SHARE = 0.16;
// More would be a grey blur.
const MOST_ARCS = 5000;
// Steps that are closer are drawn as one. A huge plan gets a coarser grain, which keeps it quick.
const GRAIN = steps.size > 20000 ? 8 : 1.5;

function draw(parent, tag, attributes, text) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== undefined) element.textContent = text;
  return parent?.appendChild(element) ?? element;
}

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "11px system-ui, sans-serif";
const textWidth = (text) => ruler.measureText(text).width;
const firstThatFits = (texts, room) => texts.find((text) => textWidth(text) <= room);

function clipped(text, room) {
  if (textWidth(text) <= room) return text;
  let length = Math.ceil((text.length * room) / textWidth(text));
  while (length > 0 && textWidth(`${text.slice(0, length)}…`) > room) length--;
  return length < 4 ? "" : `${text.slice(0, length)}…`;
}

function namesWidth(scene, width) {
  scene.longestName ??= largest(scene.lanes.map((lane) => textWidth(lane.name)));
  const busy = scene.lanes.some((lane) => lane.busy) ? BUSY_COLUMN : 0;
  return scene.lanes.length ? Math.min(scene.longestName + 10 + busy, 0.42 * width) : 0;
}

const barsWidth = (scene, width) => width - namesWidth(scene, width) - 2 * MARGIN;
const headHeight = (scene) => (scene.isTimed ? AXIS : 4);

// `usual` is the width of the usual step.
function naturalRow(scene, usual) {
  scene.hasArguments ??= stepList.some((step) => step.action.includes(" "));
  const isTall = usual >= (scene.isTimed ? 70 : 100) && scene.hasArguments && !scene.hasLaneAStep && scene.rows <= 20;
  return (isTall ? TALL_ROW : LOW_ROW) + (scene.isTimed ? 0 : 6);
}

// `port` has the units `from` and `to`, the `width` and `height`, the `rowHeight`, and `top`: how far it is scrolled.
// `marks` has the `chain` to trace, the `selected` step, the `matches`, and `classesOf` a step.
class Painter {
  constructor(scene, port, marks) {
    Object.assign(this, { scene, port, marks, rowHeight: port.rowHeight });
    this.traced = new Set(marks.chain);
    this.names = namesWidth(scene, port.width);
    this.head = headHeight(scene);
    this.scale = barsWidth(scene, port.width) / (port.to - port.from);
    this.arrowRoom = Math.min(ARROW_SHARE * this.scale, 20);
    this.svg = draw(null, "svg", { width: port.width, height: port.height, viewBox: `0 0 ${port.width} ${port.height}` });
    // This one clips.
    this.field = draw(this.svg, "svg", { x: this.names, y: this.head, width: port.width - this.names, height: Math.max(0, port.height - this.head) });
  }

  paint() {
    if (this.scene.isTimed) this.paintAxis();
    this.paintLanes();
    for (const frame of this.scene.frames) if (this.shows(frame)) this.paintFrame(frame);
    if (this.scene.isTimed) this.scene.boxes.filter((box) => this.showsRows(box)).forEach((box) => this.paintLimits(box));
    else this.paintArcs();
    this.paintSteps();
    if (this.scene.isTimed) this.paintChain();
    return this.svg;
  }

  x(unit) {
    return MARGIN + (unit - this.port.from) * this.scale;
  }

  // Within the ends of the field, however far it is zoomed.
  xInView(unit) {
    return clamp(this.x(unit), -1, this.port.width - this.names + 1);
  }

  y(row) {
    return row * this.rowHeight - this.port.top;
  }

  showsRows({ row, rows }) {
    return this.y(row + rows) > 0 && this.y(row) < this.port.height - this.head;
  }

  shows(item) {
    const { from, to } = this.port;
    return (item.from < to || to >= this.scene.extent) && (item.to > from || item.from >= from) && this.showsRows(item);
  }

  // The left, right, top and bottom of a box. In the graph they leave room for the arrows.
  edges(box) {
    const [inset, gap] = this.scene.isTimed ? [0, 2] : [this.arrowRoom, 5];
    const left = Math.max(this.x(box.from) + inset, -1);
    const right = Math.max(Math.min(this.x(box.to) - inset, this.port.width - this.names + 1), left + (this.scale * this.scene.usual < GRAIN ? GRAIN : 1.5));
    const space = Math.min(gap, this.rowHeight / 7);
    return [left, right, this.y(box.row) + space, this.y(box.row + 1) - space];
  }

  paintAxis() {
    const { from, to } = this.port;
    const rough = Math.max(Math.max(70, 16 + textWidth(round(Math.floor(to)))) / this.scale, 1e-6);
    const tick = [1, 2, 5, 10].map((factor) => factor * 10 ** Math.floor(Math.log10(rough))).find((size) => size >= rough);
    for (let count = Math.ceil(from / tick - 1e-9); count * tick <= Math.min(to, this.scene.extent) * (1 + 1e-9); count++) {
      const [x, text] = [this.x(count * tick), round(count * tick)];
      const middle = Math.min(this.names + x, this.port.width - textWidth(text) / 2 - 1);
      draw(this.svg, "text", { class: "faint", x: middle, y: 15, "text-anchor": "middle" }, text);
      draw(this.field, "path", { class: "grid", d: `M${x} 0V${this.y(this.scene.rows)}` });
    }
  }

  paintLanes() {
    const names = draw(this.svg, "svg", { class: "names", y: this.head, width: this.names, height: this.field.getAttribute("height") });
    const hasBusy = this.scene.lanes.some((lane) => lane.busy);
    if (hasBusy) draw(this.svg, "text", { class: "faint", x: this.names - 6, y: 15, "text-anchor": "end" }, "busy");
    for (const lane of this.scene.lanes) {
      if (!this.showsRows(lane) || lane.rows * this.rowHeight < LEAST_ROW_WITH_TEXT - 2) continue;
      const top = this.y(lane.row);
      const y = Math.min(Math.max(top, 0) + Math.max(this.rowHeight, 11) / 2 + 4, this.y(lane.row + lane.rows) - 2);
      for (const part of [names, this.field]) draw(part, "path", { class: "grid", d: `M0 ${top}h${this.port.width}` });
      const room = this.names - 6 - (hasBusy ? BUSY_COLUMN : 0);
      const text = firstThatFits([lane.name, ...lane.shorter], room) ?? lane.shorter.at(-1) ?? clipped(lane.name, room);
      const name = draw(names, "text", { class: "name", x: 2, y }, text);
      if (name.textContent !== lane.name) draw(name, "title", {}, lane.name);
      if (lane.busy) draw(names, "text", { class: "faint busy", x: this.names - 6, y, "text-anchor": "end" }, lane.busy.replace("under ", "<").replace("over ", ">"));
    }
  }

  paintFrame(frame) {
    const inset = this.scene.isTimed ? 1 : Math.min(1 + 2 * frame.depth, this.scale / 7);
    const [left, right] = [this.xInView(frame.from) + inset, this.xInView(frame.to) - inset];
    const top = this.y(frame.row) + (this.scene.isTimed ? 2 : this.rowHeight / 3);
    const bottom = this.y(frame.row + frame.rows) - (this.scene.isTimed ? 2 : Math.min(frame.depth, 3));
    const isOwn = this.marks.selected?.blocks.includes(frame.block);
    const group = draw(this.field, "g", { class: isOwn ? "block own" : "block", "data-block": frame.block.name });
    const members = `${frame.block.name}: ${frame.block.steps.map((step) => `#${step.id}`).join(" ")}`;
    draw(group, "title", {}, members);
    draw(group, "rect", { x: left, y: top, width: Math.max(right - left, 1), height: Math.max(bottom - top, 1), rx: 5 });
    const text = firstThatFits(this.scene.isTimed ? [members, frame.block.name] : [frame.block.name], right - left - 6);
    if (text && this.rowHeight >= LEAST_ROW_WITH_TEXT) draw(group, "text", { x: left + 4, y: top + Math.min(13, 0.7 * this.rowHeight) }, text);
  }

  paintArcs() {
    const { boxOf } = this.scene;
    const { selected } = this.marks;
    let arcs = [];
    for (const [step, head] of boxOf) {
      for (const { step: earlier, ordering } of step.waits) {
        const tail = boxOf.get(earlier);
        const span = { from: Math.min(tail.from, head.from), to: Math.max(tail.to, head.to), row: Math.min(tail.row, head.row), rows: Math.abs(tail.row - head.row) + 1 };
        const isActive = step === selected || earlier === selected || (this.traced.has(step) && step.holder === earlier);
        if (this.shows(span)) arcs.push({ tail, head, ordering, isActive });
      }
    }
    if (arcs.length > MOST_ARCS) arcs = arcs.filter((arc) => arc.isActive).slice(0, MOST_ARCS);
    for (const arc of arcs) this.paintArc(arc);
  }

  paintArc({ tail, head, ordering, isActive }) {
    const inset = this.arrowRoom;
    const [x1, y1] = [this.x(tail.to) - inset, this.y(tail.row + 0.5)];
    const [x2, y2] = [this.x(head.from) + inset, this.y(head.row + 0.5)];
    const dip = tail.row === head.row && head.from !== tail.to ? 0.75 * this.rowHeight : 0;
    const bend = 1.4 * inset;
    const tip = inset >= 4 ? `m-5 -3l5 3l-5 3` : "";
    const d = `M${x1} ${y1}C${x1 + bend} ${y1 + dip} ${x2 - bend} ${y2 + dip} ${x2} ${y2}${tip}`;
    draw(this.field, "path", { class: `arc${isActive ? " active" : ""}${ordering.from ? " of-points" : ""}`, d });
  }

  // Of the steps that would share a pixel, the first is drawn, and any that is marked.
  paintSteps() {
    const drawnUntil = new Map();
    const marked = [];
    for (const box of this.scene.boxes) {
      if (!this.shows(box)) continue;
      const line = Math.floor(this.y(box.row) / 2) + (this.marks.matches?.has(box.step) ? 0.5 : 0);
      const right = this.x(box.to);
      if (box.step !== this.marks.selected && Math.abs(right - drawnUntil.get(line)) < GRAIN) continue;
      drawnUntil.set(line, right);
      const group = this.paintStep(box, this.marks.classesOf(box.step));
      if (box.step === this.marks.selected) marked.push(group);
    }
    this.field.append(...marked);
  }

  // The slack, "[" at an earliest time, and "]" at a latest. They lie under the bars, and just outside a bar that
  // they touch.
  paintLimits(box) {
    const { step } = box;
    const [top, height] = [this.y(box.row) + 1, this.rowHeight - 2];
    if (step.slack > 0 && (this.scene.hasLaneAStep || step === this.marks.selected) && this.x(step.end + step.slack) > 0) {
      draw(this.field, "path", { class: "slack", d: `M${this.xInView(step.end)} ${top + height / 2}H${this.xInView(step.end + step.slack)}v-3v6` });
    }
    for (const [time, isEarliest] of step.brackets) {
      if (time < this.port.from || time > this.port.to) continue;
      const arm = isEarliest ? 4 : -4;
      draw(this.field, "path", { class: "limit", d: `M${this.x(time) + arm * 0.7} ${top}h${-arm}v${height}h${arm}` });
    }
  }

  paintStep(box, classes) {
    const { step } = box;
    const [left, right, top, bottom] = this.edges(box);
    const width = right - left;
    const group = draw(this.field, "g", { class: `step ${classes}`, "data-id": step.id });
    group.classList.toggle("critical", step.slack === 0);
    group.classList.toggle("on-chain", this.traced.has(step));
    draw(group, "title", {}, `${label(step)}\n${timeText(step.start)} to ${timeText(step.end)}`);
    draw(group, "rect", { class: width < 4 ? "thin" : "", x: left, y: top, width, height: bottom - top, rx: this.scene.isTimed ? 0 : 3, fill: step.kind.colour });
    if (bottom - top < 8) return group;
    if (step.slack === 0) draw(group, "path", { class: "underline", d: `M${left} ${bottom - 1}H${right}` });
    // A plus and a triangle stay apart on grey paper.
    const side = Math.min(8, width);
    if (step.added) draw(group, "path", { class: "added", d: `M${right - side} ${top + 4}h${side}m${-side / 2} -4v8` });
    if (step.was) draw(group, "path", { class: "altered", d: `M${right - side} ${top}h${side}v8z` });
    if (this.rowHeight >= LEAST_ROW_WITH_TEXT && width >= LEAST_BAR_WITH_LETTER) this.paintCaption(group, box, (left + right) / 2, (top + bottom) / 2, width - 4);
    return group;
  }

  paintCaption(group, { step, lane }, x, middle, room) {
    const [name, ...objects] = wordsOf(step);
    const rest = objects.filter((object) => object !== lane).join(" ");
    const numbered = `#${step.id} ${name}`;
    const isTall = this.rowHeight >= TALL_ROW;
    // In the graph, nothing but its id says which step a box is.
    const brief = [...(this.scene.isTimed ? [name] : []), `#${step.id} ${step.kind.letter}`.trim(), ...(this.scene.isTimed ? [] : [`#${step.id}`])];
    const choices = room < 14 ? [] : [isTall || this.scene.hasLaneAStep ? numbered : `${numbered} ${rest}`, numbered, ...brief];
    const second = isTall && clipped(rest, room);
    draw(group, "text", { x, y: middle + (second ? -3 : 3) }, firstThatFits(choices, room) ?? step.kind.letter);
    if (second) draw(group, "text", { x, y: middle + 9.5 }, second);
  }

  // Where the chain changes its row.
  paintChain() {
    for (const step of this.marks.chain.slice(1)) {
      const [tail, head] = [this.scene.boxOf.get(step.holder), this.scene.boxOf.get(step)];
      if (tail.row === head.row || head.from < this.port.from || head.from > this.port.to) continue;
      const y = (box) => this.y(box.row + 1) - 3;
      const d = `M${this.xInView(Math.min(tail.to, head.to))} ${y(tail)}H${this.x(head.from)}V${y(head)}`;
      draw(this.field, "path", { class: "hand-over", d });
    }
  }
}

// The whole scene in several strips, as the lines of a score. One that is higher than `mostHeight` goes on in the next.
function paintStrips(scene, { width, length, rowHeight, mostHeight = Infinity }, marks) {
  const strips = [];
  const rowsAtOnce = Math.min(Math.floor(mostHeight / rowHeight), scene.rows);
  for (let count = 0; count * length < scene.extent * (1 - 1e-9); count++) {
    for (let row = 0; row < scene.rows; row += rowsAtOnce) {
      const height = headHeight(scene) + rowHeight * Math.min(rowsAtOnce, scene.rows - row) + 2;
      const port = { from: count * length, to: (count + 1) * length, width, height, rowHeight, top: row * rowHeight };
      strips.push(new Painter(scene, port, marks).paint());
    }
  }
  return strips;
}
