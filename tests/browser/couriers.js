// examples/couriers, deordered: batteries, due dates and a lift.
const cellsOf = (row) => [...row.cells].map((cell) => cell.textContent).slice(0, 4).join();

check("it leads with the metric", textOf(".lead").startsWith("The problem's metric, (energy), is 139"));
check("the tightest goal comes first, in round times", cellsOf(one("#goals tbody tr")) === "(delivered swabs),25,21.5,3.5");
check("each battery has a curve, and the lift its load", count("#levels figure") === 4 && textOf("#loads").includes("(lift-free)"));
check("the curves are drawn within the screen", every(".gauges .level").every((curve) => {
  const { left, right, height } = curve.getBoundingClientRect();
  return left >= 0 && right <= innerWidth && right - left > 200 && height > 5;
}));
click("#goals button");
check("a goal leads to its step", textOf("#details h3") === "#5 (hand-over ada swabs ward)" && isInView("#gantt .selected"));
check("whose times are round", textOf("#details p").startsWith("From 19.5 to 21.5,"));
