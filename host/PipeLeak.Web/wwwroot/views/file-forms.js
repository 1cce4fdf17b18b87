// Each kind of file has its questions, and turns the service's answer into the views of the stored things.
import { api } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { card, field, fold, numberField } from '../lib/ui.js';
import { diameter, distance, speed } from '../lib/units.js';
import { answer } from './answer.js';
import { evidenceCharts } from './evidence.js';
import { gasWatchView } from './gas-watch.js';
import { pipeForm } from './pipe-form.js';
import { shotView } from './shot.js';
import { tableFields, tableSettings } from './table-fields.js';

/** Parts are [name, a file or an object]. One that is an empty file field is left out. */
function send(route, mostMegabytes, parts) {
  // A browser that is cut off while it sends never shows the service's refusal.
  if (parts.reduce((sum, [, part]) => sum + (part.size ?? 0), 0) > mostMegabytes * 1e6) {
    throw new Error(`This takes up to ${mostMegabytes} MB. Use the command line for a larger file.`);
  }
  const body = new FormData();
  parts.filter(([, part]) => part.name !== '')
    .forEach(([name, part]) => body.append(name, part instanceof File ? part : JSON.stringify(part)));
  return api.post(`/analyses/${route}`, body);
}

async function recording() {
  const pipe = await pipeForm();
  return {
    title: 'The pipe, from sensor A to sensor B',
    fields: [pipe.element, h('div', { class: 'fields sparse' },
      numberField('Clock tolerance (ms)', { name: 'clock', min: 0, value: 0 },
        'How far two separate recorders may disagree. Leave 0 for one recorder.')),
    fold('Channels and clocks', h('div', { class: 'fields' },
      field('Channels', { name: 'channels', pattern: ' *[0-9]+ *, *[0-9]+ *' }, 'A’s and B’s, such as 2,4.'),
      numberField('Offset (s)', { name: 'offset' }, 'How long after A’s file B’s starts. Empty: as the files say.'),
      numberField('Drift (ppm)', { name: 'drift' }, 'How much faster B’s clock runs. Empty: found from the sound.'))),
    tableFields()],
    async analyse(files, { clock, channels, offset, drift, ...rest }) {
      const sections = pipe.sections();
      const span = {
        sections, clockTolerance: clock / 1000, channels: channels ? channels.split(',').map(Number) : null,
        offset: offset ? Number(offset) : null, drift: drift ? drift / 1e6 : null,
      };
      const { result, evidence } = await send('recording', 2000,
        [['span', span], ['table', tableSettings(rest)], ...files.map(file => ['recording', file])]);
      const spanLength = sections.reduce((sum, { length }) => sum + length, 0);
      return [answer(result, sections), card('The evidence', evidenceCharts(evidence, result, spanLength))];
    },
  };
}

const trace = () => ({
  title: 'The bench',
  fields: [h('div', { class: 'columns' },
    field('Rig', { type: 'file', name: 'rig', accept: '.json', required: true }, 'A rig file, in JSON.'),
    field('Baseline (optional)', { type: 'file', name: 'baseline' },
      'A like shot without the leak, to cancel the echoes of fittings.')),
  tableFields()],
  async analyse(files, { rig, baseline, ...rest }) {
    const { result, curves } = await send('trace', 64,
      [['rig', rig], ['baseline', baseline], ['table', tableSettings(rest)], ...files.map(file => ['trace', file])]);
    return shotView(result, curves);
  },
});

const seconds = date => Date.parse(date) / 1000;
const needed = (label, name, hint, value) => numberField(label, { name, value, min: 0, required: true }, hint);

const readings = () => ({
  title: 'The gas line',
  fields: [h('div', { class: 'fields' },
    needed(`Length (${distance.symbol()})`, 'length'),
    needed(`Bore (${diameter.symbol()})`, 'bore'),
    needed(`Sound speed (${speed.symbol()})`, 'sound', 'Isothermal. The watch refines it.',
      Math.round(speed.fromSi(350))),
    needed('Known tight for (h)', 'hours', 'From the first reading.'),
    numberField('Gas gravity', { name: 'gravity', min: 0 }, 'Only for flows in standard volumes.')),
  tableFields()],
  async analyse(files, { length, bore, sound, hours, gravity, ...rest }) {
    const line = {
      length: distance.toSi(length), diameter: diameter.toSi(bore), soundSpeed: speed.toSi(sound),
      calibrate: hours * 3600, gravity: gravity ? Number(gravity) : null,
    };
    const { watch, curves, leaks: [leak] } = await send('readings', 64,
      [['line', line], ['table', tableSettings(rest)], ...files.map(file => ['readings', file])]);
    return gasWatchView(
      { ...watch, asOf: seconds(watch.asOf) },
      { balance: curves.balance.map(point => ({ ...point, time: seconds(point.time) })) },
      leak && { ...leak, distanceFromA: leak.distance, massFlow: leak.flow, firstHeardAt: seconds(leak.detectedAt) });
  },
});

export const KINDS = {
  recording: {
    name: 'Recording',
    ask: recording,
    wanted: 'One stereo WAV with sensor A on channel 1, or two mono WAVs. A table of samples will do too.',
  },
  trace: {
    name: 'Bench trace',
    ask: trace,
    wanted: 'A CSV or workbook of time, and head or pressure, such as time_s, head_m.',
  },
  readings: {
    name: 'Gas readings',
    ask: readings,
    wanted: 'A CSV or workbook of time, and the pressure and flow at both ends, such as inlet_pressure_bara.',
  },
};
