import { api, poll } from '../lib/api.js';
import { h, link, path } from '../lib/dom.js';
import { keepFresh, pager, redraw } from '../lib/live.js';
import { map } from '../lib/map.js';
import { card, empty, forOperator, heading } from '../lib/ui.js';
import { count } from '../lib/units.js';
import { districtFeatures } from '../views/district-features.js';
import { attention, benchEntry, findingList, lineEntry, otherList, spanList } from '../views/district-lists.js';
import { pipeNames } from '../views/finding-words.js';

const REFRESH = 15; // s

async function load() {
  const [findings, nodes, spans, lines, benches] = await Promise.all([
    api.all('/findings?status=confirmed,suspected&limit=1000'),
    ...['nodes', 'spans', 'gas-lines', 'benches'].map(list => api.all(`/${list}?limit=1000`)),
  ]);
  return { findings, nodes, spans, lines, benches };
}

const firstUse = () => card(null, empty(
  'Nothing is under watch yet. Put two nodes on valves, say what pipe lies between them, and survey it.',
  link('/deploy', 'Deploy the first pair', { class: 'button primary' })));

/** The spans, with the last survey of those on the page. */
function spansCard(signal) {
  const latest = new Map(), list = pager(6, rows => spanList(rows, latest), () => look());
  let spans = [];
  async function look() {
    await Promise.allSettled(list.visible().map(async ({ id }) => {
      const { items } = await api.get(path`/spans/${id}/surveys?limit=5`);
      latest.set(id, items.find(({ state }) => state !== 'ordered') ?? items[0] ?? null);
    }));
    list.show(spans);
  }
  function show(all) {
    spans = all;
    list.show(spans);
    look();
  }
  poll(signal, REFRESH, async () => { await (document.hidden || look()); });
  return { element: card('Spans', list.element), show };
}

export default async function page({ signal }) {
  let pipeName;
  const tiles = h('div', { class: 'tiles' }), plan = map(), spans = spansCard(signal), welcome = firstUse();
  const findings = pager(4, rows => findingList(rows, pipeName)), others = pager(6, otherList);
  const unplaced = card(null, empty('The map appears once a span has a route or a node has a location.'));
  const district = h('div', { class: 'stack' }, tiles,
    h('div', { class: 'district' },
      card('Findings, most urgent first', findings.element), h('div', null, plan.element, unplaced)),
    h('div', { class: 'columns' }, spans.element, card('Gas lines and benches', others.element)));

  const fresh = await keepFresh(signal, REFRESH, load, data => {
    pipeName = pipeNames(data.spans, data.lines);
    const features = districtFeatures(data, pipeName), names = new Map(data.nodes.map(({ id, name }) => [id, name]));
    district.hidden = [data.findings, data.spans, data.lines, data.benches].every(list => !list.length);
    welcome.hidden = !district.hidden;
    plan.element.hidden = !features.length;
    unplaced.hidden = !plan.element.hidden;
    redraw(tiles, attention(data));
    const placeless = data.findings.filter(({ latitude }) => latitude == null).length;
    plan.show(features, placeless > 0 && `Not shown: ${count(placeless, 'finding')} on a pipe without a route`);
    findings.show(data.findings);
    spans.show(data.spans);
    others.show([...data.lines.map(lineEntry), ...data.benches.map(each => benchEntry(each, names.get(each.nodeId)))]);
  });
  return [
    heading('District', null, forOperator(link('/deploy', 'Deploy a pair', { class: 'button' }))),
    fresh.element, welcome, district,
  ];
}
