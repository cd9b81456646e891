// Three forklifts with long names, of which one is idle, and 270 steps.
const names = every("#gantt .name").map((name) => name.firstChild.textContent);
const paleSteps = () => [...idsOf("#gantt .aside")].join();

check("the idle agent has a lane at 0%", names.length === 3 && every("#gantt .busy").map((text) => text.textContent).join() === "100%,100%,0%");
check("long names can be told apart", ["north", "south", "west"].every((word, lane) => names[lane].includes(word)));
check("and fit their column", every("#gantt .name").every((name) => name.getBoundingClientRect().right < boundsOf("#gantt .busy").left));

scrollTo(0, 0);
enter("#find", "#125", "input");
press("#find", "Enter");
const afterEnter = paleSteps();
check("enter brings the step and its words into view", isInView("#gantt .selected") && isInView("#details h3"));
check("its chain does not turn pale", count("#gantt .behind") > 1 && count("#gantt .behind.aside") === 0);
const ownLabel = textOf("#details h3");
enter("#find", "", "input");
click("#gantt .selected rect");
check("a click does the same", afterEnter !== "" && paleSteps() === afterEnter);

for (const pasted of [ownLabel, ownLabel.replace("#125 ", ""), textOf("#gantt .selected title")]) {
  enter("#find", pasted, "input");
  check("a step's own label finds that step", every("#found li").map((item) => item.textContent).join() === ownLabel);
}

dispatchEvent(new Event("beforeprint"));
const printed = every("#orderings .printed .step");
check("every step of the printed graph has its id", printed.length === 270 && printed.every((step) => step.querySelector("text")?.textContent.startsWith(`#${step.dataset.id}`)));
dispatchEvent(new Event("afterprint"));
