export const OUT_OF_REACH = 'The service is out of reach. Check the connection and try again.';

/** Fetches. A refusal becomes an Error with the service's own words and its `status`. */
export async function send(address, options) {
  const response = await fetch(address, options).catch(() => { throw new Error(OUT_OF_REACH); });
  if (!response.ok) {
    const { detail, title } = await response.json().catch(() => ({}));
    const { status } = response;
    throw Object.assign(new Error(detail ?? title ?? `The service answered with status ${status}.`), { status });
  }
  return response;
}

/** For a catch: what is not there becomes null. */
export const unlessMissing = error => (error.status === 404 ? null : Promise.reject(error));
