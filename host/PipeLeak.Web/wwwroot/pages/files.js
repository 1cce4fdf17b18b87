import { h, link, path, replace } from '../lib/dom.js';
import { session } from '../lib/session.js';
import { button, card, empty, form, heading, notice } from '../lib/ui.js';
import { KINDS } from '../views/file-forms.js';

const SUBTITLE = 'Analyse a file of your own. Nothing is stored.';

/** Files that are chosen or dropped, in order. The two of a pair may be swapped. */
function dropZone(wanted, isPair, changed) {
  let files = [];
  const chosen = h('div', { class: 'stack', role: 'status' });
  const input = h('input', { type: 'file', multiple: isPair, onchange: () => take([...input.files]) });

  function take(given) {
    files = given;
    const transfer = new DataTransfer();
    files.forEach(file => transfer.items.add(file));
    input.files = transfer.files;
    swap.hidden = !(isPair && files.length === 2);
    replace(chosen, !swap.hidden && h('p', null, `Sensor A: ${files[0].name} · Sensor B: ${files[1].name}`));
    changed();
  }

  const swap = Object.assign(button('Swap A and B', () => take([...files].reverse())), { hidden: true });
  const over = isOver => event => { event.preventDefault(); element.classList.toggle('over', isOver); };
  const element = h('div', {
    class: 'drop stack',
    ondragover: over(true),
    ondragleave: over(false),
    ondrop: event => { over(false)(event); take([...event.dataTransfer.files]); },
  }, h('label', { class: 'stack' }, h('strong', null, 'Drop a file here, or choose it'), input),
  h('p', { class: 'muted' }, wanted), chosen, swap);
  return { element, files: () => files };
}

export default async function page({ query }) {
  if (!session.isOperator) {
    return [heading('Files', SUBTITLE), card(null, empty('Sign in as an operator to analyse a file.'))];
  }
  const key = Object.hasOwn(KINDS, query.get('kind')) ? query.get('kind') : 'recording';
  const { title, fields, analyse } = await KINDS[key].ask();
  const result = h('div', { class: 'stack upload-result', tabindex: -1 }), busy = h('div', { role: 'status' });
  const drop = dropZone(KINDS[key].wanted, key === 'recording', () => replace(result));

  async function submit(values) {
    const files = drop.files(), names = files.map(({ name }) => name).join(' and ');
    if (!files.length) {
      throw new Error('Choose a file first.');
    }
    replace(result);
    replace(busy, notice('plain', `Sending and analysing ${names}…`));
    const views = await analyse(files, values).finally(() => replace(busy));
    replace(result, h('p', { class: 'muted' }, `From ${names}`), views);
    result.focus({ preventScroll: true });
    result.scrollIntoView();
  }

  return [
    heading('Files', SUBTITLE),
    h('nav', { class: 'chips', 'aria-label': 'Kind of file' }, Object.entries(KINDS).map(([kind, { name }]) =>
      link(path`/files?kind=${kind}`, name, { 'aria-current': kind === key && 'true' }))),
    form('Analyse', submit, drop.element, card(title, fields), busy),
    result,
  ];
}
