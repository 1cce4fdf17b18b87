import { h, replace } from './dom.js';
import { session } from './session.js';

/** A page's one h1, with an optional line under it and actions beside it. */
export const heading = (title, subtitle, ...actions) => h('div', { class: 'heading' },
  h('div', null, h('h1', null, title), subtitle && h('p', { class: 'muted' }, subtitle)),
  h('div', { class: 'row' }, actions));

export const card = (title, ...content) =>
  h('section', { class: 'card stack' }, title && h('h2', null, title), content);

/** Content that stays out of the way until it is asked for. */
export const fold = (title, ...content) =>
  h('details', null, h('summary', null, title), h('div', { class: 'stack' }, content));

/** A tone is good, warn, bad or plain. The words carry the meaning; the colour only repeats it. */
export const badge = (text, tone = 'plain') => h('span', { class: `badge ${tone}` }, text);

export const notice = (tone, ...content) => h('div', { class: `notice ${tone}` }, content);

export const empty = (text, action) => h('div', { class: 'empty stack' }, h('p', null, text), action);

export const failure = (error, retry) => h('div', { class: 'notice bad stack', role: 'alert' },
  h('p', null, error.message), retry && h('div', null, button('Try again', retry)));

/** Pairs of a name and a value. A pair that is false is left out. */
export const facts = (...pairs) => h('dl', { class: 'facts' },
  pairs.filter(Boolean).map(([name, value]) => h('div', null, h('dt', null, name), h('dd', null, value))));

/** Columns are [title, row => content]. On a phone each row becomes a small card. */
export const table = (label, columns, rows) => h('table', { 'aria-label': label },
  h('thead', null, h('tr', null, columns.map(([title]) => h('th', { scope: 'col' }, title)))),
  h('tbody', null, rows.map(row =>
    h('tr', null, columns.map(([title, cell]) => h('td', { 'data-label': title }, h('div', null, cell(row))))))));

/** Runs an action once at a time, and shows its failure in `problem`. */
async function attempt(control, problem, action) {
  if (control.getAttribute('aria-disabled')) {
    return;
  }
  control.setAttribute('aria-disabled', 'true');
  replace(problem);
  try {
    await action();
  } catch (error) {
    replace(problem, failure(error));
  } finally {
    control.removeAttribute('aria-disabled');
  }
}

export function button(label, action, kind = '') {
  const problem = h('div');
  const control = h('button', { type: 'button', class: kind, onclick: () => attempt(control, problem, action) }, label);
  return h('div', { class: 'action' }, control, problem);
}

/** The action gets the named fields as an object of strings. */
export function form(submitLabel, action, ...content) {
  const problem = h('div');
  const submit = h('button', { class: 'primary' }, submitLabel);
  const onsubmit = event => {
    event.preventDefault();
    attempt(submit, problem, () => action(Object.fromEntries(new FormData(event.target))));
  };
  return h('form', { class: 'stack', onsubmit }, content, problem, h('div', null, submit));
}

export const field = (label, attributes, hint) => h('label', { class: 'field' },
  h('span', null, label), h('input', attributes), hint && h('small', { class: 'muted' }, hint));

export const numberField = (label, attributes, hint) =>
  field(label, { type: 'number', step: 'any', inputmode: 'decimal', ...attributes }, hint);

/** Options are [value, text]. */
export const choice = (label, { value, ...attributes }, options) => h('label', { class: 'field' },
  h('span', null, label),
  h('select', attributes, options.map(([key, text]) => h('option', { value: key, selected: key === value }, text))));

/** Content that only an operator sees. The service refuses the others anyway. */
export const forOperator = (...content) => session.isOperator && content;
