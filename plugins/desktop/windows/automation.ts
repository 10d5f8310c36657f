import { setTimeout as sleep } from 'node:timers/promises';
import { once, UserError } from 'inroad';
import { type Element, NotYet, numberFrom } from '../helper/system.js';
import * as uia from './automation-ids.js';
import { ComError, create, guid, type Method, obtain, readVariant, release, type Value, withString } from './com.js';
import { ELEVATED_ADVICE } from './user32.js';

type Properties = Record<keyof typeof uia.PROPERTIES, Value>;

const E_NOTIMPL = 0x80004001;
const UIA_E_ELEMENTNOTAVAILABLE = 0x80040201;
const MOST_CHILDREN = 1000;
/** Some toolkits answer a press only when the dialog that it opened has closed. By this time it has been made. */
const PRESS_MS = 1000;

/** Undefined where there is no UI Automation. With the cache, all of an element's children cost one round trip. */
const connection = once(() => {
  const automation = create(uia.CLSID_CUIAUTOMATION, uia.IID_IUIAUTOMATION);
  if (!automation) return undefined;
  try {
    const cache = obtain(uia.IUIAutomation.createCacheRequest, automation);
    for (const id of Object.values(uia.PROPERTIES)) uia.IUIAutomationCacheRequest.addProperty.call(cache, id);
    return { automation, cache, controls: obtain(uia.IUIAutomation.getControlViewCondition, automation) };
  } catch (error) {
    // Later versions of Wine have the class, with most of it missing.
    if (error instanceof ComError && error.code === E_NOTIMPL) return undefined;
    throw error;
  }
});

const held: number[] = [];

function borrow(getter: Method, object: number, ...args: unknown[]): number {
  const borrowed = obtain(getter, object, ...args);
  if (borrowed) held.push(borrowed);
  return borrowed;
}

export function releaseElements(): void {
  for (const object of held.splice(0)) release(object);
}

export const hasAutomation = (): boolean => connection() !== undefined;

function explain(error: unknown): never {
  if (!(error instanceof ComError)) throw error;
  if (error.code === UIA_E_ELEMENTNOTAVAILABLE) throw new NotYet('That control has just gone. Try again.');
  throw new UserError(`The program refused that (${error.message}). Check the value, if any. ${ELEVATED_ADVICE}`);
}

async function use(element: number, name: keyof typeof uia.PATTERN_CALLS, ...args: unknown[]): Promise<void> {
  const { pattern, iid, method } = uia.PATTERN_CALLS[name];
  try {
    const object = obtain(uia.IUIAutomationElement.getCurrentPatternAs, element, pattern, guid(iid));
    if (!object) throw new ComError(UIA_E_ELEMENTNOTAVAILABLE);
    await method.start(object, ...args).finally(() => release(object));
  } catch (error) {
    explain(error);
  }
}

function abilitiesOf(element: number, is: Properties): Element['can'] {
  const pressing = (['invoke', 'toggle', 'select', 'doDefault'] as const).find(
    (_, i) => [is.canInvoke, is.canToggle, is.canSelect, is.defaultAction && !is.canExpand][i],
  );
  return {
    ...(pressing && { press: () => Promise.race([use(element, pressing), sleep(PRESS_MS)]) }),
    ...(is.hasText &&
      !is.textIsReadOnly && { set: (value) => withString(value, (text) => use(element, 'setText', text)) }),
    ...(is.hasNumber && !is.numberIsReadOnly && { set: (value) => use(element, 'setNumber', numberFrom(value)) }),
    ...(is.canExpand &&
      is.expandState !== uia.EXPAND_STATE_LEAF && {
        expand: () => use(element, 'expand'),
        collapse: () => use(element, 'collapse'),
      }),
    ...(is.canScroll && { scroll: () => use(element, 'scroll', uia.SCROLL_NO_AMOUNT, uia.SCROLL_SMALL_INCREMENT) }),
    ...(is.focusable && { focus: () => uia.IUIAutomationElement.setFocus.start(element).catch(explain) }),
  };
}

function childrenOf(element: number): Element[] {
  const { controls, cache } = connection() ?? {};
  try {
    const array = borrow(uia.IUIAutomationElement.findAllBuildCache, element, uia.TREE_SCOPE_CHILDREN, controls, cache);
    const length = Buffer.alloc(4);
    if (array) uia.IUIAutomationElementArray.getLength.call(array, length);
    return Array.from({ length: Math.min(MOST_CHILDREN, length.readInt32LE()) }, (_, i) =>
      read(borrow(uia.IUIAutomationElementArray.getElement, array, i)),
    );
  } catch (error) {
    // A control may go at any moment, which is no reason to give up on the rest.
    if (error instanceof ComError) return [];
    throw error;
  }
}

function read(element: number): Element {
  const property = (id: number): Value => readVariant(uia.IUIAutomationElement.getCachedPropertyValue, element, id);
  const is = Object.fromEntries(Object.entries(uia.PROPERTIES).map(([name, id]) => [name, property(id)])) as Properties;
  const text = (value: Value): string => (typeof value === 'string' ? value : '');
  const role = uia.roleOf(Number(is.controlType));
  const [x = 0, y = 0, width = 0, height = 0] = Array.isArray(is.box) ? is.box : [];
  const value = is.hasNumber ? String(is.number) : text(is.text);
  return {
    role,
    name: text(is.name),
    value: is.isPassword ? undefined : value,
    description: text(is.help),
    shortcut: text(is.shortcut),
    box: width > 0 && height > 0 ? { x, y, width, height } : undefined,
    enabled: is.enabled === true,
    focused: is.focused === true,
    checked: is.canToggle
      ? is.toggleState === uia.TOGGLE_STATE_ON
      : role === 'radio'
        ? is.selected === true
        : undefined,
    offscreen: is.offscreen === true,
    can: abilitiesOf(element, is),
    children: async () => childrenOf(element),
  };
}

/** A window's element, or undefined where there is no UI Automation. */
export function automationRoot(window: number): Element | undefined {
  const open = connection();
  if (!open) return undefined;
  try {
    const element = borrow(uia.IUIAutomation.elementFromHandleBuildCache, open.automation, window, open.cache);
    return element ? read(element) : undefined;
  } catch (error) {
    if (error instanceof ComError && error.code === E_NOTIMPL) return undefined;
    const reason = error instanceof ComError ? error.message : explain(error);
    throw new NotYet(`That window's controls could not be read (${reason}). ${ELEVATED_ADVICE}`);
  }
}
