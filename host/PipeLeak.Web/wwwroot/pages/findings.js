import { api, request } from '../lib/api.js';
import { download, h, link, path } from '../lib/dom.js';
import { keepFresh, pager } from '../lib/live.js';
import { button, card, empty, heading, table } from '../lib/ui.js';
import { when } from '../lib/units.js';
import { grounds, pipeNames, position, statusBadge } from '../views/finding-words.js';

const OPEN = 'confirmed,suspected';
const FILTERS = {
  [OPEN]: 'Open',
  confirmed: 'Confirmed',
  suspected: 'Suspected',
  repaired: 'Repaired',
  dismissed: 'Dismissed',
  withdrawn: 'Withdrawn',
};

const save = async (format, status) =>
  download(await (await request('GET', path`/findings.${format}?status=${status}`)).blob(), `findings.${format}`);

export default async function page({ query, signal }) {
  const status = Object.hasOwn(FILTERS, query.get('status')) ? query.get('status') : OPEN;
  const [spans, retired, lines] = await Promise.all(
    ['/spans?', '/spans?retired=true&', '/gas-lines?'].map(list => api.all(`${list}limit=1000`)));
  const pipeName = pipeNames([...spans, ...retired], lines);
  const list = pager(25, rows => (rows.length
    ? table('Findings', [
      ['Pipe', finding => link(path`/findings/${finding.id}`, pipeName(finding))],
      ['Status', statusBadge],
      ['Where', position],
      ['Grounds', grounds],
      ['Last seen', finding => when(finding.lastHeardAt)],
    ], rows)
    : empty(`No finding is ${FILTERS[status].toLowerCase()}.`, link('/', 'Go to the district'))));
  const fresh = await keepFresh(signal, 15, () => api.all(path`/findings?status=${status}&limit=1000`), list.show);
  return [
    heading('Findings', 'Places to dig, the most urgent first. Margins are 95% intervals.'),
    h('nav', { class: 'chips', 'aria-label': 'Status' }, Object.entries(FILTERS).map(([key, name]) =>
      link(path`/findings?status=${key}`, name, { 'aria-current': key === status && 'true' }))),
    fresh.element,
    card(null, list.element),
    h('div', { class: 'row' },
      button('Download CSV', () => save('csv', status)),
      button('Download GeoJSON', () => save('geojson', status))),
  ];
}
