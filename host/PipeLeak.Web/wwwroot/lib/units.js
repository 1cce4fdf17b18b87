// The API is SI. Each quantity here converts at the edge, to and from what the user chose.
const STORED = 'pipeleak.units';

export const units = {
  isMetric: localStorage.getItem(STORED) !== 'us',
  toggle() {
    this.isMetric = !this.isMetric;
    localStorage.setItem(STORED, this.isMetric ? 'metric' : 'us');
  },
};

export const number = (value, digits = 0) =>
  value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits }).replace('-', '−');

export const count = (many, noun) => `${number(many)} ${noun}${many === 1 ? '' : 's'}`;

/** Each unit is [symbol, its size in SI, decimals to show]. The result formats an SI value. */
function quantity(metric, us) {
  const unit = () => (units.isMetric ? metric : us);
  const format = (si, digits = unit()[2]) => (si == null ? '–' : `${number(si / unit()[1], digits)} ${unit()[0]}`);
  return Object.assign(format, {
    symbol: () => unit()[0],
    fromSi: si => si / unit()[1],
    toSi: value => value * unit()[1],

    /** Rounded up, so that a margin is never shown tighter than it is. */
    margin(si) {
      const step = unit()[1] / 10 ** unit()[2];
      return `±${format(Math.max(1, Math.ceil(si / step - 1e-9)) * step)}`;
    },
  });
}

export const length = quantity(['m', 1, 1], ['ft', 0.3048, 1]);
export const distance = quantity(['km', 1000, 1], ['mi', 1609.344, 1]);
export const diameter = quantity(['mm', 0.001, 0], ['in', 0.0254, 2]);
export const speed = quantity(['m/s', 1, 0], ['ft/s', 0.3048, 0]);
export const pressure = quantity(['bar', 1e5, 2], ['psi', 6894.757, 1]);
export const waterFlow = quantity(['L/min', 1e-3 / 60, 2], ['gal/min', 3.785411784e-3 / 60, 3]);
export const massFlow = quantity(['kg/s', 1, 2], ['lb/s', 0.45359237, 2]);

export const when = time =>
  (time ? new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' }) : 'never');
