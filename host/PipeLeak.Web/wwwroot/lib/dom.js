// Pages are built from elements and text nodes, never from markup, so users' text stays text.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith('on')) {
      element.addEventListener(name.slice(2), value);
    } else if (value !== false && value != null) {
      element.setAttribute(name, value === true ? '' : value);
    }
  }
  return replace(element, children);
}

/** Replaces an element's children. Lists are flattened; false, null and undefined are left out. */
export function replace(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(child => child !== false && child != null));
  return element;
}

export const h = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

/** A tagged template that escapes what is put into an address: path`/spans/${id}`. */
export const path = (strings, ...values) => String.raw({ raw: strings }, ...values.map(encodeURIComponent));

export const link = (to, content, attributes) => h('a', { href: `#${to}`, ...attributes }, content);

export const go = to => { location.hash = to; };

/** Draws the present page afresh. */
export const refresh = () => dispatchEvent(new Event('refresh'));

/** A block that draws itself at its true width in pixels, so that its text keeps its size on any screen. */
export function fitted(className, draw) {
  const block = h('div', { class: className });
  let drawnWidth = 0;
  new ResizeObserver(([{ contentRect: { width } }]) => {
    if (width > 0 && width !== drawnWidth) {
      drawnWidth = width;
      requestAnimationFrame(() => replace(block, draw(width)));
    }
  }).observe(block);
  return block;
}

/** Hands the user a file. */
export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
