// A kernel driver for Wine that stands in for ViGEmBus and HidHide, and holds the four XInput slots.
// Requests really pend and are really cancelled, and Wine turns each status into a Windows error.
#include <ddk/wdm.h>

#define BUS(function, access) CTL_CODE(FILE_DEVICE_BUS_EXTENDER, 0x801 + (function), METHOD_BUFFERED, access)
#define PLUG_IN BUS(0, FILE_WRITE_DATA)
#define UNPLUG BUS(1, FILE_WRITE_DATA)
#define CHECK_VERSION BUS(2, FILE_WRITE_DATA)
#define WAIT_READY BUS(3, FILE_WRITE_DATA)
#define XUSB_NOTIFY BUS(0x200, FILE_READ_DATA | FILE_WRITE_DATA)
#define XUSB_SUBMIT BUS(0x201, FILE_WRITE_DATA)
#define DS4_SUBMIT BUS(0x202, FILE_WRITE_DATA)
#define DS4_NOTIFY BUS(0x203, FILE_WRITE_DATA)
#define HIDHIDE(function) CTL_CODE(32769u, 2048 + (function), METHOD_BUFFERED, FILE_READ_DATA)

// For the test and for pad-libraries.c.
enum { TAKE_LOG = 0x222000, FAIL = 0x222004, NOTIFY = 0x222008, SET_SLOT = 0x22200c, GET_SLOT = 0x222010, SET_MOTORS = 0x222014 };

typedef struct { ULONG number, product; UCHAR report[12], motors[4]; } Slot;

static Slot slots[4];
static struct { FILE_OBJECT *owner; Slot *slot; IRP *waiting; } pads[33];
static struct { ULONG code, status, times; } failing;
static struct { ULONG size; UCHAR bytes[32768]; } settings[4] = {{2}, {2}, {1}, {1}};
static UCHAR journal[16384];
static ULONG journalled;

static NTSTATUS finish(IRP *irp, NTSTATUS status, ULONG length) {
  irp->IoStatus.Status = status;
  irp->IoStatus.Information = length;
  IoCompleteRequest(irp, IO_NO_INCREMENT);
  return status;
}

static void NTAPI cancel(DEVICE_OBJECT *device, IRP *irp) {
  IoReleaseCancelSpinLock(irp->CancelIrql);
  for (int i = 0; i < 33; i++) if (pads[i].waiting == irp) pads[i].waiting = NULL;
  finish(irp, STATUS_CANCELLED, 0);
}

static void removePad(int serial) {
  if (pads[serial].slot) pads[serial].slot->product = 0;
  pads[serial].slot = NULL;
  pads[serial].owner = NULL;
}

static NTSTATUS bus(IRP *irp, ULONG code, ULONG *words, ULONG size, FILE_OBJECT *file) {
  if (journalled + 8 + size <= sizeof journal) {
    ULONG head[] = {code, size};
    memcpy(journal + journalled, head, 8);
    memcpy(journal + journalled + 8, words, size);
    journalled += 8 + size;
  }
  if (size < 8 || words[0] != size || words[1] < 1 || words[1] > 32) return finish(irp, STATUS_INVALID_PARAMETER, 0);
  ULONG serial = words[1];
  BOOLEAN pends = code == XUSB_NOTIFY || code == DS4_NOTIFY;
  if (failing.code == code && failing.times > 0) {
    failing.times--;
    if (failing.status != STATUS_PENDING) return finish(irp, failing.status, 0);
    pends = TRUE;
  }
  if (code == CHECK_VERSION) return finish(irp, serial == 1 ? STATUS_SUCCESS : STATUS_NOT_SUPPORTED, 0);
  if (code == PLUG_IN) {
    if (pads[serial].owner) return finish(irp, STATUS_INVALID_PARAMETER, 0);
    pads[serial].owner = file;
    for (int i = 3; i >= 0; i--) if (words[2] == 0 && !slots[i].product) pads[serial].slot = &slots[i];
    if (pads[serial].slot) pads[serial].slot->product = words[3] >> 16;
    return finish(irp, STATUS_SUCCESS, 0);
  }
  if (!pads[serial].owner) return finish(irp, STATUS_DEVICE_DOES_NOT_EXIST, 0);
  if (pads[serial].owner != file) return finish(irp, STATUS_ACCESS_DENIED, 0);
  if (pends) {
    pads[serial].waiting = irp;
    IoMarkIrpPending(irp);
    IoSetCancelRoutine(irp, cancel);
    return STATUS_PENDING;
  }
  if (code == UNPLUG) removePad(serial);
  else if (code == XUSB_SUBMIT && pads[serial].slot) memcpy(pads[serial].slot->report, words + 2, 12);
  else if (code != WAIT_READY && code != XUSB_SUBMIT && code != DS4_SUBMIT) return finish(irp, STATUS_INVALID_PARAMETER, 0);
  return finish(irp, STATUS_SUCCESS, 0);
}

