// Stands in for xinput1_4.dll, on the slots in pad-drivers.c, and for cfgmgr32.dll, on a tree with one Xbox 360 pad.
// Windows' own headers check each prototype and structure.
#define _CFGMGR32_
#include <windows.h>
#include <cfgmgr32.h>
#include <xinput.h>

#define GUIDE 0x0400

typedef struct { ULONG number, product; XINPUT_GAMEPAD pad; XINPUT_VIBRATION motors; } Slot;
typedef struct { XINPUT_CAPABILITIES capabilities; WORD vendor, product, version, unknown; DWORD more; } CapabilitiesEx;

static void ask(DWORD code, void *bytes, DWORD size) {
  static HANDLE driver;
  if (!driver) driver = CreateFileW(L"\\\\.\\PadBus", GENERIC_READ | GENERIC_WRITE, 3, NULL, OPEN_EXISTING, 0, NULL);
  DeviceIoControl(driver, code, bytes, size, bytes, size, &size, NULL);
}

static Slot slotAt(DWORD number) {
  Slot slot = {number};
  ask(0x222010, &slot, sizeof slot);
  return slot;
}

DWORD WINAPI GetStateEx(DWORD number, XINPUT_STATE *state) {
  Slot slot = slotAt(number);
  state->Gamepad = slot.pad;
  return slot.product ? ERROR_SUCCESS : ERROR_DEVICE_NOT_CONNECTED;
}

DWORD WINAPI XInputGetState(DWORD number, XINPUT_STATE *state) {
  DWORD result = GetStateEx(number, state);
  state->Gamepad.wButtons &= ~GUIDE;
  return result;
}

DWORD WINAPI XInputSetState(DWORD number, XINPUT_VIBRATION *motors) {
  struct { ULONG number; XINPUT_VIBRATION motors; } request = {number, *motors};
  ask(0x222014, &request, sizeof request);
  return ERROR_SUCCESS;
}

DWORD WINAPI GetCapabilitiesEx(DWORD one, DWORD number, DWORD flags, CapabilitiesEx *out) {
  out->vendor = 0x045e;
  out->product = slotAt(number).product;
  return one == 1 && out->product ? ERROR_SUCCESS : ERROR_DEVICE_NOT_CONNECTED;
}

static const GUID VIGEM = {0x96E42B22, 0xF5E9, 0x42F8, {0xB0, 0x43, 0xED, 0x0F, 0x93, 0x2F, 0x01, 0x4F}};
static const GUID HID = {0x4D1E55B2, 0xF16F, 0x11CF, {0x88, 0xCB, 0x00, 0x11, 0x11, 0x00, 0x00, 0x30}};

/** A node's parent is the next one, unless that is blank. */
static const struct { const WCHAR *id, *service; } NODES[] = {
  {L"HID\\VID_045E&PID_028E&IG_00\\3&1", L""},
  {L"USB\\VID_045E&PID_028E&IG_00\\2&1", L"HidUsb"},
  {L"USB\\VID_045E&PID_028E\\1A2B", L"xusb22"},
  {L"USB\\ROOT_HUB30\\4&1", L"USBHUB3"},
  {0},
  {L"HID\\VID_045E&PID_028E&IG_01\\3&2", L""},
  {L"USB\\VID_045E&PID_028E\\01", L"xusb22"},
  {L"ROOT\\SYSTEM\\0001", L"ViGEmBus"},
  {0},
};

static ULONG listOf(GUID *guid, const WCHAR **list) {
  static const WCHAR bus[] = L"\\\\.\\PadBus\0";
  static const WCHAR hid[] = L"\\\\?\\HID#VID_045E&PID_028E&IG_00#3&1#{4d1e55b2-f16f-11cf-88cb-001111000030}\0"
                             L"\\\\?\\HID#VID_045E&PID_028E&IG_01#3&2#{4d1e55b2-f16f-11cf-88cb-001111000030}\0";
  *list = IsEqualGUID(guid, &VIGEM) ? bus : IsEqualGUID(guid, &HID) ? hid : L"";
  return *list == bus ? ARRAYSIZE(bus) : *list == hid ? ARRAYSIZE(hid) : 1;
}

CONFIGRET WINAPI CM_Get_Device_Interface_List_SizeW(PULONG size, LPGUID guid, DEVINSTID_W device, ULONG flags) {
  const WCHAR *list;
  *size = listOf(guid, &list);
  return CR_SUCCESS;
}

CONFIGRET WINAPI CM_Get_Device_Interface_ListW(LPGUID guid, DEVINSTID_W device, PWCHAR out, ULONG room, ULONG flags) {
  const WCHAR *list;
  ULONG size = listOf(guid, &list);
  if (room < size) return CR_BUFFER_SMALL;
  memcpy(out, list, size * sizeof(WCHAR));
  return CR_SUCCESS;
}

CONFIGRET WINAPI CM_Locate_DevNodeW(PDEVINST node, DEVINSTID_W id, ULONG flags) {
  for (*node = 0; *node < ARRAYSIZE(NODES); ++*node) if (NODES[*node].id && !lstrcmpiW(id, NODES[*node].id)) return CR_SUCCESS;
  return CR_NO_SUCH_DEVNODE;
}

CONFIGRET WINAPI CM_Get_Parent(PDEVINST parent, DEVINST node, ULONG flags) {
  *parent = node + 1;
  return NODES[*parent].id ? CR_SUCCESS : CR_NO_SUCH_DEVNODE;
}

CONFIGRET WINAPI CM_Get_Device_IDW(DEVINST node, PWCHAR out, ULONG room, ULONG flags) {
  lstrcpynW(out, NODES[node].id, room);
  return CR_SUCCESS;
}

CONFIGRET WINAPI CM_Get_DevNode_Registry_PropertyW(DEVINST node, ULONG which, PULONG type, PVOID out, PULONG room, ULONG flags) {
  if (which != CM_DRP_SERVICE || !*NODES[node].service) return CR_NO_SUCH_VALUE;
  lstrcpynW(out, NODES[node].service, *room / sizeof(WCHAR));
  return CR_SUCCESS;
}
