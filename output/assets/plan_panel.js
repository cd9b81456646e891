// The words on the selected step, and on what was found.
const ENTRIES_AT_ONCE = 200;

function addStepButton(parent, step) {
  add(parent, "button", label(step)).dataset.step = step.id;
}

// A long list comes in parts.
function addEntries(list, entries, write, first = 0) {
  for (const entry of entries.slice(first, first + ENTRIES_AT_ONCE)) write(add(list, "li"), entry);
  const rest = entries.length - first - ENTRIES_AT_ONCE;
  if (rest <= 0) return;
  const more = add(list, "li");
  more.className = "more";
  add(more, "button", `${rest} more…`).onclick = () => {
    more.remove();
    addEntries(list, entries, write, first + ENTRIES_AT_ONCE);
  };
}

// Such as "#4 needs (at a) from #3".
function orderingText(ordering) {
  const earlier = `${ordering.from === "start" ? "the start of " : ""}#${ordering.before}`;
  const phrase = ({ kind, condition }) => phrases.get(kind).replace(/\{([01])\}/g, (_, index) => [condition, earlier][index]);
  const gap = ordering.gap ? `; gap ${round(ordering.gap)}` : "";
  return `#${ordering.after} ${ordering.to === "end" ? "at its end " : ""}${ordering.reasons.map(phrase).join(", and ")}${gap}`;
}

function factsOf(step) {
  const room = step.slack ? `It could start ${timeText(step.slack)} later (its slack).` : "It is critical: it cannot start later.";
  const facts = [`From ${timeText(step.start)} to ${timeText(step.end)}, at a cost of ${+step.cost.toPrecision(8)}.`, room];
  if (step.added) facts.push("The input does not have it.");
  if (step.was) facts.push(`In the input it was ${step.was}.`);
  if (step.limits) facts.push(`Its limits: ${step.limits}.`);
  for (const { name, capacity } of result.resources.filter((resource) => resource.steps.includes(step.id))) {
    facts.push(`It holds a unit of ${name}, which has ${capacity}.`);
  }
  for (const timed of step.times) {
    const side = "after" in timed ? "after" : "before";
    facts.push(`It ${timed.point}s ${side} time ${timed[side]}, for ${timed.reason.condition}.`);
  }
  return [...facts, "The steps that are not ordered with it are pale."];
}

function addStepList(parent, title, entries, write) {
  add(parent, "h4", title);
  const list = add(parent, "ul");
  if (!entries.length) add(list, "li", "nothing");
  addEntries(list, entries, write);
  return list;
}

function showDetails(step) {
  const panel = byId("details");
  panel.replaceChildren();
  panel.hidden = !step;
  if (!step) return;
  add(panel, "h3", label(step));
  add(panel, "button", "Close").dataset.step = "";
  add(panel, "p", factsOf(step).join(" "));

  const chain = chainBehind(step).reverse();
  const behind = addStepList(add(panel, "div"), `Why it starts at ${timeText(step.start)}: the chain behind it, of ${counted(chain.length, "step")}`, chain, (item, link) => {
    addStepButton(item, link);
    add(item, "span", ` ${link.start ? `at ${timeText(link.start)} ` : ""}${link.hold}`).className = "hint";
  });
  behind.id = "behind";

  const neighbours = add(panel, "div");
  const writeLink = (item, link) => {
    addStepButton(item, link.step);
    add(item, "div", orderingText(link.ordering)).className = "hint";
  };
  addStepList(neighbours, "It waits for", step.waits, writeLink);
  addStepList(neighbours, "These wait for it", step.leads, writeLink);
  if (step.rivals.length) addStepList(neighbours, "These may come before or after it, but must not overlap it", step.rivals, addStepButton);
  for (const block of [...step.blocks].reverse()) {
    addStepList(neighbours, `It is in block ${block.name} with`, block.steps.filter((other) => other !== step), addStepButton);
  }
}

// A cell of a table that is a step's label selects that step.
function linkSteps(cells) {
  for (const cell of cells) {
    const step = steps.get(+cell.textContent.match(/^#(\d+) /)?.[1]);
    if (!step) continue;
    cell.replaceChildren();
    addStepButton(cell, step);
  }
}

function showFound(query, matches) {
  const found = byId("found");
  found.replaceChildren();
  if (!matches) return;
  const count = matches.length;
  add(found, "p", count ? `${counted(count, "step")} ${count === 1 ? "matches" : "match"}; Enter goes to the next.` : `No step matches “${query}”.`);
  if (count) addEntries(add(found, "ul"), matches, addStepButton);
}
