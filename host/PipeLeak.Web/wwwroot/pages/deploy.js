// Each step has its own address, so that Back, a reload and a dropped hotspot lose no step.
import { api } from '../lib/api.js';
import { go, h, link, path } from '../lib/dom.js';
import { session } from '../lib/session.js';
import { card, empty, field, form, heading } from '../lib/ui.js';
import { nodePicker } from '../views/node-picker.js';
import { pipeForm } from '../views/pipe-form.js';
import { readiness } from '../views/readiness.js';
import { retire } from '../views/retire.js';
import { explainRoute, routeForm } from '../views/route-form.js';
import { loadSpan } from '../views/site.js';
import { spanDrawing } from '../views/span-drawing.js';
import { steps, surveyButton } from '../views/survey-progress.js';

const STEPS = ['Nodes', 'Pipe', 'Check', 'Survey'];

const step = (index, subtitle, ...content) =>
  [heading('Deploy a pair', subtitle), steps('Steps', STEPS, index), content];

async function newSpan(nodes) {
  const [a, b] = nodes, places = routeForm(nodes), pipe = await pipeForm([], places.follow);
  async function save({ name }) {
    const span = await api.post('/spans', {
      name: name || `${a.name} to ${b.name}`.slice(0, 200),
      nodeA: a.id,
      nodeB: b.id,
      sections: pipe.sections(),
      route: places.route(),
    }).catch(explainRoute);
    go(path`/deploy?span=${span.id}`);
  }
  return form('Next: check the nodes', save,
    card('What pipe lies between them?',
      h('p', null, 'Measure along the pipe from A, and add a section wherever its material or size changes. '
        + 'Leave the wave speed to the table unless you have measured it.'),
      field('Name of the span', { name: 'name', maxlength: 200, placeholder: 'The street, for example' }),
      pipe.element),
    card('Where is it? (optional)',
      h('p', null, 'These places put the span on the map. Distances do not depend on them.'),
      places.element));
}

async function knownSpan(id) {
  const { span, names } = await loadSpan(id);
  return card(`These nodes are already on ${span.name}`,
    spanDrawing({ sections: span.sections, names }),
    h('p', null, 'If they are still on these valves, survey it again. If they have moved, retire it first.'),
    h('div', null, link(path`/deploy?span=${id}`, 'Survey it again', { class: 'button primary' })),
    h('div', { class: 'folds' }, retire(span)));
}

async function pipeStep(ids) {
  const [spans, ...nodes] = await Promise.all([api.all('/spans'), ...ids.map(id => api.get(path`/nodes/${id}`))]);
  const known = spans.find(span => ids.includes(span.nodeA) && ids.includes(span.nodeB));
  return step(1, `${nodes[0].name} to ${nodes[1].name}`, await (known ? knownSpan(known.id) : newSpan(nodes)));
}

async function checkStep(id, signal) {
  const { span, nodes } = await loadSpan(id);
  return step(2, link(path`/spans/${id}`, span.name), span.retired
    ? empty('This span is retired.', link('/deploy', 'Start again'))
    : readiness(nodes, surveyButton(span, 'Survey'), signal));
}

export default async function deployPage({ query, signal }) {
  if (query.has('span')) {
    return checkStep(query.get('span'), signal);
  }
  if (!session.isOperator) {
    return [heading('Deploy a pair'), card(null,
      empty('Deploying needs an operator, and you are signed in read-only.', link('/fleet', 'See the fleet')))];
  }
  return query.has('a') && query.has('b')
    ? pipeStep([query.get('a'), query.get('b')])
    : step(0, 'From two boxes on valves to a mark on the road.', nodePicker(await api.all('/nodes')));
}
