import { refresh } from './dom.js';
import { authorization, forget } from './session.js';

export const OUT_OF_REACH = 'The service is out of reach. Check the connection and try again.';

/** Sends a request. A refusal becomes an Error with the service's own words and its `status`. */
export async function request(method, address, body) {
  const isJson = body !== undefined && !(body instanceof FormData);
  const response = await fetch(`api/v1${address}`, {
    method,
    headers: { ...authorization(), ...(isJson && { 'Content-Type': 'application/json' }) },
    body: isJson ? JSON.stringify(body) : body,
  }).catch(() => { throw new Error(OUT_OF_REACH); });
  if (response.status === 401) {
    forget();
    refresh();
  }
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw Object.assign(new Error(problem.detail ?? problem.title ?? response.statusText), { status: response.status });
  }
  return response;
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
