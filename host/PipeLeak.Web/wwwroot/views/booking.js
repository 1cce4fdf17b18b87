import { api } from '../lib/api.js';
import { path } from '../lib/dom.js';
import { when } from '../lib/units.js';

export const BOOKED_HOURS = 2;

/** Keeps a node awake for a crew. A sleeping one hears nothing, so its hours count from its next contact. */
export function book({ id, state, health }) {
  const from = state === 'asleep' ? new Date(Math.max(Date.now(), Date.parse(health.nextContact))) : null;
  const until = new Date((from?.getTime() ?? Date.now()) + BOOKED_HOURS * 3600e3);
  return api.put(path`/nodes/${id}/booking`, { from, until });
}

export const bookingWords = ({ from, until }) =>
  `Booked ${Date.parse(from) > Date.now() ? `from ${when(from)} ` : ''}until ${when(until)}`;
