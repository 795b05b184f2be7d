// The table of members and joints: filters, sorting and pages.

const PAGE_LENGTH = 100;
const STATUS_ORDER = ["fail", "partial", "unchecked", "pass"];
const byText = new Intl.Collator("en", { numeric: true }).compare;
const textColumn = (title, key) => ({ title, cell: (e) => e[key], compare: (a, b) => byText(a[key], b[key]) });
const COLUMNS = [
  textColumn("Element", "name"),
  textColumn("Section or joint", "description"),
  textColumn("Grade or type", "grade"),
  { title: "Utilisation", cell: utilisationBar, compare: (a, b) => (a.utilisation ?? -1) - (b.utilisation ?? -1), falling: true },
  { title: "Status", cell: (e) => statusBadge(e.status), compare: (a, b) => STATUS_ORDER.indexOf(a.status) - STATUS_ORDER.indexOf(b.status) },
  textColumn("Governing check", "check"),
  textColumn("Combination", "combination"),
];

function utilisationBar(element) {
  if (element.utilisation === null) return "";
  const fill = tag(element.status === "partial" ? "i.striped" : "i");
  fill.style.cssText = `width: ${100 * Math.min(element.utilisation, 1)}%; background-color: #${element.colour}`;
  return [tag("span.bar", fill), tag(element.status === "fail" ? "span.over" : "span", element.ratio)];
}

function elementTable(elements) {
  const rows = elements.map((element) => {
    const row = tag("tr", COLUMNS.map((column) => tag("td", column.cell(element))));
    row.dataset.element = element.index;
    return Object.assign(row, { title: element.name });
  });
  return tableOf("table", COLUMNS.map((column) => tag("th", column.title)), rows);
}

class List {
  column = COLUMNS[3];
  falling = true;
  page = 0;
  picked = null;

  constructor(elements, onChange) {
    Object.assign(this, { elements, onChange });
    for (const id of ["search", "kind", "status", "least"]) byId(id).oninput = () => this.refresh();
    byId("previous").onclick = () => this.#turnTo(this.page - 1);
    byId("next").onclick = () => this.#turnTo(this.page + 1);
  }

  filterBy(values) {
    for (const id of ["search", "kind", "status", "least"]) byId(id).value = values[id] ?? "";
    this.refresh();
  }

  refresh() {
    const words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
    const [kind, status, least] = [byId("kind").value, byId("status").value, byId("least").valueAsNumber];
    const wanted = (element) =>
      (!kind || element.isJoint === (kind === "joints")) &&
      (!status || element.status === status) &&
      (!least || element.utilisation >= least) &&
      words.every((word) => element.words.includes(word));
    this.listed = this.elements.filter(wanted).sort((a, b) => (this.falling ? -1 : 1) * this.column.compare(a, b));
    this.#turnTo(0);
    this.onChange();
  }

  /** Mark an element, and bring it into sight if it is listed. */
  reveal(element) {
    this.picked = element;
    const position = this.listed.indexOf(element);
    const page = Math.floor(position / PAGE_LENGTH);
    if (position >= 0 && page !== this.page) this.#turnTo(page);
    const [box, row] = [byId("rows"), this.#mark()];
    const hidden = row && (row.offsetTop < box.scrollTop + 26 || row.offsetTop + 26 > box.scrollTop + box.clientHeight);
    if (hidden) box.scrollTop = row.offsetTop - box.clientHeight / 2;
  }

  #mark() {
    byId("rows").querySelector(".picked")?.classList.remove("picked");
    const row = byId("rows").querySelector(`[data-element="${this.picked?.index}"]`);
    row?.classList.add("picked");
    return row;
  }

  #turnTo(page) {
    this.page = page;
    const [first, total] = [page * PAGE_LENGTH, this.listed.length];
    const table = elementTable(this.listed.slice(first, first + PAGE_LENGTH));
    table.querySelectorAll("th").forEach((heading, i) => {
      if (COLUMNS[i] === this.column) heading.setAttribute("aria-sort", this.falling ? "descending" : "ascending");
      heading.onclick = () => {
        this.falling = COLUMNS[i] === this.column ? !this.falling : Boolean(COLUMNS[i].falling);
        this.column = COLUMNS[i];
        this.refresh();
      };
    });
    for (const row of table.tBodies[0].rows) row.tabIndex = 0;
    byId("rows").replaceChildren(table);
    byId("rows").scrollTop = 0;
    this.#mark();
    const last = Math.min(first + PAGE_LENGTH, total);
    byId("shown").textContent = total ? `${counted(first + 1)}–${counted(last)} of ${counted(total)}` : "Nothing matches";
    byId("previous").disabled = page === 0;
    byId("next").disabled = last === total;
  }
}
