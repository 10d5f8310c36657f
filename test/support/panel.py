"""A desktop panel for tests: a tray watcher, a notification server and logind, on the session bus.

Menus are read and clicked through libdbusmenu, as real panels do. Commands come in, and news goes out, as JSON lines.
"""
import json
import sys

import gi

gi.require_version("Dbusmenu", "0.4")
from gi.repository import Dbusmenu, Gio, GLib

INTERFACES = Gio.DBusNodeInfo.new_for_xml("""<node>
<interface name="org.kde.StatusNotifierWatcher">
  <method name="RegisterStatusNotifierItem"><arg type="s"/></method></interface>
<interface name="org.freedesktop.Notifications">
  <method name="GetCapabilities"><arg type="as" direction="out"/></method>
  <method name="Notify"><arg type="s"/><arg type="u"/><arg type="s"/><arg type="s"/><arg type="s"/><arg type="as"/>
    <arg type="a{sv}"/><arg type="i"/><arg type="u" direction="out"/></method></interface>
<interface name="org.freedesktop.login1.Manager">
  <method name="GetSession"><arg type="s"/><arg type="o" direction="out"/></method></interface>
</node>""").interfaces
NAMES = ["org.kde.StatusNotifierWatcher", "org.freedesktop.Notifications", "org.freedesktop.login1"]
PATHS = ["/StatusNotifierWatcher", "/org/freedesktop/Notifications", "/org/freedesktop/login1"]
ITEM = "org.kde.StatusNotifierItem"

bus = Gio.bus_get_sync(Gio.BusType.SESSION)
item = menu = properties = None


def say(**news):
    print(json.dumps(news), flush=True)


def call(name, path, interface, method, arguments):
    return bus.call_sync(name, path, interface, method, arguments, None, 0, -1).unpack()


def read_item(*_):
    global properties
    [properties] = call(item, "/StatusNotifierItem", "org.freedesktop.DBus.Properties", "GetAll",
                        GLib.Variant("(s)", [ITEM]))


def serve(_bus, _sender, _path, _interface, method, arguments, invocation):
    global item, menu
    if method == "RegisterStatusNotifierItem":
        invocation.return_value(None)
        item = arguments[0]
        bus.signal_subscribe(item, ITEM, None, None, None, 0, read_item)
        read_item()
        menu = Dbusmenu.Client.new(item, properties["Menu"])
    elif method == "GetCapabilities":
        invocation.return_value(GLib.Variant("(as)", [sys.argv[1:]]))
    elif method == "Notify":
        say(notification=[arguments[3], arguments[4]])
        invocation.return_value(GLib.Variant("(u)", [1]))
    else:
        invocation.return_value(GLib.Variant("(o)", ["/org/freedesktop/login1/session/_31"]))


def items(parent):
    return [each for child in parent.get_children() for each in [child, *items(child)]]


def label(node):
    tick = " [x]" if node.property_get_int("toggle-state") == 1 else ""
    return "-" if node.property_get("type") == "separator" else (node.property_get("label") or "") + tick


def obey(stream, _condition):
    line = stream.readline()
    if not line:
        sys.exit()
    command, *rest = json.loads(line)
    shown = items(menu.get_root()) if menu and menu.get_root() else []
    if command == "click":
        next(node for node in shown if label(node) == rest[0]).handle_event("clicked", GLib.Variant("i", 0), 0)
    elif command == "activate":
        call(item, "/StatusNotifierItem", ITEM, "Activate", GLib.Variant("(ii)", [0, 0]))
    elif command == "signal":
        bus.emit_signal(None, *rest[:3], GLib.Variant.parse(None, rest[3]))
    say(item=item, properties=properties, menu=[label(node) for node in shown])
    return True


for name, path, interface in zip(NAMES, PATHS, INTERFACES):
    bus.register_object(path, interface, serve)
    call("org.freedesktop.DBus", "/", "org.freedesktop.DBus", "RequestName", GLib.Variant("(su)", [name, 0]))
GLib.io_add_watch(sys.stdin, GLib.IO_IN | GLib.IO_HUP, obey)
GLib.MainLoop().run()
