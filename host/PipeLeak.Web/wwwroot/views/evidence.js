import { chart } from '../lib/chart.js';
import { h } from '../lib/dom.js';
import { empty } from '../lib/ui.js';
import { length, number } from '../lib/units.js';

export const bandName = ({ low, high }) => `${number(low)} to ${number(high)} Hz`;

const explained = (title, meaning, figure) =>
  h('div', null, h('h3', null, title), h('p', { class: 'muted' }, meaning), figure);

/** `size` may hold the chart's `width` and `height`. */
export const correlationChart = (evidence, leaks, spanLength, size) => chart({
  label: 'Correlation of the two sensors against distance from A',
  xLabel: `Distance from A (${length.symbol()})`,
  yLabel: 'Times the noise',
  series: [{ name: 'Correlation', x: evidence.distances.map(length.fromSi), y: evidence.correlation }],
  bands: leaks.map(({ low, high }) => ({ from: length.fromSi(low), to: length.fromSi(high), kind: 'leak' })),
  marks: [
    { at: 0, text: 'A' },
    { at: length.fromSi(spanLength), text: 'B' },
    ...leaks.map(({ distanceFromA: at }) => ({ at: length.fromSi(at), text: length(at), kind: 'leak' })),
  ],

  // A scale of at least ten times the noise keeps noise alone from looking like peaks.
  yRange: [0, 1.08 * Math.max(10, ...evidence.correlation)],
  ...size,
});

function againstFrequency({ frequencies, band }, curves, description) {
  const shown = values => values.filter((_, i) => frequencies[i] > 0);
  return chart({
    xLabel: 'Frequency (Hz)',
    series: curves.map(([name, values]) => ({ name, x: shown(frequencies), y: shown(values) })),
    bands: [{ from: band.low, to: band.high }],
    ...description,
  });
}

/** The curves behind a result. */
export function evidenceCharts(evidence, result, spanLength) {
  if (!evidence) {
    return empty('These records could not be correlated, so there are no curves to show.');
  }
  return [
    explained('Correlation against distance', 'A sound that reaches both sensors makes a peak where it comes from.',
      correlationChart(evidence, result.leaks ?? [], spanLength)),
    h('div', { class: 'columns' },
      explained('Spectra', 'The steady sound at each sensor, without tones.',
        againstFrequency(evidence, [['Sensor A', evidence.spectrumA], ['Sensor B', evidence.spectrumB]],
          { label: 'The spectra of both sensors', yLabel: 'Level (dB)' })),
      explained('Coherence', `What they share. Shaded: the band used, ${bandName(evidence.band)}.`,
        againstFrequency(evidence, [['Coherence', evidence.coherence]],
          { label: 'The coherence of the two sensors', yLabel: 'Coherence', yRange: [0, 1] }))),
  ];
}
