// Faces, edges and the cap of the section, with WebGL 2.

const shaderHead = `#version 300 es
precision highp float;
uniform mat3 turn;
uniform vec3 target;
uniform vec2 zoom, pixel;
uniform vec4 cut;
uniform float stage, selected, opacity;
vec4 project(vec3 p) {
  vec3 local = (p - target) * turn;
  return vec4(local.xy * zoom, -dot(p, turn[2]) / 4.0, 1);
}
`;

const faceShaders = [`
in vec3 point, normal, facts;
out vec3 place, facing;
flat out vec3 face;
void main() { place = point; facing = normal; face = facts; gl_Position = project(point); }`, `
in vec3 place, facing;
flat in vec3 face;  // Its index, its step of the script, and its colour in 24 bits.
out vec4 result;
void main() {
  if (dot(place, cut.xyz) > cut.w || (face.y > stage && opacity == 1.0)) discard;
  vec3 n = normalize(facing * turn) * (gl_FrontFacing ? 1.0 : -1.0);
  vec3 own = face.x == selected ? vec3(0.98, 0.66, 0.30) : vec3(ivec3(face.z) >> ivec3(16, 8, 0) & 255) / 255.0;
  vec3 key = normalize(vec3(-0.50, 0.52, 0.69));
  float diffuse = 0.32 + 0.12 * n.y + 0.72 * max(dot(n, key), 0.0) + 0.22 * max(dot(n, vec3(0.8, -0.1, 0.6)), 0.0);
  float glint = max(dot(n, normalize(key + vec3(0, 0, 1))), 0.0);
  vec3 light = own * own * diffuse + 0.22 * pow(glint, 70.0) + 0.07 * pow(glint, 8.0);
  result = vec4(sqrt(light) * (gl_FrontFacing ? 1.0 : 0.75), 1) * opacity;
}`];

// Each segment is a quad, widened in the picture and lifted toward the eye by a few pixels.
const wireShaders = [`
in vec3 from, to, facts;
out vec3 place;
flat out vec2 wire;
void main() {
  wire = facts.xy;
  place = gl_VertexID < 2 ? from : to;
  vec2 along = (project(to).xy - project(from).xy) / pixel;
  float width = float[](0.6, 0.9, 1.4, 1.3, 2.8)[int(wire.x)] * (gl_VertexID % 2 == 0 ? 0.5 : -0.5);
  vec2 aside = normalize(vec2(-along.y, along.x) + 1e-9) * width * pixel;
  gl_Position = project(place) + vec4(aside, -0.6 * pixel.x / zoom.x, 0);
}`, `
in vec3 place;
flat in vec2 wire;  // Its ink, and its step of the script.
out vec4 result;
void main() {
  if (dot(place, cut.xyz) > cut.w || wire.y > stage) discard;
  vec3 own = wire.x == 4.0 ? vec3(0.91, 0.33, 0.08) : wire.x == 3.0 ? vec3(0.55, 0.25, 0.70) : vec3(0.10, 0.13, 0.18);
  result = vec4(own, 1) * float[](0.25, 0.55, 1.0, 1.0, 1.0)[int(wire.x)];
}`];

const capShaders = [`
void main() {
  vec2 corner = vec2(gl_VertexID % 2, gl_VertexID / 2) * 2.0 - 1.0;
  gl_Position = project(cut.xyz * cut.w + cut.yzx * corner.x + cut.zxy * corner.y);
}`, `
out vec4 result;
void main() {
  float hatch = smoothstep(0.5, 1.5, abs(mod(gl_FragCoord.x - gl_FragCoord.y, 12.0) - 6.0));
  result = vec4(mix(vec3(0.66, 0.33, 0.26), vec3(0.93, 0.62, 0.52), hatch), 1);
}`];

/**
 * Nine numbers for each corner of each triangle.
 * @param {Shape} source
 * @param {(face: number) => number[]} factsOf
 */
function faceRows(source, factsOf) {
  const rows = new Float32Array(27 * source.count);
  for (let triangle = 0; triangle < source.count; ++triangle) {
    const facts = factsOf(source.face(triangle));
    for (let i = 0; i < 3; ++i) {
      const normal = 3 * source.triangles[7 * triangle + 3 + i];
      rows.set(source.point(source.triangles[7 * triangle + i]), 27 * triangle + 9 * i);
      rows.set(source.normals.subarray(normal, normal + 3), 27 * triangle + 9 * i + 3);
      rows.set(facts, 27 * triangle + 9 * i + 6);
    }
  }
  return rows;
}

/**
 * Nine numbers for each segment of each wire.
 * @param {Shape} source
 * @param {(wire: Wire) => number[]} factsOf
 */
function wireRows(source, factsOf) {
  const rows = [];
  for (const wire of source.wires) {
    for (let i = 1; i < wire.points.length; ++i) {
      rows.push(...source.point(wire.points[i - 1]), ...source.point(wire.points[i]), ...factsOf(wire));
    }
  }
  return new Float32Array(rows);
}

