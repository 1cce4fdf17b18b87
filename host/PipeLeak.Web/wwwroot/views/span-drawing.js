import { fitted, h, svg } from '../lib/dom.js';
import { length } from '../lib/units.js';
import { pipeName, totalLength } from './pipe-words.js';

// In pixels, from the top: the dimension line, the road, the pipe's axis.
const RULE = 28, ROAD = 58, AXIS = 100, HEIGHT = 132, INSET = 20;
const SHADES = 4, NARROWEST_LABEL = 62;

const text = (x, y, words, kind) => svg('text', { x, y, class: kind, 'text-anchor': 'middle' }, words);

const valve = (x, letter) => [
  svg('path', { class: 'valve', d: `M${x} ${ROAD}V${AXIS}M${x - 11} ${AXIS - 11}v22l22 -22v22z` }),
  svg('circle', { class: 'node', cx: x, cy: ROAD - 6, r: 15 }),
  text(x, ROAD, letter, 'letter')];

function pipes(sections, toX) {
  let start = 0;
  return sections.map((section, i) => {
    const x = toX(start);
    start += section.length;
    return svg('rect', { class: `pipe shade${i % SHADES}`, x, y: AXIS - 7, width: toX(start) - x, height: 14 });
  });
}

/** The lengths from each stop to the next, where there is room to write them. */
function dimensions(stops, toX, unit) {
  return [
    svg('path', { class: 'rule', d: `M${toX(0)} ${RULE}H${toX(stops.at(-1))}` }),
    stops.map(stop => svg('path', { class: 'rule', d: `M${toX(stop)} ${RULE - 6}v12` })),
    stops.slice(1).map((stop, i) => toX(stop) - toX(stops[i]) >= NARROWEST_LABEL
      && text(toX((stop + stops[i]) / 2), RULE - 9, unit(stop - stops[i]), 'dimension'))];
}

function mark({ distanceFromA, low, high }, toX) {
  const x = toX(distanceFromA), width = Math.max(3, toX(high) - toX(low));
  return [
    svg('rect', { class: 'interval', x: Math.min(toX(low), x - 1.5), y: ROAD, width, height: HEIGHT - ROAD }),
    svg('path', { class: 'plumb', d: `M${x} ${ROAD}V${AXIS}` }),
    svg('path', { class: 'leak', d: `M${x} ${ROAD}l-10 -20h20z` }),
    svg('circle', { class: 'leak', cx: x, cy: AXIS, r: 6 })];
}

function other({ kind, distanceFromA }, index, toX) {
  const outwards = { 'beyond-a': -1, 'beyond-b': 1 }[kind] ?? 0, x = toX(distanceFromA), y = AXIS + 20;
  return [
    outwards !== 0 && svg('path', { class: 'beyond', d: `M${x + 19 * outwards} ${y}l${-8 * outwards} -7v14z` }),
    svg('circle', { class: 'other', cx: x, cy: y, r: 10 }),
    text(x, y + 4, `${index + 1}`, 'index')];
}

function draw({ sections, leaks = [], others = [], unit = length }, width) {
  const total = totalLength(sections);
  const toX = at => INSET + (width - 2 * INSET) * Math.min(Math.max(at / total, 0), 1);
  const places = leaks.map(leak => leak.distanceFromA);
  const label = [`The pipe from A to B, ${unit(total)} long`, ...places.map(at => `a mark at ${unit(at)}`)].join(', ');
  return svg('svg', { viewBox: `0 0 ${width} ${HEIGHT}`, role: 'img', 'aria-label': label },
    svg('rect', { class: 'soil', x: 0, y: ROAD, width, height: HEIGHT - ROAD, rx: 4 }),
    svg('path', { class: 'road', d: `M0 ${ROAD}H${width}` }),
    dimensions([0, ...places, total], toX, unit),
    pipes(sections, toX),
    valve(toX(0), 'A'), valve(toX(total), 'B'),
    leaks.map(leak => mark(leak, toX)),
    others.map((source, i) => other(source, i, toX)));
}

/**
 * The span from the side, to scale along the pipe: `sections`, and optionally `leaks` with their intervals, numbered
 * `others`, the `names` of the ends and the `unit` of length. It fits its container unless a `width` is given.
 */
export function spanDrawing(description) {
  const { sections, names, leaks = [], unit = length, width } = description;
  return h('figure', { class: 'span-drawing' },
    width ? draw(description, width) : fitted('plot', fit => draw(description, fit)),
    h('figcaption', null,
      names && h('div', { class: 'ends' }, h('span', null, names.a), h('span', null, names.b)),
      h('div', { class: 'legend' },
        sections.map((section, i) =>
          h('span', { class: `shade${i % SHADES}` }, `${unit(section.length)} ${pipeName(section)}`)),
        leaks.length > 0 && h('span', { class: 'interval' }, '95% interval'))));
}
