/* Stands in for UI Automation, which Wine 8 lacks, with a fixed tree of controls. It logs what is done to them in the
   file that AUTOMATION_LOG names, and without that variable it claims not to exist.

   Ids and method tables come from Wine's copy of the SDK header and are filled in by name, so a call to a wrong slot
   crashes. The patterns that the header lacks are declared here, from Microsoft's UIAutomationClient.idl. */
#define CONST_VTABLE
#include <windows.h>
#include <initguid.h>
#include <stdio.h>
#include "/usr/include/wine/wine/windows/uiautomationcore.h"
#include "/usr/include/wine/wine/windows/uiautomationclient.h"

enum ScrollAmount { ScrollAmount_NoAmount = 2, ScrollAmount_SmallIncrement = 4 };
enum { INVOKE = 1, TOGGLE = 2, SELECT = 4, TEXT = 8, RANGE = 16, EXPAND = 32, SCROLL = 64, LEGACY = 128 };
enum { DISABLED = 256, PASSWORD = 512, MODAL = 1024, GONE = 2048 };

/* What an expandable node holds exists only while it is open. */
static struct Node { int parent, type; const WCHAR *name; int traits; WCHAR text[64]; double number; int on; } nodes[] = {
  /*  0 */ {-1, UIA_WindowControlTypeId, L"Stand-in"},
  /*  1 */ {0, UIA_TitleBarControlTypeId, L""},
  /*  2 */ {1, UIA_MenuBarControlTypeId, L"System"},
  /*  3 */ {0, UIA_PaneControlTypeId, L"Page", SCROLL},
  /*  4 */ {3, UIA_MenuBarControlTypeId, L"Application"},
  /*  5 */ {4, UIA_MenuItemControlTypeId, L"Game", EXPAND},
  /*  6 */ {5, UIA_MenuControlTypeId, L"Game"},
  /*  7 */ {6, UIA_MenuItemControlTypeId, L"Open", INVOKE},
  /*  8 */ {3, UIA_ComboBoxControlTypeId, L"Quality", EXPAND},
  /*  9 */ {8, UIA_ListItemControlTypeId, L"High", SELECT},
  {3, UIA_ButtonControlTypeId, L"Play", INVOKE},
  {3, UIA_ButtonControlTypeId, L"Update", INVOKE | DISABLED},
  {3, UIA_ButtonControlTypeId, L"Options", INVOKE | MODAL},
  {3, UIA_ButtonControlTypeId, L"Fleeting", INVOKE | GONE},
  {3, UIA_CheckBoxControlTypeId, L"Subtitles", TOGGLE},
  {3, UIA_TabItemControlTypeId, L"Store", SELECT},
  {3, UIA_HyperlinkControlTypeId, L"News", LEGACY},
  {3, UIA_EditControlTypeId, L"Player", TEXT, L"nobody"},
  {3, UIA_EditControlTypeId, L"Password", TEXT | PASSWORD, L"hunter2"},
  {3, UIA_SliderControlTypeId, L"Volume", RANGE, L"", 12.5},
};

typedef struct { const void *table; LONG references; int node, count, items[32]; } Object;
#define SELF ((Object *)self)
#define NODE (&nodes[SELF->node])
static LONG alive;
static char cached[200];

static HRESULT note(void *self, const char *format, ...) {
  FILE *log = _wfopen(_wgetenv(L"AUTOMATION_LOG"), L"ab");
  va_list rest;
  va_start(rest, format);
  fprintf(log, "%ls: ", NODE->name);
  vfprintf(log, format, rest);
  fputc('\n', log);
  va_end(rest);
  fclose(log);
  return S_OK;
}

static void *make(const void *table, int node) {
  Object *object = calloc(1, sizeof *object);
  *object = (Object){table, 1, node};
  InterlockedIncrement(&alive);
  return object;
}
static ULONG WINAPI add_ref(void *self) { return InterlockedIncrement(&SELF->references); }
static ULONG WINAPI release(void *self) {
  ULONG left = InterlockedDecrement(&SELF->references);
  if (!left) InterlockedDecrement(&alive), SELF->table = NULL;
  return left;
}
#define COUNTED .AddRef = (void *)add_ref, .Release = (void *)release

static HRESULT WINAPI invoke(void *self) {
  note(self, "invoke");
  if (NODE->traits & MODAL) Sleep(INFINITE);
  if (NODE->type == UIA_MenuItemControlTypeId) nodes[5].on = 0;
  return S_OK;
}
static HRESULT WINAPI toggle(void *self) { return note(self, "toggle to %d", NODE->on = !NODE->on); }
static HRESULT WINAPI choose(void *self) { return note(self, "select"); }
static HRESULT WINAPI expand(void *self) { return NODE->on = 1, note(self, "expand"); }
static HRESULT WINAPI collapse(void *self) { return NODE->on = 0, note(self, "collapse"); }
static HRESULT WINAPI scroll(void *self, enum ScrollAmount across, enum ScrollAmount down) {
  return across == ScrollAmount_NoAmount && down == ScrollAmount_SmallIncrement ? note(self, "scroll") : E_INVALIDARG;
}
static HRESULT WINAPI set_number(void *self, double value) {
  return value > 100 ? E_INVALIDARG : note(self, "set to %g", NODE->number = value);
}
static HRESULT WINAPI set_text(IUIAutomationValuePattern *self, BSTR value) {
  lstrcpynW(NODE->text, value, 64);
  return note(self, "set to %u characters", SysStringLen(value));
}
static HRESULT WINAPI do_default(IUIAutomationLegacyIAccessiblePattern *self) { return note(self, "default action"); }

