// Five trucks with 400 steps each, three of them with names that look like markup.
const chosen = () => textOf("#details h3");
const zoomTo = (chart, how) => click(`#${chart === "gantt" ? "schedule" : "orderings"} [data-zoom="${how}"]`);

check("the title stays text", document.title.startsWith("<b>x"));
check("before is five times as long as after", (() => {
  const [before, after] = every("#overview .band").map((band) => band.getBBox().width);
  return Math.abs(before / after - 5) < 0.2;
})());
check("each truck has a lane, unasked", count("#gantt .name") === 5 && one("#lanes").value === "agents");
check("each lane has its busy share", every("#gantt .busy").map((text) => text.textContent).join() === "100%,100%,100%,100%,100%");
check("it opens on steps that can be told apart", boundsOf("#gantt .step rect").width >= 10 && idsOf("#gantt .step").has(1));
check("the graph fits the window", one("#graph").scrollWidth <= one("#graph").clientWidth && boundsOf("#graph").height < innerHeight);

drag("#thumbnail", 0.5, 0.525);
const shown = [...idsOf("#gantt .step")].filter((id) => id <= 400);
check("a drag across the overview zooms to that part", Math.min(...shown) >= 199 && Math.max(...shown) <= 212 && shown.length >= 10);
check("the overview frames that part", Math.abs(boundsOf("#window").left - boundsOf("#thumbnail").left - boundsOf("#thumbnail").width / 2) < 2);
drag("#thumbnail", 0.51, 0.76);
check("a drag of the frame moves it", idsOf("#gantt .step").has(305) && !idsOf("#gantt .step").has(205));
document.body.style.maxWidth = "420px";
dispatchEvent(new Event("resize"));
check("a narrower window shows the same part", idsOf("#gantt .step").has(305));
document.body.style.maxWidth = "";
dispatchEvent(new Event("resize"));
zoomTo("gantt", "fit");
check("fit shows the whole plan", one("#gantt").scrollWidth <= one("#gantt").clientWidth && Math.max(...idsOf("#gantt .step")) > 1995);
for (let times = 0; times < 4; times++) press("#gantt", "+");
check("plus zooms in", one("#gantt").scrollWidth > 8 * one("#gantt").clientWidth);

click('#gantt [data-id="3"] rect');
check("a click selects", chosen() === "#3 (go t0 p2 p3)");
check("it says what the step waits for and why", textOf("#details").includes("#3 needs (at t0 p2) from #2"));
check("it lists the whole chain behind the step", count("#behind li") === 3 && textOf("#behind li:last-child").includes("#1 (go t0 p0 p1)"));
check("it marks that chain, and what comes after", count("#gantt .behind") === 3 && count("#gantt .later") > 5 && count("#gantt .aside") > 20);
check("the words do not cover the chart", boundsOf("#details").top >= boundsOf("#gantt").bottom);

press("#gantt", "ArrowRight");
check("right follows an ordering", chosen().startsWith("#4 "));
press("#graph", "ArrowDown");
check("down goes to the next step", chosen().startsWith("#404 "));
check("the words follow the chart in use", one("#orderings #details") && boundsOf("#details").top >= boundsOf("#graph").bottom);
for (let times = 0; times < 8; times++) zoomTo("graph", "in");
press("#graph", "End");
check("the selection scrolls into view", one("#graph").scrollLeft > 10000 && count("#graph .selected") === 1 && count("#gantt .selected") === 1);
check("a zoomed graph has its words and arrows", textOf("#graph .selected text").includes("go") && count("#graph .arc") >= 5);
click("#behind .more button");
check("a long chain comes in parts", count("#behind li") === 400 && count("#behind .more") === 0);
zoomTo("graph", "fit");
check("the graph can be fitted again", one("#graph").scrollWidth <= one("#graph").clientWidth);
press("#graph", "Escape");
check("escape clears", count(".step.selected") === 0 && one("#details").hidden);
click("#why button");
check("a part of the longest chain selects its last step", chosen().startsWith("#400 "));
press("#gantt", "Escape");

enter("#find", "p7) ", "input");
check("find counts and lists all matches", textOf("#found p").startsWith("5 steps match") && count("#found li") === 5);
check("find marks all matches", count("#gantt .match") === 5 && count("#graph .match") === 5 && count("#thumbnail .matches rect") === 1);
enter("#find", "t1 p7", "input");
check("a whole word finds no longer one", textOf("#found p").startsWith("2 steps match"));
enter("#find", "alert p7)", "input");
press("#find", "Enter");
check("enter selects a match, whose name stays text", chosen() === "#807 (go <script>alert</script> p6 p7)");
enter("#find", "<img src=x>!", "input");
check("find says when there is none", textOf("#found").startsWith("No step matches") && count(".match") === 0);

enter("#lanes", "packed", "change");
check("other lanes keep the selection", count("#gantt .name") === 1 && count("#gantt .selected") === 1);

dispatchEvent(new Event("beforeprint"));
check("paper gets every step in both charts", idsOf("#schedule .printed .step").size === 2000 && idsOf("#orderings .printed .step").size === 2000);
check("its pictures fit a page", every(".printed > svg").every((svg) => svg.getAttribute("width") <= 690 && svg.getAttribute("height") <= 1000));
check("paper gets a list of the steps, unfolded", count("#list li") === 2000 && count("details:not([open])") === 0);
dispatchEvent(new Event("afterprint"));
check("the list folds again", count("details[open]") === 0);
