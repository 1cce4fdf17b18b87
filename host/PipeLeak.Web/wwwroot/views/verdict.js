import { h } from '../lib/dom.js';
import { badge } from '../lib/ui.js';
import { answerCard, warnings } from './answer.js';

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
export function verdictCard(verdict, headline, result, ...details) {
  const [name, tone] = wordsOf(verdict);
  return answerCard(verdict === 'leak' ? 'leak' : tone,
    h('h2', { class: 'verdict' }, headline || name), h('p', null, result.reason), details, warnings(result.warnings));
}
