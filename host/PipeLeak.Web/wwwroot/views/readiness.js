import { api, poll } from '../lib/api.js';
import { h, path, replace } from '../lib/dom.js';
import { badge, button, card, failure, forOperator, notice } from '../lib/ui.js';
import { number, when } from '../lib/units.js';
import { book, bookingWords } from './booking.js';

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
  ['Sensor', sensorOk, 'Good', 'Faulty', 'at its last record'],
].map(([name, isGood, good, bad, reading]) => h('li', null,
  h('strong', null, name), h('span', { class: 'muted' }, reading), isGood ? badge(good, 'good') : badge(bad, 'bad'))));

const booking = node => (node.booking
  ? h('p', null, `${bookingWords(node.booking)}.`)
  : forOperator(button('Keep it awake from its next contact', () => book(node))));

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
