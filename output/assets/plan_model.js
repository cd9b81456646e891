// The result as linked objects. Users' text reaches the page through textContent only.
const byId = (id) => document.getElementById(id);
const result = JSON.parse(byId("result").textContent);
const view = JSON.parse(byId("view").textContent);

const stepList = result.steps.map((step) => ({
  ...step,
  end: +(step.start + step.duration).toFixed(6),
  waits: [],
  leads: [],
  rivals: [],
  times: [],
  blocks: [],
}));
const steps = new Map(stepList.map((step) => [step.id, step]));
const inOrder = [...stepList].sort((a, b) => a.start - b.start || a.id - b.id);

// `holder` is the step that keeps this one from starting earlier, if it is a step that does.
view.steps.forEach(([kind, holder, hold, limits, brackets], index) => {
  Object.assign(stepList[index], { kind: view.kinds[kind], holder: stepList[holder], hold, limits, brackets });
});
for (const ordering of result.orderings) {
  const [before, after] = [steps.get(ordering.before), steps.get(ordering.after)];
  after.waits.push({ step: before, ordering });
  before.leads.push({ step: after, ordering });
}
for (const [one, other] of result.non_concurrent) {
  steps.get(one).rivals.push(steps.get(other));
  steps.get(other).rivals.push(steps.get(one));
}
for (const timed of result.timed_orderings ?? []) steps.get(timed.step).times.push(timed);

// Each step lists its blocks from the outermost in.
const blocks = result.blocks.map((block, index) => ({ name: `B${index + 1}`, steps: block.steps.map((id) => steps.get(id)) }));
for (const block of [...blocks].sort((a, b) => b.steps.length - a.steps.length)) {
  for (const step of block.steps) step.blocks.push(block);
}

// A chain of all the steps needs no tracing.
const longestChain = view.chain.length < steps.size ? view.chain.map((index) => stepList[index]) : [];
const laneSets = new Map(view.laneSets.map(({ key, lanes }) => [key, lanes]));
const phrases = new Map(view.phrases);

const label = (step) => `#${step.id} ${step.action}`;
const wordsOf = (step) => step.action.replace(/^\((.*)\)$/, "$1").split(" ");
const round = (number) => String(+number.toFixed(6));
// A time for people. One that is too short for that is given as it is.
const timeText = (time) => round(Math.round(time / view.grain) * view.grain || time);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const largest = (values) => values.reduce((a, b) => Math.max(a, b), 0);
const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
const clamp = (value, low, high) => Math.max(low, Math.min(value, high));

function chainBehind(last) {
  const chain = [];
  for (let step = last; step; step = step.holder) chain.push(step);
  return chain.reverse();
}

// All that `step` waits for, or all that waits for it.
function reach(step, direction) {
  const found = new Set([step]);
  for (const next of found) for (const link of next[direction]) found.add(link.step);
  found.delete(step);
  return found;
}

// A number, or a label that begins with one, finds that step. So does a whole action, and a block's name finds its
// steps. Otherwise every word has to occur in the action: as a word of its own if any step has it so, so that "truck1"
// does not find truck10.
function findSteps(query) {
  const wanted = query.trim().toLowerCase().replace(/\s+/g, " ");
  const id = wanted.match(/^#(\d+)\b|^(\d+)$/);
  if (id) return inOrder.filter((step) => step.id === +(id[1] ?? id[2]));
  const action = wanted.match(/\([^()]*\)/)?.[0];
  const same = inOrder.filter((step) => step.action === action);
  if (same.length) return same;
  let found = inOrder;
  for (const word of wanted.split(" ")) {
    const inPart = (step) => step.action.includes(word);
    const isWhole = (step) => (inPart(step) && wordsOf(step).includes(word)) || step.blocks.some(({ name }) => name.toLowerCase() === word);
    found = found.filter(inOrder.some(isWhole) ? isWhole : inPart);
  }
  return found;
}

function add(parent, tag, text) {
  const element = parent.appendChild(document.createElement(tag));
  if (text !== undefined) element.textContent = text;
  return element;
}
