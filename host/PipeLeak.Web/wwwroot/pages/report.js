import { api } from '../lib/api.js';
import { h, link, path } from '../lib/dom.js';
import { session } from '../lib/session.js';
import { button, facts, heading } from '../lib/ui.js';
import { when } from '../lib/units.js';
import { nextStep } from '../views/answer.js';
import { certainty, checkList } from '../views/certainty.js';
import { correlationChart } from '../views/evidence.js';
import { advice, findingDrawing, findingFacts, findingHeadline } from '../views/finding-answer.js';
import { statusBadge } from '../views/finding-words.js';
import { loadFinding, surveyPath } from '../views/site.js';

/** In pixels: what A4 leaves between its margins. */
const PAPER_WIDTH = 700;

/** Paper keeps this many sections in the legend; more are drawn as one pipe. */
const MOST_SECTIONS = 8;

/** A figure is drawn twice, so that a phone prints the same page as a desk. */
const onScreenAndPaper = draw =>
  [h('div', { class: 'no-print' }, draw()), h('div', { class: 'print-only' }, draw(PAPER_WIDTH))];

const part = (title, ...content) => h('section', { class: 'stack' }, h('h2', null, title), content);

async function correlation(survey, finding, site) {
  const { evidence, message } = await api.get(`${surveyPath(survey)}/evidence`).catch(error => error);
  return part(`Correlation on ${when(finding.lastHeardAt)}`, evidence
    ? onScreenAndPaper(width => correlationChart(evidence, [finding], site.total, { width, height: 160 }))
    : h('p', { class: 'muted' }, message ?? 'These records could not be correlated.'));
}

const crewNotes = ({ note }, { unit, ends }) => h('section', { class: 'crew-notes' },
  h('h2', null, "Crew's notes"),
  note && h('p', { class: 'note' }, note),
  h('div', { class: 'lines' }),
  h('div', { class: 'blanks' },
    [`Found at (${unit.symbol()} from ${ends?.[0] ?? 'valve A'})`, 'Dug by', 'Date'].map(name => h('p', null, name))));

export default async function reportPage({ id }) {
  const { finding, history, site, survey } = await loadFinding(id);
  const drawn = site.sections?.length > MOST_SECTIONS ? { ...site, sections: [{ length: site.total }] } : site;
  return [
    h('div', { class: 'row no-print report-tools' },
      button('Print', () => print(), 'primary'),
      link(path`/findings/${id}`, 'Back to the finding', { class: 'button' })),
    h('article', { class: 'report card' },
      heading(`Dig report: ${site.name}`, null, statusBadge(finding)),
      session.simulated && h('p', { class: 'simulated' }, 'Simulated data. Do not dig from this report.'),
      findingHeadline(finding, site),
      onScreenAndPaper(width => findingDrawing(finding, drawn, width)),
      facts(...findingFacts(finding, site)),
      nextStep(advice(finding), finding.latitude != null && ' Set out by distance, not by coordinates.'),
      h('div', { class: 'columns' },
        part('How sure is it?', certainty(finding, history.uncertainty, site.unit)),
        finding.checks.length > 0 && part('Does the pressure agree?', checkList(finding.checks))),
      survey && await correlation(survey, finding, site),
      crewNotes(finding, site),
      h('p', { class: 'muted colophon' }, `PipeLeak finding ${id}, revision ${finding.revision}, as of `
        + `${when(Date.now())}. Locate other buried services before digging.`)),
  ];
}
