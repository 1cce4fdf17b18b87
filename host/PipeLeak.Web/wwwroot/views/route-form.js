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
  async function locate() {
    const position = await phonePosition();
    [position.latitude, position.longitude].forEach((degrees, i) => { inputs[i].value = degrees.toFixed(6); });
    replace(accuracy, `Good to ${length.margin(position.accuracy)}, says this device.`);
  }
  return {
    element: h('fieldset', { class: 'stack' }, h('legend', null, `${letter}: ${name}`),
      h('div', { class: 'fields' }, fields),
      isSecureContext && button(`I am standing at ${letter}`, locate), accuracy),
    degrees: () => inputs.map(input => input.valueAsNumber),
    clear: () => inputs.forEach(input => { input.value = ''; }),
  };
}

/** Where two nodes stand. `route()` is the straight line between them, or empty if no place is given. */
export function routeForm(nodes) {
  const ends = nodes.map((node, i) => placeFields('AB'[i], node));
  return {
    element: h('div', { class: 'stack' },
      h('div', { class: 'columns' }, ends.map(end => end.element)),
      button('Leave it off the map', () => ends.forEach(end => end.clear()))),
    route() {
      const places = ends.map(end => end.degrees()), given = places.flat().filter(Number.isFinite).length;
      if (given !== 0 && given !== 4) {
        throw new Error('Give the latitude and longitude of both valves, or leave the span off the map.');
      }
      return given === 0 ? [] : places.map(([latitude, longitude]) => ({ latitude, longitude }));
    },
  };
}
