import type { Described } from '../helper/tree.js';
import { ROLES } from '../roles.js';

// Elements as Geisterhand writes them. Whatever is undefined is left out of the JSON.

interface Shown {
  children?: Shown[];
  readonly [field: string]: unknown;
}

export function compact({ role, name, value, path }: Described): Shown {
  return { role: ROLES[role], title: name || undefined, value: value || undefined, path };
}

export function full(element: Described): Shown {
  const { description, box, verbs, enabled, focused = false } = element;
  return {
    ...compact(element),
    description: description || undefined,
    position: box && { x: box.x, y: box.y },
    size: box && { width: box.width, height: box.height },
    actions: verbs.map((verb) => (verb === 'set' ? 'setValue' : verb)),
    is_enabled: enabled,
    is_focused: focused,
  };
}

/** Nests elements that are listed with each parent before its children. */
export function nest(elements: readonly Described[], show: (element: Described) => Shown): Shown | undefined {
  const line: Shown[] = [];
  for (const element of elements) {
    const shown = show(element);
    const parent = line[element.path.length - 1];
    line[element.path.length] = shown;
    if (!parent) continue;
    parent.children ??= [];
    parent.children.push(shown);
  }
  return line[0];
}
