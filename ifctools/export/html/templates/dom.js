// Small helpers. Text from the model reaches the document only as text nodes.

const byId = (id) => document.getElementById(id);
const counted = (number) => number.toLocaleString("en");

/** tag("td.number", "1.0") makes an element with classes. Children may be nested lists; empty ones are left out. */
function tag(description, ...children) {
  const [name, ...classes] = description.split(".");
  const node = document.createElement(name);
  node.classList.add(...classes);
  for (const child of children.flat(3)) if (child) node.append(child);
  return node;
}

function tableOf(description, headings, rows) {
  return tag(description, tag("thead", tag("tr", headings)), tag("tbody", rows));
}

function statusBadge(status) {
  return tag(`span.status.${status}`, status);
}

function elementLink(element) {
  const link = Object.assign(tag("a", element.name), { href: "#" });
  link.dataset.element = element.index;
  return link;
}

const SUBSCRIPT = "pl|el|eff|cr|LT|TF|Ed|Rd|Rk|yd|ub|net|ip|op|eq|min|max|M\\d|m(?:y|z|LT)|[yz]{2}|[wf][cb]|[xyzwfutcbjpvshTNV]|\\d+";
const SYMBOL = new RegExp(`(?<![\\p{L}\\d])(Δ?\\p{L})_?((?:${SUBSCRIPT})(?:,[\\p{L}\\d]+)*|(?:,[\\p{L}\\d]+)+)(?![\\p{L}\\d])`, "gu");
const WORDS = new Set(["at", "At", "as", "by", "By", "if", "If", "is", "it", "of", "up", "Up", "net"]);

/** Nc,Rd is set as N with a subscript. */
function typeset(text) {
  const nodes = [];
  let done = 0;
  for (const match of text.matchAll(SYMBOL)) {
    if (WORDS.has(match[0])) continue;
    nodes.push(text.slice(done, match.index) + match[1], tag("sub", match[2].replace(/^,/, "")));
    done = match.index + match[0].length;
  }
  return [...nodes, text.slice(done)];
}
