import { api } from '../lib/api.js';
import { h, path, refresh } from '../lib/dom.js';
import { button, card, choice, field, fold, form, forOperator, numberField } from '../lib/ui.js';

const USUAL = { count: 3, spacing: 1800, duration: 30 };
const NEIGHBOURS = [['false', 'Leave as they are'], ['true', 'Change them too']];

const today = () => new Date().toISOString().slice(0, 10);
const localTime = utc => new Date(`${today()}T${utc}Z`).toTimeString().slice(0, 5);
const utcTime = local => new Date(`${today()}T${local}`).toISOString().slice(11, 19);

const inWords = ({ first, count, spacing, duration }) =>
  `${count === 1 ? 'One survey' : `${count} surveys`} of ${duration} s each night, from ${localTime(first)} your time `
  + `(${first.slice(0, 5)} UTC)${count === 1 ? '' : `, ${Math.round(spacing / 60)} minutes apart`}.`;

function editor({ id, schedule }) {
  const address = path`/spans/${id}/schedule`, present = schedule ?? USUAL;
  const save = ({ first, count, minutes, neighbours }) => api.put(`${address}?withNeighbours=${neighbours}`,
    { ...present, first: utcTime(first), count: Number(count), spacing: Math.round(60 * minutes) }).then(refresh);
  return fold(schedule ? 'Change the schedule' : 'Survey it every night',
    form('Save the schedule', save, h('div', { class: 'fields' },
      field('First survey', { type: 'time', name: 'first', value: schedule ? localTime(schedule.first) : '02:00',
        required: true }, 'Kept in UTC, so it ignores summer time.'),
      numberField('Surveys a night', { name: 'count', value: present.count, min: 1, max: 12, step: 1, required: true }),
      numberField('Minutes apart', { name: 'minutes', value: present.spacing / 60, min: 10, required: true }),
      choice('Joined spans', { name: 'neighbours' }, NEIGHBOURS))),
    schedule && button('End nightly surveys', () => api.delete(address).then(refresh)));
}

export const scheduleCard = span => card('Nightly surveys',
  h('p', null, span.schedule
    ? inWords(span.schedule)
    : 'None. Nights are quietest, and a leak that is heard on three of them is confirmed.'),
  forOperator(h('div', { class: 'folds' }, editor(span))));
