// What is under a pixel. One pass over the triangles is quick enough for a click.

/**
 * The nearest face that is shown at a pixel, with its height. The cap of a section has the face -1.
 * @param {Vec} pixel
 * @param {Vec[]} projected The shape's points.
 */
function faceAt(pixel, projected) {
  const best = {face: -1, height: -Infinity};
  let inside = false;
  const turn = (/** @type {Vec} */ a, /** @type {Vec} */ b) =>
    (a[0] - pixel[0]) * (b[1] - pixel[1]) - (a[1] - pixel[1]) * (b[0] - pixel[0]);
  for (let triangle = 0; triangle < shape.count; ++triangle) {
    const a = projected[shape.triangles[7 * triangle]];
    const b = projected[shape.triangles[7 * triangle + 1]];
    const c = projected[shape.triangles[7 * triangle + 2]];
    const u = turn(b, c);
    const v = turn(c, a);
    const w = turn(a, b);
    if (Math.min(u, v, w) < 0 === Math.max(u, v, w) > 0 || faceBorn[shape.face(triangle)] > state.step) continue;
    const [p, q, r] = shape.corners(triangle);
    const point = add(add(add([0, 0, 0], p, u / (u + v + w)), q, v / (u + v + w)), r, w / (u + v + w));
    const height = (u * a[2] + v * b[2] + w * c[2]) / (u + v + w);
    if (height <= best.height || isCutAway(point)) continue;
    Object.assign(best, {face: shape.face(triangle), height});
    inside = u + v + w > 0;
  }
  return inside && state.cut && state.step === solid.steps.length ? {face: -1, height: Infinity} : best;
}

/**
 * The handle of the vertex, edge or face at a pixel, or "".
 * @param {Vec} pixel
 */
function pick(pixel) {
  const project = camera.projection();
  const projected = Array.from({length: shape.points.length / 3}, (_, i) => project(shape.point(i)));
  /** @type {{handle: string, at: Vec, gap: number}[]} */
  const near = [];
  /** @type {(handle: string, point: Vec, reach: number) => void} */
  const consider = (handle, point, reach) => {
    const at = project(point);
    const gap = Math.hypot(at[0] - pixel[0], at[1] - pixel[1]) - reach;
    if (gap < 0 && !isCutAway(point)) near.push({handle, at, gap: handle[0] === 'v' ? gap - reach : gap});
  };
  solid.vertices.forEach((vertex, i) => {
    if (vertex && born.vertex.get(i) <= state.step) consider(`v${i}`, scaled(vertex.point), 7);
  });
  for (const {edge, points} of shape.wires) {
    for (let i = 1; i < points.length && born.edge.get(edge) <= state.step; ++i) {
      const from = projected[points[i - 1]];
      const along = add(projected[points[i]], from, -1).slice(0, 2);
      const t = Math.max(0, Math.min(1, dot(add(pixel, from, -1), along) / (dot(along, along) || 1)));
      consider(`e${edge}`, mix(shape.point(points[i - 1]), shape.point(points[i]), t), 5);
    }
  }
  const slack = 2 / camera.frame().scale;
  const mostTried = 16;
  near.sort((a, b) => a.gap - b.gap);
  const seen = near.slice(0, mostTried).find(({at}) => faceAt(at, projected).height <= at[2] + slack);
  const {face} = faceAt(pixel, projected);
  return seen ? seen.handle : face >= 0 ? `f${face}` : '';
}
