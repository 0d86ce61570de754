// What is drawn over the solid and shows through it: the selection with its half-edges, labels and the latest step.

const pen = /** @type {CanvasRenderingContext2D} */ (overlay.getContext('2d'));
const colours = {dark: '#1a212e', lit: '#e85414', left: '#0a8f5a', right: '#7a3fc4'};

/**
 * The points of a half-edge from its origin on. A seam has none.
 * @param {number} half
 */
function pointsOf(half) {
  const wire = wireOf.get(half >> 1);
  const points = wire ? wire.points.map((i) => shape.point(i)) : [];
  return half % 2 === 0 ? points : points.reverse();
}

/**
 * The part of a chain between two fractions of its length.
 * @type {(points: Vec[], low: number, high: number) => Vec[]}
 */
function partOf(points, low, high) {
  const lengths = [0];
  for (let i = 1; i < points.length; ++i) lengths.push(lengths[i - 1] + Math.hypot(...add(points[i], points[i - 1], -1)));
  const total = lengths[lengths.length - 1];
  const at = (/** @type {number} */ length) => {
    const i = Math.max(1, lengths.findIndex((reached) => reached >= length));
    return mix(points[i - 1], points[i], (length - lengths[i - 1]) / (lengths[i] - lengths[i - 1] || 1));
  };
  const between = points.filter((_, i) => lengths[i] > low * total && lengths[i] < high * total);
  return points.length < 2 ? [] : [at(low * total), ...between, at(high * total)];
}

/** @type {(points: Vec[], colour: string, width: number, dashes?: number[]) => void} */
function strokeChain(points, colour, width, dashes = []) {
  Object.assign(pen, {strokeStyle: colour, lineWidth: width, lineCap: 'round', lineJoin: 'round'});
  pen.setLineDash(dashes);
  pen.beginPath();
  points.map(camera.projection()).forEach(([x, y]) => pen.lineTo(x, y));
  pen.stroke();
}

/** @type {(point: Vec, colour: string, radius: number) => void} */
function drawDot(point, colour, radius) {
  const [x, y] = camera.projection()(point);
  Object.assign(pen, {fillStyle: colour, strokeStyle: 'white', lineWidth: 1.5});
  pen.setLineDash([]);
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
  pen.stroke();
}

/** @type {(point: ?Vec, text: string, colour: string) => void} */
function drawLabel(point, text, colour) {
  if (!point || !text) return;
  const [x, y] = camera.projection()(point);
  Object.assign(pen, {font: '600 12px ui-monospace, monospace', textBaseline: 'middle', fillStyle: colour});
  pen.fillRect(x + 8, y - 24, pen.measureText(text).width + 10, 18);
  pen.fillStyle = 'white';
  pen.fillText(text, x + 13, y - 14.5);
}

/**
 * An arrow to the left of a half-edge in the picture, which is where its face is if that can be seen.
 * @type {(half: number, colour: string) => void}
 */
function drawHalfEdge(half, colour) {
  const path = partOf(pointsOf(half), 0.25, 0.75);
  if (path.length === 0) return;
  const {toward, scale} = camera.frame();
  const leftOf = (/** @type {number} */ i) =>
    unit(cross(toward, add(path[Math.min(i + 1, path.length - 1)], path[Math.max(i - 1, 0)], -1)));
  const arrow = path.map((point, i) => add(point, leftOf(i), 9 / scale));
  const left = leftOf(path.length - 1);
  arrow.push(add(add(arrow[path.length - 1], cross(toward, left), 13 / scale), left, 8 / scale));
  strokeChain(arrow, 'white', 4.5);
  strokeChain(arrow, colour, 2.5);
}

/** @param {number} edge */
function drawWingedEdge(edge) {
  solid.edges[edge].halves.forEach(([, , prev, next], side) => {
    const colour = side === 0 ? colours.left : colours.right;
    for (const wing of [partOf(pointsOf(prev), 0.5, 1), partOf(pointsOf(next), 0, 0.5)]) strokeChain(wing, colour, 3);
    drawLabel(partOf(pointsOf(prev), 0.6, 1)[0], `e${prev >> 1}`, colour);
    drawLabel(partOf(pointsOf(next), 0.4, 1)[0], `e${next >> 1}`, colour);
    drawHalfEdge(2 * edge + side, colour);
  });
  strokeChain(pointsOf(2 * edge), colours.lit, 4);
  for (const [origin] of solid.edges[edge].halves) drawDot(scaled(solid.vertices[origin].point), colours.lit, 5);
}

function drawSelection() {
  const index = Number(state.selected.slice(1));
  if (state.selected[0] === 'e') drawWingedEdge(index);
  if (state.selected[0] === 'v') {
    for (const edge of solid.vertices[index].edges) strokeChain(pointsOf(2 * edge), colours.left, 2.5);
    drawDot(scaled(solid.vertices[index].point), colours.lit, 6);
    drawLabel(scaled(solid.vertices[index].point), state.selected, colours.dark);
  }
}

function drawScript() {
  const placeOf = (/** @type {number} */ vertex) => scaled(solid.vertices[vertex].point);
  solid.steps.slice(0, state.step).forEach(({edge, ends, vertex}, i) => {
    const latest = i + 1 === state.step;
    if (edge !== undefined && ends && !wireOf.has(edge) && !(born.gone.get(edge) <= state.step)) {
      strokeChain(ends.map(placeOf), latest ? colours.lit : colours.dark, 1, [4, 4]);
    }
    if (edge !== undefined && latest) strokeChain(pointsOf(2 * edge), colours.lit, 4);
    const recent = state.step - i < 200;
    if (vertex !== undefined && recent) drawDot(placeOf(vertex), latest ? colours.lit : colours.dark, latest ? 6 : 3.5);
  });
}

/** Each note with its place. That of a face is the middle of its largest triangle. */
const notes = data.notes.map(({point, label, face}) => {
  const note = {point: scaled(point), label, area: 0};
  for (let triangle = 0; face !== null && triangle < shape.count; ++triangle) {
    if (shape.face(triangle) !== face) continue;
    const [a, b, c] = shape.corners(triangle);
    const area = Math.hypot(...cross(add(b, a, -1), add(c, a, -1)));
    if (area > note.area) Object.assign(note, {point: mix(mix(a, b, 0.5), c, 1 / 3), area});
  }
  return note;
});

function drawOverlay() {
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, overlay.clientWidth, overlay.clientHeight);
  if (state.step < solid.steps.length) drawScript();
  drawSelection();
  for (const {point, label} of notes) {
    drawDot(point, colours.lit, 5);
    drawLabel(point, label, colours.dark);
  }
  if (state.marker) drawDot(state.marker, colours.lit, 8);
}
