// Finds room for labels. Boxes are [left, top, right, bottom], in pixels.
import { svg } from './dom.js';

const LONGEST = 24, LETTER = 7.6, LINE = 16, GAP = 15;

const overlap = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/** Takes a box if it overlaps none of those taken. */
export const claim = (taken, box) => !taken.some(other => overlap(box, other)) && taken.push(box) > 0;

/** A segment cuts a box that its bounds overlap, unless all four corners lie on one side of it. */
function cuts([[ax, ay], [bx, by]], box) {
  if (!overlap(box, [Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by)])) {
    return false;
  }
  const [l, t, r, b] = box, side = ([x, y]) => Math.sign((bx - ax) * (y - ay) - (by - ay) * (x - ax));
  return new Set([[l, t], [r, t], [l, b], [r, b]].map(side)).size > 1;
}

export const segmentsOf = ({ pixels }) => pixels.slice(1).map((to, i) => [pixels[i], to]);

function middle(pixels) {
  const [a, b] = [pixels[(pixels.length - 1) >> 1], pixels[pixels.length >> 1]];
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
}

/** A feature's label, clear of the pipes if it can be. Without room it has none. */
export function label({ kind, name, pixels }, view, taken, segments) {
  const letters = [...name], [x, y] = middle(pixels), width = LETTER * Math.min(letters.length, LONGEST);
  const words = letters.length > LONGEST ? `${letters.slice(0, LONGEST - 1).join('')}…` : name;
  const boxes = [
    ['middle', x - width / 2, y - GAP - LINE],
    ['middle', x - width / 2, y + GAP],
    ...[y - LINE / 2, y - GAP - LINE / 2, y + GAP - LINE / 2]
      .flatMap(top => [['start', x + GAP, top], ['end', x - GAP - width, top]]),
  ].map(([anchor, left, top]) => Object.assign([left, top, left + width, top + LINE], { anchor }))
    .filter(([l, t, r, b]) => l >= 0 && t >= 0 && r <= view.width && b <= view.height);
  const clear = boxes.filter(box => !segments.some(segment => cuts(segment, box)));
  const box = [...clear, ...(kind === 'node' ? [] : boxes)].find(each => claim(taken, each));
  return box && svg('text', {
    class: `map-label ${kind}`,
    'text-anchor': box.anchor,
    x: { start: box[0], middle: x, end: box[2] }[box.anchor],
    y: box[3] - 4,
  }, words);
}
