// Three planners on one task, of which one fails.
check("the best planner leads", textOf(".lead").includes("<b>quick"));
check("the best scores are marked", count("td strong") > 0);
check("the plots fit the screen", count("figure") > 0 && every("figure svg").every((svg) => svg.getBoundingClientRect().right <= innerWidth));
check("no table is cut off", every(".table").every((table) => table.scrollWidth <= table.clientWidth));
check("the run without a result has its cause", document.body.textContent.includes("invalid"));
