// Picks out a task in every chart: the one pointed at, or else those that match the search box.
const marked = (tasks) => tasks.flatMap((task) => [...document.querySelectorAll(`[data-tasks~="${task}"]`)]);
const rows = [...document.querySelectorAll("tr[data-tasks]")];
const find = document.getElementById("find");
let lit = [];
let found = [];

function light(tasks) {
  lit.forEach((element) => element.classList.remove("lit"));
  lit = marked(tasks);
  lit.forEach((element) => element.classList.add("lit"));
}

document.addEventListener("mouseover", (event) => {
  const task = event.target.closest("[data-tasks]")?.dataset.tasks;
  light(task ? [task] : found);
});
find.hidden = false;
find.addEventListener("input", () => {
  const wanted = find.value.trim().toLowerCase();
  const matching = (part, test) => rows.filter((row) => test(row.querySelector(part).textContent.toLowerCase()));
  const exact = matching("b", (id) => id === wanted);
  const hits = exact.length || !wanted ? exact : matching(".task", (text) => text.includes(wanted));
  found = hits.slice(0, 50).map((row) => row.dataset.tasks);
  light(found);
  lit[0]?.scrollIntoView({ block: "center" });
});
