// The mesh of an outline swept from t = 0 to t = 1. A vertex is (t, y, z) and its normal in the same axes.

const PRISM_LENGTH = 14; // numbers for each prism: element, bolt, start, end, y, z
const SHARP = Math.cos(Math.PI / 4.5); // a corner that turns more than this is drawn as an edge

const sizeOf = (rings) => rings.flat(2).reduce((largest, value) => Math.max(largest, 2 * Math.abs(value)), 0);

function prismMesh({ rings, cap }) {
  const faces = [];
  const edges = []; // along the prism
  const rims = [];
  for (const t of [0, 1]) for (const [y, z] of cap) faces.push(t, y, z, 1, 0, 0);
  rings.forEach((ring, number) => {
    const normals = ring.map(([y, z], i) => {
      const [y2, z2] = ring[(i + 1) % ring.length];
      const length = Math.hypot(y2 - y, z2 - z) || 1;
      return [0, (z2 - z) / length, (y - y2) / length];
    });
    const sharp = normals.map((normal, i) => dot(normal, normals.at(i - 1)) < SHARP);
    ring.forEach((a, i) => {
      const b = ring[(i + 1) % ring.length];
      for (const [t, point] of [[0, a], [0, b], [1, b], [0, a], [1, b], [1, a]]) faces.push(t, ...point, ...normals[i]);
      for (const t of [0, 1]) rims.push(t, ...a, ...normals[i], t, ...b, ...normals[i]);
      // A round bar gets one line too, so that it stays visible when it is thinner than a pixel.
      if (sharp[i] || (number === 0 && i === 0 && !sharp.includes(true))) {
        edges.push(0, ...a, ...normals[i], 1, ...a, ...normals[i]);
      }
    });
  });
  const vertices = new Float32Array(faces.concat(edges, rims));
  return { vertices, faces: faces.length / 6, edges: edges.length / 6, rims: rims.length / 6, size: sizeOf(rings) };
}

/** The axis of every prism, as { element, start, end, size }. */
function centreLines(scene) {
  const lines = [];
  for (const { rings, prisms } of scene.shapes) {
    const size = sizeOf(rings);
    for (let i = 0; i < prisms.length; i += PRISM_LENGTH) {
      lines.push({ element: prisms[i], start: prisms.slice(i + 2, i + 5), end: prisms.slice(i + 5, i + 8), size });
    }
  }
  return lines;
}
