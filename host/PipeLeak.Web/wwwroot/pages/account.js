import { api } from '../lib/api.js';
import { h, path, refresh, replace } from '../lib/dom.js';
import { session, signOut } from '../lib/session.js';
import { badge, button, card, choice, empty, field, fold, form, heading, notice, table } from '../lib/ui.js';
import { when } from '../lib/units.js';

const ROLES = { 'read-only': 'Read-only', operator: 'Operator' };

/** A secret that is shown once. Only HTTPS and loopback have a clipboard; elsewhere a tap selects it. */
function secret(label, value, hint) {
  const copy = async () => {
    await navigator.clipboard.writeText(value);
    replace(copied, 'Copied.');
  };
  const copied = h('span');
  return notice('good', h('div', { class: 'stack' },
    field(label, { value, readonly: true, onfocus: event => event.target.select() }, hint),
    navigator.clipboard && h('div', { class: 'row' }, button('Copy', copy), copied)));
}

/** A form that asks for a name and a role, and shows what `make` returns. */
function issuer(submitLabel, nameLabel, make) {
  const made = h('div', { role: 'status' });
  return [
    form(submitLabel, async holder => replace(made, await make(holder)),
      field(nameLabel, { name: 'name', required: true, maxlength: 100, autocomplete: 'off' }),
      choice('Role', { name: 'role' }, Object.entries(ROLES))),
    made,
  ];
}

const remover = (label, question, address) => button(label, async () => {
  if (confirm(question)) {
    await api.delete(address);
    refresh();
  }
});

async function makeLink(holder) {
  const { code, expiresAt } = await api.post('/sign-in-codes', holder);
  return secret(`Sign-in link for ${holder.name}`, new URL(`#/sign-in?code=${code}`, location.href).href,
    `It works once, until ${when(expiresAt)}.`);
}

const byName = items => items.sort((a, b) => a.name.localeCompare(b.name));

const sessionTable = sessions => table('Who is signed in', [
  ['Name', ({ name }) => name],
  ['Role', ({ role }) => ROLES[role]],
  ['Until', ({ expiresAt }) => when(expiresAt)],
  ['Action', ({ id, name }) =>
    (id === session.id ? badge('This browser') : remover('End session', `Sign ${name} out?`, path`/sessions/${id}`))],
], byName(sessions));

const keyTable = keys => (keys.length === 0 ? empty('There are no keys yet.') : table('API keys', [
  ['Name', ({ name }) => name],
  ['Role', ({ role }) => ROLES[role]],
  ['Id', ({ id }) => id],
  ['Made', ({ createdAt }) => when(createdAt)],
  ['Action', ({ id, name }) =>
    remover('Revoke', `Revoke ${name}? Everybody who signed in through it is signed out.`, path`/keys/${id}`)],
], byName(keys)));

async function operatorCards() {
  const [sessions, keys] = await Promise.all([api.all('/sessions'), api.all('/keys')]);
  const keyList = h('div', null, keyTable(keys));
  const makeKey = async holder => {
    const made = await api.post('/keys', holder);
    keys.push(made);
    replace(keyList, keyTable(keys));
    return secret(`Key for ${made.name}`, made.key, 'It is shown only this once.');
  };
  return [
    card('Sign in a colleague', issuer('Make a link', 'Who it is for', makeLink)),
    card('Who is signed in', sessionTable(sessions)),
    card('API keys', h('p', { class: 'muted' }, 'Keys are for programs, such as a GIS. They last until revoked.'),
      keyList, fold('New key', issuer('Make a key', 'What it is for', makeKey))),
  ];
}

export default async function page() {
  return [
    heading('Account', `Signed in as ${session.name} · ${ROLES[session.role]}`,
      button('Sign out', () => signOut().finally(refresh))),
    session.isOperator
      ? await operatorCards()
      : card(null, h('p', null, 'You can see everything and change nothing. To order surveys or close findings, '
        + 'ask an operator for a sign-in link with that role.')),
  ];
}
