// Paper cannot be zoomed, hovered or unfolded. So it gets the whole charts in strips, and a list of all steps.
// An A4 or Letter page has this much room, in pixels.
const PAPER_WIDTH = 680;
const PAPER_HEIGHT = 820;
// Strips are added until the usual step is this wide, or they fill too many pages.
const PRINTED_STEP = 10;
const MOST_PRINTED_PAGES = 3;
const LEAST_STEPS_A_STRIP = 30;

function printChart({ scene, element }) {
  const usual = (scene.usual / scene.extent) * barsWidth(scene, PAPER_WIDTH);
  const thatFit = Math.floor((MOST_PRINTED_PAGES * PAPER_HEIGHT) / (AXIS + scene.rows * STRIP_ROW));
  const count = clamp(Math.ceil(PRINTED_STEP / usual), 1, Math.min(thatFit, Math.floor(steps.size / LEAST_STEPS_A_STRIP)));
  const whole = scene.isTimed ? scene.extent : Math.max(scene.extent, PAPER_WIDTH / WIDEST_COLUMN);
  const length = scene.usual * Math.ceil(whole / count / scene.usual);
  const rowHeight = usual * count < 30 ? STRIP_ROW : naturalRow(scene, usual * count);
  const layout = { width: PAPER_WIDTH, length: count > 1 ? length : whole, rowHeight, mostHeight: PAPER_HEIGHT };
  const marks = { chain: longestChain, classesOf: () => "" };
  element.parentNode.querySelector(".printed").replaceChildren(...paintStrips(scene, layout, marks));
}

function listSteps() {
  const list = document.querySelector("#list ol");
  if (list.children.length) return;
  for (const step of inOrder) {
    const item = add(list, "li");
    const waits = [...new Set(step.waits.map((wait) => `#${wait.step.id}`))].join(" ");
    const parts = [`${round(step.start)} to ${round(step.end)}`, waits && `waits for ${waits}`, step.blocks.map((block) => block.name).join(" ")];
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
