import { UserError } from 'inroad';
import { type Element, numberFrom } from '../helper/system.js';
import type { Role } from '../roles.js';
import { post } from './plain-menus.js';
import {
  attachedTo,
  boxOf,
  classOf,
  ELEVATED_ADVICE,
  GWL_STYLE,
  readText,
  send,
  user32,
  visibleChildren,
  WM_COMMAND,
  wide,
  withoutMnemonic,
} from './user32.js';

// The standard Win32 controls, worked by their messages. Used where there is no UI Automation.

const WM_SETTEXT = 0x0c;
const WM_GETTEXT = 0x0d;
const WM_HSCROLL = 0x114;
const WM_VSCROLL = 0x115;
const BM_GETCHECK = 0xf0;
const BM_CLICK = 0xf5;
const TBM_GETPOS = 0x400;
const TBM_SETPOS = 0x405;
const TB_THUMBPOSITION = 4;
const TB_ENDTRACK = 8;
const TBS_VERT = 2;
const SB_LINEDOWN = 1;
const ES_MULTILINE = 4;
const ES_PASSWORD = 0x20;
const ES_READONLY = 0x800;
const WS_VSCROLL = 0x200000;
const WS_CHILD = 0x40000000;
const SELECTION_CHANGED = 1;
const GUITHREADINFO = { size: 72, focus: 16 };
const LONGEST_TEXT = 10_000;
const MOST_CHOICES = 1000;

const LISTS = {
  combobox: { count: 0x146, length: 0x149, text: 0x148, select: 0x14e, ownerDrawn: 0x30, hasStrings: 0x200 },
  list: { count: 0x18b, length: 0x18a, text: 0x189, select: 0x186, ownerDrawn: 0x30, hasStrings: 0x40 },
};

/** By the low four bits of a button's style. */
const BUTTON_ROLES: Partial<Record<number, Role>> = {
  ...{ 2: 'checkbox', 3: 'checkbox', 5: 'checkbox', 6: 'checkbox' },
  ...{ 4: 'radio', 9: 'radio', 7: 'group' },
};

/** Toolkits build on the standard classes under longer names, such as TButton. */
const CLASS_ROLES: readonly (readonly [RegExp, Role])[] = [
  [/combobox/, 'combobox'],
  [/listbox/, 'list'],
  [/trackbar/, 'slider'],
  [/progress/, 'progress'],
  [/edit/, 'field'],
  [/static|statusbar/, 'label'],
  [/toolbar/, 'toolbar'],
  [/tabcontrol/, 'tab_list'],
  [/treeview/, 'tree'],
  [/listview/, 'table'],
  [/scrollbar/, 'scrollbar'],
];

function roleOf(window: number, style: number): Role {
  if (!(style & WS_CHILD)) return 'window';
  const name = classOf(window);
  if (name.includes('button')) return BUTTON_ROLES[style & 15] ?? 'button';
  const role = CLASS_ROLES.find(([pattern]) => pattern.test(name))?.[1] ?? 'group';
  return role === 'field' && style & ES_MULTILINE ? 'document' : role;
}

function hasFocus(window: number): boolean {
  const info = Buffer.alloc(GUITHREADINFO.size);
  info.writeUInt32LE(info.length);
  user32.GetGUIThreadInfo(user32.GetWindowThreadProcessId(window, null), info);
  return Number(info.readBigInt64LE(GUITHREADINFO.focus)) === window;
}

/** Posted, since whatever the program does in answer may be a dialog that stays open. */
function tellParent(window: number, code: number): void {
  post(user32.GetParent(window), WM_COMMAND, (code << 16) | (user32.GetDlgCtrlID(window) & 0xffff), window);
}

function choicesOf(window: number, style: number, messages: typeof LISTS.list): Element[] {
  if (style & messages.ownerDrawn && !(style & messages.hasStrings)) return [];
  return Array.from({ length: Math.min(MOST_CHOICES, send(window, messages.count)) }, (_, i) => ({
    role: 'list_item',
    // The message takes no size, so there is room for an item that grows meanwhile.
    name: readText((buffer) => send(window, messages.text, i, buffer), send(window, messages.length, i) + 1024),
    enabled: true,
    can: {
      press() {
        send(window, messages.select, i);
        tellParent(window, SELECTION_CHANGED);
      },
    },
    children: async () => [],
  }));
}

function abilitiesOf(window: number, role: Role, style: number): Element['can'] {
  function setText(value: string): void {
    if (send(window, WM_SETTEXT, 0, wide(value.replace(/\r?\n/g, '\r\n'))) > 0) return;
    throw new UserError(`The program did not accept that text. ${ELEVATED_ADVICE}`);
  }
  function slide(value: string): void {
    send(window, TBM_SETPOS, 1, Math.round(numberFrom(value)));
    const message = style & TBS_VERT ? WM_VSCROLL : WM_HSCROLL;
    post(user32.GetParent(window), message, ((send(window, TBM_GETPOS) << 16) | TB_THUMBPOSITION) >>> 0, window);
    post(user32.GetParent(window), message, TB_ENDTRACK, window);
  }
  const editable = (role === 'field' || role === 'document') && !(style & ES_READONLY);
  return {
    // BM_CLICK can be ignored in a window that is not active, so it is kept for boxes, which must change themselves.
    ...(role === 'button' && { press: () => tellParent(window, 0) }),
    ...((role === 'checkbox' || role === 'radio') && { press: () => post(window, BM_CLICK) }),
    ...(editable && { set: setText }),
    ...(role === 'slider' && { set: slide }),
    ...(style & WS_VSCROLL && role !== 'combobox' && { scroll: () => post(window, WM_VSCROLL, SB_LINEDOWN) }),
    ...(role !== 'label' && { focus: () => attachedTo(window, () => user32.SetFocus(window)) }),
  };
}

interface Place {
  /** The text that stands before it, which is the name of a control that has only a value. */
  readonly label?: string;
  readonly bar?: Element;
  readonly blocked?: boolean;
}

export function plainControl(window: number, { label = '', bar, blocked = false }: Place): Element {
  const style = user32.GetWindowLongW(window, GWL_STYLE);
  const role = roleOf(window, style);
  const isSecret = role === 'field' && style & ES_PASSWORD;
  const text = isSecret ? '' : readText((buffer, size) => send(window, WM_GETTEXT, size, buffer), LONGEST_TEXT);
  const labelled = ['field', 'document', 'combobox', 'list', 'slider'].includes(role);
  const enabled = !blocked && user32.IsWindowEnabled(window) !== 0;
  return {
    role,
    name: labelled ? label : role === 'window' ? text : withoutMnemonic(text),
    value: role === 'slider' ? String(send(window, TBM_GETPOS)) : labelled ? text : undefined,
    box: boxOf(window),
    enabled,
    focused: hasFocus(window),
    checked: role === 'checkbox' || role === 'radio' ? send(window, BM_GETCHECK) === 1 : undefined,
    can: abilitiesOf(window, role, style),
    async children() {
      if (role === 'combobox' || role === 'list') return choicesOf(window, style, LISTS[role]);
      const children: Element[] = [];
      for (const child of visibleChildren(window)) {
        const before = children.at(-1);
        children.push(plainControl(child, { label: before?.role === 'label' ? before.name : '', blocked: !enabled }));
      }
      return bar ? [...children, bar] : children;
    },
  };
}
