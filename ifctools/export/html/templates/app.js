// Reads the data in the page, and ties the table, the view, the side panel and printing together.

const MOST_PRINTED_ROWS = 2000;
const MOST_PRINTED_SHEETS = 100;
const PAPER_WIDTH = 680; // pixels

function readElements(index) {
  const elements = index.elements.map((row, i) => {
    const [id, name, marks, description, grade, status, utilisation, ratio, check, combination, colour] = row;
    const words = [id, name, marks, description, description.replaceAll(" ", ""), grade, check, combination].join(" ").toLowerCase();
    const element = { id, name, description, grade, status, utilisation, ratio, check, combination, colour, words };
    return { ...element, index: i, isJoint: i >= index.memberCount, related: [], findings: [] };
  });
  index.joined.forEach((members, i) => {
    const joint = elements[index.memberCount + i];
    joint.related = members.map((number) => elements[number]);
    for (const member of joint.related) member.related.push(joint);
  });
  for (const [message, numbers] of index.findings) for (const number of numbers) elements[number].findings.push(message);
  return elements;
}

async function unpack() {
  const text = atob(byId("packed").textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

/** Every failure, and the most utilised element of each section and kind of joint. */
function typicalOf(listed) {
  const seen = new Set();
  const checked = listed.filter((element) => element.utilisation !== null).sort((a, b) => b.utilisation - a.utilisation);
  return checked.filter((element) => {
    const kind = `${element.description} ${element.grade}`;
    const first = !seen.has(kind);
    seen.add(kind);
    return first || element.status === "fail";
  });
}

function fillPaper(list, sheets, total) {
  const scope = byId("print-scope");
  const chosen = { picked: [list.picked].filter(Boolean), listed: list.listed, typical: typicalOf(list.listed) }[scope.value];
  const cut = (count, most, remedy) => count > most && tag("p.note", `These are the first ${counted(most)} of ${counted(count)}. ${remedy}`);
  const filtered = list.listed.length < total;
  byId("printed-list").replaceChildren(
    tag(
      "div",
      tag("h2", "Members and joints"),
      filtered && tag("p.note", `A filter is set: ${counted(list.listed.length)} of ${counted(total)} elements are listed.`),
      cut(list.listed.length, MOST_PRINTED_ROWS, "The workbook holds them all."),
      elementTable(list.listed.slice(0, MOST_PRINTED_ROWS)),
    ),
  );
  const options = { paper: true, everyCheck: scope.value === "picked" };
  const calculations = tag(
    "div",
    chosen.length && [tag("h2", "Calculations"), tag("p.note", `Of ${scope.selectedOptions[0].text}.`)],
    cut(chosen.length, MOST_PRINTED_SHEETS, "Filter the table to print the others."),
    chosen.slice(0, MOST_PRINTED_SHEETS).map((element) => sheets.article(element, options)),
  );
  const paper = byId("printed-calculations");
  clearFigures(paper);
  paper.replaceChildren(calculations);
  paper.style.display = "block"; // plotly measures its labels
  drawFigures(paper, PAPER_WIDTH);
  paper.style.display = "";
}

async function start() {
  const index = JSON.parse(byId("index").textContent);
  const elements = readElements(index);
  let viewer = null;
  const list = new List(elements, () => viewer?.show(list.listed, list.picked));
  document.body.classList.add("ready");
  list.refresh();
  if (!window.DecompressionStream) {
    byId("detail").append(tag("p", "The view and the calculations need a newer browser."));
    return;
  }
  const data = await unpack();
  const sheets = new Sheets(index, data);

  const panel = byId("detail");
  let resizing = 0;

  function redrawPanel() {
    clearFigures(panel);
    if (panel.firstChild?.clientWidth) drawFigures(panel, panel.firstChild.clientWidth - 1);
  }

  function pick(element) {
    clearFigures(panel);
    panel.replaceChildren(sheets.article(element));
    panel.scrollTop = 0;
    redrawPanel();
    list.reveal(element);
    viewer.show(list.listed, element);
  }

  byId("markers").checked = elements.some((element) => element.isJoint && element.status !== "unchecked");
  viewer = new Viewer(data.scene, elements, index.memberCount, pick);
  viewer.show(list.listed, null);
  if (list.listed.length) pick(list.listed[0]);

  document.addEventListener("click", (event) => {
    const [link, count] = [event.target.closest("[data-element]"), event.target.closest("[data-status]")];
    if (count) list.filterBy(count.dataset);
    if (!link) return;
    event.preventDefault();
    pick(elements[link.dataset.element]);
    if (link.closest(".part")) byId("workspace").scrollIntoView();
  });
  byId("rows").ondblclick = () => viewer.zoomToPicked();
  byId("rows").onkeydown = (event) => {
    const row = { Enter: event.target, ArrowDown: event.target.nextSibling, ArrowUp: event.target.previousSibling }[event.key];
    if (!row?.dataset?.element) return;
    event.preventDefault();
    row.focus();
    row.click();
  };
  addEventListener("resize", () => {
    clearTimeout(resizing);
    resizing = setTimeout(redrawPanel, 200);
  });
  byId("print").onclick = () => print();
  addEventListener("beforeprint", () => fillPaper(list, sheets, elements.length));
  document.body.classList.add("loaded");
}

start();
