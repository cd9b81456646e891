// Three plans for one task, of which one is invalid.
check("each valid plan has a row for its input", every("tbody tr").filter((row) => row.cells[0].textContent === "input").length === 2);
check("winners are marked", count("td strong") > 0);
check("the invalid plan has its reason", textOf(".message").includes("(at a)"));
check("both plots fit the screen", count("figure svg[role]") === 2 && every("figure svg").every((svg) => svg.getBoundingClientRect().right <= innerWidth));
check("no table is cut off", every(".table").every((table) => table.scrollWidth <= table.clientWidth));
check("a file's name is shown as it is", document.body.innerText.includes('"><img src=x>'));
check("each label has a line from its own mark", count(".label") >= 4 && every(".label path").every((line) => {
  const [start, end] = [0, line.getTotalLength()].map((length) => line.getPointAtLength(length).matrixTransform(line.getScreenCTM()));
  const touches = (element, { x, y }) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    return x >= left - 5 && x <= right + 5 && y >= top - 5 && y <= bottom + 5;
  };
  const texts = [...line.parentNode.querySelectorAll("text")];
  const name = texts.at(-1).textContent.split(" ").at(-1);
  const isOwn = (mark) => mark.previousElementSibling.textContent.includes(name) && touches(mark, start);
  return texts.some((text) => touches(text, end)) && [...line.closest("svg").querySelectorAll(".solid, .hollow")].some(isOwn);
}));
