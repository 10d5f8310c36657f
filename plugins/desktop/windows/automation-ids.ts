import { roleReader } from '../roles.js';
import { method } from './com.js';

// From UIAutomationClient.idl in the Windows SDK. Slots count from 0, and IUnknown takes the first three.

export const CLSID_CUIAUTOMATION = 'ff48dba4-60ef-4201-aa87-54103eef594e';
export const IID_IUIAUTOMATION = '30cbe57d-d9d0-452a-ab13-7ac5ac4825ee';

export const IUIAutomation = {
  elementFromHandleBuildCache: method(10, 'intptr_t', 'intptr_t', 'void *'),
  getControlViewCondition: method(18, 'void *'),
  createCacheRequest: method(20, 'void *'),
};

export const IUIAutomationCacheRequest = { addProperty: method(3, 'int') };

export const IUIAutomationElement = {
  setFocus: method(3),
  findAllBuildCache: method(8, 'int', 'intptr_t', 'intptr_t', 'void *'),
  getCachedPropertyValue: method(12, 'int', 'void *'),
  getCurrentPatternAs: method(14, 'int', 'void *', 'void *'),
};

export const IUIAutomationElementArray = { getLength: method(3, 'void *'), getElement: method(4, 'int', 'void *') };

const EXPAND_COLLAPSE = { pattern: 10005, iid: '619be086-1f4e-4ee4-bafa-210128738730' };

/** Each is one method of one control pattern. */
export const PATTERN_CALLS = {
  invoke: { pattern: 10000, iid: 'fb377fbe-8ea6-46d5-9c73-6499642d3059', method: method(3) },
  setText: { pattern: 10002, iid: 'a94cd8b1-0844-4cd6-9d2d-640537ab39e9', method: method(3, 'intptr_t') },
  setNumber: { pattern: 10003, iid: '59213f4f-7346-49e5-b120-80555987a148', method: method(3, 'double') },
  scroll: { pattern: 10004, iid: '88f4d42a-e881-459d-a77c-73bbbb7e02dc', method: method(3, 'int', 'int') },
  expand: { ...EXPAND_COLLAPSE, method: method(3) },
  collapse: { ...EXPAND_COLLAPSE, method: method(4) },
  select: { pattern: 10010, iid: 'a8efa66a-0fda-421a-9194-38021f3578ea', method: method(3) },
  toggle: { pattern: 10015, iid: '94cf8058-9b8d-4ab9-8bfd-4cd0a33c8c70', method: method(3) },
  doDefault: { pattern: 10018, iid: '828055ad-355b-4435-86d5-3b51c14a9b1b', method: method(4) },
};

export const PROPERTIES = {
  box: 30001,
  controlType: 30003,
  name: 30005,
  shortcut: 30006,
  focused: 30008,
  focusable: 30009,
  enabled: 30010,
  help: 30013,
  isPassword: 30019,
  offscreen: 30022,
  canExpand: 30028,
  canInvoke: 30031,
  hasNumber: 30033,
  canScroll: 30034,
  canSelect: 30036,
  canToggle: 30041,
  hasText: 30043,
  text: 30045,
  textIsReadOnly: 30046,
  number: 30047,
  numberIsReadOnly: 30048,
  expandState: 30070,
  selected: 30079,
  toggleState: 30086,
  defaultAction: 30100,
};

export const TREE_SCOPE_CHILDREN = 2;
export const SCROLL_NO_AMOUNT = 2;
export const SCROLL_SMALL_INCREMENT = 4;
export const EXPAND_STATE_LEAF = 3;
export const TOGGLE_STATE_ON = 1;

export const roleOf = roleReader({
  button: [50000],
  checkbox: [50002],
  combobox: [50003],
  field: [50004],
  link: [50005],
  image: [50006],
  list_item: [50007],
  list: [50008],
  menu: [50009],
  menu_bar: [50010],
  menu_item: [50011],
  progress: [50012],
  radio: [50013],
  scrollbar: [50014],
  slider: [50015],
  spinner: [50016],
  label: [50017, 50020, 50035],
  tab_list: [50018],
  tab: [50019],
  toolbar: [50021],
  tooltip: [50022],
  tree: [50023],
  row: [50024, 50029],
  thumb: [50027],
  table: [50028, 50036],
  document: [50030],
  split_button: [50031],
  window: [50032],
  title_bar: [50037],
  separator: [50038],
});
