// The panel and the controls. Text goes in only as text nodes, so a name can never become markup.

const sceneCanvas = /** @type {HTMLCanvasElement} */ (document.getElementById('scene'));
const context = sceneCanvas.getContext('webgl2', {stencil: true});
const renderer = context && new Renderer(context);
let drawPending = false;

function drawNow() {
  drawPending = false;
  for (const canvas of [sceneCanvas, overlay]) {
    const [width, height] = [overlay.clientWidth, overlay.clientHeight].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, {width, height});
  }
  if (renderer) renderer.draw();
  drawOverlay();
}

function redraw() {
  if (!drawPending) requestAnimationFrame(drawNow);
  drawPending = true;
}

/** @typedef {(Node | string)[]} Content */

/** @type {(tag: string, content: Content, properties?: object) => HTMLElement} */
function element(tag, content, properties = {}) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...content);
  return made;
}

/** @type {(value: ?number) => string} */
const figure = (value) => value === null ? 'none' : String(Number(value.toPrecision(8)));
/** @type {(point: Vec) => string} */
const pointText = (point) => `(${point.map((value) => figure(Math.abs(value) < 1e-10 * data.radius ? 0 : value)).join(', ')})`;
/** @type {(handle: string, suffix?: string) => HTMLElement} */
const link = (handle, suffix = '') => element('button', [handle + suffix], {className: 'entity', onclick: () => select(handle)});
/** @type {(half: number) => HTMLElement} */
const wingLink = (half) => link(`e${half >> 1}`, half % 2 === 0 ? '' : '\'');

/** @type {<T>(items: T[], show: (item: T) => Node) => Content} */
function some(items, show) {
  const most = 40;
  return [...items.slice(0, most).map(show), items.length > most ? ` and ${items.length - most} more` : ''];
}

/** @type {(letter: string, indices: number[]) => Content} */
const links = (letter, indices) => some([...new Set(indices)], (index) => link(letter + index));

/** @type {(id: string, heading: string, rows: Object<string, Content>) => void} */
function fill(id, heading, rows) {
  const given = Object.entries(rows).filter(([, content]) => content.some((part) => part !== ''));
  const list = given.flatMap(([term, content]) => [element('dt', [term]), element('dd', content)]);
  byId(id).replaceChildren(element('h2', [heading]), element('dl', list));
}

/** @param {number} index */
function showEdge(index) {
  const {name, curve, length, halves: [left, right]} = solid.edges[index];
  fill('selection', `Edge e${index}`, {
    'name': [name], 'curve': [curve], 'length': [figure(length)],
    'start, end': [link(`v${left[0]}`), link(`v${right[0]}`)],
    'left face': [link(`f${left[1]}`), `h${2 * index}`],
    'left wings': ['prev ', wingLink(left[2]), ' next ', wingLink(left[3])],
    'right face': [link(`f${right[1]}`), `h${2 * index + 1}`],
    'right wings': ['prev ', wingLink(right[2]), ' next ', wingLink(right[3])],
  });
  byId('selection').querySelectorAll('dt').forEach((term) => {
    if (/^left|^right/.test(term.innerText)) term.style.color = term.innerText[0] === 'l' ? colours.left : colours.right;
  });
}

/** @param {number} index */
function showFace(index) {
  const {name, surface, area, loops} = solid.faces[index];
  const across = loops.flat().map((half) => solid.edges[half >> 1].halves[1 - half % 2][1]);
  fill('selection', `Face f${index}`, {
    name: [name], surface: [surface], area: [figure(area)],
    loops: some(loops, (loop) => element('div', loop.length > 0 ? some(loop, wingLink) : ['a lone vertex'])),
    neighbours: links('f', across),
  });
}

/** @param {string} handle A vertex, an edge or a face. Anything else selects nothing. */
function select(handle) {
  const index = Number(handle.slice(1));
  state.selected = handle;
  if (handle[0] === 'e') {
    showEdge(index);
  } else if (handle[0] === 'f') {
    showFace(index);
  } else if (handle[0] === 'v') {
    const {point, edges, faces} = solid.vertices[index];
    fill('selection', `Vertex ${handle}`, {point: [pointText(point)], edges: links('e', edges), faces: links('f', faces)});
  } else {
    byId('selection').replaceChildren(element('p', ['Click a face, an edge or a vertex.'], {className: 'hint'}));
  }
  redraw();
}

