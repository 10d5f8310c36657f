"""Plays a VibeKeys MAX on hci1, through BlueZ, and pairs hci0 with it.

Prints each write as "UUID hex". Reads "say TEXT" and "drop" from standard input.
"""
import sys

import dbus
import dbus.service
from dbus.mainloop.glib import DBusGMainLoop
from gi.repository import GLib

SERVICE = "623fa3e2-631b-4f8f-a6e7-a7b09c03e7e0"
CHARACTERISTICS = {
    "cdaa6472-67a8-4241-93cf-145051608573": ["write"],
    "6f2a291c-0e4d-4f0f-9446-50bcd0b73bb0": ["write"],
    "f67f3c25-c9f0-456e-955e-cd9d9dd91051": ["write", "notify"],
}
GATT = "org.bluez.GattCharacteristic1"
PROPERTIES = "org.freedesktop.DBus.Properties"
MANAGER = "org.freedesktop.DBus.ObjectManager"

DBusGMainLoop(set_as_default=True)
bus = dbus.SystemBus()
sys.stdout.reconfigure(line_buffering=True)


def bluez(path, interface):
    return dbus.Interface(bus.get_object("org.bluez", path, introspect=False), interface)


def later(name, then=lambda: None):
    return {"reply_handler": then, "error_handler": lambda error: print(name, "failed", error), "timeout": 100}


class Characteristic(dbus.service.Object):
    def __init__(self, path, uuid):
        super().__init__(bus, path)
        self.path, self.uuid = path, uuid

    @dbus.service.method(GATT, in_signature="aya{sv}")
    def WriteValue(self, value, options):
        print(self.uuid, bytes(value).hex())

    @dbus.service.method(GATT)
    def StartNotify(self):
        pass

    @dbus.service.method(GATT)
    def StopNotify(self):
        pass

    @dbus.service.signal(PROPERTIES, signature="sa{sv}as")
    def PropertiesChanged(self, interface, changed, gone):
        pass


class Keypad(dbus.service.Object):
    """The application, its advertisement and a pairing agent in one."""

    @dbus.service.method(MANAGER, out_signature="a{oa{sa{sv}}}")
    def GetManagedObjects(self):
        objects = {"/keypad/service": {"org.bluez.GattService1": {"UUID": SERVICE, "Primary": True}}}
        for one in characteristics:
            own = {"UUID": one.uuid, "Service": dbus.ObjectPath("/keypad/service"), "Flags": CHARACTERISTICS[one.uuid]}
            objects[one.path] = {GATT: own}
        return objects

    @dbus.service.method(PROPERTIES, in_signature="s", out_signature="a{sv}")
    def GetAll(self, interface):
        return {"Type": "peripheral", "LocalName": "VibeKeys-MAX", "Discoverable": True}

    @dbus.service.method("org.bluez.Agent1", in_signature="o")
    def RequestAuthorization(self, device):
        pass


def device_on(adapter):
    paths = bluez("/", MANAGER).GetManagedObjects()
    return next((path for path in paths if path.startswith(f"/org/bluez/{adapter}/dev_") and path.count("/") == 4), None)


def pair():
    device = device_on("hci0")
    if device:
        bluez("/org/bluez/hci0", "org.bluez.Adapter1").StopDiscovery()
        bluez(device, "org.bluez.Device1").Pair(**later("pairing", lambda: print("paired")))
    return not device


def obey(*_):
    word, _, text = sys.stdin.readline().rstrip("\n").partition(" ")
    if word == "say":
        characteristics[2].PropertiesChanged(GATT, {"Value": dbus.ByteArray(text.encode())}, [])
    elif word == "drop":
        bluez(device_on("hci1"), "org.bluez.Device1").Disconnect(**later("dropping"))
    return word != ""


characteristics = [Characteristic(f"/keypad/service/c{i}", uuid) for i, uuid in enumerate(CHARACTERISTICS)]
keypad = Keypad(bus, "/keypad")
path, nothing = dbus.ObjectPath("/keypad"), dbus.Dictionary({}, "sv")
bluez("/org/bluez", "org.bluez.AgentManager1").RegisterAgent(path, "NoInputNoOutput")
bluez("/org/bluez", "org.bluez.AgentManager1").RequestDefaultAgent(path)
for adapter, name in [("hci0", "computer"), ("hci1", "VibeKeys-MAX")]:
    for setting, value in [("Alias", name), ("Powered", True), ("Pairable", True)]:
        bluez(f"/org/bluez/{adapter}", PROPERTIES).Set("org.bluez.Adapter1", setting, value, signature="ssv")
bluez("/org/bluez/hci1", "org.bluez.GattManager1").RegisterApplication(path, nothing, **later("serving"))
bluez("/org/bluez/hci1", "org.bluez.LEAdvertisingManager1").RegisterAdvertisement(path, nothing, **later("advertising"))
bluez("/org/bluez/hci0", "org.bluez.Adapter1").StartDiscovery()
GLib.timeout_add(200, pair)
GLib.io_add_watch(sys.stdin, GLib.IO_IN, obey)
GLib.MainLoop().run()
