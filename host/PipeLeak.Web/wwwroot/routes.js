// A page is a module whose default export takes the address's named parts and returns its content.
const routes = [
  ['/', 'district'],
  ['/findings', 'findings'],
  ['/findings/:id', 'finding'],
  ['/findings/:id/report', 'report'],
  ['/fleet', 'fleet'],
  ['/deploy', 'deploy'],
  ['/spans/:id', 'span'],
  ['/spans/:id/surveys/:second', 'survey'],
  ['/benches/:id', 'bench'],
  ['/gas-lines/:id', 'gas-line'],
  ['/files', 'files'],
  ['/account', 'account'],
];

export const menu = [
  ['/', 'District'],
  ['/findings', 'Findings'],
  ['/deploy', 'Deploy'],
  ['/fleet', 'Fleet'],
  ['/files', 'Files'],
];

export function match(path) {
  const parts = path.split('/');
  for (const [pattern, page] of routes) {
    const wanted = pattern.split('/');
    if (wanted.length === parts.length && wanted.every((part, i) => part.startsWith(':') || part === parts[i])) {
      const named = wanted.flatMap((part, i) => (part.startsWith(':') ? [[part.slice(1), parts[i]]] : []));
      try {
        return { page, params: Object.fromEntries(named.map(([name, text]) => [name, decodeURIComponent(text)])) };
      } catch {
        return null; // A link that was cut short within an escape.
      }
    }
  }
  return null;
}
