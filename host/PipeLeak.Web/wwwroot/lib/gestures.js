const STEP = 80, LEAST_DRAG = 5; // px
const ARROWS = { ArrowLeft: [STEP, 0], ArrowRight: [-STEP, 0], ArrowUp: [0, STEP], ArrowDown: [0, -STEP] };
const ZOOMS = { '+': 1, '=': 1, '-': -1 };

const apart = ([ax, ay], [bx, by]) => Math.hypot(ax - bx, ay - by);

/** Lets fingers, the mouse and the keyboard pan and zoom a view, and calls `moved` after each change. */
export function steer(surface, view, moved) {
  const pointers = new Map();
  const on = (name, listener) => surface.addEventListener(name, listener, { passive: false });
  const pixel = ({ clientX, clientY }) => {
    const { left, top } = surface.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };

  on('dragstart', event => event.preventDefault());
  on('pointerdown', event => event.button === 0 && pointers.set(event.pointerId, pixel(event)));
  ['pointerup', 'pointercancel', 'pointerleave'].forEach(name => on(name, event => pointers.delete(event.pointerId)));
  on('pointermove', event => {
    const id = event.pointerId, from = pointers.get(id), to = pixel(event);
    // Capturing takes the click from a marker, so it waits until this is surely a drag.
    if (!from || (!surface.hasPointerCapture(id) && apart(from, to) < LEAST_DRAG)) {
      return;
    }
    [...pointers.keys()].forEach(each => surface.setPointerCapture(each));
    const other = [...pointers].find(([each]) => each !== id)?.[1];
    view.pan((to[0] - from[0]) / pointers.size, (to[1] - from[1]) / pointers.size);
    if (other) {
      const middle = [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2];
      view.zoomBy(Math.log2((apart(to, other) + 1) / (apart(from, other) + 1)), middle);
    }
    pointers.set(id, to);
    moved();
  });

  on('dblclick', event => { view.zoomBy(1, pixel(event)); moved(); });
  on('wheel', event => {
    // The wheel scrolls the page until the map has been chosen.
    if (event.ctrlKey || surface.contains(document.activeElement)) {
      event.preventDefault();
      view.zoomBy(-Math.sign(event.deltaY) * Math.min(0.5, Math.abs(event.deltaY) / 50), pixel(event));
      moved();
    }
  });
  on('keydown', event => {
    if ((ARROWS[event.key] || ZOOMS[event.key]) && !(event.ctrlKey || event.metaKey || event.altKey)) {
      event.preventDefault();
      view.pan(...ARROWS[event.key] ?? [0, 0]);
      view.zoomBy(ZOOMS[event.key] ?? 0);
      moved();
    }
  });
}
