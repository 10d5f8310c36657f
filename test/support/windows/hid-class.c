// A kernel driver for Wine that stands in for Windows' HID class driver: one device for each top-level collection,
// with reports that start with an id and are as long as the collection's longest.
#include <ddk/wdm.h>
#include <hidclass.h>

// For the test and for hid-devices.c.
enum { PLUG = 0x222000, UNPLUG_ALL = 0x222004, INPUT = 0x222008, TAKE_OUTPUT = 0x22200c, LIST = 0x222010, STRINGS_ASKED = 0x222014, OPENING = 0x222018 };
#define MOST 32
#define LONGEST 600

typedef struct {
  /** What opening gives, with no access and with access to read. */
  NTSTATUS opening[2];
  USHORT vendor, product, release, inputLength, outputLength, preparsedLength;
  WCHAR path[200], name[64], serial[64];
  UCHAR preparsed[16000];
} Collection;

static struct Slot { Collection is; DEVICE_OBJECT *device; BOOLEAN present; IRP *waiting; UCHAR queue[16][LONGEST]; ULONG head, tail; } slots[MOST];
static UCHAR written[16384];
static ULONG writtenLength, stringsAsked;

static NTSTATUS finish(IRP *irp, NTSTATUS status, ULONG length) {
  irp->IoStatus.Status = status;
  irp->IoStatus.Information = length;
  IoCompleteRequest(irp, IO_NO_INCREMENT);
  return status;
}

static struct Slot *slotOf(DEVICE_OBJECT *device) {
  for (int i = 0; i < MOST; i++) if (slots[i].device == device) return &slots[i];
  return NULL;
}

static IRP *takeWaiting(struct Slot *slot) {
  IRP *irp = slot->waiting;
  slot->waiting = NULL;
  if (irp) IoSetCancelRoutine(irp, NULL);
  return irp;
}

static NTSTATUS deliver(struct Slot *slot, IRP *irp) {
  memcpy(irp->AssociatedIrp.SystemBuffer, slot->queue[slot->head++ % 16], slot->is.inputLength);
  return finish(irp, STATUS_SUCCESS, slot->is.inputLength);
}

static void NTAPI cancel(DEVICE_OBJECT *device, IRP *irp) {
  IoReleaseCancelSpinLock(irp->CancelIrql);
  for (int i = 0; i < MOST; i++) if (slots[i].waiting == irp) slots[i].waiting = NULL;
  finish(irp, STATUS_CANCELLED, 0);
}

static NTSTATUS NTAPI openOrClose(DEVICE_OBJECT *device, IRP *irp) { return finish(irp, STATUS_SUCCESS, 0); }

static NTSTATUS NTAPI onRead(DEVICE_OBJECT *device, IRP *irp) {
  struct Slot *slot = slotOf(device);
  if (!slot->present) return finish(irp, STATUS_DEVICE_NOT_CONNECTED, 0);
  if (!slot->is.inputLength) return finish(irp, STATUS_INVALID_DEVICE_REQUEST, 0);
  if (IoGetCurrentIrpStackLocation(irp)->Parameters.Read.Length < slot->is.inputLength) return finish(irp, STATUS_INVALID_BUFFER_SIZE, 0);
  if (slot->head != slot->tail) return deliver(slot, irp);
  slot->waiting = irp;
  IoMarkIrpPending(irp);
  IoSetCancelRoutine(irp, cancel);
  return STATUS_PENDING;
}

static NTSTATUS NTAPI onWrite(DEVICE_OBJECT *device, IRP *irp) {
  struct Slot *slot = slotOf(device);
  ULONG length = IoGetCurrentIrpStackLocation(irp)->Parameters.Write.Length;
  if (!slot->present) return finish(irp, STATUS_DEVICE_NOT_CONNECTED, 0);
  if (length != slot->is.outputLength || writtenLength + length > sizeof written) return finish(irp, STATUS_INVALID_BUFFER_SIZE, 0);
  memcpy(written + writtenLength, irp->AssociatedIrp.SystemBuffer, length);
  writtenLength += length;
  return finish(irp, STATUS_SUCCESS, length);
}

static NTSTATUS ask(struct Slot *slot, IRP *irp, ULONG code, ULONG room) {
  Collection *is = &slot->is;
  if (!slot->present) return finish(irp, STATUS_DEVICE_NOT_CONNECTED, 0);
  if (code == IOCTL_SET_NUM_DEVICE_INPUT_BUFFERS) return finish(irp, STATUS_SUCCESS, 0);
  if (code == IOCTL_HID_GET_COLLECTION_INFORMATION) {
    HID_COLLECTION_INFORMATION information = {is->preparsedLength, FALSE, {0}, is->vendor, is->product, is->release};
    memcpy(irp->AssociatedIrp.SystemBuffer, &information, sizeof information);
    return finish(irp, STATUS_SUCCESS, sizeof information);
  }
  if (code == IOCTL_HID_GET_COLLECTION_DESCRIPTOR && room >= is->preparsedLength) {
    memcpy(irp->UserBuffer, is->preparsed, is->preparsedLength);
    return finish(irp, STATUS_SUCCESS, is->preparsedLength);
  }
  WCHAR *text = code == IOCTL_HID_GET_PRODUCT_STRING ? is->name : code == IOCTL_HID_GET_SERIALNUMBER_STRING ? is->serial : L"";
  if (!*text || room < sizeof is->name) return finish(irp, STATUS_INVALID_PARAMETER, 0);
  stringsAsked++;
  memcpy(MmGetSystemAddressForMdlSafe(irp->MdlAddress, NormalPagePriority), text, sizeof is->name);
  return finish(irp, STATUS_SUCCESS, sizeof is->name);
}

