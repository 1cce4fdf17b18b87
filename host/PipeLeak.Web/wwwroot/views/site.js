// Where a survey or a finding is: what the pages about a span need to know of it.
import { api } from '../lib/api.js';
import { path } from '../lib/dom.js';
import { unlessMissing } from '../lib/http.js';
import { distance, length } from '../lib/units.js';

export const surveyPath = ({ spanId, startSecond }) => path`/spans/${spanId}/surveys/${startSecond}`;

/** A span with its nodes. Those of a retired span may be gone, and are then null. */
export async function loadSpan(id) {
  const span = await api.get(path`/spans/${id}`);
  const nodes = await Promise.all(
    [span.nodeA, span.nodeB].map(node => api.get(path`/nodes/${node}`).catch(unlessMissing)));
  return { span, nodes, names: { a: nodes[0]?.name ?? span.nodeA, b: nodes[1]?.name ?? span.nodeB } };
}

/** The span or gas line of a finding. A line that was removed has no `sections`, `total` or `page`. */
async function loadSite({ spanId, lineId }) {
  if (spanId) {
    const { span, names } = await loadSpan(spanId), { name, sections, length: total } = span;
    return { span, name, names, sections, total, unit: length, page: path`/spans/${spanId}` };
  }
  const page = path`/gas-lines/${lineId}`, line = (await api.get(page).catch(unlessMissing))?.line;
  return {
    name: line?.name ?? lineId,
    names: { a: 'Inlet', b: 'Outlet' },
    ends: ['the inlet', 'the outlet'],
    unit: distance,
    ...(line && { page, total: line.length, sections: [{ length: line.length }] }),
  };
}

/** The survey that last heard an acoustic finding. Any survey of the span ties UTC to the GPS seconds that name it. */
async function lastHearing({ spanId, method, lastHeardAt }) {
  const [newest] = method === 'acoustic' ? (await api.get(path`/spans/${spanId}/surveys?limit=1`)).items : [];
  const secondsAfter = start => Math.round((Date.parse(lastHeardAt) - Date.parse(start)) / 1000);
  return newest && { spanId, startSecond: newest.startSecond + secondsAfter(newest.start) };
}

/** A finding with its history, its site and the survey that last heard it, if it is acoustic. */
export async function loadFinding(id) {
  const address = path`/findings/${id}`, finding = await api.get(address);
  const [history, site, survey] =
    await Promise.all([api.get(`${address}/history`), loadSite(finding), lastHearing(finding)]);
  return { finding, history, site, survey };
}
