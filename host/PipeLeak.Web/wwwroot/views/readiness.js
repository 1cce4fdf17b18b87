import { api, poll } from '../lib/api.js';
import { h, path, replace } from '../lib/dom.js';
import { badge, button, card, failure, forOperator, notice } from '../lib/ui.js';
import { number, when } from '../lib/units.js';

const BOOKED_HOURS = 2;

const isReady = ({ state, health }) =>
  state === 'awake' && health.gpsLock && health.linkOk && health.batteryOk && health.sensorOk;

function obstacle({ state, health }) {
  return {
    'never-seen': 'It has never been heard. Check its set-up, and close its crew switch.',
    asleep: `It is asleep until ${when(health?.nextContact)}. Close its crew switch to wake it now.`,
    surveying: 'It is busy with a survey, and will be back when it has sent its record.',
  }[state];
}

const lights = ({ gpsLock, linkOk, batteryOk, sensorOk, signal, battery }) => h('ul', { class: 'lights' }, [
  ['GPS lock', gpsLock, 'Locked', 'No lock'],
  ['Link', linkOk, 'Good', 'Poor', signal != null && `${number(signal)} dBm`],
  ['Battery', batteryOk, 'Good', battery == null ? 'Unread' : 'Low', battery != null && `${number(battery, 1)} V`],
  ['Contact', sensorOk, 'Good', 'Poor', 'at its last record'],
].map(([name, isGood, good, bad, reading]) => h('li', null,
  h('strong', null, name), h('span', { class: 'muted' }, reading), isGood ? badge(good, 'good') : badge(bad, 'bad'))));

function booking({ id, booking: booked, health }) {
  if (booked && Date.parse(booked.until) > Date.now()) {
    return h('p', null, `It is booked to stay awake until ${when(booked.until)}.`);
  }
  const until = () => new Date(Math.max(Date.now(), Date.parse(health.nextContact)) + BOOKED_HOURS * 3600e3);
  return forOperator(
    button('Keep it awake from its next contact', () => api.put(path`/nodes/${id}/booking`, { until: until() })));
}

const nodeCard = (node, end) => card(`${'AB'[end]}: ${node.name}`,
  node.health && lights(node.health),
  [obstacle(node), ...node.health?.problems ?? []].map(words => words && notice('warn', words)),
  node.state === 'asleep' && booking(node));

/** Whether two nodes are fit to survey, kept up to date until the page is left. `action` stands under the verdict. */
export function readiness(nodes, action, signal) {
  const cards = h('div', { class: 'columns' }), verdict = h('div', { role: 'status' });
  let shown;
  function draw(pair) {
    const drawn = pair.map(nodeCard), words = drawn.map(element => element.textContent).join();
    if (words !== shown) {
      shown = words;
      replace(cards, drawn);
      replace(verdict, pair.every(isReady)
        ? notice('good', 'Both nodes are ready.')
        : notice('warn', 'Not ready yet. Put right what is shown above; this page updates by itself.'));
    }
  }
  draw(nodes);
  poll(signal, 3, async () => draw(await Promise.all(nodes.map(({ id }) => api.get(path`/nodes/${id}`)))), error => {
    shown = null;
    replace(verdict, failure(error));
  });
  return [cards, verdict, h('div', { class: 'go' }, action)];
}
