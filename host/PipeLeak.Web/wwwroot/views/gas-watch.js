import { chart } from '../lib/chart.js';
import { h, link, path } from '../lib/dom.js';
import { card, facts } from '../lib/ui.js';
import { distance, massFlow, number, when } from '../lib/units.js';
import { position } from './finding-words.js';
import { verdictCard } from './verdict.js';

const HOUR = 3600;

/** Stored lines tell the time by the calendar, and files in seconds. */
const isDate = time => typeof time === 'string';
const seconds = time => (isDate(time) ? Date.parse(time) / 1000 : time);

function balanceChart(balance, leak) {
  const origin = isDate(balance[0].time) ? seconds(balance[0].time) : 0;
  const hours = time => (seconds(time) - origin) / HOUR;
  const x = balance.map(({ time }) => hours(time));
  const curve = (name, field) => ({ name, x, y: balance.map(point => massFlow.fromSi(point[field])) });
  return card('Gas unaccounted for',
    h('p', { class: 'muted' }, 'What entered, less what left or was stored. A tight line stays near zero.'),
    chart({
      label: 'The gas unaccounted for, against time',
      xLabel: origin ? `Hours from ${when(balance[0].time)}` : 'Time in the file (h)',
      yLabel: `Loss (${massFlow.symbol()})`,
      series: [curve('Unaccounted for', 'imbalance'), leak && curve('With the leak allowed for', 'unexplained')]
        .filter(Boolean),
      marks: leak && hours(leak.firstHeardAt) >= x[0]
        ? [{ at: hours(leak.firstHeardAt), text: 'Alarm', kind: 'leak' }]
        : [],
      height: 280,
    }));
}

/** A line's `watch` and its curves. `leak` is the watch's finding, or has the same fields. */
export function gasWatchView(watch, curves, leak) {
  const moment = time => (isDate(time) ? when(time) : `${number(time / HOUR, 2)} h`);
  return [
    verdictCard(watch.state, leak && `Leak ${position({ ...leak, lineId: true })}`, watch,
      facts(
        leak && ['95% interval', `${distance(leak.low)} to ${distance(leak.high)}`],
        leak && ['Losing', massFlow(leak.massFlow)],
        leak && ['Alarm at', moment(leak.firstHeardAt)],
        watch.smallestMassFlow != null && ['Would notice', `${massFlow(watch.smallestMassFlow)} or more`],
        watch.asOf != null && ['Last reading', moment(watch.asOf)]),
      leak?.id && h('div', null, link(path`/findings/${leak.id}`, 'Open the finding', { class: 'button primary' }))),
    curves?.balance.length > 0 && balanceChart(curves.balance, leak),
  ];
}