class Renderer {
  /** @param {WebGL2RenderingContext} gl */
  constructor(gl) {
    this.gl = gl;
    this.faceProgram = this.link(faceShaders, ['point', 'normal', 'facts']);
    this.wireProgram = this.link(wireShaders, ['from', 'to', 'facts']);
    this.capProgram = this.link(capShaders, []);
    const lit = new Set(data.litFaces);
    const packed = (/** @type {Vec} */ colour) => colour.reduce((bits, value) => 256 * bits + Math.round(255 * value), 0);
    const colourOf = (/** @type {number} */ face) => lit.has(face) ? [0.98, 0.66, 0.3] : data.faceColours[face] || data.colour;
    this.faces = this.upload(faceRows(shape, (face) => [face, faceBorn[face] || 0, packed(colourOf(face))]), 0);
    this.wires = this.upload(wireRows(shape, (wire) => [wire.ink, born.edge.get(wire.edge) || 0, 0]), 1);
    this.ghosts = data.ghosts.map((body) => new Shape(body)).map((ghost) => ({
      faces: this.upload(faceRows(ghost, () => [-1, 0, packed([0.65, 0.4, 0.8])]), 0),
      wires: this.upload(wireRows(ghost, (wire) => [wire.ink === Ink.facet ? Ink.facet : Ink.ghost, 0, 0]), 1),
    }));
  }

  /**
   * @param {string[]} sources
   * @param {string[]} inputs
   */
  link(sources, inputs) {
    const gl = this.gl;
    const program = /** @type {WebGLProgram} */ (gl.createProgram());
    [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach((kind, i) => {
      const shader = /** @type {WebGLShader} */ (gl.createShader(kind));
      gl.shaderSource(shader, shaderHead + sources[i]);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw new Error(String(gl.getShaderInfoLog(shader)));
    });
    inputs.forEach((name, i) => gl.bindAttribLocation(program, i, name));
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(String(gl.getProgramInfoLog(program)));
    return program;
  }

  /**
   * @param {Float32Array} rows
   * @param {number} divisor 0 for a row a vertex, and 1 for a row an instance.
   */
  upload(rows, divisor) {
    const gl = this.gl;
    const array = gl.createVertexArray();
    gl.bindVertexArray(array);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, rows, gl.STATIC_DRAW);
    for (let i = 0; i < 3; ++i) {
      gl.enableVertexAttribArray(i);
      gl.vertexAttribPointer(i, 3, gl.FLOAT, false, 36, 12 * i);
      gl.vertexAttribDivisor(i, divisor);
    }
    return {array, count: rows.length / 9};
  }

  /**
   * @param {WebGLProgram} program
   * @param {?WebGLVertexArrayObject} array
   */
  use(program, array, opacity = 1) {
    const gl = this.gl;
    const {right, up, toward, scale} = camera.frame();
    const pixel = [2 / overlay.clientWidth, 2 / overlay.clientHeight];
    const at = (/** @type {string} */ name) => gl.getUniformLocation(program, name);
    gl.useProgram(program);
    gl.bindVertexArray(array);
    gl.uniformMatrix3fv(at('turn'), false, [...right, ...up, ...toward]);
    gl.uniform3fv(at('target'), camera.target);
    gl.uniform2fv(at('zoom'), pixel.map((size) => size * scale));
    gl.uniform2fv(at('pixel'), pixel);
    gl.uniform4fv(at('cut'), state.cut || [0, 0, 0, 1]);
    gl.uniform1f(at('stage'), state.step);
    gl.uniform1f(at('selected'), state.selected[0] === 'f' ? Number(state.selected.slice(1)) : -2);
    gl.uniform1f(at('opacity'), opacity);
  }

  /** @param {{array: ?WebGLVertexArrayObject, count: number}} faces */
  drawFaces(faces, opacity = 1) {
    this.use(this.faceProgram, faces.array, opacity);
    this.gl.depthMask(opacity === 1);
    this.gl.drawArrays(this.gl.TRIANGLES, 0, faces.count);
  }

  /** @param {{array: ?WebGLVertexArrayObject, count: number}} wires */
  drawWires(wires) {
    this.use(this.wireProgram, wires.array);
    this.gl.depthMask(false);
    this.gl.drawArraysInstanced(this.gl.TRIANGLE_STRIP, 0, 4, wires.count);
  }

  draw() {
    const gl = this.gl;
    const complete = state.step === solid.steps.length;
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
    [gl.DEPTH_TEST, gl.BLEND, gl.STENCIL_TEST].forEach((feature) => gl.enable(feature));
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);

    // The section is in the material wherever an odd number of faces is left along the line of sight.
    gl.stencilFunc(gl.ALWAYS, 0, 1);
    gl.stencilOp(gl.KEEP, gl.INVERT, gl.INVERT);
    this.drawFaces(this.faces);
    if (state.cut && complete && data.solid) {
      gl.stencilFunc(gl.EQUAL, 1, 1);
      this.use(this.capProgram, null);
      gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
    }
    gl.disable(gl.STENCIL_TEST);

    if (!complete) this.drawFaces(this.faces, 0.06);
    this.drawWires(this.wires);
    for (const ghost of this.ghosts) {
      this.drawFaces(ghost.faces, 0.15);
      this.drawWires(ghost.wires);
    }
  }
}
