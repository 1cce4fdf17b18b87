import { api } from '../lib/api.js';
import { h, path, refresh } from '../lib/dom.js';
import { button, fold, forOperator } from '../lib/ui.js';

/** Retiring cannot be undone, so its button lies behind what it means. */
export const retire = span => forOperator(fold('Retire this span',
  h('p', null, 'Do this before you move its nodes. They become free and its nightly surveys end. '
    + 'Its surveys and findings stay. It cannot be undone.'),
  button('Retire it', () => api.delete(path`/spans/${span.id}`).then(refresh))));
