import { badge } from '../lib/ui.js';

const STATES = {
  'never-seen': ['Never seen', 'warn'],
  awake: ['Awake', 'good'],
  surveying: ['Surveying', 'good'],
  asleep: ['Asleep', 'plain'],
  overdue: ['Overdue', 'bad'],
};

export const stateBadge = ({ state }) => badge(...STATES[state] ?? [state]);

export const problemsOf = ({ health }) =>
  health?.problems ?? ['It has never reported. Check its battery, its Wi-Fi and its password.'];

export const hasProblem = node => problemsOf(node).length > 0;

const trouble = node => (node.state === 'overdue' ? Infinity : problemsOf(node).length);
const { compare } = new Intl.Collator(undefined, { numeric: true });

export const worstFirst = nodes => [...nodes].sort((a, b) => trouble(b) - trouble(a) || compare(a.name, b.name));
