// improve has given one step other objects, and added another.
const shapeOf = (selector) => {
  const { fill, stroke } = getComputedStyle(one(selector));
  return [one(selector).getAttribute("d").replace(/[-\d. ]/g, ""), stroke === "none" ? fill !== "none" : "line"].join();
};
dispatchEvent(new Event("beforeprint"));
check("added and changed steps differ in shape, and so in grey", shapeOf(".printed .added") !== shapeOf(".printed .altered"));
const [added, altered] = ["added", "altered"].map((kind) => getComputedStyle(one(`.legend i.${kind}`)).backgroundImage.replace(/rgb\([^)]*\)/g, ""));
check("and so do their keys", added !== altered);
dispatchEvent(new Event("afterprint"));
