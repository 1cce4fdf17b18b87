import { api } from '../lib/api.js';
import { h, link, path } from '../lib/dom.js';
import { keepFresh, pager } from '../lib/live.js';
import { session } from '../lib/session.js';
import { button, card, empty, field, forOperator, heading, table } from '../lib/ui.js';
import { count, number, pressure, when } from '../lib/units.js';
import { book, BOOKED_HOURS, bookingWords } from '../views/booking.js';
import { hasProblem, problemsOf, stateBadge, worstFirst } from '../views/node-words.js';

const note = text => text && h('p', { class: 'muted small' }, text);

const reading = (isOk, words, fault) =>
  (isOk ? words : h('strong', { class: 'fault' }, [words, fault].filter(Boolean).join(', ')));
const ofHealth = cell => ({ health }) => (health ? cell(health) : '–');

const COLUMNS = [
  ['Node', node => [
    h('strong', null, node.name),
    note(node.name !== node.id && node.id),
    problemsOf(node).map(problem => h('p', { class: 'fault small' }, problem))]],
  ['State', node => [
    stateBadge(node),
    note(node.state === 'asleep' && `Until ${when(node.health.nextContact)}`),
    note(node.state === 'overdue' && `Last seen ${when(node.health.lastSeen)}`),
    note(node.booking && bookingWords(node.booking))]],
  ['Battery', ofHealth(({ battery, batteryOk }) =>
    (battery == null ? 'Unread' : reading(batteryOk, `${number(battery, 2)} V`, 'low')))],
  ['Link', ofHealth(({ signal, linkOk }) =>
    reading(linkOk, signal == null ? (linkOk ? 'In touch' : 'Lost') : `${number(signal)} dBm`))],
  ['GPS', ofHealth(({ gpsLock }) => reading(gpsLock, gpsLock ? 'Locked' : 'No fix'))],
  ['Sensor', ofHealth(({ sensorOk }) => reading(sensorOk, sensorOk ? 'Good' : 'Faulty'))],
  ['Pressure', ofHealth(health => pressure(health.pressure))],
];

function bookingButton(node, changed) {
  const { id, name, state, booking } = node;
  const label = booking ? 'Let sleep' : ['awake', 'surveying'].includes(state) ? 'Keep awake' : 'Book';
  const action = button(label, async () => {
    await (booking ? api.delete(path`/nodes/${id}/booking`) : book(node));
    await changed();
  });
  action.firstChild.setAttribute('aria-label', `${label}: ${name}`);
  action.firstChild.dataset.key = id;
  return action;
}

export default async function page({ query, signal }) {
  let nodes = [];
  const search = field('Find a node', { type: 'search', value: query.get('node'), oninput: () => show(0) });
  const summary = h('span');
  const booking = ['For a crew', node => bookingButton(node, () => fresh.update())];
  const columns = session.isOperator ? [...COLUMNS, booking] : COLUMNS;
  const list = pager(25, rows => (rows.length ? table('Nodes', columns, rows)
    : nodes.length ? empty('No node has that name or id.')
      : empty('No node is registered yet.', link('/deploy', 'Deploy the first pair', { class: 'button primary' }))));

  function show(pageNumber) {
    const wanted = search.querySelector('input').value.trim().toLowerCase();
    list.show(nodes.filter(({ id, name }) => `${id}\n${name}`.toLowerCase().includes(wanted)), pageNumber);
  }

  const fresh = await keepFresh(signal, 15, () => api.all('/nodes?limit=1000'), all => {
    nodes = worstFirst(all);
    summary.textContent = `${count(nodes.length, 'node')}, ${number(nodes.filter(hasProblem).length)} with a problem.`;
    show();
  });
  return [
    heading('Fleet', summary, search),
    fresh.element,
    h('div', { class: 'fleet' }, card(null, list.element)),
    forOperator(note(`A booking keeps a node awake for ${BOOKED_HOURS} hours, from its next contact if it is asleep.`)),
  ];
}
