// What can be done with a survey's kept records: see them, hear them, and ask them something else.
import { api } from '../lib/api.js';
import { h, path, refresh, replace } from '../lib/dom.js';
import { button, card, choice, failure, fold, forOperator, form, notice, numberField } from '../lib/ui.js';
import { length, speed } from '../lib/units.js';
import { answer, nextStep, warnings } from './answer.js';
import { evidenceCharts } from './evidence.js';
import { listen } from './listen.js';
import { pipeForm } from './pipe-form.js';
import { percent, totalLength } from './pipe-words.js';
import { surveyPath } from './site.js';

const GONE = 410;
const HYDRANTS = [['a', 'At or beyond valve A'], ['b', 'At or beyond valve B'], ['between', 'Between the valves']];

async function trial(address, { span, names }) {
  const pipe = await pipeForm(span.sections), outcome = h('div', { class: 'stack', 'aria-live': 'polite' });
  async function recompute({ low, high }) {
    replace(outcome);
    if (!low !== !high) {
      throw new Error('Give both edges of the band, or neither.');
    }
    const sections = pipe.sections(), band = low ? { low: Number(low), high: Number(high) } : null;
    const { result, evidence } = await api.post(`${address}/trial`, { band, sections });
    replace(outcome,
      notice('warn', 'This is a trial, and nothing has been saved. Saving keeps the pipe, but not the band.'),
      answer(result, sections, names),
      evidenceCharts(evidence, result, totalLength(sections)),
      button('Save this pipe for the span', () => api.patch(path`/spans/${span.id}`, { sections }).then(refresh)));
  }
  const edge = (label, name) => numberField(label, { name, step: 1, min: 10, max: 4800, placeholder: 'Automatic' });
  return fold('Try another band or pipe',
    form('Recompute', recompute,
      h('div', { class: 'fields sparse' }, edge('Band from (Hz)', 'low'), edge('Band to (Hz)', 'high')), pipe.element),
    outcome);
}

function hydrant(address, { span }) {
  const outcome = h('div', { class: 'stack', 'aria-live': 'polite' });
  const place = h('fieldset', { class: 'fields sparse', hidden: true, disabled: true },
    numberField(`From valve A (${length.symbol()})`, { name: 'at', min: 0, required: true }),
    numberField(`Give or take (${length.symbol()})`, { name: 'slack', min: 0, value: 0.5, required: true }));
  const onchange = ({ target }) => { place.hidden = place.disabled = target.value !== 'between'; };
  async function measure({ side, at, slack = 0 }) {
    replace(outcome);
    const distanceFromA = { a: -1, b: span.length + 1 }[side] ?? length.toSi(Number(at));
    const post = apply =>
      api.post(`${address}/wave-speed`, { distanceFromA, tolerance: length.toSi(Number(slack)), apply });
    const result = await post(false), measured = result.waveSpeed;
    replace(outcome,
      h('h3', null, measured
        ? `The wave speed is ${speed(measured.value)} ${percent(measured.tolerance)}`
        : 'This survey cannot tell the wave speed'),
      h('p', null, result.reason), warnings(result.warnings), nextStep(result.nextStep),
      measured && button('Use this speed for the span', () => post(true).then(refresh), 'primary'));
  }
  return fold('Measure the wave speed with an open hydrant',
    h('p', null, 'Open a hydrant just beyond one valve, survey while it runs, and measure on that survey. '
      + 'One between the valves works too, but is reported as a leak.'),
    form('Measure', measure,
      h('div', { class: 'fields sparse' }, choice('The hydrant was', { name: 'side', onchange }, HYDRANTS)), place),
    outcome);
}

/** The evidence of a survey. It fills in when it is ready, so that the answer above it never waits. */
export function surveyLab(survey, site, signal, introduction) {
  const address = surveyPath(survey), body = h('div', { class: 'stack' });
  async function load() {
    replace(body, h('p', { class: 'muted', role: 'status' }, 'Working out the curves…'));
    try {
      const { result, evidence } = await api.get(`${address}/evidence`);
      replace(body,
        evidenceCharts(evidence, result, site.span.length),
        listen(address, `${survey.spanId}-${survey.startSecond}.wav`, signal),
        forOperator(h('div', { class: 'folds' }, await trial(address, site), hydrant(address, site))));
    } catch (error) {
      replace(body, error.status === GONE
        ? notice('plain', 'The records are no longer kept, so there are no curves or sound. The answer stands.')
        : failure(error, load));
    }
  }
  load();
  return card('The evidence', introduction, body);
}
