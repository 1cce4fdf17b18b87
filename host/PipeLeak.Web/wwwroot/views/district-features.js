import { path } from '../lib/dom.js';
import { position } from './finding-words.js';
import { hasProblem, problemsOf } from './node-words.js';

/** The district as the map takes it, most important first. Whatever has no place is left out. */
export function districtFeatures({ findings, nodes, spans, lines }, pipeName) {
  const located = new Map(nodes.map(({ id, location }) => [id, location]));
  const routeOf = ({ route, nodeA, nodeB }) => (route.length ? route : [located.get(nodeA), located.get(nodeB)]);
  const ends = new Map(spans.flatMap(({ route, nodeA, nodeB }) =>
    (route.length ? [[nodeA, route[0]], [nodeB, route.at(-1)]] : [])));
  const ofNode = node => ({
    kind: hasProblem(node) ? 'trouble' : 'node',
    name: node.name,
    title: [`Node ${node.name}.`, ...problemsOf(node)].join(' '),
    to: path`/fleet?node=${node.id}`,
    places: [node.location ?? ends.get(node.id)],
  });
  return [
    ...findings.map(finding => ({
      kind: finding.status,
      name: position(finding).replace(/, ±.*/, ''),
      title: `${pipeName(finding)}: ${finding.status} leak ${position(finding)}`,
      to: path`/findings/${finding.id}`,
      places: [finding.latitude != null && finding],
      distant: Boolean(finding.lineId),
    })),
    ...nodes.filter(hasProblem).map(ofNode),
    ...spans.map(span => ({
      kind: 'span', name: span.name, title: `Span ${span.name}`, to: path`/spans/${span.id}`, places: routeOf(span),
    })),
    // A gas line is so long that a map of all of it would shrink the streets to a dot.
    ...lines.map(({ id, line: { name, route } }) => ({
      kind: 'gas', name: name ?? id, title: `Gas line ${name ?? id}`, to: path`/gas-lines/${id}`,
      places: route ?? [null], distant: true,
    })),
    ...nodes.filter(node => !hasProblem(node)).map(ofNode),
  ].filter(({ places }) => places.every(Boolean));
}
