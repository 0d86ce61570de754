// A parallel projection with z up, and the gestures that move it.

const overlay = /** @type {HTMLCanvasElement} */ (document.getElementById('overlay'));

const camera = {
  target: [0, 0, 0],
  zoom: 1,
  azimuth: 0,
  elevation: 0,

  /** Right, up, toward the eye, and the pixels for each unit. */
  frame() {
    const level = Math.cos(this.elevation);
    const toward = [level * Math.cos(this.azimuth), level * Math.sin(this.azimuth), Math.sin(this.elevation)];
    const right = [-Math.sin(this.azimuth), Math.cos(this.azimuth), 0];
    const scale = 0.5 * this.zoom * Math.min(overlay.clientWidth, overlay.clientHeight);
    return {right, up: cross(toward, right), toward, scale};
  },

  /** A function from a point to its pixel and its height toward the eye. */
  projection() {
    const {right, up, toward, scale} = this.frame();
    const x = overlay.clientWidth / 2 - scale * dot(this.target, right);
    const y = overlay.clientHeight / 2 + scale * dot(this.target, up);
    return (/** @type {Vec} */ p) => [x + scale * dot(p, right), y - scale * dot(p, up), dot(p, toward)];
  },

  /** @param {Vec} from */
  lookFrom(from) {
    this.azimuth = from[0] === 0 && from[1] === 0 ? -Math.PI / 2 : Math.atan2(from[1], from[0]);
    this.elevation = Math.atan2(from[2], Math.hypot(from[0], from[1]));
    this.target = [0, 0, 0];
    this.zoom = 1;
  },

  /** @param {Vec} pixels */
  orbit([x, y]) {
    this.azimuth -= x / 150;
    this.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.elevation + y / 150));
  },

  /** @param {Vec} pixels */
  pan([x, y]) {
    const {right, up, scale} = this.frame();
    this.target = add(add(this.target, right, -x / scale), up, y / scale);
  },

  /**
   * @param {Vec} pixel What is here stays in place.
   * @param {number} factor
   */
  zoomAt(pixel, factor) {
    const offset = add(pixel, [overlay.clientWidth, overlay.clientHeight], -0.5);
    this.pan(add([0, 0], offset, -1));
    this.zoom = Math.max(0.05, Math.min(2000, this.zoom * factor));
    this.pan(offset);
  },
};

/**
 * @param {() => void} onMove
 * @param {(pixel: Vec) => void} onClick
 */
function listenForGestures(onMove, onClick) {
  const clickSlack = 4;
  /** @type {Map<number, Vec>} */
  const pointers = new Map();
  let travel = 0;
  /** @param {MouseEvent} event */
  const pixelOf = (event) => {
    const box = overlay.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };

  overlay.addEventListener('pointerdown', (event) => {
    travel = pointers.size === 0 && event.button === 0 ? 0 : Infinity;
    pointers.set(event.pointerId, pixelOf(event));
  });
  window.addEventListener('pointermove', (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    const now = pixelOf(event);
    const step = add(now, before, -1);
    const other = [...pointers.values()].find((pixel) => pixel !== before);
    pointers.set(event.pointerId, now);
    travel += Math.hypot(...step);
    if (other) {
      camera.pan(add([0, 0], step, 0.5));
      camera.zoomAt(mix(now, other, 0.5), Math.hypot(...add(now, other, -1)) / (Math.hypot(...add(before, other, -1)) || 1));
    } else if (event.shiftKey || event.buttons > 1) {
      camera.pan(step);
    } else {
      camera.orbit(step);
    }
    onMove();
  });
  window.addEventListener('pointerup', (event) => {
    if (pointers.delete(event.pointerId) && travel < clickSlack) onClick(pixelOf(event));
  });
  window.addEventListener('pointercancel', (event) => pointers.delete(event.pointerId));
  overlay.addEventListener('contextmenu', (event) => event.preventDefault());
  overlay.addEventListener('wheel', (event) => {
    event.preventDefault();
    camera.zoomAt(pixelOf(event), Math.exp(-event.deltaY * (event.deltaMode === 0 ? 0.0015 : 0.05)));
    onMove();
  }, {passive: false});
}
