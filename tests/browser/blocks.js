// Three trips from home, each a block. Nothing is released before 5, and there is one camera.
const contains = (outer, inner) => outer.left <= inner.left && inner.right <= outer.right && outer.top <= inner.top && inner.bottom <= outer.bottom;

check("each block spans its steps in the chart", count("#gantt .block") === 3 && every("#gantt .block").every((block) => /^B\d/.test(block.querySelector("text").textContent)));
check("each block frames its three steps in the graph", count("#graph .block") === 3 && every("#graph .block rect").every((frame) => {
  return every("#graph .step rect").filter((step) => contains(frame.getBoundingClientRect(), step.getBoundingClientRect())).length === 3;
}));
check("the page explains blocks", textOf("#schedule").includes("A block, such as B1"));
check("each action has a colour, which the legend names", new Set(every("#gantt .step rect").map((bar) => bar.getAttribute("fill"))).size === 4 && count("#overview .legend i") === 4);
check("the release times are drawn", count("#gantt .limit") === 4);

click('#gantt [data-block="B2"] rect');
check("a click on a block shows its steps", textOf("#details").includes("It is in block B2 with") && count("#graph .block.own") === 1);
press("#gantt", "End");
check("the chain behind a step goes through a resource", textOf("#behind").includes("not overlap because of the resource camera"));
check("and back to a release time", textOf("#behind li:last-child").includes("its release time of"));
