"""A game launcher in GTK 3, for the desktop plugin to work. It prints a line for everything that is done to it."""
import sys

import gi

gi.require_version("Gtk", "3.0")
from gi.repository import GLib, Gtk

GLib.set_prgname(sys.argv[1])
window = Gtk.Window(title=sys.argv[2], default_width=400)
column = Gtk.Box(orientation=Gtk.Orientation.VERTICAL)
window.add(column)


def say(*words):
    print(*words, flush=True)


def add(widget, signal=None, news=None, label=None):
    if label:
        caption = Gtk.Label(label=label, mnemonic_widget=widget)
        column.add(caption)
    if signal:
        widget.connect(signal, lambda *_: say(news()))
    column.add(widget)
    return widget


def button(name, news=None, **settings):
    return add(Gtk.Button(label=name, **settings), "clicked", lambda: news or f"pressed {name}")


def item(parent, name, children=None, **settings):
    entry = Gtk.MenuItem(label=name, use_underline=True, **settings)
    parent.append(entry)
    if children:
        entry.set_submenu(Gtk.Menu())
        children(entry.get_submenu())
    else:
        entry.connect("activate", lambda _: say("chose", name))
    return entry


def game_menu(menu):
    keys = Gtk.AccelGroup()
    window.add_accel_group(keys)
    item(menu, "_Open…").add_accelerator("activate", keys, *Gtk.accelerator_parse("<Control>o"), Gtk.AccelFlags.VISIBLE)
    menu.append(Gtk.SeparatorMenuItem())
    item(menu, "Recent", lambda recent: item(recent, "Celeste"))
    item(menu, "Uninstall", sensitive=False)


def ask_to_quit(_):
    dialog = Gtk.MessageDialog(transient_for=window, modal=True, title="Really?", text="Really quit?")
    dialog.add_button("Stay", 1)
    say("answered", dialog.run())
    dialog.destroy()


item(add(Gtk.MenuBar()), "_Game", game_menu)
button("Play")
button("Buy", "bought the first")
button("Buy", "bought the second")
update = button("Update", sensitive=False)
button("Check").connect("clicked", lambda _: GLib.timeout_add(600, update.set_sensitive, True))
button("Secret", no_show_all=True)
button("Quit").connect("clicked", ask_to_quit)
name = add(Gtk.Entry(), "changed", lambda: f"name {name.get_text()}", "Player name:")
add(Gtk.Entry(visibility=False, text="hunter2"), label="Password")
subtitles = add(Gtk.CheckButton(label="Subtitles"), "toggled", lambda: f"subtitles {subtitles.get_active()}")
volume = add(Gtk.Scale.new_with_range(0, 0, 100, 1), "value-changed", lambda: f"volume {volume.get_value():g}", "Volume")
quality = add(Gtk.ComboBoxText(), "changed", lambda: f"quality {quality.get_active_text()}", "Quality")
for choice in ["Low", "High"]:
    quality.append_text(choice)
more = add(Gtk.Expander(label="More"), "notify::expanded", lambda: f"more {more.get_expanded()}")
news = add(Gtk.ScrolledWindow(min_content_height=40))
news.add(Gtk.Label(label="News\n" * 30))
news.get_vadjustment().connect("value-changed", lambda _: say("scrolled"))
tabs = add(Gtk.Notebook())
for page in ["Library", "Store"]:
    tabs.append_page(Gtk.Label(label=f"{page} page"), Gtk.Label(label=page))
if sys.argv[1] == "untied":
    top = Gtk.Box()
    column.add(top)
    column.reorder_child(top, 0)
    nickname, servers = Gtk.Entry(), Gtk.ListBox()
    for part in [Gtk.Label(label="Nickname:"), nickname, servers]:
        top.add(part)
    for server in ["Europe", "Asia"]:
        servers.add(Gtk.Label(label=server))
    nickname.connect("changed", lambda _: say("nickname", nickname.get_text()))
    servers.connect("row-selected", lambda _, row: row and say("row", row.get_index()))

window.show_all()
name.grab_focus()
tabs.connect("switch-page", lambda _tabs, _page, number: say("tab", number))
Gtk.main()
