import { api } from '../lib/api.js';
import { h, replace } from '../lib/dom.js';
import { button, choice, field, fold, notice } from '../lib/ui.js';
import { length } from '../lib/units.js';
import { materialName } from './pipe-words.js';

const UNITS = [['', 'As in the file'], ['mm', 'Millimetres'], ['in', 'Inches'], ['m', 'Metres']];
const SNAPS = [0.5, 0.1, 2, 5];

/** Picks two valves of an uploaded network, and hands `take` the sections and route between them. */
export function networkPicker(materials, fluid, take) {
  const valves = h('datalist', { id: `valves-${Math.random().toString(36).slice(2)}` });
  const outcome = h('div', { class: 'stack', 'aria-live': 'polite' });
  const fields = [
    field('EPANET or GeoJSON file', { type: 'file', accept: '.inp,.geojson,.json', multiple: true },
      'If a map’s pipes and valves are separate files, choose both.'),
    ...['A', 'B'].map(end => field(`Valve at ${end}`, { autocomplete: 'off' })),
    choice('Unlabelled pipes are', {}, [['', 'Ask me'], ...materials.map(name => [name, materialName(name)])]),
    choice('Diameters on a map', {}, UNITS),
    choice('Join gaps up to', {}, SNAPS.map(metres => [metres, length(metres)])),
  ];
  const [file, from, to, material, unit, snap] = fields.map(element => element.querySelector('input, select'));
  [from, to].forEach(input => input.setAttribute('list', valves.id));

  function ask(pick) {
    const body = new FormData();
    [...file.files].forEach(layer => body.append('network', layer));
    body.append('pick', JSON.stringify({ diameterUnit: unit.value || null, snap: Number(snap.value), ...pick }));
    return api.post('/analyses/network', body);
  }
  async function listValves() {
    replace(valves);
    replace(outcome);
    if (file.files.length) {
      try {
        replace(valves, (await ask({})).valves.slice(0, 5000).map(value => h('option', { value })));
      } catch (error) {
        replace(outcome, notice('bad', error.message));
      }
    }
  }
  async function takePipe() {
    replace(outcome);
    if (!file.files.length || !from.value || !to.value) {
      throw new Error('Choose a file, and name the valve at each end.');
    }
    const found = await ask({ from: from.value, to: to.value, material: material.value || null, fluid: fluid() });
    const total = found.sections.reduce((sum, section) => sum + section.length, 0);
    take(found);
    replace(outcome, notice('good', `Took ${length(total)} of pipe from the file. Check it below.`),
      found.warnings.map(warning => notice('warn', warning)));
  }
  [file, unit].forEach(input => input.addEventListener('change', listValves));

  // Enter would otherwise submit the form around this one, with the pipe that it had before.
  const action = button('Take the pipe between them', takePipe);
  [from, to].forEach(input => input.addEventListener('keydown', event => {
    if (event.key === 'Enter') {
      event.preventDefault();
      action.querySelector('button').click();
    }
  }));
  return fold('Take the pipe from a network file',
    fields[0], h('div', { class: 'fields' }, fields.slice(1)), valves, action, outcome);
}
