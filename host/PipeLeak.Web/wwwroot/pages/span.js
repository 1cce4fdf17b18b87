import { api } from '../lib/api.js';
import { h, link, path, refresh } from '../lib/dom.js';
import { keepFresh, redraw } from '../lib/live.js';
import { badge, button, card, empty, field, fold, form, forOperator, heading, notice, table } from '../lib/ui.js';
import { length, when } from '../lib/units.js';
import { isOpen, methodName } from '../views/finding-answer.js';
import { position, statusBadge } from '../views/finding-words.js';
import { stateBadge } from '../views/node-words.js';
import { pipeForm } from '../views/pipe-form.js';
import { pipeName, sectionLength, sectionSpeed } from '../views/pipe-words.js';
import { retire } from '../views/retire.js';
import { scheduleCard } from '../views/schedule.js';
import { loadSpan, surveyPath } from '../views/site.js';
import { spanDrawing } from '../views/span-drawing.js';
import { stateName, surveyButton } from '../views/survey-progress.js';
import { verdictBadge } from '../views/verdict.js';

const SURVEYS_AT_ONCE = 10, MOST_SURVEYS = 1000; // The latter is the API's longest page.
const MEASURED_BY = { hydrant: 'with an open hydrant', dig: 'from a dig', shot: 'from a pressure-wave shot' };

const findingList = findings => card('Findings', findings.length === 0
  ? empty('Nothing has been found on this span.')
  : table('Findings', [
    ['Place', finding => link(path`/findings/${finding.id}`, position(finding))],
    ['Status', statusBadge],
    ['Found by', methodName],
    ['Last detected', finding => when(finding.lastHeardAt)],
  ], findings));

const surveyList = ({ items, next }, showMore) => card('Surveys',
  items.length === 0 ? empty('This span has not been surveyed yet.') : table('Surveys', [
    ['Start', survey => link(surveyPath(survey), when(survey.start))],
    ['Outcome', ({ result, state, problem }) =>
      (result ? verdictBadge(result.verdict) : badge(stateName(state), problem ? 'bad' : 'plain'))],
    ['Detail', ({ result, problem }) => result?.leaks.map(position).join('; ') || result?.reason || problem || '–'],
  ], items),
  next && items.length < MOST_SURVEYS && button('Show earlier surveys', showMore));

/** The span's drawing, findings and surveys. They change by themselves, as when a corrected pipe is analysed again. */
async function results({ span, names }, signal) {
  const body = h('div', { class: 'stack' });
  let limit = SURVEYS_AT_ONCE;
  const load = () =>
    Promise.all([api.all(path`/findings?spanId=${span.id}`), api.get(path`/spans/${span.id}/surveys?limit=${limit}`)]);
  const showMore = () => {
    limit += SURVEYS_AT_ONCE;
    return fresh.update();
  };
  const fresh = await keepFresh(signal, 4, load, ([findings, surveys]) => {
    const leaks = findings.filter(isOpen).sort((a, b) => a.distanceFromA - b.distanceFromA);
    redraw(body, card(null, spanDrawing({ sections: span.sections, names, leaks })),
      findingList(findings), surveyList(surveys, showMore));
  });
  return [fresh.element, body];
}

async function pipeEditor(span) {
  const pipe = await pipeForm(span.sections);
  const save = ({ name }) => api.patch(path`/spans/${span.id}`, { name, sections: pipe.sections() }).then(refresh);
  return fold('Correct the name or the pipe', form('Save', save,
    h('p', null, 'Another pipe moves the findings, and has the kept surveys analysed again.'),
    field('Name of the span', { name: 'name', value: span.name, maxlength: 200, required: true }), pipe.element));
}

const pipeCard = async span => card('The pipe',
  table('Sections from A', [
    ['Pipe', section => (section.material ? pipeName(section) : 'Not given')],
    ['Length', sectionLength],
    ['Wave speed', sectionSpeed],
  ], span.sections),
  span.correction && h('p', null, `The wave speed was measured ${MEASURED_BY[span.correction.source] ?? 'on site'}.`),
  !span.retired && forOperator(h('div', { class: 'folds' }, await pipeEditor(span), retire(span))));

const nodeList = (span, nodes) => card('Nodes',
  h('ul', { class: 'checks' }, nodes.map(({ name, state, health }, end) => h('li', null,
    h('div', null, h('strong', null, `${'AB'[end]}: ${name}`), stateBadge({ state })),
    h('p', { class: 'muted' }, health?.problems.join(' ') || `Last heard: ${when(health?.lastSeen)}`)))),
  h('p', null, link(path`/deploy?span=${span.id}`, 'Check both nodes')));

export default async function spanPage({ id, signal }) {
  const site = await loadSpan(id), { span, nodes } = site;
  return [
    heading(span.name, `A span of ${length(span.length)}`, surveyButton(span, 'Survey now')),
    span.retired && notice('plain', 'This span is retired. Its surveys and findings are kept.'),
    await results(site, signal),
    !span.retired && h('div', { class: 'columns' }, nodeList(span, nodes), scheduleCard(span)),
    await pipeCard(span),
  ];
}
