// A scene says where things stand, in rows and in units from 0 to its `extent`: time in the Gantt chart, and columns in
// the graph. It has `lanes`, a box for each step in each of its lanes, and a frame for each block.

// Gives each item the first rows that are free from its `from` on, or else those that it would like. Returns how many
// rows that takes.
function pack(items, likedRow = () => undefined) {
  const rowEnds = [];
  const isFree = (item, row) => rowEnds.slice(row, row + item.rows).every((end) => end <= item.from);
  let firstFree = 0;
  let previous;
  for (const item of items.sort((a, b) => a.from - b.from || b.rows - a.rows)) {
    if (item.from !== previous?.from) firstFree = 0;
    while (rowEnds[firstFree] > item.from) firstFree++;
    const liked = likedRow(item);
    item.row = liked !== undefined && isFree(item, liked) ? liked : firstFree;
    while (!isFree(item, item.row)) item.row++;
    // A step that lasts 0 is drawn too.
    for (let row = 0; row < item.rows; row++) rowEnds[item.row + row] = Math.max(item.to, item.from + 1e-7);
    previous = item;
  }
  return rowEnds.length;
}

function addLane(scene, lane, items, likedRow) {
  const rows = Math.max(pack(items, likedRow), 1);
  for (const item of items) item.row += scene.rows;
  scene.lanes.push({ name: lane.name, shorter: lane.shorter ?? [], busy: lane.busy, row: scene.rows, rows });
  scene.rows += rows;
}

function addBoxes(scene, boxes) {
  for (const box of boxes) {
    scene.boxes.push(box);
    if (!scene.boxOf.has(box.step)) scene.boxOf.set(box.step, box);
  }
}

const emptyScene = (extent) => ({ extent, rows: 0, lanes: [], boxes: [], frames: [], boxOf: new Map() });

function ganttScene(key) {
  const scene = { ...emptyScene(view.extent), isTimed: true, hasLaneAStep: key === "steps", usual: view.usualDuration };
  scene.frames = blocks.map((block) => ({
    block,
    from: least(block.steps.map((step) => step.start)),
    to: largest(block.steps.map((step) => step.end)),
    rows: 1,
  }));
  // A block goes above those inside it.
  scene.frames.sort((a, b) => b.block.steps.length - a.block.steps.length);
  if (blocks.length) addLane(scene, { name: "blocks" }, scene.frames);
  for (const lane of laneSets.get(key)) {
    const members = lane.steps.map((index) => stepList[index]);
    const boxes = members.map((step) => ({ step, from: step.start, to: step.end, rows: 1, lane: lane.name }));
    addLane(scene, lane, boxes);
    addBoxes(scene, boxes);
  }
  return scene;
}

// A step stands one column after the last that it waits for.
function graphBoxes() {
  const boxes = new Map();
  for (const step of inOrder) {
    const column = largest(step.waits.map((wait) => boxes.get(wait.step)?.to ?? 0));
    boxes.set(step, { step, from: column, to: column + 1, rows: 1 });
  }
  return boxes;
}

// A chain is easiest to follow if it stays in its row.
function rowOfPredecessor(items) {
  const neighbours = new Map(items.filter((item) => item.step).map((item) => [item.step, item]));
  return (item) => {
    const placed = (item.step?.waits ?? []).map((wait) => neighbours.get(wait.step)).filter((other) => other?.row !== undefined);
    return placed.sort((a, b) => b.to - a.to)[0]?.row;
  };
}

// The boxes, with those of each block at this depth packed into a frame. A frame's first row is for its name.
function framed(boxes, depth) {
  const groups = new Map();
  const items = [];
  for (const box of boxes) {
    const block = box.step.blocks[depth];
    if (block && !groups.has(block)) groups.set(block, []);
    (groups.get(block) ?? items).push(box);
  }
  for (const [block, members] of groups) {
    const inside = framed(members, depth + 1);
    const rows = 1 + pack(inside, rowOfPredecessor(inside));
    items.push({ block, inside, depth, rows, from: least(members.map((box) => box.from)), to: largest(members.map((box) => box.to)) });
  }
  return items;
}

function addFramed(scene, items, top) {
  for (const item of items) {
    item.row += top;
    if (item.step) continue;
    scene.frames.push(item);
    addFramed(scene, item.inside, item.row + 1);
  }
}

// Blocks need room to themselves, so a plan that has them goes without lanes.
function graphScene() {
  const boxes = graphBoxes();
  const scene = { ...emptyScene(largest([...boxes.values()].map((box) => box.to)) || 1), usual: 1 };
  const agents = blocks.length ? undefined : laneSets.get("agents");
  const waiting = new Set(inOrder);
  for (const lane of agents ?? []) {
    const own = lane.steps.map((index) => stepList[index]).filter((step) => waiting.delete(step));
    const items = own.map((step) => Object.assign(boxes.get(step), { lane: lane.name }));
    if (items.length) addLane(scene, { name: lane.name, shorter: lane.shorter }, items, rowOfPredecessor(items));
  }
  if (!agents) {
    const items = framed([...boxes.values()], 0);
    scene.rows = pack(items, rowOfPredecessor(items));
    addFramed(scene, items, 0);
  }
  addBoxes(scene, boxes.values());
  return scene;
}
