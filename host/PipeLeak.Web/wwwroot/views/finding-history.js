import { h } from '../lib/dom.js';
import { card, fold } from '../lib/ui.js';
import { number, when } from '../lib/units.js';
import { margin } from './finding-words.js';

const RECENT = 8;

/** A survey's interval and position, on a scale that all the rows share. */
function whisker({ distanceFromA, low, high }, share) {
  const range = h('span', { class: 'range' }), dot = h('span', { class: 'dot' });
  Object.assign(range.style, { left: `${share(low)}%`, right: `${100 - share(high)}%` });
  dot.style.left = `${share(distanceFromA)}%`;
  return h('span', { class: 'whisker' }, range, dot);
}

/** What each survey made of a finding, newest first. */
export function findingHistory(finding, entries, unit) {
  const heard = entries.filter(entry => entry.heard);
  const from = Math.min(...heard.map(entry => entry.low)), to = Math.max(...heard.map(entry => entry.high));
  const share = at => (100 * (at - from)) / (to - from || 1);
  const list = rows => h('ul', { class: 'nights' }, rows.map(entry => h('li', null,
    h('span', null, when(entry.startedAt)),
    entry.heard
      ? [h('span', null, h('strong', null, unit(entry.distanceFromA)), ` ${margin(unit, entry.distanceFromA, entry)}`,
        entry.signalToNoiseDb != null && `, ${number(entry.signalToNoiseDb)} dB`), whisker(entry, share)]
      : h('span', { class: 'muted' }, 'Not heard'))));
  const newest = entries.toReversed(), isAcoustic = finding.method === 'acoustic';
  return entries.length > 0 && card(isAcoustic ? 'Night by night' : 'History',
    isAcoustic && h('p', { class: 'muted' },
      `Heard in ${heard.length} of ${entries.length} conclusive surveys. A leak stays in one place.`),
    list(newest.slice(0, RECENT)),
    newest.length > RECENT && fold(`${newest.length - RECENT} earlier`, list(newest.slice(RECENT))));
}
