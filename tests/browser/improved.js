// examples/idle-trucks, improved.
check("the changed steps are marked", count("#gantt .altered") === 3);
check("the table has them and the removed one", count("#changes tbody tr") === 4 && textOf("#changes").includes("(drive red north depot)removed"));
click('#gantt [data-id="5"] rect');
check("a changed step says what it was", textOf("#details").includes("In the input it was (load jam red depot)"));
