import { h } from '../lib/dom.js';
import { badge, notice } from '../lib/ui.js';

// Surveys, shots and the gas watch share these words.
const VERDICTS = {
  leak: ['Leak', 'bad'],
  'no-leak': ['No leak', 'good'],
  quiet: ['No leak', 'good'],
  outside: ['Noise from outside', 'plain'],
  inconclusive: ['Inconclusive', 'warn'],
  waiting: ['Waiting for readings', 'plain'],
};

const wordsOf = verdict => VERDICTS[verdict] ?? [verdict, 'plain'];

export const verdictBadge = verdict => badge(...wordsOf(verdict));

/** The answer in large type, then its reason and warnings. Without a headline, the verdict's name stands there. */
export function verdictCard(verdict, headline, { reason, warnings }, ...details) {
  const [name, tone] = wordsOf(verdict);
  return h('section', { class: `card stack verdict-card verdict-${tone}` },
    h('div', null, h('h2', null, headline || name), h('p', null, reason)),
    details,
    warnings.map(warning => notice('warn', warning)));
}
