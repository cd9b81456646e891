// Runs in a page, before the checks for it. They use the page as a person would, and not its script.
const verdictLines = [];
const check = (name, holds) => verdictLines.push(`${holds ? "ok" : "FAILED"} ${name}`);
const one = (selector) => document.querySelector(selector);
const every = (selector) => [...document.querySelectorAll(selector)];
const count = (selector) => every(selector).length;
const textOf = (selector) => one(selector)?.textContent ?? "";
const boundsOf = (selector) => one(selector).getBoundingClientRect();
const isInView = (selector) => boundsOf(selector).top >= 0 && boundsOf(selector).bottom <= innerHeight;
const idsOf = (selector) => new Set(every(selector).map((element) => +element.dataset.id));
const press = (selector, key) => one(selector).dispatchEvent(new KeyboardEvent("keydown", { key }));
const click = (selector) => one(selector).dispatchEvent(new MouseEvent("click", { bubbles: true }));

function enter(selector, value, eventType) {
  one(selector).value = value;
  one(selector).dispatchEvent(new Event(eventType));
}

// From one share of the element's width to another.
function drag(selector, from, to) {
  const { left, width } = boundsOf(selector);
  for (const [type, share] of [["pointerdown", from], ["pointermove", to], ["pointerup", to]]) {
    one(selector).dispatchEvent(new PointerEvent(type, { bubbles: true, pointerType: "mouse", clientX: left + share * width }));
  }
}

function checkAnyPage(scheme) {
  const red = parseInt(getComputedStyle(document.body).backgroundColor.slice(4));
  check("the colours follow the system", red < 128 === (scheme === "dark"));
  check("nothing is loaded from elsewhere", count("[src], [href]") === 0 && performance.getEntriesByType("resource").length === 0);
  check("names stay text", count("img, b") === 0);
  check("the page does not scroll sideways", document.documentElement.scrollWidth <= innerWidth);
  check("it opens with a sentence", /^\S.*\.$/.test(textOf(".lead")));
  check("it names the version", /loosen \d+\.\d+/.test(textOf("footer")));
}

function runChecks(scheme, checksOfThisPage) {
  addEventListener("error", (event) => check(`the page throws no error: ${event.message}`, false));
  try {
    checkAnyPage(scheme);
    checksOfThisPage();
    checkAnyPage(scheme);
  } catch (error) {
    check(`the checks finish: ${error}`, false);
  }
  return verdictLines;
}
