import { UserError } from 'inroad';
import { quoted } from './names.js';
import { type Element, type Facts, NotYet, type Verb } from './system.js';

/** An element as plain data. `path` holds child indices from the window. */
export interface Described extends Facts {
  readonly path: readonly number[];
  readonly verbs: readonly Verb[];
}

export interface Visit {
  readonly element: Element;
  readonly path: readonly number[];
}

export const DEEPEST = 64;
const MOST_ELEMENTS = 5000;

/** Visits parents before their children, reading no more than the caller takes. Ends even if the tree has a loop. */
export async function* walk(root: Element, depth = DEEPEST): AsyncGenerator<Visit> {
  const waiting: Visit[] = [{ element: root, path: [] }];
  for (let count = 0; count < MOST_ELEMENTS; count++) {
    const visit = waiting.pop();
    if (!visit) return;
    yield visit;
    if (visit.path.length >= Math.min(depth, DEEPEST)) continue;
    const children = (await visit.element.children()).slice(0, MOST_ELEMENTS);
    waiting.push(...children.map((element, i) => ({ element, path: [...visit.path, i] })).reverse());
  }
}

export function describe({ element: { can, children, ...facts }, path }: Visit): Described {
  return { ...facts, path, verbs: (Object.keys(can) as Verb[]).filter((verb) => can[verb]) };
}

export async function elementAt(root: Element, path: readonly number[]): Promise<Element> {
  let element = root;
  for (const index of path) {
    const children = await element.children();
    const child = children[index];
    if (!child) {
      throw new UserError(`The path asks for child ${index} where there are ${children.length}. Search again.`);
    }
    element = child;
  }
  return element;
}

export const called = ({ role, name }: Facts): string => `The ${role.replace('_', ' ')} ${quoted(name)}`;

export async function perform(element: Element, verb: Verb, value = ''): Promise<void> {
  if (!element.enabled) throw new NotYet(`${called(element)} is greyed out. Try again once it is available.`);
  const action = element.can[verb];
  if (!action) throw new UserError(`${called(element)} does not take "${verb}". Click on it instead.`);
  await action(value);
}
