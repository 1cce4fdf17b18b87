import { api, poll } from '../lib/api.js';
import { h, link, path, refresh, replace } from '../lib/dom.js';
import { card, facts, failure, heading, notice } from '../lib/ui.js';
import { length, number, when } from '../lib/units.js';
import { answer, answerCard } from '../views/answer.js';
import { certainty, checkList } from '../views/certainty.js';
import { bandName } from '../views/evidence.js';
import { advice, isOpen } from '../views/finding-answer.js';
import { loadSpan, surveyPath } from '../views/site.js';
import { surveyLab } from '../views/survey-lab.js';
import { surveyButton, surveyProgress } from '../views/survey-progress.js';

/** The finding that a leak went into: the nearest of those whose interval meets its own. */
function findingOf(leak, findings) {
  const gap = finding => Math.abs(finding.distanceFromA - leak.distanceFromA);
  const isRepaired = finding => finding.status === 'repaired';
  return findings
    .filter(({ method, low, high }) => method === 'acoustic' && low <= leak.high && high >= leak.low)
    .sort((a, b) => isRepaired(a) - isRepaired(b) || gap(a) - gap(b))[0];
}

function leakCards(leak, finding, { leaks, usedSeconds }) {
  const which = leaks.length > 1 ? ` at ${length(leak.distanceFromA)}` : '';
  return h('div', { class: 'columns' },
    card(`How sure is it${which}?`, certainty(leak, leak.uncertainty), facts(
      ['Heard in', bandName(leak.band)],
      ['Over other sound', `${number(leak.signalToNoiseDb)} dB`],
      ['Record used', `${number(usedSeconds)} s`])),
    card(`Does the pressure agree${which}?`, finding
      ? [checkList(finding.checks), h('div', { class: 'row' },
        link(path`/findings/${finding.id}/report`, 'Dig report', { class: 'button primary' }),
        link(path`/findings/${finding.id}`, 'Open the finding', { class: 'button' }))]
      : h('p', null, 'No finding stands at this place, so nothing was checked against the pressure.')));
}

function underWay(survey, { span, names }, signal) {
  const body = h('div', { class: 'stack' }, surveyProgress(survey, names)), trouble = h('div');
  poll(signal, 1, async () => {
    const now = await api.get(surveyPath(survey));
    replace(trouble);
    if ((now.result || now.problem !== survey.problem) && !signal.aborted) {
      return refresh();
    }
    replace(body, surveyProgress(now, names));
    return false;
  }, error => trouble.hasChildNodes() || replace(trouble, failure(error)));
  return answerCard('plain', body, trouble,
    !span.retired && h('p', null, link(path`/deploy?span=${span.id}`, 'Check both nodes')));
}

async function concluded(survey, site, signal) {
  const { result } = survey, { span, names } = site;
  const findings = result.leaks.length > 0 ? await api.all(path`/findings?spanId=${span.id}`) : [];
  const matches = result.leaks.map(leak => findingOf(leak, findings));
  return [
    matches.map(finding => finding && !isOpen(finding)
      && notice('warn', `The finding at ${length(finding.distanceFromA)} is closed. ${advice(finding)}`)),
    answer(result, span.sections, names),
    result.leaks.map((leak, i) => leakCards(leak, matches[i], result)),
    surveyLab(survey, site, signal),
  ];
}

export default async function surveyPage({ id, second, signal }) {
  const [site, survey] = await Promise.all([loadSpan(id), api.get(surveyPath({ spanId: id, startSecond: second }))]);
  return [
    heading(site.span.name, `Survey of ${when(survey.start)}`,
      link(path`/spans/${id}`, 'Span', { class: 'button' }),
      (survey.result || survey.problem) && surveyButton(site.span, 'Survey again', '')),
    survey.result ? await concluded(survey, site, signal) : underWay(survey, site, signal),
  ];
}
