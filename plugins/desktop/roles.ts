/** Each role that a profile may name, with what Geisterhand calls it. */
export const ROLES = {
  button: 'AXButton',
  checkbox: 'AXCheckBox',
  combobox: 'AXComboBox',
  document: 'AXTextArea',
  field: 'AXTextField',
  group: 'AXGroup',
  image: 'AXImage',
  label: 'AXStaticText',
  link: 'AXLink',
  list: 'AXList',
  list_item: 'AXStaticText',
  menu: 'AXMenu',
  menu_bar: 'AXMenuBar',
  menu_item: 'AXMenuItem',
  progress: 'AXProgressIndicator',
  radio: 'AXRadioButton',
  row: 'AXRow',
  scrollbar: 'AXScrollBar',
  separator: 'AXSplitter',
  slider: 'AXSlider',
  spinner: 'AXIncrementor',
  split_button: 'AXPopUpButton',
  tab: 'AXRadioButton',
  tab_list: 'AXTabGroup',
  table: 'AXTable',
  thumb: 'AXHandle',
  title_bar: 'AXStaticText',
  toolbar: 'AXToolbar',
  tooltip: 'AXHelpTag',
  tree: 'AXOutline',
  window: 'AXWindow',
} as const;

export type Role = keyof typeof ROLES;

/** Makes a lookup from a system's role numbers. Whatever is not listed is a group. */
export function roleReader(numbers: Partial<Record<Role, readonly number[]>>): (id: number) => Role {
  return (id) => (Object.keys(numbers) as Role[]).find((role) => numbers[role]?.includes(id)) ?? 'group';
}
