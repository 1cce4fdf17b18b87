// The questions that settle a table which could be read in two ways.
import { h } from '../lib/dom.js';
import { choice, field, fold, numberField } from '../lib/ui.js';

const FIND_OUT = ['', 'Find out'];

export const tableFields = () => fold('If a table can be read in two ways', h('div', { class: 'fields' },
  choice('Decimal mark', { name: 'decimal' }, [FIND_OUT, ['point', 'Point: 1.5'], ['comma', 'Comma: 1,5']]),
  choice('Dates', { name: 'dates' },
    [FIND_OUT, ['day-first', 'Day first'], ['month-first', 'Month first'], ['year-first', 'Year first']]),
  choice('Time unit', { name: 'timeUnit' },
    [FIND_OUT, ['s', 'Seconds'], ['ms', 'Milliseconds'], ['excel', 'Excel’s days']]),
  numberField('Rate (Hz)', { name: 'rate', min: 0 }, 'Rows a second, if there are no times.'),
  field('Sheet', { name: 'sheet' }, 'If a workbook has several tables.'),
  field('Encoding', { name: 'encoding' }, 'A code page, such as shift_jis.')));

/** The answers, as an upload's `table` part. */
export const tableSettings = ({ decimal, dates, timeUnit, rate, sheet, encoding }) => Object.fromEntries(
  Object.entries({ decimal, dates, timeUnit, rate: rate && Number(rate), sheet, encoding })
    .filter(([, value]) => value !== ''));
