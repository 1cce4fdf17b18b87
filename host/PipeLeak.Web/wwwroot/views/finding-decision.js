import { api } from '../lib/api.js';
import { h, path, refresh } from '../lib/dom.js';
import { button, card, field, form, notice, numberField } from '../lib/ui.js';
import { length } from '../lib/units.js';
import { isOpen } from './finding-answer.js';

/** What the service made of the last dig, kept until the page has been drawn afresh. */
let lastDig = null;

function decide(finding) {
  const note = field('Note', { value: finding.note, maxlength: 2000 }, 'Saved with your decision.');
  const put = status => api.put(path`/findings/${finding.id}/status`, { status, note: note.control.value });
  const mark = (label, status, kind) => button(label, () => put(status).then(refresh), kind);
  return card('Decide', note, h('div', { class: 'row' }, isOpen(finding)
    ? [mark('Mark repaired', 'repaired', 'primary'),
      finding.status === 'suspected' && mark('Confirm', 'confirmed'),
      mark('Dismiss', 'dismissed')]
    : mark('Reopen', 'suspected')));
}

function dig(finding, { unit, span, ends }) {
  const outcome = lastDig?.id === finding.id && lastDig;
  lastDig = null;
  async function save({ at, slack }) {
    const dug = { distanceFromA: unit.toSi(Number(at)), tolerance: slack && length.toSi(Number(slack)) };
    lastDig = { id: finding.id, ...await api.put(path`/findings/${finding.id}/dig`, dug) };
    refresh();
  }
  const slack = length.fromSi(0.3).toFixed(1);
  return card('Where was it really?',
    outcome && h('div', { role: 'status' }, notice(outcome.corrected ? 'good' : 'plain', `Saved. ${outcome.reason}`)),
    span && h('p', { class: 'muted' }, 'The true place can correct the wave speed, and so sharpen the next answer.'),
    form('Save the place', save, h('div', { class: 'fields' },
      numberField(`From ${ends?.[0] ?? 'valve A'} (${unit.symbol()})`, { name: 'at', min: 0, required: true }),
      span && numberField(`Give or take (${length.symbol()})`,
        { name: 'slack', min: 0.01, value: slack, required: true }))));
}

/** The crew's word on a finding. A withdrawn one takes none. */
export const findingDecision = (finding, site) =>
  finding.status !== 'withdrawn' && h('div', { class: 'columns' }, decide(finding), dig(finding, site));
