import { h, replace } from '../lib/dom.js';
import { button, numberField } from '../lib/ui.js';
import { length } from '../lib/units.js';

const phonePosition = () => new Promise((resolve, reject) => {
  navigator.geolocation.getCurrentPosition(
    ({ coords }) => resolve(coords),
    ({ message }) => reject(new Error(`This device gave no position (${message}). Type it, or leave it empty.`)),
    { enableHighAccuracy: true, timeout: 20000 });
});

function placeFields(letter, { name, location }) {
  const fields = [['Latitude', location?.latitude, 90], ['Longitude', location?.longitude, 180]]
    .map(([label, value, max]) => numberField(label, { value: value?.toFixed(6), min: -max, max, inputmode: null }));
  const inputs = fields.map(element => element.querySelector('input'));
  const accuracy = h('p', { class: 'muted', role: 'status' });
  const show = at => [at.latitude, at.longitude].forEach((degrees, i) => { inputs[i].value = degrees.toFixed(6); });
  async function locate() {
    const position = await phonePosition();
    show(position);
    replace(accuracy, `Good to ${length.margin(position.accuracy)}, says this device.`);
  }
  return {
    element: h('fieldset', { class: 'stack' }, h('legend', null, `${letter}: ${name}`),
      h('div', { class: 'fields' }, fields),
      isSecureContext && button(`I am standing at ${letter}`, locate), accuracy),
    degrees: () => inputs.map(input => input.valueAsNumber),
    show,
    clear: () => inputs.forEach(input => { input.value = ''; }),
  };
}

/** For a catch: the service refuses a route that does not fit the pipe, and the crew never drew one. */
export function explainRoute(error) {
  if (error.message.startsWith('The route is')) {
    error.message += ' Unless it came from a file, the route is the straight line between the two places.'
      + ' Check them and the length. If the pipe turns a corner, leave it off the map.';
  }
  throw error;
}

/** Where two nodes stand. `route()` is straight unless told to `follow` one, and empty if no place is given. */
export function routeForm(nodes) {
  const ends = nodes.map((node, i) => placeFields('AB'[i], node));
  let bends = [];
  return {
    element: h('div', { class: 'stack' },
      h('div', { class: 'columns' }, ends.map(end => end.element)),
      button('Leave it off the map', () => ends.forEach(end => end.clear()))),
    follow(route) {
      bends = route.slice(1, -1);
      if (route.length) {
        [route[0], route.at(-1)].forEach((place, i) => ends[i].show(place));
      }
    },
    route() {
      const places = ends.map(end => end.degrees()), given = places.flat().filter(Number.isFinite).length;
      if (given !== 0 && given !== 4) {
        throw new Error('Give the latitude and longitude of both valves, or leave the span off the map.');
      }
      const [a, b] = places.map(([latitude, longitude]) => ({ latitude, longitude }));
      return given === 0 ? [] : [a, ...bends, b];
    },
  };
}
