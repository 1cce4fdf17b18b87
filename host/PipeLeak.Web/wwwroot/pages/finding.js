import { h, link, path } from '../lib/dom.js';
import { card, facts, forOperator, heading } from '../lib/ui.js';
import { when } from '../lib/units.js';
import { answerCard, nextStep } from '../views/answer.js';
import { certainty, checkList } from '../views/certainty.js';
import { advice, findingDrawing, findingFacts, findingHeadline, isOpen } from '../views/finding-answer.js';
import { findingDecision } from '../views/finding-decision.js';
import { findingHistory } from '../views/finding-history.js';
import { statusBadge } from '../views/finding-words.js';
import { loadFinding, surveyPath } from '../views/site.js';
import { surveyLab } from '../views/survey-lab.js';

export default async function findingPage({ id, signal }) {
  const { finding, history, site, survey } = await loadFinding(id);
  return [
    heading(site.name, statusBadge(finding),
      site.page && link(site.page, site.span ? 'Span' : 'Gas line', { class: 'button' }),
      link(path`/findings/${id}/report`, 'Dig report', { class: 'button primary' })),
    answerCard(isOpen(finding) ? 'leak' : 'plain',
      findingHeadline(finding, site),
      findingDrawing(finding, site),
      nextStep(advice(finding)),
      facts(...findingFacts(finding, site)),
      finding.note && h('p', null, h('strong', null, 'Note: '), finding.note)),
    h('div', { class: 'columns' },
      card('How sure is it?', certainty(finding, history.uncertainty, site.unit)),
      finding.checks.length > 0 && card('Does the pressure agree?', checkList(finding.checks))),
    forOperator(findingDecision(finding, site)),
    findingHistory(finding, history.surveys, site.unit),
    survey && surveyLab(survey, site, signal, h('p', null,
      'From the last survey that heard it, on ', link(surveyPath(survey), when(finding.lastHeardAt)), '.')),
  ];
}
