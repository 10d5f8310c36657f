import { choicesOf, deviceSchema, entrySchema, type Schema } from '../forms/schema.js';

export interface Completion {
  readonly label: string;
  readonly info?: string;
  readonly isKey: boolean;
}

/** What the profile itself names. */
export interface Names {
  readonly controls: readonly string[];
  readonly targets: readonly string[];
}

/** A key on the way to the cursor, with the `type` that is written beside the keys within it. */
interface Step {
  readonly key: string;
  type?: string;
}

const ITEM = '-';

/** The keys that lead to the end of `text`, read from its indents and open brackets, and whether a value comes next. */
function pathAt(text: string): { steps: Step[]; isValue: boolean } {
  const stack: (Step & { readonly indent: number; readonly bracket?: string })[] = [];
  let isValue = false;
  const flowDepth = (): number => stack.findLastIndex(({ bracket }) => bracket);
  for (const line of text.split('\n').map((each, i, all) => (i === all.length - 1 ? `${each}\0` : each))) {
    const indent = line.search(/[^ ]/);
    if (indent < 0 || line[indent] === '#') continue;
    if (flowDepth() < 0) {
      while ((stack.at(-1)?.indent ?? -1) >= indent) stack.pop();
      isValue = false;
    }
    for (const { 0: token, index } of line.matchAll(
      /"[^"]*"|'[^']*'| #.*|- |[{}[\],]|[^\s{}[\],:][^{}[\],:]*(?::(?=[ \0]|$))?/g,
    )) {
      const last = stack.at(-1);
      if (token === '- ') stack.push({ key: ITEM, indent: index });
      else if (token === '{' || token === '[')
        stack.push({ key: token === '[' ? ITEM : '', indent: index, bracket: token });
      else if (token === '}' || token === ']') stack.length = Math.max(0, flowDepth());
      else if (token === ',' && flowDepth() >= 0) stack.length = flowDepth() + 1;
      else if (token.endsWith(':')) stack.push({ key: token.slice(0, -1).trim().toLowerCase(), indent: index });
      else if (last?.key === 'type')
        Object.assign(stack.findLast(({ key }) => key !== 'type' && key !== '') ?? {}, {
          type: token.replace(/ #.*/, '').trim(),
        });
      if (!token.startsWith(' #') && !token.endsWith('\0')) isValue = token.endsWith(':') || stack.at(-1)?.key === ITEM;
    }
  }
  return { steps: stack.filter(({ key }) => key !== ''), isValue };
}

/** Every shape that a schema allows. */
function branchesOf(schema: Schema | undefined, root: Schema, type?: string): Schema[] {
  if (!schema) return [];
  const name = schema.$ref?.split('/').pop();
  const device = (name === 'input' || name === 'output') && deviceSchema(root, name, type ?? '');
  if (name) return device ? [device] : branchesOf(root.definitions?.[name], root);
  return [schema, ...(schema.anyOf ?? []).flatMap((each) => branchesOf(each, root))];
}

/** What could be written at the end of `text`. */
export function completionsAt(text: string, root: Schema, names: Names): Completion[] {
  const { steps, isValue } = pathAt(text);
  const branches = steps.reduce(
    (shapes, { key, type }, i) =>
      shapes.flatMap((shape) => {
        const inner = key === ITEM ? [shape.items].flat()[0] : (shape.properties?.[key] ?? entrySchema(shape));
        // While the type itself is being written, every type is still possible.
        return branchesOf(inner, root, steps[i + 1]?.key === 'type' ? undefined : type);
      }),
    [root],
  );
  const path = steps.map(({ key }) => key).join(' ');
  const takesControl = isValue ? path === `player controls ${ITEM}` : /^(bindings|controls|layers \S+)$/.test(path);
  const takesTarget = isValue && branches.includes(root.definitions?.word as Schema);
  const found: Completion[] = isValue
    ? branches.flatMap((shape) =>
        (shape.type === 'boolean' ? ['true', 'false'] : shape.anyOf ? [] : choicesOf(shape)).map((label) => ({
          label,
          info: shape.description,
          isKey: false,
        })),
      )
    : branches.flatMap(({ properties = {} }) =>
        Object.entries(properties).map(([label, { description }]) => ({ label, info: description, isKey: true })),
      );
  const own = (takesControl ? names.controls : takesTarget ? names.targets : []).map((label) => ({
    label,
    isKey: !isValue,
  }));
  return [...new Map([...own, ...found].map((each) => [each.label, each])).values()];
}
