// What the map draws, in pixels. Features come most important first, and win the room in that order.
import { svg } from './dom.js';
import { clamp, TILE } from './mercator.js';
import { distance, length, number } from './units.js';

const MOST_MARKERS = 250, MOST_LINES = 1500, MOST_LABELS = 60, LONGEST_LABEL = 26, LAST_TILE_ZOOM = 19;
const LETTER = 7.4, LINE = 16, REACH = 12; // px

const SHAPES = {
  confirmed: 'M0 -14L14 0L0 14L-14 0Z',
  suspected: 'M0 -12L12 9H-12Z',
  node: 'M-6 0a6 6 0 1 0 12 0a6 6 0 1 0 -12 0',
  trouble: 'M-7 -7H7V7H-7Z',
};

export const symbol = kind => svg('path', { class: `map-${kind}`, d: SHAPES[kind] ?? 'M-14 0H14' });

/** Hands out boxes of [left, top, right, bottom] that overlap no earlier one. */
function room(taken) {
  return box => taken.every(([l, t, r, b]) => box[0] >= r || box[2] <= l || box[1] >= b || box[3] <= t)
    && taken.push(box) > 0;
}

const around = ([x, y], reach) => [x - reach, y - reach, x + reach, y + reach];
const isInside = ({ width, height }, [l, t, r, b]) => l >= 0 && t >= 0 && r <= width && b <= height;

function crosses({ width, height }, pixels) {
  return pixels.some(([x]) => x > 0) && pixels.some(([x]) => x < width)
    && pixels.some(([, y]) => y > 0) && pixels.some(([, y]) => y < height);
}

function middle(pixels) {
  const [a, b] = [pixels[(pixels.length - 1) >> 1], pixels[pixels.length >> 1]];
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
}

function label({ kind, name, pixels }, view, claim) {
  const letters = [...name], [x, y] = middle(pixels), gap = REACH + 4;
  const words = letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join('')}…` : name;
  const width = LETTER * Math.min(letters.length, LONGEST_LABEL);
  const places = [
    [x - width / 2, y - gap - LINE], [x - width / 2, y + gap], [x + gap, y - LINE / 2], [x - gap - width, y - LINE / 2]];
  const box = places.map(([l, t]) => [l, t, l + width, t + LINE]).find(each => isInside(view, each) && claim(each));
  return box && svg('text', { class: `map-label ${kind}`, x: box[0] + width / 2, y: box[3] - 4 }, words);
}

/** `reserved` are the boxes that labels keep out of. `crowded` tells that some markers found no room. */
export function features(all, view, reserved) {
  const seen = all.map(feature => ({ ...feature, pixels: feature.points.map(point => view.toPixels(point)) }))
    .filter(({ pixels }) => crosses(view, pixels));
  const points = seen.filter(({ kind }) => SHAPES[kind]), everyLine = seen.filter(({ kind }) => !SHAPES[kind]);
  const lines = everyLine.slice(0, MOST_LINES), taken = [], claim = room(taken);
  const markers = points.filter(({ pixels }) => taken.length < MOST_MARKERS && claim(around(pixels[0], REACH)));
  taken.push(...reserved);
  const labels = seen.filter(feature => markers.includes(feature) || !SHAPES[feature.kind]).slice(0, MOST_LABELS)
    .map(feature => label(feature, view, claim));
  const anchor = ({ to, title }, attributes, ...content) =>
    svg('a', { href: `#${to}`, ...attributes }, svg('title', null, title), content);
  return {
    crowded: markers.length < points.length || lines.length < everyLine.length,
    drawn: [
      // The lists beside the map lead to the same pages, so lines are no stops for the Tab key.
      lines.map(line => anchor(line, { tabindex: -1 }, ['map-reach', `map-${line.kind}`].map(name =>
        svg('path', { class: name, d: `M${line.pixels.join('L')}` })))),
      svg('g', { 'aria-hidden': 'true' }, labels),
      markers.map(marker => anchor(marker, { transform: `translate(${marker.pixels[0]})` },
        svg('circle', { class: 'map-target', r: REACH + 2 }), symbol(marker.kind))),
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