static NTSTATUS hidHide(IRP *irp, ULONG function, void *bytes, ULONG in, ULONG out) {
  if (function & 1) {
    if (in == 0 || in > 32768 || (function > 4 && in != 1)) return finish(irp, STATUS_INVALID_PARAMETER, 0);
    memcpy(settings[function / 2].bytes, bytes, settings[function / 2].size = in);
    return finish(irp, STATUS_SUCCESS, 0);
  }
  ULONG size = settings[function / 2].size;
  // HidHide asks for about twice the room that a list needs, and its string copy takes 32,767 characters at most.
  ULONG needed = function < 4 ? 2 * size : size;
  if (out > 2 * 32767) return finish(irp, STATUS_INVALID_PARAMETER, 0);
  if (out > 0 && out < needed) return finish(irp, STATUS_BUFFER_TOO_SMALL, 0);
  if (out > 0) memcpy(bytes, settings[function / 2].bytes, size);
  return finish(irp, STATUS_SUCCESS, needed);
}

static NTSTATUS NTAPI control(DEVICE_OBJECT *device, IRP *irp) {
  IO_STACK_LOCATION *stack = IoGetCurrentIrpStackLocation(irp);
  ULONG code = stack->Parameters.DeviceIoControl.IoControlCode, in = stack->Parameters.DeviceIoControl.InputBufferLength;
  ULONG *words = irp->AssociatedIrp.SystemBuffer, length = 0;
  if (code >= HIDHIDE(0) && code <= HIDHIDE(7)) {
    return hidHide(irp, (code - HIDHIDE(0)) / 4, words, in, stack->Parameters.DeviceIoControl.OutputBufferLength);
  }
  if (code == TAKE_LOG) {
    memcpy(words, journal, length = journalled);
    journalled = 0;
  } else if (code == FAIL) memcpy(&failing, words, sizeof failing);
  else if (code == SET_SLOT) memcpy(&slots[words[0]], words, in);
  else if (code == GET_SLOT) memcpy(words, &slots[words[0]], length = sizeof(Slot));
  else if (code == SET_MOTORS) memcpy(slots[words[0]].motors, words + 1, 4);
  else if (code == NOTIFY) {
    IRP *waiting = pads[words[1]].waiting;
    if (!waiting) return finish(irp, STATUS_NOT_FOUND, 0);
    pads[words[1]].waiting = NULL;
    IoSetCancelRoutine(waiting, NULL);
    memcpy(waiting->AssociatedIrp.SystemBuffer, words, in);
    finish(waiting, STATUS_SUCCESS, in);
  } else return bus(irp, code, words, in, stack->FileObject);
  return finish(irp, STATUS_SUCCESS, length);
}

static NTSTATUS NTAPI openOrClose(DEVICE_OBJECT *device, IRP *irp) {
  for (int i = 0; i < 33; i++) if (pads[i].owner == IoGetCurrentIrpStackLocation(irp)->FileObject) removePad(i);
  return finish(irp, STATUS_SUCCESS, 0);
}

NTSTATUS NTAPI DriverEntry(DRIVER_OBJECT *driver, UNICODE_STRING *path) {
  UNICODE_STRING name = RTL_CONSTANT_STRING(L"\\Device\\PadDrivers");
  UNICODE_STRING busLink = RTL_CONSTANT_STRING(L"\\??\\PadBus"), hideLink = RTL_CONSTANT_STRING(L"\\??\\HidHide");
  DEVICE_OBJECT *device;
  driver->MajorFunction[IRP_MJ_CREATE] = driver->MajorFunction[IRP_MJ_CLOSE] = openOrClose;
  driver->MajorFunction[IRP_MJ_DEVICE_CONTROL] = control;
  NTSTATUS status = IoCreateDevice(driver, 0, &name, FILE_DEVICE_BUS_EXTENDER, 0, FALSE, &device);
  if (!status) status = IoCreateSymbolicLink(&busLink, &name);
  return status ? status : IoCreateSymbolicLink(&hideLink, &name);
}
