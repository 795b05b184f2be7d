// Force diagrams and the figures of joints and girders, drawn by plotly.

const INK = "#1f3a56";
const LINE_COLOURS = [INK, "#d9730d", "#4f93c9", "#7a5195"];
const COMPONENTS = [["N", "kN"], ["Vy", "kN"], ["Vz", "kN"], ["Mx", "kNm"], ["My", "kNm"], ["Mz", "kNm"]];
const DIAGRAM_ORDER = [0, 4, 2, 5, 1, 3];
const AXIS = { gridcolor: "#edf0f3", zerolinecolor: "#8793a0", automargin: true, fixedrange: true };

/** Plotly reads tags in its texts. */
const literal = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const shortNumber = (value) => String(Number(value.toPrecision(4)));

/** A figure with a `draw(width)` method, to be called once it is in the document. */
function plotFigure(caption, traces, layout) {
  const plot = tag("div");
  const draw = (width) => {
    const font = { size: 10.5, color: "#1c2733", family: getComputedStyle(document.body).fontFamily };
    Plotly.newPlot(plot, traces, { width, font, showlegend: false, ...layout }, { displayModeBar: false });
  };
  return Object.assign(tag("figure", tag("figcaption", caption), plot), { draw });
}

function forceFigures(diagram, at) {
  const everywhere = diagram.x.includes(null);
  const x = everywhere ? diagram.x.flatMap(() => [0, diagram.length, null]) : diagram.x;
  const spread = (values) => (everywhere ? values.flatMap((value) => [value, value, null]) : values);
  const sets = [diagram.values, ...(diagram.range ?? [])];
  return DIAGRAM_ORDER.filter((i) => sets.some((set) => set[i].some(Boolean))).map((i) => {
    const [symbol, unit] = COMPONENTS[i];
    const values = diagram.values[i];
    const peak = values.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
    const hovertemplate = `%{y} ${unit} at %{x} m<extra></extra>`;
    const mode = diagram.extremes || x.length === 1 ? "markers" : "lines";
    const line = { color: "#8793a0", width: 1, dash: "dot" };
    const traces = (diagram.range ?? []).map((set) => ({ x, y: spread(set[i]), mode, line, hovertemplate }));
    const fill = mode === "lines" && !(everywhere && values.length > 1) ? "tozeroy" : "none";
    traces.push({ x, y: spread(values), mode, fill, fillcolor: "#4575b433", line: { color: INK, width: 1.6 }, hovertemplate });
    const marker = { type: "line", x0: at, x1: at, yref: "paper", y0: 0, y1: 1, line: { color: "#d9730d", width: 1.5 } };
    const layout = {
      height: 118,
      margin: { l: 42, r: 12, t: 4, b: 24 },
      xaxis: { ...AXIS, zeroline: false, ticksuffix: " m", nticks: 5 },
      yaxis: { ...AXIS, nticks: 5, rangemode: "tozero", autorange: i >= 4 ? "reversed" : true },
      shapes: Number.isNaN(at) ? [] : [marker],
    };
    return plotFigure([typeset(symbol), `, peak ${shortNumber(peak)} ${unit}`], traces, layout);
  });
}

function traceOf({ label, style, points }, colour, toScale) {
  const ring = style === "fill" || style === "void" ? [...points, points[0]] : points;
  const trace = { x: ring.map((p) => p[0]), y: ring.map((p) => p[1]), name: literal(label), mode: "lines", hoverinfo: "x+y+name" };
  const lost = label ? (label.includes("shear lag") ? "#fc9a50" : "#b2182b") : "#fff";
  const styles = {
    dashed: { line: { color: toScale ? "#5b6875" : colour, width: 1.2, dash: "dash" } },
    fill: { fill: "toself", fillcolor: "#9db7d3", line: { color: INK, width: 0.8 } },
    void: { fill: "toself", fillcolor: lost, line: { color: label ? lost : INK, width: 0.8 } },
    marker: { mode: "markers", cliponaxis: false, marker: toScale ? { symbol: "circle-cross-open", size: 11, color: INK } : { symbol: "diamond", size: 9, color: "#d9730d" } },
    dimension: { mode: "lines+markers", line: { color: "#5b6875", width: 0.8 }, marker: { symbol: "line-ne-open", size: 5 }, hoverinfo: "skip" },
  };
  return { ...trace, line: { color: toScale ? INK : colour, width: !toScale && colour === INK ? 3 : 1.5 }, ...styles[style] };
}

function dimensionText({ label, points: [a, b] }) {
  const upright = Math.abs(a[1] - b[1]) > Math.abs(a[0] - b[0]);
  const anchor = upright ? { xanchor: "left" } : { yanchor: "bottom" };
  return { x: (a[0] + b[0]) / 2, y: (a[1] + b[1]) / 2, text: literal(label), showarrow: false, font: { size: 10 }, ...anchor };
}

function elementFigure(figure) {
  const drawn = figure.traces.filter((trace) => trace.points.length);
  const dimensions = drawn.filter((trace) => trace.style === "dimension");
  const named = new Set([""]);
  const traces = drawn.map((trace, i) => {
    const showlegend = !dimensions.length && !named.has(trace.label);
    named.add(trace.label);
    return { ...traceOf(trace, LINE_COLOURS[i % LINE_COLOURS.length], figure.toScale), showlegend };
  });
  const axis = (text) => ({ ...AXIS, title: { text: literal(text), standoff: 4, font: { size: 11 } }, visible: !dimensions.length });
  const kind = figure.toScale ? { showgrid: false, zeroline: false } : { rangemode: "tozero" };
  const layout = {
    height: 280,
    margin: { l: 12, r: 14, t: 8, b: 12 },
    showlegend: true,
    legend: { orientation: "h", yref: "container", y: 0, yanchor: "bottom", itemclick: false, font: { size: 10 } },
    xaxis: { ...axis(figure.x), ...kind },
    yaxis: { ...axis(figure.y), ...kind, ...(figure.toScale && { scaleanchor: "x" }) },
    annotations: dimensions.map(dimensionText),
  };
  const extent = (key) => Math.max(...traces.flatMap((trace) => trace[key])) - Math.min(...traces.flatMap((trace) => trace[key]));
  const wide = figure.toScale && extent("x") > 1.8 * extent("y");
  return Object.assign(plotFigure(figure.title + (dimensions.length ? " [mm]" : ""), traces, layout), { wide });
}

function drawFigures(root, width) {
  const across = width > 660 ? 3 : width > 440 ? 2 : 1;
  for (const group of root.querySelectorAll(".plots")) {
    const columns = group.matches(".forces") ? across : Math.min(width > 600 ? 3 : across, group.children.length);
    for (const figure of group.children) figure.draw(Math.floor(figure.wide ? width : width / columns));
  }
}

function clearFigures(root) {
  for (const plot of root.querySelectorAll(".js-plotly-plot")) Plotly.purge(plot);
}
