import { poll } from './api.js';
import { h, replace } from './dom.js';
import { notice } from './ui.js';
import { number, when } from './units.js';

const CONTROLS = 'a, button, summary';
const identity = control => control.dataset.key ?? control.getAttribute('href') ?? control.textContent;

/** Replaces a block's content, and hands the focus to the twin of the control that had it. */
export function redraw(block, ...content) {
  const focused = block.contains(document.activeElement) && document.activeElement;
  replace(block, content);
  if (focused && !focused.isConnected) {
    [...block.querySelectorAll(CONTROLS)].find(control => identity(control) === identity(focused))
      ?.focus({ preventScroll: true });
  }
}

/** Shows what `load` gives, now and whenever it changes. The element says so while the page is out of date. */
export async function keepFresh(signal, seconds, load, show) {
  const element = h('div', { role: 'status' });
  let shown, loadedAt;
  async function update() {
    const data = await load(), text = JSON.stringify(data);
    if (text !== shown) {
      show(data);
    }
    [shown, loadedAt] = [text, Date.now()];
    replace(element);
  }
  await update();
  poll(signal, seconds, async () => { await (document.hidden || update()); },
    error => replace(element, notice('warn', `This is as of ${when(loadedAt)}. ${error.message}`)));
  return { element, update };
}

/** A long list, a page at a time. `show(rows)` keeps the reader's page, and `show(rows, 0)` returns to the first. */
export function pager(size, draw, onTurn = () => {}) {
  const element = h('div', { class: 'stack' });
  let rows = [], page = 0;
  const visible = () => rows.slice(page * size, (page + 1) * size);
  const turn = (label, by) =>
    h('button', { type: 'button', onclick: () => { show(rows, page + by); onTurn(); } }, label);
  function show(all, wanted = page) {
    rows = all;
    page = Math.max(0, Math.min(wanted, Math.ceil(rows.length / size) - 1));
    const range = `${number(page * size + 1)} to ${number(page * size + visible().length)} of ${number(rows.length)}`;
    redraw(element, draw(visible()), rows.length > size
      && h('div', { class: 'pager' }, turn('Previous', -1), h('span', { class: 'muted' }, range), turn('Next', 1)));
  }
  return { element, show, visible };
}
