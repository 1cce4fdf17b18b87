import { h, link } from './lib/dom.js';
import { OUT_OF_REACH } from './lib/http.js';
import { resume, session } from './lib/session.js';
import { empty, failure, heading } from './lib/ui.js';
import { units } from './lib/units.js';
import { match, menu } from './routes.js';

const main = document.getElementById('page');
let leaving = new AbortController();

function drawMasthead(path) {
  const item = ([to, label]) => {
    const current = to === '/' ? path === to : path.startsWith(to);
    return link(to, label, { 'aria-current': current && 'page' });
  };
  const toggle = h('button', { type: 'button', onclick: () => { units.toggle(); show(); } },
    units.isMetric ? 'Metric' : 'US units');
  const icon = h('img', { src: 'console/icon.svg', alt: '', width: 28, height: 28 });
  const isSimulated = session.simulated && path !== '/files'; // That page shows the user's own data.
  document.getElementById('masthead').replaceChildren(
    h('div', { class: 'bar' },
      link('/', [icon, 'PipeLeak'], { class: 'brand' }),
      session.role && [
        h('nav', { 'aria-label': 'Main' }, menu.map(item)),
        h('div', { class: 'tools' }, toggle, link('/account', session.isOperator ? 'Operator' : 'Read-only')),
      ]),
    isSimulated ? h('p', { class: 'simulated' }, 'Demo: all of this data is simulated.') : '');
}

const unloaded = (error, retry) => [heading('This page could not load'), failure(error, retry)];

async function content(path, query, signal) {
  const route = session.token && path !== '/sign-in' ? match(path) : { page: 'sign-in', params: {} };
  if (!route) {
    return [heading('No such page'), empty('Nothing is at this address.', link('/', 'Go to the district'))];
  }
  let page;
  try {
    ({ default: page } = await import(`./pages/${route.page}.js`));
    return await page({ ...route.params, query, signal });
  } catch (error) {
    // A browser remembers that a module failed to arrive until it reloads.
    return page ? unloaded(error, show) : unloaded(new Error(OUT_OF_REACH), () => location.reload());
  }
}

async function show() {
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  const [path, search] = (location.hash.slice(1) || '/').split('?');
  main.setAttribute('aria-busy', 'true');
  const trouble = await resume().catch(error => error);
  if (signal.aborted) {
    return;
  }
  drawMasthead(path);
  const drawn = trouble ? unloaded(trouble, show) : await content(path, new URLSearchParams(search), signal);
  if (!signal.aborted) {
    main.replaceChildren(h('div', { class: 'stack' }, drawn));
    main.removeAttribute('aria-busy');
    document.title = `${main.querySelector('h1')?.textContent ?? ''} · PipeLeak`;
    main.focus({ preventScroll: true });
  }
}

addEventListener('hashchange', () => { scrollTo(0, 0); show(); });
addEventListener('refresh', show);
await show();
