import { api } from '../lib/api.js';
import { go, h, path, replace } from '../lib/dom.js';
import { card, choice, facts, field, fold, form, notice } from '../lib/ui.js';

const option = ({ id, name, state }) => [id, `${name} (${state.replace('-', ' ')})`];

function register(onRegistered) {
  const issued = h('div', { class: 'stack', role: 'status' });
  async function submit({ id, name }) {
    const { node, password } = await api.post('/nodes', { id, name: name || null });
    replace(issued,
      notice('good', `${node.name} is registered. Put these into its set-up now: the password is shown only once.`),
      facts(['User name', node.id], ['Password', h('code', null, password)]));
    onRegistered(node);
  }
  return fold('Register a new node',
    form('Register', submit, h('div', { class: 'fields' },
      field('Id', { name: 'id', required: true, maxlength: 32, autocapitalize: 'none' }, 'Letters, digits, - and _'),
      field('Name', { name: 'name', maxlength: 200 }, 'Optional'))),
    issued);
}

/** The first step of deploying. Awake nodes come first, since those are the ones in the crew's hands. */
export function nodePicker(nodes) {
  const isAwake = node => node.state === 'awake';
  const sorted = nodes.toSorted((a, b) => isAwake(b) - isAwake(a) || a.name.localeCompare(b.name));
  const ends = [['Node A', 'a'], ['Node B', 'b']].map(([label, name]) =>
    choice(label, { name, required: true }, [['', 'Choose a node'], ...sorted.map(option)]));
  function next({ a, b }) {
    if (a === b) {
      throw new Error('Choose two different nodes, one for each end of the pipe.');
    }
    go(path`/deploy?a=${a}&b=${b}`);
  }
  function offer(node) {
    const [value, text] = option(node);
    ends.forEach(end => end.querySelector('select').append(h('option', { value }, text)));
  }
  const registration = register(offer);
  registration.open = nodes.length < 2;
  return card('Which two nodes?',
    h('p', null, 'Seat one on a clean valve on each side of the suspected leak, and close their crew switches. '
      + 'Distances are measured from A.'),
    form('Next: the pipe', next, h('div', { class: 'columns' }, ends)),
    h('div', { class: 'folds' }, registration));
}
