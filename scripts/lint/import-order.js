/** An ESLint rule: within each folder named in `order`, an entry may import only from the entries before it. */
import { dirname, relative, resolve, sep } from 'node:path';

/** Files that a folder's list does not name come first. `*` stands for unnamed folders, which must leave each other alone. */
function rankOf(list, path, depth) {
  if (list.includes(path[depth])) return list.indexOf(path[depth]);
  if (depth === path.length - 1) return -1;
  return list.includes('*') ? list.indexOf('*') : NaN;
}

function faultOf(order, from, to) {
  const depth = from.findIndex((name, index) => name !== to[index]);
  const folder = from.slice(0, depth).join('/');
  const list = order[folder];
  if (!list) return undefined;
  const [own, other] = [from, to].map((path) => rankOf(list, path, depth));
  if (Number.isNaN(own + other)) return `Give every folder of ${folder} a place in the import order.`;
  if (other < own || other === -1) return undefined;
  return `In ${folder}, ${from[depth]} does not come after ${to[depth]}, and so may not import from it.`;
}

export default {
  meta: { type: 'problem', schema: [{ type: 'object' }] },
  create(context) {
    const pathOf = (file) => relative(context.cwd, file).split(sep);
    function check({ source }) {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const target = resolve(dirname(context.filename), source.value);
      const message = faultOf(context.options[0], pathOf(context.filename), pathOf(target));
      if (message) context.report({ node: source, message });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
      TSImportType: check,
    };
  },
};
