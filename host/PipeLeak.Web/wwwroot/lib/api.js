import { refresh } from './dom.js';
import { send } from './http.js';
import { authorization, forget } from './session.js';

/** Sends a request to the API. If the session has ended, the sign-in page takes over. */
export function request(method, address, body) {
  const isJson = body !== undefined && !(body instanceof FormData);
  return send(`api/v1${address}`, {
    method,
    headers: { ...authorization(), ...(isJson && { 'Content-Type': 'application/json' }) },
    body: isJson ? JSON.stringify(body) : body,
  }).catch(error => {
    if (error.status === 401) {
      forget();
      refresh();
    }
    throw error;
  });
}

const json = method => async (address, body) => {
  const text = await (await request(method, address, body)).text();
  return text ? JSON.parse(text) : null;
};

export const api = {
  get: json('GET'),
  post: json('POST'),
  put: json('PUT'),
  patch: json('PATCH'),
  delete: json('DELETE'),

  /** Every item of a paged list. */
  async all(address) {
    const items = [];
    for (let query = ''; ;) {
      const page = await this.get(address + query);
      items.push(...page.items);
      if (!page.next) {
        return items;
      }
      query = `${address.includes('?') ? '&' : '?'}after=${encodeURIComponent(page.next)}`;
    }
  },
};

/** Repeats a step until it returns true or the page is left. A step that fails is tried again. */
export async function poll(signal, seconds, step, onError = () => {}) {
  for (let done = false; !done;) {
    await new Promise(wake => { setTimeout(wake, 1000 * seconds); });
    done = signal.aborted || await step().catch(error => { onError(error); }) === true;
  }
}
