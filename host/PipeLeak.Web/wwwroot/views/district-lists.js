import { h, link, path } from '../lib/dom.js';
import { badge } from '../lib/ui.js';
import { count, distance, length, number, when } from '../lib/units.js';
import { grounds, position, statusBadge } from './finding-words.js';
import { hasProblem } from './node-words.js';
import { verdictBadge } from './verdict.js';

const entry = (to, name, state, ...lines) => h('li', null,
  h('div', { class: 'entry-head' }, link(to, name), state),
  lines.map((line, i) => h('p', { class: i === lines.length - 1 && 'muted' }, line)));

const entries = (items, none) =>
  (items.length ? h('ul', { class: 'entries' }, items) : h('p', { class: 'muted' }, none));

export const findingList = (findings, pipeName) => entries(
  findings.map(finding => entry(
    path`/findings/${finding.id}`, pipeName(finding), statusBadge(finding), position(finding), grounds(finding))),
  'No finding is open. A survey that hears a leak adds one here.');

function surveyBadge(survey) {
  if (!survey) {
    return survey === null && badge('Not surveyed');
  }
  return survey.result ? verdictBadge(survey.result.verdict)
    : survey.problem ? badge('Survey failed', 'warn') : badge('Surveying');
}

/** `latest` holds each span's last survey: null if it has none, and nothing while that is unknown. */
export const spanList = (spans, latest) => entries(
  spans.map(({ id, name, length: metres }) => entry(path`/spans/${id}`, name, surveyBadge(latest.get(id)),
    [length(metres, 0), latest.get(id) && when(latest.get(id).start)].filter(Boolean).join(' · '))),
  'No span is under watch. Deploy a pair to add one.');

export const lineEntry = ({ id, line, watch }) => entry(
  path`/gas-lines/${id}`, line.name ?? id, verdictBadge(watch?.state ?? 'waiting'),
  `Gas line · ${distance(line.length)} · last reading ${when(watch?.asOf)}`);

export const benchEntry = ({ nodeId }, name) => entry(path`/benches/${nodeId}`, name, null, 'Bench');

export const otherList = items => entries(items, 'There is no bench and no gas line. Both are added through the API.');

/** The counts that say where to look first. */
export function attention({ findings, nodes }) {
  const tile = (many, to, words, tone) => link(to,
    [h('strong', null, number(many)), ' ', words], { class: `tile ${many ? tone : ''}`, 'data-key': to });
  const withStatus = status => findings.filter(finding => finding.status === status).length;
  return [
    tile(withStatus('confirmed'), '/findings?status=confirmed', 'confirmed, to dig', 'bad'),
    tile(withStatus('suspected'), '/findings?status=suspected', 'suspected', 'warn'),
    tile(nodes.filter(hasProblem).length, '/fleet', `of ${count(nodes.length, 'node')} with faults`, 'warn'),
  ];
}
