// Stands in for cfgmgr32.dll, and lists the collections in hid-class.c. Wine's own lacks one function, which is all
// that keeps node-hid from starting there.
#define _CFGMGR32_
#include <windows.h>
#include <winternl.h>
#include <cfgmgr32.h>

static DWORD ask(DWORD code, void *in, DWORD inSize, void *out, DWORD room) {
  HANDLE driver = CreateFileW(L"\\\\.\\HidClass", GENERIC_READ, 3, NULL, OPEN_EXISTING, 0, NULL);
  DWORD size = 0;
  DeviceIoControl(driver, code, in, inSize, out, room, &size, NULL);
  CloseHandle(driver);
  return size;
}

static ULONG listInto(WCHAR *list, ULONG room) {
  DWORD size = ask(0x222010, NULL, 0, list, room);
  list[size / sizeof(WCHAR)] = 0;
  return size / sizeof(WCHAR) + 1;
}

CONFIGRET WINAPI CM_Get_Device_Interface_List_SizeW(PULONG size, LPGUID guid, DEVINSTID_W device, ULONG flags) {
  WCHAR list[8000];
  *size = listInto(list, sizeof list);
  return CR_SUCCESS;
}

CONFIGRET WINAPI CM_Get_Device_Interface_ListW(LPGUID guid, DEVINSTID_W device, PWCHAR out, ULONG room, ULONG flags) {
  WCHAR list[8000];
  ULONG size = listInto(list, sizeof list);
  if (room < size) return CR_BUFFER_SMALL;
  memcpy(out, list, size * sizeof(WCHAR));
  return CR_SUCCESS;
}

// There is no tree of devices behind them.
CONFIGRET WINAPI CM_Locate_DevNodeW(PDEVINST node, DEVINSTID_W id, ULONG flags) { return CR_NO_SUCH_DEVNODE; }
CONFIGRET WINAPI CM_Get_Parent(PDEVINST parent, DEVINST node, ULONG flags) { return CR_NO_SUCH_DEVNODE; }
CONFIGRET WINAPI CM_Get_DevNode_PropertyW(DEVINST node, const DEVPROPKEY *key, DEVPROPTYPE *type, PBYTE out, PULONG size, ULONG flags) { return CR_NO_SUCH_VALUE; }
CONFIGRET WINAPI CM_Get_Device_Interface_PropertyW() { return CR_NO_SUCH_VALUE; }

static __typeof__(NtCreateFile) *create;

/** Wine lets no driver refuse to be opened, so this asks ours first. */
static NTSTATUS NTAPI createIfAllowed(PHANDLE file, ACCESS_MASK access, POBJECT_ATTRIBUTES named, PIO_STATUS_BLOCK status,
    PLARGE_INTEGER size, ULONG attributes, ULONG sharing, ULONG how, ULONG options, PVOID extra, ULONG extraSize) {
  NTSTATUS opening[2] = {0};
  if (!wcsncmp(named->ObjectName->Buffer, L"\\??\\HID#", 8)) {
    WCHAR path[200] = {0};
    memcpy(path, named->ObjectName->Buffer, named->ObjectName->Length);
    path[1] = L'\\';
    ask(0x222018, path, sizeof path, opening, sizeof opening);
  }
  NTSTATUS refusal = opening[(access & GENERIC_READ) != 0];
  if (refusal) return refusal;
  return create(file, access, named, status, size, attributes, sharing, how, options, extra, extraSize);
}

/** Puts createIfAllowed behind this process's CreateFileW. */
BOOL WINAPI DllMain(HINSTANCE self, DWORD reason, void *reserved) {
  if (reason != DLL_PROCESS_ATTACH) return TRUE;
  HMODULE pinned;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, (void *)self, &pinned);
  create = (void *)GetProcAddress(GetModuleHandleA("ntdll.dll"), "NtCreateFile");
  char *base = (char *)GetModuleHandleA("kernelbase.dll");
  IMAGE_NT_HEADERS *headers = (void *)(base + ((IMAGE_DOS_HEADER *)base)->e_lfanew);
  IMAGE_IMPORT_DESCRIPTOR *from = (void *)(base + headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress);
  for (DWORD before; from->Name; from++) {
    for (void **entry = (void **)(base + from->FirstThunk); *entry; entry++) {
      if (*entry == create && VirtualProtect(entry, sizeof *entry, PAGE_READWRITE, &before)) *entry = createIfAllowed;
    }
  }
  return TRUE;
}