#define PATTERN(...) (const void *[16]){NULL, add_ref, release, __VA_ARGS__}
static const IUIAutomationValuePatternVtbl value_table = {COUNTED, .SetValue = set_text};
static const IUIAutomationLegacyIAccessiblePatternVtbl legacy_table = {COUNTED, .DoDefaultAction = do_default};
static const struct { int trait, id, available; const WCHAR *iid; const void *table; } patterns[] = {
  {INVOKE, UIA_InvokePatternId, UIA_IsInvokePatternAvailablePropertyId,
   L"{fb377fbe-8ea6-46d5-9c73-6499642d3059}", PATTERN(invoke)},
  {TOGGLE, UIA_TogglePatternId, UIA_IsTogglePatternAvailablePropertyId,
   L"{94cf8058-9b8d-4ab9-8bfd-4cd0a33c8c70}", PATTERN(toggle)},
  {SELECT, UIA_SelectionItemPatternId, UIA_IsSelectionItemPatternAvailablePropertyId,
   L"{a8efa66a-0fda-421a-9194-38021f3578ea}", PATTERN(choose)},
  {RANGE, UIA_RangeValuePatternId, UIA_IsRangeValuePatternAvailablePropertyId,
   L"{59213f4f-7346-49e5-b120-80555987a148}", PATTERN(set_number)},
  {EXPAND, UIA_ExpandCollapsePatternId, UIA_IsExpandCollapsePatternAvailablePropertyId,
   L"{619be086-1f4e-4ee4-bafa-210128738730}", PATTERN(expand, collapse)},
  {SCROLL, UIA_ScrollPatternId, UIA_IsScrollPatternAvailablePropertyId,
   L"{88f4d42a-e881-459d-a77c-73bbbb7e02dc}", PATTERN(scroll)},
  {TEXT, UIA_ValuePatternId, UIA_IsValuePatternAvailablePropertyId, NULL, &value_table},
  {LEGACY, UIA_LegacyIAccessiblePatternId, UIA_IsLegacyIAccessiblePatternAvailablePropertyId, NULL, &legacy_table},
};

static HRESULT WINAPI get_pattern(IUIAutomationElement *self, PATTERNID id, REFIID iid, void **out) {
  if (NODE->traits & GONE) return 0x80040201; /* UIA_E_ELEMENTNOTAVAILABLE */
  for (int i = 0; i < ARRAYSIZE(patterns); i++) {
    if (patterns[i].id != id || !(NODE->traits & patterns[i].trait)) continue;
    IID own = id == UIA_ValuePatternId ? IID_IUIAutomationValuePattern : IID_IUIAutomationLegacyIAccessiblePattern;
    if (patterns[i].iid) IIDFromString(patterns[i].iid, &own);
    if (IsEqualIID(iid, &own)) return *out = make(patterns[i].table, SELF->node), S_OK;
  }
  return E_NOINTERFACE;
}

#define GIVE(type, value) return V_VT(out) = VT_##type, V_##type(out) = (value), S_OK
#define GIVE_FLAG(value) GIVE(BOOL, (value) ? VARIANT_TRUE : VARIANT_FALSE)
#define GIVE_TEXT(value) GIVE(BSTR, SysAllocString(value))
static int focused;

