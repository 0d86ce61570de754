// What page.cpp writes, unpacked. Points are scaled into the unit ball, except where it says "real".

/** @typedef {number[]} Vec */
/** @typedef {{edge: number, ink: number, points: number[]}} Wire */
/** @typedef {{points: string, normals: string, triangles: string, wires: Wire[]}} PackedBody */
/** @typedef {{point: Vec, edges: number[], faces: number[]}} VertexRow The point is real. */
/**
 * Each half is [origin, face, prev, next]. Edge i has the half-edges 2i and 2i + 1.
 * @typedef {{curve: string, name: string, length: ?number, halves: number[][]}} EdgeRow
 */
/** @typedef {{surface: string, name: string, area: ?number, loops: number[][]}} FaceRow */
/** @typedef {{text: string, counts: number[], vertex?: number, edge?: number, ends?: number[], killed?: number}} Step */
/** @typedef {{message: string, entities: string[], point: ?Vec}} Problem The point is real. */
/**
 * The rows are by index, with null where there is no entity.
 * @typedef {{vertices: VertexRow[], edges: EdgeRow[], faces: FaceRow[], steps: Step[], problems: Problem[],
 *   mass: ?{volume: number, area: number, centroid: Vec, moments: Vec}}} SolidData
 */
/** @typedef {{point: Vec, label: string, face: ?number}} Note The point is real. */

/** @param {string} id */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * @type {{title: string, centre: Vec, radius: number, from: Vec, colour: Vec, body: PackedBody, ghosts: PackedBody[],
 *   faceColours: Vec[], litFaces: number[], notes: Note[], solid: ?SolidData}}
 */
const data = JSON.parse(byId('data').textContent || '');
const solid = data.solid || {vertices: [], edges: [], faces: [], steps: [], problems: [], mass: null};

/** The values of Ink in scene.hpp. */
const Ink = {facet: 0, tangent: 1, sharp: 2, ghost: 3, lit: 4};

/** @type {(a: Vec, b: Vec, times?: number) => Vec} */
const add = (a, b, times = 1) => a.map((value, i) => value + times * b[i]);
/** @type {(a: Vec, b: Vec) => number} */
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
/** @type {(a: Vec, b: Vec, t: number) => Vec} */
const mix = (a, b, t) => add(a, add(b, a, -1), t);
/** @type {(a: Vec, b: Vec) => Vec} */
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
/** @type {(a: Vec) => Vec} */
const unit = (a) => a.map((value) => value / (Math.hypot(...a) || 1));
/** @type {(real: Vec) => Vec} */
const scaled = (real) => real.map((value, i) => (value - data.centre[i]) / data.radius);

/** @param {string} text */
function decode(text) {
  const letters = atob(text);
  return new Uint8Array(letters.length).map((_, i) => letters.charCodeAt(i)).buffer;
}

class Shape {
  /** @param {PackedBody} packed */
  constructor(packed) {
    this.points = new Float32Array(decode(packed.points));
    this.normals = new Float32Array(decode(packed.normals));
    /** Three points, three normals and a face for each. */
    this.triangles = new Int32Array(decode(packed.triangles));
    this.count = this.triangles.length / 7;
    this.wires = packed.wires;
  }

  /** @param {number} i */
  point(i) {
    return [this.points[3 * i], this.points[3 * i + 1], this.points[3 * i + 2]];
  }

  /** @param {number} triangle */
  corners(triangle) {
    return [0, 1, 2].map((i) => this.point(this.triangles[7 * triangle + i]));
  }

  /** @param {number} triangle */
  face(triangle) {
    return this.triangles[7 * triangle + 6];
  }
}

const shape = new Shape(data.body);
const wireOf = new Map(shape.wires.map((wire) => [wire.edge, wire]));

/** After how many steps of the script each vertex and edge is there, and each edge that does not last is gone. */
const born = {vertex: new Map(), edge: new Map(), gone: new Map()};
solid.steps.forEach((step, i) => {
  born.vertex.set(step.vertex, i + 1);
  born.edge.set(step.edge, i + 1);
  born.gone.set(step.killed, i + 1);
});

/** A face is shown once all its edges are there. */
const faceBorn = solid.faces.map((face) =>
  face ? face.loops.flat().reduce((last, half) => Math.max(last, born.edge.get(half >> 1)), 1) : 0);

/** What the user has chosen. */
const state = {
  step: solid.steps.length,
  /** A handle such as "e7", or "". */
  selected: '',
  /** All points p with dot(p, cut) > cut[3] are cut away. */
  cut: /** @type {?Vec} */ (null),
  marker: /** @type {?Vec} */ (null),
};

/** @param {Vec} point */
const isCutAway = (point) => state.cut !== null && dot(point, state.cut) > state.cut[3];
