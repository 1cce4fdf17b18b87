import { api } from '../lib/api.js';
import { go, h, link, path } from '../lib/dom.js';
import { unlessMissing } from '../lib/http.js';
import { keepFresh, redraw } from '../lib/live.js';
import { button, card, empty, forOperator, heading, notice, table } from '../lib/ui.js';
import { length, speed, when } from '../lib/units.js';
import { shotView } from '../views/shot.js';
import { verdictBadge } from '../views/verdict.js';

const RECENT = 20;

function progress({ state, armedAt, problem }) {
  const words = {
    armed: `Armed. Fire the generator after ${new Date(armedAt).toLocaleTimeString()}.`,
    analysing: 'The capture is here, and is being fitted.',
  };
  return notice(problem ? 'warn' : 'plain', problem ?? words[state]);
}

const history = (id, shots) => card('Recent shots', table('Recent shots', [
  ['Armed', shot => link(path`/benches/${id}?shot=${shot.startSecond}`, when(shot.armedAt))],
  ['Answer', ({ result, state }) => (result ? verdictBadge(result.verdict) : state)],
  ['From the valve', ({ result }) => length(result?.leaks[0]?.distanceFromValve)],
  ['Wave speed', ({ result }) => speed(result?.waveSpeed)],
], shots));

export default async function page({ id, query, signal }) {
  const address = path`/nodes/${id}`, body = h('div', { class: 'stack' }), state = h('div', { role: 'status' });
  const [node, bench] = await Promise.all([api.get(address), api.get(`${address}/bench`)]);
  let curves = { of: null };

  async function load() {
    const { items: shots } = await api.get(`${address}/shots?limit=${RECENT}`);
    const shot = query.has('shot')
      ? await api.get(address + path`/shots/${query.get('shot')}`)
      : shots.find(({ result }) => result);
    if (shot?.result && curves.of !== shot.startSecond) {
      // A capture that could not be used has no curves.
      const heads = await api.get(`${address}/shots/${shot.startSecond}/curves`).catch(unlessMissing);
      curves = { of: shot.startSecond, heads };
    }
    return { shots, shot };
  }

  const fresh = await keepFresh(signal, 4, load, ({ shots, shot }) => {
    const newest = query.has('shot') ? shot : shots[0];
    redraw(state, newest && !newest.result && progress(newest));
    redraw(body,
      shot?.result && h('p', { class: 'muted' }, `The shot of ${when(shot.armedAt)}`),
      shot?.result && shotView(shot.result, curves.heads),
      shots.length ? history(id, shots)
        : card(null, empty('No shot yet. Arm the bench, and then fire the generator.')));
  });

  async function arm() {
    await api.post(`${address}/shots`, {});
    await (query.has('shot') ? go(path`/benches/${id}`) : fresh.update());
  }

  return [
    heading(node.name, ['Bench', bench.spanId && [' on ', link(path`/spans/${bench.spanId}`, `span ${bench.spanId}`)]],
      forOperator(button('Arm for a shot', arm, 'primary'))),
    fresh.element, state, body,
  ];
}
