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
  const response = await fetch('console/session', {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ secret }),
  });
  const answer = await response.json();
  if (!response.ok) {
    throw new Error(answer.detail ?? answer.title);
  }
  Object.assign(session, answer);
  localStorage.setItem(STORED, session.token);
}

export async function signOut() {
  await fetch('console/session', { method: 'DELETE', headers: authorization() }).finally(forget);
}

/** Picks up the stored session. Out of reach of the service it is kept, and the page says what is wrong. */
export async function resume() {
  const response = session.token && await fetch('console/session', { headers: authorization() }).catch(() => null);
  if (response?.ok) {
    Object.assign(session, await response.json(), { token: session.token });
  } else if (response?.status === 401) {
    forget();
  }
}
