import { api } from '../lib/api.js';
import { h, path } from '../lib/dom.js';
import { keepFresh, redraw } from '../lib/live.js';
import { card, empty, facts, heading, notice } from '../lib/ui.js';
import { diameter, distance, number, when } from '../lib/units.js';
import { gasWatchView } from '../views/gas-watch.js';

const STALE = 3600e3; // ms

async function load(id) {
  const [known, curves, { items: [leak] }] = await Promise.all([
    api.get(path`/gas-lines/${id}`),
    api.get(path`/gas-lines/${id}/curves`),
    api.get(path`/findings?lineId=${id}&status=confirmed,suspected&limit=1`),
  ]);
  return { ...known, curves, leak, isStale: Date.now() - Date.parse(known.watch?.asOf) > STALE };
}

const description = ({ length, diameter: bore, gas, calibration }) => card('The line', facts(
  ['Length', distance(length)],
  ['Bore', diameter(bore)],
  ['Gas gravity', number(gas.gravity, 2)],
  ['Known tight from', when(calibration.from)],
  ['Known tight until', when(calibration.until)]));

export default async function page({ id, signal }) {
  const body = h('div', { class: 'stack' });
  let name;
  const fresh = await keepFresh(signal, 30, () => load(id), ({ line, watch, curves, leak, isStale }) => {
    name = line.name ?? id;
    redraw(body,
      isStale && notice('warn', `No reading has come since ${when(watch.asOf)}, so this answer may be out of date.`),
      watch ? gasWatchView(watch, curves, watch.state === 'leak' ? leak : null)
        : card(null, empty('The watch has not run on this line yet. It starts when readings come.')),
      description(line));
  });
  return [heading(name, 'Gas line'), fresh.element, body];
}
