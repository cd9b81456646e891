// Three plans for one task, of which one is invalid.
check("each valid plan has a row for its input", every("tbody tr").filter((row) => row.cells[0].textContent === "input").length === 2);
check("winners are marked", count("td strong") > 0);
check("the invalid plan has its reason", textOf(".message").includes("(at a)"));
check("both plots fit the screen", count("figure svg[role]") === 2 && every("figure svg").every((svg) => svg.getBoundingClientRect().right <= innerWidth));
check("no table is cut off", every(".table").every((table) => table.scrollWidth <= table.clientWidth));
check("a file's name is shown as it is", document.body.innerText.includes('"><img src=x>'));
