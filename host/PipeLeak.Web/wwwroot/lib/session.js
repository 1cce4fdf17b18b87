import { send } from './http.js';

// The token travels in a header and never in a cookie, so no other site can act with it.
const STORED = 'pipeleak.session';

export const session = {
  token: localStorage.getItem(STORED),
  id: null,
  name: null,
  role: null,
  simulated: false,
  tiles: null,
  get isOperator() { return this.role === 'operator'; },
};

export const authorization = () => ({ Authorization: `Bearer ${session.token}` });

export function forget() {
  localStorage.removeItem(STORED);
  Object.assign(session, { token: null, name: null, role: null });
}

/** Trades an API key or a one-time code for a session. */
export async function signIn(secret) {
  const response = await send('console/session', {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ secret }),
  });
  Object.assign(session, await response.json());
  localStorage.setItem(STORED, session.token);
}

export async function signOut() {
  await fetch('console/session', { method: 'DELETE', headers: authorization() }).finally(forget);
}

/** Learns whose the stored session is, unless that is known. If the service cannot say, the session is kept. */
export async function resume() {
  if (session.token && !session.role) {
    await send('console/session', { headers: authorization() }).then(
      async response => { Object.assign(session, await response.json(), { token: session.token }); },
      error => (error.status === 401 ? forget() : Promise.reject(error)));
  }
}