/** A path keeps its slot for good. */
static struct Slot *slotAt(const WCHAR *path) {
  struct Slot *slot = slots;
  while (slot->device && wcscmp(slot->is.path, path)) slot++;
  return slot;
}

static NTSTATUS plug(DRIVER_OBJECT *driver, Collection *is) {
  struct Slot *slot = slotAt(is->path);
  memcpy(&slot->is, is, sizeof *is);
  slot->present = TRUE;
  slot->head = slot->tail;
  if (slot->device) return STATUS_SUCCESS;
  WCHAR text[] = L"\\Device\\Collection?";
  UNICODE_STRING name, link;
  text[18] = 0x100 + 2 * (slot - slots);
  is->path[1] = L'?';
  RtlInitUnicodeString(&name, text);
  RtlInitUnicodeString(&link, is->path);
  NTSTATUS status = IoCreateDevice(driver, 0, &name, FILE_DEVICE_UNKNOWN, 0, FALSE, &slot->device);
  if (!status) slot->device->Flags |= DO_BUFFERED_IO;
  return status ? status : IoCreateSymbolicLink(&link, &name);
}

static NTSTATUS NTAPI control(DEVICE_OBJECT *device, IRP *irp) {
  IO_STACK_LOCATION *stack = IoGetCurrentIrpStackLocation(irp);
  ULONG code = stack->Parameters.DeviceIoControl.IoControlCode, length = 0;
  UCHAR *bytes = irp->AssociatedIrp.SystemBuffer;
  IRP *waiting;
  if (slotOf(device)) return ask(slotOf(device), irp, code, stack->Parameters.DeviceIoControl.OutputBufferLength);
  if (code == PLUG) return finish(irp, plug(device->DriverObject, (Collection *)bytes), 0);
  if (code == INPUT) {
    struct Slot *slot = slotAt((WCHAR *)(bytes + LONGEST));
    memcpy(slot->queue[slot->tail++ % 16], bytes, LONGEST);
    if ((waiting = takeWaiting(slot))) deliver(slot, waiting);
  } else if (code == OPENING) {
    struct Slot *slot = slotAt((WCHAR *)bytes);
    NTSTATUS gone[] = {STATUS_OBJECT_NAME_NOT_FOUND, STATUS_OBJECT_NAME_NOT_FOUND};
    memcpy(bytes, slot->present ? slot->is.opening : gone, length = sizeof gone);
  } else if (code == TAKE_OUTPUT) {
    memcpy(bytes, written, length = writtenLength);
    writtenLength = 0;
  } else if (code == STRINGS_ASKED) memcpy(bytes, &stringsAsked, length = sizeof stringsAsked);
  for (struct Slot *slot = slots; slot->device; slot++) {
    if (code == LIST && slot->present) {
      ULONG size = sizeof(WCHAR) * (wcslen(slot->is.path) + 1);
      memcpy(bytes + length, slot->is.path, size);
      length += size;
    } else if (code == UNPLUG_ALL) {
      slot->present = FALSE;
      if ((waiting = takeWaiting(slot))) finish(waiting, STATUS_DEVICE_NOT_CONNECTED, 0);
    }
  }
  return finish(irp, STATUS_SUCCESS, length);
}

NTSTATUS NTAPI DriverEntry(DRIVER_OBJECT *driver, UNICODE_STRING *path) {
  UNICODE_STRING name = RTL_CONSTANT_STRING(L"\\Device\\HidClass"), link = RTL_CONSTANT_STRING(L"\\??\\HidClass");
  DEVICE_OBJECT *device;
  driver->MajorFunction[IRP_MJ_CREATE] = driver->MajorFunction[IRP_MJ_CLOSE] = openOrClose;
  driver->MajorFunction[IRP_MJ_READ] = onRead;
  driver->MajorFunction[IRP_MJ_WRITE] = onWrite;
  driver->MajorFunction[IRP_MJ_DEVICE_CONTROL] = control;
  NTSTATUS status = IoCreateDevice(driver, 0, &name, FILE_DEVICE_UNKNOWN, 0, FALSE, &device);
  return status ? status : IoCreateSymbolicLink(&link, &name);
}
