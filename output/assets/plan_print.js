// Paper cannot be zoomed, hovered or unfolded. So it gets the whole charts in strips, and a list of all steps.
// An A4 or Letter page has this much room, in pixels.
const PAPER_WIDTH = 680;
const PAPER_HEIGHT = 820;
// Strips are added until the usual step is this wide, or they fill too many pages.
const PRINTED_STEP = 10;
const MOST_PRINTED_PAGES = 3;
const LEAST_STEPS_A_STRIP = 30;
// The graph gets as many as its labels need. Past this many pages, the list of steps stands in for it.
const MOST_GRAPH_PAGES = 10;
const GRAPH_ROW = 22;

const printedMarks = () => ({ chain: longestChain, classesOf: () => "" });

function printedSchedule(scene) {
  const usual = (scene.usual / scene.extent) * barsWidth(scene, PAPER_WIDTH);
  const thatFit = Math.floor((MOST_PRINTED_PAGES * PAPER_HEIGHT) / (AXIS + scene.rows * STRIP_ROW));
  const count = clamp(Math.ceil(PRINTED_STEP / usual), 1, Math.min(thatFit, Math.floor(steps.size / LEAST_STEPS_A_STRIP)));
  const length = count > 1 ? scene.usual * Math.ceil(scene.extent / count / scene.usual) : scene.extent;
  const rowHeight = usual * count < 30 ? STRIP_ROW : naturalRow(scene, usual * count);
  return paintStrips(scene, { width: PAPER_WIDTH, length, rowHeight, mostHeight: PAPER_HEIGHT }, printedMarks());
}

function printedGraph(scene) {
  const longestLabel = textWidth(`#${largest([...steps.keys()])} ${view.kinds.length > 1 ? "M" : ""}`);
  const columns = Math.max(1, Math.floor((barsWidth(scene, PAPER_WIDTH) * (1 - 2 * ARROW_SHARE)) / (longestLabel + 6)));
  const count = Math.ceil(scene.extent / columns);
  const length = count > 1 ? Math.ceil(scene.extent / count) : Math.max(scene.extent, PAPER_WIDTH / WIDEST_COLUMN);
  const rowHeight = count > 1 ? GRAPH_ROW : naturalRow(scene, barsWidth(scene, PAPER_WIDTH) / length);
  if (count * scene.rows * rowHeight <= MOST_GRAPH_PAGES * PAPER_HEIGHT) {
    return paintStrips(scene, { width: PAPER_WIDTH, length, rowHeight, mostHeight: PAPER_HEIGHT }, printedMarks());
  }
  const note = document.createElement("p");
  note.textContent = "This graph is too large to print. The list of all steps says what each waits for.";
  return [note];
}

function printChart({ scene, element }) {
  element.parentNode.querySelector(".printed").replaceChildren(...(scene.isTimed ? printedSchedule(scene) : printedGraph(scene)));
}

function listSteps() {
  const list = document.querySelector("#list ol");
  if (list.children.length) return;
  for (const step of inOrder) {
    const item = add(list, "li");
    const waits = [...new Set(step.waits.map((wait) => `#${wait.step.id}`))].join(" ");
    const parts = [`${timeText(step.start)} to ${timeText(step.end)}`, waits && `waits for ${waits}`, step.blocks.map((block) => block.name).join(" ")];
    addStepButton(item, step);
    add(item, "span", ` ${parts.filter(Boolean).join("; ")}`).className = "hint";
  }
}

function preparePrinting(charts) {
  let folded = [];
  addEventListener("beforeprint", () => {
    charts.forEach(printChart);
    listSteps();
    folded = [...document.querySelectorAll("details:not([open])")];
    for (const part of folded) part.open = true;
  });
  addEventListener("afterprint", () => {
    for (const part of folded) part.open = false;
  });
}
