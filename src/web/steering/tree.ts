/** One thing that can be chosen, or a group of them. */
export interface Branch {
  readonly elements: readonly HTMLElement[];
  /** Empty for one thing. */
  readonly children: readonly Branch[];
}

export const TARGET = 'a[href], button, input:not([hidden]), [data-typed]';
const GROUP = 'fieldset, nav, li, [data-group]';

const groupOf = (children: readonly Branch[]): Branch =>
  children.length === 1
    ? (children[0] as Branch)
    : { elements: children.flatMap(({ elements }) => elements), children };

/** Gathers neighbours until there are no more than `most` at each level. */
function gathered(branches: readonly Branch[], most: number): Branch[] {
  if (branches.length <= most) return [...branches];
  const count = Math.max(2, Math.min(most, Math.ceil(Math.sqrt(branches.length))));
  const size = Math.ceil(branches.length / count);
  const starts = Array.from({ length: Math.ceil(branches.length / size) }, (_, i) => i * size);
  return starts.map((start) => groupOf(gathered(branches.slice(start, start + size), most)));
}

function within(parent: Element | null, most: number): Branch[] {
  return [...(parent?.children ?? [])].flatMap((element): Branch[] => {
    if (!(element instanceof HTMLElement) || element.matches('[data-tools]')) return [];
    if (element.matches(TARGET)) return element.offsetWidth > 0 ? [{ elements: [element], children: [] }] : [];
    const inside = within(element, most);
    return element.matches(GROUP) && inside.length > 1 ? [groupOf(gathered(inside, most))] : inside;
  });
}

/** What the player is in the middle of, such as an editor or the keyboard. Only that is offered until it closes. */
export const scopeOf = (): Element | undefined => [...document.querySelectorAll('[data-scope]')].at(-1);

/** The page as groups within groups. The last of the first level always has Pause and Leave. */
export function treeOfPage(most: number): Branch {
  const [scope, dock] = [scopeOf(), document.querySelector('.dock')];
  const inside = (selector: string): Branch[] => within(document.querySelector(selector), most);
  const [urgent, news] = [inside('.dock .trial'), inside('.dock [role=status]')];
  const asOne = (branches: Branch[]): Branch[] => (branches.length > 0 ? [groupOf(gathered(branches, most))] : []);
  const page = scope ? within(scope, most) : [...inside('main'), ...asOne(inside('nav[aria-label=Pages]'))];
  const isTyping = dock?.contains(scope ?? null) === true;
  // A change on trial comes first, and by itself where there is room.
  const [lead, rest] = isTyping ? [[], page] : [asOne(urgent), [...page, ...asOne(news)]];
  const first =
    most > 3 ? [...lead, ...gathered(rest, most - 1 - lead.length)] : gathered([...lead, ...rest], most - 1);
  const tools = [...document.querySelectorAll('[data-tools]')].flatMap((each) => within(each, most));
  const children = [...first, ...asOne(tools)];
  return { elements: children.flatMap(({ elements }) => elements), children };
}

/** The groups that lead from `root` down to the one that has exactly these elements, if there still is one. */
export function pathTo(root: Branch, { elements }: Branch): Branch[] | undefined {
  if (root.elements.length === elements.length && root.elements.every((each, i) => each === elements[i])) return [root];
  const child = root.children.find((each) => each.elements.includes(elements[0] as HTMLElement));
  const rest = child && pathTo(child, { elements, children: [] });
  return rest && [root, ...rest];
}
