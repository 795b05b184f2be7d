// The calculation sheet of one element, for the side panel and for paper.

function pairList(description, pairs, symbols) {
  const item = ([name, value]) =>
    tag(name.length + value.length > 22 ? "div.wide" : "div", tag("dt", symbols ? typeset(name) : name), tag("dd", value));
  return tag(description, pairs.map(item));
}

function stepRow([symbol, formula, numbers, result, reference]) {
  const across = (description, ...content) => tag(description, Object.assign(tag("td", content), { colSpan: 3 }));
  const sourced = (description, content) => across(description, tag("div.sourced", tag("div", content), tag("div.source", reference)));
  if (!result) return across("tr.subject", symbol);
  if (!symbol) {
    const values = result.split(";  ").map((text) => {
      const at = text.indexOf(" = ");
      return at < 0 ? tag("span", text) : tag("span", typeset(text.slice(0, at)), text.slice(at));
    });
    return sourced("tr.given", values);
  }
  if (!formula && (symbol.length > 15 || reference.length > 30)) return sourced("tr", [typeset(symbol), " = ", tag("b", result)]);
  const separator = formula.length + numbers.length > 36 ? () => tag("br") : () => " ";
  const terms = [
    formula && ["= ", typeset(formula), numbers ? separator() : " "],
    numbers && [tag("span.numbers", `= ${numbers}`), " "],
    tag("b", `=\u00a0${result.replace(/^(\S+) (\S+)$/, "$1\u00a0$2")}`),
  ];
  return tag("tr", tag("td", typeset(symbol)), tag("td", terms), tag("td.source", reference));
}

function stepTable(lines) {
  const columns = ["16%", "59%", "25%"].map((width) => Object.assign(tag("col"), { width }));
  return tag("table.steps", tag("colgroup", columns), tag("tbody", lines.map(stepRow)));
}

class Sheets {
  constructor(index, data) {
    Object.assign(this, { index, data });
  }

  #texts(numbers) {
    return numbers.map((number) => this.data.pool[number]);
  }

  #checks(entry) {
    return entry.checks.map(([kind, ratio, demand, resistance], i) => {
      const [title, clause, combination, x] = this.data.pool[kind];
      const over = ratio === "∞" || Number(ratio) > 1;
      return { title, clause, combination, x, ratio, over, demand, resistance, steps: entry.steps?.[i], governs: i === entry.governing };
    });
  }

  /** `everyCheck` opens the steps of all checks, and not just those of the governing one. */
  article(element, { paper = false, everyCheck = false } = {}) {
    const entry = this.data.entries[element.index];
    const checks = this.#checks(entry);
    const governing = checks.find((check) => check.governs);
    const section = (title, ...content) => (content[0] ? [tag("h4", title), content] : []);
    const list = (description, texts) => texts.length && tag(description, texts.map((text) => tag("li", text)));
    const plots = (description, figures) => figures.length && tag(description, figures);
    const facts = this.data.pool[entry.facts];
    const worked = checks.map((check) => this.#worked(check, element, everyCheck || check.governs || (paper && check.over)));
    const calculation = paper ? worked.filter((node) => node.open) : worked;
    const related = element.related.flatMap((other, i) => [i ? ", " : "", elementLink(other)]);
    const identity = this.#texts(entry.identity).filter(([name]) => name !== "Members");
    return tag(
      "article",
      tag("h3", element.isJoint ? `Joint ${element.name}` : element.name, statusBadge(element.status)),
      governing && tag("p", "Utilisation ", tag(governing.over ? "b.over" : "b", governing.ratio), `: ${governing.title}, ${governing.clause}`),
      pairList("dl.pairs", related.length ? [...identity, [element.isJoint ? "Members" : "Joints", related]] : identity),
      section("Not checked", list("ul.reasons", this.#texts(entry.reasons))),
      section("Figures", plots("div.plots", (entry.figures ?? []).map((number) => elementFigure(this.data.figures[number])))),
      section("Forces", ...this.#forces(entry.diagram, governing)),
      section("Checks", checks.length && checkTable(checks, worked)),
      section("Assumptions", list("ul", this.#texts(entry.assumptions))),
      section("Findings", list("ul", element.findings)),
      section("Properties and resistances", facts.length && pairList("dl.pairs.grid", facts, true)),
      section(element.isJoint ? "Inputs and components" : "Inputs", entry.inputs?.length && stepTable(this.#texts(entry.inputs))),
      section("Calculation", checks.length && tag("p.note", this.index.unitsNote), calculation),
    );
  }

  #forces(diagram, governing) {
    if (!diagram) return [];
    const at = governing?.combination === diagram.combination ? parseFloat(governing.x) : NaN;
    const notes = [
      `Combination ${diagram.combination}.`,
      diagram.extremes && "Its rows are extremes, and form no diagram.",
      diagram.range && "Dotted: the range of all ULS combinations.",
      !Number.isNaN(at) && "Orange: the governing position.",
    ];
    const figures = forceFigures(diagram, at);
    return [tag("p.note", notes.filter(Boolean).join(" "), !figures.length && " All forces are zero."), tag("div.plots.forces", figures)];
  }

  #worked(check, element, open) {
    const place = [check.combination, check.x && `x = ${check.x}`].filter(Boolean).join(", ");
    const ratio = tag(check.over ? "span.number.over" : "span.number", check.ratio, check.over ? " > 1" : Number(check.ratio) <= 1 && " ≤ 1");
    const heading = tag("summary", tag("b", check.title), " ", tag("span.source", [check.clause, place].filter(Boolean).join(" · ")), ratio);
    const command = tag("code", `ifctools explain "${this.index.model}" '${element.id}'`);
    const body = check.steps
      ? stepTable(this.#texts(check.steps))
      : tag("p.note", "These steps are left out of the page. Print them with ", command, " and the options of the check.");
    return Object.assign(tag("details", heading, body), { open });
  }
}

function checkTable(checks, worked) {
  const headings = [tag("th", "Check"), ["Demand", "Resistance", "Utilisation"].map((text) => tag("th.number", text)), tag("th", "Combination"), tag("th.number", "x")];
  const rows = checks.map((check, i) => {
    const row = tag(
      check.governs ? "tr.governing" : "tr",
      tag("td", check.title),
      [check.demand, check.resistance].map((text) => tag("td.number", text)),
      tag(check.over ? "td.number.over" : "td.number", check.ratio),
      tag("td", check.combination),
      tag("td.number", check.x),
    );
    const onclick = () => Object.assign(worked[i], { open: true }).scrollIntoView({ block: "nearest" });
    return Object.assign(row, { title: check.clause, onclick });
  });
  return tableOf("table.checks", headings, rows);
}