static HRESULT WINAPI get_property(IUIAutomationElement *self, PROPERTYID id, VARIANT *out) {
  if (!cached[id - UIA_RuntimeIdPropertyId]) return E_INVALIDARG;
  for (int i = 0; i < ARRAYSIZE(patterns); i++)
    if (patterns[i].available == id) GIVE_FLAG(NODE->traits & patterns[i].trait);
  switch (id) {
  case UIA_ControlTypePropertyId: GIVE(I4, NODE->type);
  case UIA_NamePropertyId: GIVE_TEXT(NODE->name);
  case UIA_AcceleratorKeyPropertyId: GIVE_TEXT(SELF->node == 7 ? L"Ctrl+O" : L"");
  case UIA_HelpTextPropertyId: GIVE_TEXT(NODE->traits & RANGE ? L"How loud" : NULL);
  case UIA_HasKeyboardFocusPropertyId: GIVE_FLAG(SELF->node == focused);
  case UIA_IsKeyboardFocusablePropertyId: GIVE_FLAG(NODE->traits);
  case UIA_IsEnabledPropertyId: GIVE_FLAG(!(NODE->traits & DISABLED));
  case UIA_IsPasswordPropertyId: GIVE_FLAG(NODE->traits & PASSWORD);
  case UIA_IsOffscreenPropertyId: GIVE_FLAG(0);
  case UIA_ValueValuePropertyId: GIVE_TEXT(NODE->text);
  case UIA_ValueIsReadOnlyPropertyId: GIVE_FLAG(!(NODE->traits & TEXT));
  case UIA_RangeValueValuePropertyId: GIVE(R8, NODE->number);
  case UIA_RangeValueIsReadOnlyPropertyId: GIVE_FLAG(!(NODE->traits & RANGE));
  case UIA_ToggleToggleStatePropertyId: GIVE(I4, NODE->on);
  case UIA_ExpandCollapseExpandCollapseStatePropertyId: GIVE(I4, NODE->traits & EXPAND ? NODE->on : 3);
  case UIA_SelectionItemIsSelectedPropertyId: GIVE_FLAG(0);
  case UIA_LegacyIAccessibleDefaultActionPropertyId: GIVE_TEXT(NODE->traits & LEGACY ? L"Jump" : L"");
  case UIA_BoundingRectanglePropertyId:
    V_VT(out) = VT_ARRAY | VT_R8;
    V_ARRAY(out) = SafeArrayCreateVector(VT_R8, 0, 4);
    memcpy(V_ARRAY(out)->pvData, (double[]){-10, 20, 300, 40}, 4 * sizeof(double));
    return S_OK;
  }
  return E_INVALIDARG;
}

static const IUIAutomationElementVtbl element_table;
static const IUIAutomationConditionVtbl condition_table = {COUNTED};

static HRESULT WINAPI get_length(IUIAutomationElementArray *self, int *out) { return *out = SELF->count, S_OK; }
static HRESULT WINAPI get_element(IUIAutomationElementArray *self, int i, IUIAutomationElement **out) {
  return *out = make(&element_table, SELF->items[i]), S_OK;
}
static const IUIAutomationElementArrayVtbl array_table = {COUNTED, .get_Length = get_length, .GetElement = get_element};

static HRESULT WINAPI add_property(IUIAutomationCacheRequest *self, PROPERTYID id) {
  return cached[id - UIA_RuntimeIdPropertyId] = 1, S_OK;
}
static const IUIAutomationCacheRequestVtbl cache_table = {COUNTED, .AddProperty = add_property};

static HRESULT WINAPI find_all(IUIAutomationElement *self, enum TreeScope scope, IUIAutomationCondition *condition,
                               IUIAutomationCacheRequest *cache, IUIAutomationElementArray **out) {
  if (scope != TreeScope_Children || condition->lpVtbl != &condition_table || cache->lpVtbl != &cache_table)
    return E_INVALIDARG;
  *out = NULL;
  if (NODE->traits & EXPAND && !NODE->on) return S_OK;
  Object *array = make(&array_table, 0);
  for (int i = 0; i < ARRAYSIZE(nodes); i++)
    if (nodes[i].parent == SELF->node) array->items[array->count++] = i;
  return *out = (void *)array, S_OK;
}
static HRESULT WINAPI set_focus(IUIAutomationElement *self) { return focused = SELF->node, note(self, "focus"); }
static const IUIAutomationElementVtbl element_table = {COUNTED, .SetFocus = set_focus, .FindAllBuildCache = find_all,
  .GetCachedPropertyValue = get_property, .GetCurrentPatternAs = get_pattern};

static HRESULT WINAPI from_handle(IUIAutomation *self, UIA_HWND window, IUIAutomationCacheRequest *cache,
                                  IUIAutomationElement **out) {
  if (!IsWindow(window) || cache->lpVtbl != &cache_table) return E_INVALIDARG;
  /* Between requests only the factory's object, the cache request and the condition may be held. */
  if (alive > 3) note(self, "%ld objects were not released", alive - 3);
  return *out = make(&element_table, 0), S_OK;
}
static HRESULT WINAPI control_view(IUIAutomation *self, IUIAutomationCondition **out) {
  return *out = make(&condition_table, 0), S_OK;
}
static HRESULT WINAPI create_cache(IUIAutomation *self, IUIAutomationCacheRequest **out) {
  return *out = make(&cache_table, 0), S_OK;
}
static const IUIAutomationVtbl automation_table = {COUNTED, .ElementFromHandleBuildCache = from_handle,
  .get_ControlViewCondition = control_view, .CreateCacheRequest = create_cache};

static HRESULT WINAPI create(IClassFactory *self, IUnknown *outer, REFIID iid, void **out) {
  return IsEqualIID(iid, &IID_IUIAutomation) ? *out = make(&automation_table, 0), S_OK : E_NOINTERFACE;
}
static const IClassFactoryVtbl factory_table = {COUNTED, .CreateInstance = create};

__declspec(dllexport) HRESULT WINAPI DllGetClassObject(REFCLSID class, REFIID iid, void **out) {
  if (!_wgetenv(L"AUTOMATION_LOG") || !IsEqualCLSID(class, &CLSID_CUIAutomation)) return CLASS_E_CLASSNOTAVAILABLE;
  return *out = make(&factory_table, 0), S_OK;
}
