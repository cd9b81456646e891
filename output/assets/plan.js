// What is selected and found, and the controls that change it.
// A chart opens zoomed if its usual step would be narrower than this, in pixels.
const LEAST_USUAL_STEP = 5;
// It then has room for a letter; or for its words, if there are few rows or no letters.
const OPENING_STEP = 16;
const OPENING_STEP_WITH_WORDS = 170;
const DETAILS_IN_VIEW = 200;
const LEAST_STEPS_WITH_THUMBNAIL = 100;

let selected;
let matches;
// The last of finding and selecting decides which steps are pale.
let isFinding = false;
let marks;

function updateMarks() {
  const chain = selected ? chainBehind(selected) : longestChain;
  const groups = {
    selected: new Set([selected]),
    behind: new Set(selected ? chain : []),
    earlier: selected ? reach(selected, "waits") : new Set(),
    later: selected ? reach(selected, "leads") : new Set(),
    match: new Set(matches),
  };
  const classesOf = (step) => {
    const names = Object.keys(groups).filter((name) => groups[name].has(step));
    const isAside = matches?.length && (isFinding || !selected) ? !groups.match.has(step) && step !== selected : selected && !names.length;
    return isAside ? [...names, "aside"].join(" ") : names.join(" ");
  };
  marks = { selected, chain, matches: groups.match, classesOf };
  document.querySelector("i.slack").parentNode.hidden = !selected?.slack && byId("lanes").value !== "steps";
}

const thumbnail = new Thumbnail(byId("thumbnail"));
const gantt = new Chart(byId("gantt"), () => marks, (chart) => thumbnail.frame(chart.from, chart.span));
const graph = new Chart(byId("graph"), () => marks);
const charts = [gantt, graph];

// The words on a step stand under the chart in which it was chosen, which stays where it is on the screen.
function select(step, chart) {
  selected = step;
  isFinding = false;
  updateMarks();
  const top = chart.element.getBoundingClientRect().top;
  chart.element.after(byId("details"));
  showDetails(step);
  scrollBy(0, chart.element.getBoundingClientRect().top - top);
  for (const each of charts) each.reveal(step);
}

// The page scrolls towards the words, but not so far that the step is lost.
function bringIntoView(chart) {
  const bar = chart.element.querySelector(".step.selected");
  if (!bar) return;
  const hidden = byId("details").getBoundingClientRect().top + DETAILS_IN_VIEW - innerHeight;
  scrollBy(0, Math.min(Math.max(hidden, 0), bar.getBoundingClientRect().top - 2 * LOW_ROW));
}

function find(query) {
  matches = query.trim() ? findSteps(query) : undefined;
  isFinding = true;
  updateMarks();
  showFound(query, matches);
  thumbnail.markMatches(matches ?? []);
  for (const chart of charts) chart.reveal(matches?.[0]);
}

function chooseLanes() {
  updateMarks();
  gantt.setScene(ganttScene(byId("lanes").value));
  byId("busy").hidden = !gantt.scene.lanes.some((lane) => lane.busy);
}

const moves = {
  ArrowDown: () => inOrder[inOrder.indexOf(selected) + 1] ?? selected,
  ArrowUp: () => inOrder[inOrder.indexOf(selected) - 1] ?? selected ?? inOrder[0],
  ArrowLeft: () => selected?.holder ?? selected?.waits[0]?.step ?? selected,
  ArrowRight: () => selected?.leads.map((lead) => lead.step).sort((a, b) => a.start - b.start)[0] ?? selected,
  Home: () => inOrder[0],
  End: () => inOrder.at(-1),
  Escape: () => undefined,
};
const zooms = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP };

for (const chart of charts) {
  chart.element.onclick = ({ target }) => {
    if (chart.wasDragged) return;
    const block = blocks.find(({ name }) => name === target.closest(".block")?.dataset.block);
    select(block ? inOrder.find((step) => step.blocks.includes(block)) : steps.get(+target.closest(".step")?.dataset.id), chart);
    bringIntoView(chart);
  };
  chart.element.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (Object.hasOwn(moves, event.key)) select(moves[event.key](), chart);
    else if (Object.hasOwn(zooms, event.key)) chart.zoomBy(zooms[event.key]);
    else return;
    event.preventDefault();
  };
}

document.addEventListener("click", ({ target }) => {
  if (!("step" in target.dataset)) return;
  const chart = target.closest("#orderings") ? graph : gantt;
  select(steps.get(+target.dataset.step), chart);
  chart.element.focus({ preventScroll: true });
  bringIntoView(chart);
});
byId("find").oninput = ({ target }) => find(target.value);
byId("find").onkeydown = ({ key, shiftKey, target }) => {
  if (key !== "Enter") return;
  if (!matches) find(target.value);
  if (!matches?.length) return;
  const place = matches.indexOf(selected);
  select(matches.at(shiftKey ? Math.max(place, 0) - 1 : (place + 1) % matches.length), gantt);
  bringIntoView(gantt);
};
byId("lanes").onchange = chooseLanes;
byId("thumbnail").onpointerdown = (press) => thumbnail.onPress(press, gantt);
document.querySelector("#list details").ontoggle = listSteps;
addEventListener("resize", () => charts.forEach((chart) => chart.onResize()));
preparePrinting(charts);
linkSteps(document.querySelectorAll("#goals td"));

chooseLanes();
graph.setScene(graphScene());
const isLarge = steps.size >= LEAST_STEPS_WITH_THUMBNAIL;
byId("thumbnail").hidden = !isLarge;
if (isLarge && gantt.usualWidth < LEAST_USUAL_STEP) {
  const wanted = gantt.scene.rows <= 3 || view.kinds.length === 1 ? Math.min(OPENING_STEP_WITH_WORDS, gantt.width / 6) : OPENING_STEP;
  gantt.zoomBy(wanted / gantt.usualWidth, 0);
}
