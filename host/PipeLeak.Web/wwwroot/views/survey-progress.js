import { api } from '../lib/api.js';
import { go, h, path } from '../lib/dom.js';
import { button, forOperator, notice } from '../lib/ui.js';
import { surveyPath } from './site.js';

const STAGES = [
  ['ordered', 'Ordered', 'Both nodes start on the same GPS second. Step away from the valves.'],
  ['recording', 'Recording', 'Keep still, and keep vehicles off the covers.'],
  ['receiving', 'Sending', 'The nodes are working on their records and sending them. This can take minutes.'],
  ['analysing', 'Analysing', 'Both records are here. The answer is next.'],
];
const STUCK = {
  refused: 'Refused',
  'partner-never-reported': 'One node never reported',
  'neither-reported': 'Neither node reported',
};

export const stateName = state => STAGES.find(([key]) => key === state)?.[1] ?? STUCK[state] ?? state;

/** A numbered path, with the step at index `current` marked. */
export const steps = (label, titles, current) => h('ol', { class: 'steps', 'aria-label': label },
  titles.map((title, i) =>
    h('li', { class: i < current && 'passed', 'aria-current': i === current && 'step' }, title)));

/** Orders a survey, and goes to watch it. */
export const surveyButton = (span, label, kind = 'primary') => !span.retired && forOperator(
  button(label, async () => go(surveyPath(await api.post(path`/spans/${span.id}/surveys`, {}))), kind));

const upload = (end, { blocks, blockCount }) => h('label', { class: 'upload' },
  h('span', null, end),
  h('span', { class: 'muted' }, blockCount ? `${blocks} of ${blockCount} blocks` : 'Nothing yet'),
  h('progress', { max: blockCount ?? 1, value: blocks }));

/** How far a survey without a result has come. */
export function surveyProgress(survey, names) {
  const stage = STAGES.findIndex(([state]) => state === survey.state);
  const seconds = Math.ceil((Date.parse(survey.start) - Date.now()) / 1000);
  const isImminent = survey.state === 'ordered' && seconds > 0 && seconds < 100;
  return [
    h('h2', { class: 'verdict' }, isImminent ? `Starts in ${seconds} s` : stateName(survey.state)),
    stage < 0
      ? notice('bad', survey.problem)
      : [steps('Progress', STAGES.map(([, title]) => title), stage), h('p', null, STAGES[stage][2])],
    h('div', { class: 'columns' }, upload(`A: ${names.a}`, survey.a), upload(`B: ${names.b}`, survey.b)),
  ];
}
