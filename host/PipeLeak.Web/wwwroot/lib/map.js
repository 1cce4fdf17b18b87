import { h, replace, svg } from './dom.js';
import { steer } from './gestures.js';
import { redraw } from './live.js';
import { features, layTiles, scaleBar, symbol } from './map-layers.js';
import { project, View } from './mercator.js';
import { session } from './session.js';

const MARGIN = 48; // px

const LEGEND = {
  confirmed: 'Confirmed leak',
  suspected: 'Suspected leak',
  node: 'Node',
  trouble: 'Node with a problem',
  span: 'Span',
  gas: 'Gas line',
};

const legend = all => Object.entries(LEGEND).filter(([kind]) => all.some(feature => feature.kind === kind))
  .map(([kind, words]) =>
    h('li', null, svg('svg', { viewBox: '-16 -16 32 32', 'aria-hidden': 'true' }, symbol(kind)), words));

/**
 * A map that needs no tiles. `show` takes features {kind, name, title, to, places}, most important first, and a remark
 * for the legend. It opens on those that are not `distant`, and follows them until the user moves it.
 */
export function map() {
  const view = new View(), tiles = svg('g', { 'aria-hidden': 'true' }), drawing = svg('g');
  const surface = h('div', {
    class: 'map-surface', tabindex: 0, role: 'group', 'aria-label': 'Map. Arrow keys move it; plus and minus zoom.',
  }, svg('svg', null, tiles, drawing));
  const keys = h('ul', { class: 'map-legend' }), hint = h('p', { class: 'map-hint' }, 'Zoom in to see more');
  let all = [], isSteered = false, frame = 0;

  function draw() {
    if (!view.width || !all.length) {
      return;
    }
    if (!isSteered) {
      const near = all.filter(({ distant }) => !distant);
      fit(near.length ? near : all);
    }
    const reserved = // for the hint, the buttons and the scale
      [[0, 0, 150, 24], [view.width - 60, 0, view.width, 160], [0, view.height - 40, 130, view.height]];
    const { drawn, crowded } = features(all, view, reserved);
    redraw(drawing, drawn, scaleBar(view));
    hint.hidden = !crowded;
    if (session.tiles) {
      layTiles(tiles, view, session.tiles.url);
    }
  }

  const fit = some => view.fit(some.flatMap(({ points }) => points), MARGIN);
  const soon = () => { cancelAnimationFrame(frame); frame = requestAnimationFrame(draw); };
  const moved = () => { isSteered = true; soon(); };
  const control = (sign, name, action) =>
    h('button', { type: 'button', 'aria-label': name, title: name, onclick: () => { action(); moved(); } }, sign);

  steer(surface, view, moved);
  new ResizeObserver(([{ contentRect: { width, height } }]) => {
    Object.assign(view, { width, height });
    soon();
  }).observe(surface);

  return {
    element: h('figure', { class: 'map' },
      h('div', { class: 'map-frame' }, surface, hint,
        h('div', { class: 'map-controls' },
          control('+', 'Zoom in', () => view.zoomBy(1)),
          control('−', 'Zoom out', () => view.zoomBy(-1)),
          control('All', 'Show all', () => fit(all))),
        session.tiles && h('p', { class: 'map-credit' }, session.tiles.attribution)),
      h('figcaption', null, keys)),
    show(given, remark) {
      all = given.map(feature => ({ ...feature, points: feature.places.map(project) }));
      replace(keys, legend(all), remark && h('li', { class: 'muted' }, remark));
      soon();
    },
  };
}