/** @param {number} step */
function goToStep(step) {
  state.step = step;
  const {text, counts} = solid.steps[step - 1] || {text: 'nothing yet', counts: [0, 0, 0, 0, 0, 0]};
  const [v, e, f, r, s, g] = counts;
  const sign = v - e + f - r === 2 * (s - g) ? '=' : '!=';
  const names = ['vertices', 'edges', 'faces', 'rings', 'shells', 'genus'];
  byId('step-text').textContent = `${step}/${solid.steps.length}: ${text}`;
  byId('counts').replaceChildren(
      element('h2', [step === solid.steps.length ? 'Topology' : `Topology after step ${step}`]),
      element('div', names.map((name, i) => element('span', [element('b', [String(counts[i])]), name])), {className: 'tally'}),
      element('p', [element('code', ['V - E + F - R = 2 (S - G)'])], {className: 'hint'}),
      element('code', [`${v} - ${e} + ${f} - ${r} ${sign} 2 (${s} - ${g})`], {id: 'formula'}));
  redraw();
}

/** @param {Problem} problem */
function goToProblem({point, entities}) {
  state.marker = point && scaled(point);
  if (state.marker) Object.assign(camera, {target: state.marker, zoom: Math.max(camera.zoom, 2)});
  select(entities.find((handle) => 'vef'.includes(handle[0])) || '');
}

function showSolid() {
  const {mass, problems} = solid;
  byId('verdict').textContent = problems.length === 0 ? 'valid solid' : `not valid: ${problems.length} found`;
  if (mass) {
    fill('mass', 'Mass properties', {
      volume: [figure(mass.volume)], area: [figure(mass.area)], centroid: [pointText(mass.centroid)],
      moments: [mass.moments.map(figure).join(', ')],
    });
  }
  const button = (/** @type {Problem} */ problem) =>
    element('button', [problem.message], {className: 'problem', onclick: () => goToProblem(problem)});
  if (problems.length > 0) byId('problems').append(element('h2', ['Problems']), ...some(problems, button));
  Object.assign(byId('step'), {max: solid.steps.length, value: solid.steps.length});
  byId('step').addEventListener('input', () => goToStep(Number(byId('step').value)));
  goToStep(solid.steps.length);
  select('');
}

function listenForSection() {
  let side = 1;
  const update = () => {
    const axis = byId('axis').value === '' ? -1 : Number(byId('axis').value);
    const values = shape.points.filter((_, i) => i % 3 === axis);
    const [low, high] = [Math.min, Math.max].map((extreme) => values.reduce((a, b) => extreme(a, b), values[0] || 0));
    // Just off the round places where faces lie, which would flicker in the plane of the cap.
    const place = low + (high - low) * (Number(byId('cut').value) - 0.1) / 999.7;
    state.cut = axis < 0 ? null : [...[0, 1, 2].map((i) => i === axis ? side : 0), side * place];
    byId('cut').disabled = byId('flip').disabled = axis < 0;
    redraw();
  };
  byId('cut').addEventListener('input', update);
  byId('flip').addEventListener('click', () => {
    side = -side;
    update();
  });
  byId('axis').addEventListener('change', () => {
    side = camera.frame().toward[Number(byId('axis').value)] < 0 ? -1 : 1;
    update();
  });
}

const viewpoints = {
  home: data.from, front: [0, -1, 0], back: [0, 1, 0], left: [-1, 0, 0], right: [1, 0, 0], top: [0, 0, 1], bottom: [0, 0, -1],
};
for (const [name, from] of Object.entries(viewpoints)) {
  const onclick = () => {
    camera.lookFrom(from);
    redraw();
  };
  byId('views').append(element('button', [name], {onclick}));
}
document.title = byId('title').textContent = data.title || 'Solid';
camera.lookFrom(data.from);
if (data.solid) showSolid();
if (!data.solid) byId('verdict').textContent = 'a mesh, not a solid';
if (!renderer) byId('verdict').textContent += '; this browser has no WebGL 2 to draw it';
byId('verdict').classList.toggle('bad', !data.solid || !renderer || solid.problems.length > 0);
byId('script').hidden = !data.solid;
listenForGestures(redraw, (pixel) => data.solid && select(pick(pixel)));
listenForSection();
window.addEventListener('resize', redraw);
drawNow();
