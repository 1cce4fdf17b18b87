import { fitted, h, svg } from './dom.js';
import { number } from './units.js';

const MARGIN = { left: 52, right: 14, top: 22, bottom: 42 };

function extent(values) {
  const finite = values.filter(Number.isFinite);
  const low = finite.reduce((a, b) => Math.min(a, b), Infinity);
  const high = finite.reduce((a, b) => Math.max(a, b), -Infinity);
  return high > low ? [low, high] : [(finite[0] ?? 0) - 1, (finite[0] ?? 0) + 1];
}

function evenTicks([low, high], most) {
  const rough = (high - low) / most, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find(multiple => multiple * power >= rough);
  const digits = Math.max(0, -Math.floor(Math.log10(step)));
  const first = Math.ceil(low / step), count = Math.floor(high / step) - first + 1;
  return Array.from({ length: count }, (_, i) => [(first + i) * step, number((first + i) * step + 0, digits)]);
}

function decadeTicks([low, high]) {
  const first = Math.ceil(Math.log10(low)), count = Math.max(0, Math.floor(Math.log10(high)) - first + 1);
  return Array.from({ length: count }, (_, i) => [10 ** (first + i), number(10 ** (first + i))]);
}

function scale([low, high], from, to, isLogarithmic) {
  const warp = isLogarithmic ? Math.log : value => value;
  const share = value => (warp(Math.min(Math.max(value, low), high)) - warp(low)) / (warp(high) - warp(low));
  return value => Math.round(10 * (from + share(value) * (to - from))) / 10;
}

/** A missing value lifts the pen. */
function line({ x, y }, toX, toY) {
  return x.map((at, i) =>
    (Number.isFinite(y[i]) ? `${Number.isFinite(y[i - 1]) ? 'L' : 'M'}${toX(at)} ${toY(y[i])}` : '')).join('');
}

function draw({ label, xLabel, yLabel, series, bands = [], marks = [], logX, yRange, height = 240 }, width) {
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
  const xs = extent(series.flatMap(({ x }) => x)), [least, most] = extent(series.flatMap(({ y }) => y));
  const ys = yRange ?? [least - 0.04 * (most - least), most + 0.06 * (most - least)];
  const toX = scale(xs, left, right, logX), toY = scale(ys, bottom, top);
  const text = (x, y, anchor, words, more) => svg('text', { x, y, 'text-anchor': anchor, ...more }, words);
  return svg('svg', { viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': label },
    bands.map(({ from, to, kind = '' }) => svg('rect',
      { class: `band ${kind}`, x: toX(from), y: top, width: Math.max(2, toX(to) - toX(from)), height: bottom - top })),
    evenTicks(ys, 5).map(([value, words]) => [
      svg('path', { class: 'grid', d: `M${left} ${toY(value)}H${right}` }),
      text(left - 6, toY(value) + 4, 'end', words)]),
    (logX ? decadeTicks(xs) : evenTicks(xs, Math.max(3, width / 90))).map(([value, words]) => [
      svg('path', { class: 'grid', d: `M${toX(value)} ${top}V${bottom}` }),
      text(toX(value), bottom + 17, 'middle', words)]),
    marks.map(({ at, text: words, kind = '' }) => [
      svg('path', { class: `mark ${kind}`, d: `M${toX(at)} ${top}V${bottom}` }),
      text(toX(at), top - 7, 'middle', words, { class: 'mark-text' })]),
    series.map((curve, i) => svg('path', { class: `series s${i}`, d: line(curve, toX, toY) })),
    text((left + right) / 2, height - 5, 'middle', xLabel),
    text(0, 0, 'middle', yLabel, { transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)` }));
}

/**
 * A line chart. `label` says in words what it shows. Series are {name, x, y}, bands {from, to, kind} and marks
 * {at, text, kind}, where a kind of 'leak' stands out. `logX`, `yRange`, `width` and `height` are optional.
 */
export function chart(description) {
  const { series } = description;
  return h('figure', { class: 'chart' },
    description.width ? draw(description, description.width) : fitted('plot', width => draw(description, width)),
    series.length > 1 && h('figcaption', null, series.map(({ name }, i) => h('span', { class: `key s${i}` }, name))));
}
