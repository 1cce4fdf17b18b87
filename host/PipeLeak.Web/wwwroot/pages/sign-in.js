import { go, h, refresh } from '../lib/dom.js';
import { signIn } from '../lib/session.js';
import { card, failure, field, form, heading } from '../lib/ui.js';

/** Takes a key, a code, or a whole link with the code in it. */
async function enter(secret) {
  await signIn(secret.split('?code=').at(-1).trim());
  if (location.hash.startsWith('#/sign-in')) {
    go('/');
  } else {
    refresh();
  }
}

export default async function page({ query }) {
  let problem = null;
  if (query.has('code')) {
    // The code works once, and has no place in the browser's history.
    history.replaceState(null, '', '#/sign-in');
    await enter(query.get('code')).catch(error => { problem = failure(error); });
  }
  return h('div', { class: 'narrow stack' },
    heading('Sign in'),
    problem,
    card(null, form('Sign in', ({ secret }) => enter(secret),
      field('Sign-in link or API key',
        { name: 'secret', type: 'password', required: true, autocomplete: 'current-password' },
        'The service prints a sign-in link when it starts. An operator can make you another on the account page.'))));
}
