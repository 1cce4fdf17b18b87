import { badge } from '../lib/ui.js';
import { count, distance, length, massFlow } from '../lib/units.js';

const STATUSES = {
  confirmed: ['Confirmed', 'bad'],
  suspected: ['Suspected', 'warn'],
  repaired: ['Repaired', 'good'],
  dismissed: ['Dismissed', 'plain'],
  withdrawn: ['Withdrawn', 'plain'],
};

export const statusBadge = ({ status }) => badge(...STATUSES[status] ?? [status]);

/** The wider side of the interval, so that the margin holds all of it. */
export const margin = (unit, at, { low, high }) => unit.margin(Math.max(at - low, high - at));

/** "38.2 m from A, ±0.4 m". */
export function position(finding) {
  const [unit, end] = finding.lineId ? [distance, 'the inlet'] : [length, 'A'];
  return `${unit(finding.distanceFromA)} from ${end}, ${margin(unit, finding.distanceFromA, finding)}`;
}

/** What a finding rests on, and what speaks against it. */
export function grounds({ method, nights, misses, massFlow: loss, checks }) {
  const how = {
    acoustic: `Heard on ${count(nights, 'night')}`,
    burst: 'A sudden drop in pressure',
    'gas-watch': `Losing ${massFlow(loss)}`,
  }[method] ?? method;
  const has = outcome => checks.some(check => check.outcome === outcome);
  return [
    how,
    misses > 0 && (method === 'acoustic' ? `missed by ${count(misses, 'survey')} since` : 'no longer seen'),
    has('disagrees') ? 'pressure disagrees' : has('agrees') && 'pressure agrees',
  ].filter(Boolean).join(' · ');
}

/** Gives the name of a finding's span or gas line. */
export function pipeNames(spans, lines) {
  const ofSpan = new Map(spans.map(({ id, name }) => [id, name]));
  const ofLine = new Map(lines.map(({ id, line }) => [id, line.name]));
  return ({ spanId, lineId }) => (spanId ? ofSpan.get(spanId) ?? spanId : ofLine.get(lineId) ?? lineId);
}
