// What the map draws, in pixels. Features come most important first, and win the room in that order.
import { svg } from './dom.js';
import { claim, label, segmentsOf } from './map-labels.js';
import { clamp, TILE } from './mercator.js';
import { distance, length, number } from './units.js';

const MOST_MARKERS = 120, MOST_LINES = 200, MOST_LABELS = 40, LAST_TILE_ZOOM = 19;
const REACH = 12; // px
const NODE_NAMES_FROM = 0.4; // m a pixel

const SHAPES = {
  confirmed: 'M0 -14L14 0L0 14L-14 0Z',
  suspected: 'M0 -12L12 9H-12Z',
  node: 'M-6 0a6 6 0 1 0 12 0a6 6 0 1 0 -12 0',
  trouble: 'M-7 -7H7V7H-7Z',
};

export const symbol = kind => svg('path', { class: `map-${kind}`, d: SHAPES[kind] ?? 'M-14 0H14' });

const around = ([x, y]) => [x - REACH, y - REACH, x + REACH, y + REACH];

const crosses = ({ width, height }, pixels) => pixels.some(([x]) => x > 0) && pixels.some(([x]) => x < width)
  && pixels.some(([, y]) => y > 0) && pixels.some(([, y]) => y < height);

const anchor = ({ to, title }, attributes, ...content) =>
  svg('a', { href: `#${to}`, ...attributes }, svg('title', null, title), content);

// The lists beside the map lead to the same pages, so lines are no stops for the Tab key.
const drawLine = line => anchor(line, { tabindex: -1 },
  ['map-reach', `map-${line.kind}`].map(name => svg('path', { class: name, d: `M${line.pixels.join('L')}` })));

const drawSketch = lines => svg('path', {
  class: 'map-sketch',
  d: lines.map(({ pixels }) => `M${pixels.map(pixel => pixel.map(Math.round)).join('L')}`).join(''),
});

const drawMarker = marker => anchor(marker, { transform: `translate(${marker.pixels[0]})` },
  svg('circle', { class: 'map-target', r: REACH + 2 }), symbol(marker.kind));

/** What finds no room for a marker stays as a dot in its colour. */
const drawDots = points => Object.keys(SHAPES).reverse().map(kind => svg('path', {
  class: `map-dots ${kind}`,
  d: points.filter(point => point.kind === kind).map(({ pixels }) => `M${pixels[0]}h0`).join(''),
}));

/** `reserved` are the boxes that labels keep out of. `crowded` tells that some features found no room. */
export function features(all, view, reserved) {
  const seen = all.map(feature => ({ ...feature, pixels: feature.points.map(point => view.toPixels(point)) }))
    .filter(({ pixels }) => crosses(view, pixels));
  const lines = seen.filter(({ kind }) => !SHAPES[kind]), taken = [];

  // From far away the pipes are a thin sketch, and only findings and faults are marked.
  const isFar = lines.length > MOST_LINES || seen.length - lines.length > 2 * MOST_LINES;
  const points = seen.filter(({ kind }) => SHAPES[kind] && !(isFar && kind === 'node'));
  const markers = new Set(
    points.filter(({ pixels }) => taken.length < MOST_MARKERS && claim(taken, around(pixels[0]))));
  const isNamed = feature => !isFar && (!SHAPES[feature.kind]
    || (markers.has(feature) && (feature.kind !== 'node' || view.metresPerPixel < NODE_NAMES_FROM)));
  const segments = isFar ? [] : lines.flatMap(segmentsOf).filter(ends => crosses(view, ends));
  taken.push(...reserved);
  const labels = seen.filter(isNamed).slice(0, MOST_LABELS).map(feature => label(feature, view, taken, segments));
  return {
    crowded: isFar || markers.size < points.length,
    drawn: [
      isFar ? drawSketch(lines) : lines.map(drawLine),
      svg('g', { 'aria-hidden': 'true' }, drawDots(points.filter(point => !markers.has(point))), labels),
      [...markers].map(drawMarker),
    ],
  };
}

export function scaleBar(view) {
  const most = 110 * view.metresPerPixel, unit = distance.fromSi(most) >= 1 ? distance : length;
  const power = 10 ** Math.floor(Math.log10(unit.fromSi(most)));
  const round = power * [5, 2, 1].find(multiple => multiple * power <= unit.fromSi(most));
  return svg('g', { class: 'map-scale', transform: `translate(14 ${view.height - 14})` },
    svg('path', { d: `M0 -6V0H${unit.toSi(round) / view.metresPerPixel}V-6` }),
    svg('text', { x: 5, y: -7 }, `${number(round, round < 1 ? 1 : 0)} ${unit.symbol()}`));
}

/** Lays tiles from an address with {z}, {x} and {y} into a group. Those already there stay, so nothing flickers. */
export function layTiles(group, view, template) {
  const z = clamp(Math.round(view.zoom), 0, LAST_TILE_ZOOM), count = 2 ** z, side = TILE * 2 ** (view.zoom - z);
  const [left, top] = [view.x * view.size - view.width / 2, view.y * view.size - view.height / 2];
  const stale = new Map([...group.children].map(image => [image.dataset.key, image]));
  for (let x = Math.floor(left / side); x * side < left + view.width; x++) {
    for (let y = Math.max(0, Math.floor(top / side)); y < count && y * side < top + view.height; y++) {
      const key = `${z}/${x}/${y}`, parts = { z, x: ((x % count) + count) % count, y };
      const href = template.replace(/\{([zxy])\}/g, (_, name) => parts[name]);
      const image = stale.get(key)
        ?? group.appendChild(svg('image', { href, 'data-key': key, onerror: () => image.classList.add('map-lost') }));
      stale.delete(key);
      Object.entries({ x: x * side - left, y: y * side - top, width: side + 0.5, height: side + 0.5 })
        .forEach(([name, value]) => image.setAttribute(name, value));
    }
  }
  stale.forEach(image => image.remove());
}
