import { filter, Observable, startWith } from 'rxjs';
import { oneLine, type TrayView } from '../../desktop.js';
import { drawIcon, iconOf } from '../../tray-icon.js';
import { type Bus, DAEMON } from './bus.js';
import { MENU_PATH, serveMenu } from './menu.js';

const WATCHER = {
  destination: 'org.kde.StatusNotifierWatcher',
  path: '/StatusNotifierWatcher',
  interface: 'org.kde.StatusNotifierWatcher',
};
const NOTIFICATIONS = {
  destination: 'org.freedesktop.Notifications',
  path: '/org/freedesktop/Notifications',
  interface: 'org.freedesktop.Notifications',
};
const ITEM_PATH = '/StatusNotifierItem';
const ICON_SIZES = [22, 44];

const pixmaps = new Map<string, unknown[]>();

/** Width, height and ARGB bytes, for each size. */
function pixmapsOf(view: TrayView): unknown[] {
  const drawn =
    pixmaps.get(iconOf(view)) ??
    ICON_SIZES.map((size) => [size, size, Buffer.from(drawIcon(view.state, size, view.sensing).buffer).swap32()]);
  pixmaps.set(iconOf(view), drawn);
  return drawn;
}

const statusOf = (view: TrayView): string => (view.state === 'attention' ? 'NeedsAttention' : 'Active');

/** Shows a StatusNotifierItem for as long as the connection lasts, and emits the id of each item chosen. */
export function showTray(bus: Bus, views: Observable<TrayView>): Observable<string> {
  return new Observable((subscriber) => {
    let view: TrayView = { state: 'running', tooltip: '', menu: [], primary: '' };
    const showMenu = serveMenu(bus, (id) => subscriber.next(id));
    const ignored = (...takes: string[]) => ({ takes, gives: [], run: () => [] });
    const signal = bus.serve({
      path: ITEM_PATH,
      interface: 'org.kde.StatusNotifierItem',
      properties: () => ({
        Category: ['s', 'Hardware'],
        Id: ['s', 'inroad'],
        Title: ['s', 'Inroad'],
        Status: ['s', statusOf(view)],
        WindowId: ['i', 0],
        IconName: ['s', ''],
        IconPixmap: ['a(iiay)', pixmapsOf(view)],
        AttentionIconName: ['s', ''],
        AttentionIconPixmap: ['a(iiay)', view.state === 'attention' ? pixmapsOf(view) : []],
        // The text goes in the title, which unlike the description is not markup.
        ToolTip: ['(sa(iiay)ss)', ['', [], oneLine(view.tooltip, 200), '']],
        ItemIsMenu: ['b', false],
        Menu: ['o', MENU_PATH],
      }),
      methods: {
        Activate: {
          takes: ['i', 'i'],
          gives: [],
          run() {
            subscriber.next(view.primary);
            return [];
          },
        },
        SecondaryActivate: ignored('i', 'i'),
        ContextMenu: ignored('i', 'i'),
        Scroll: ignored('i', 's'),
      },
      signals: { NewIcon: [], NewAttentionIcon: [], NewToolTip: [], NewStatus: ['s'] },
    });

    subscriber.add(
      views.subscribe((next) => {
        const before = view;
        view = next;
        showMenu(view.menu);
        if (view.tooltip !== before.tooltip) signal('NewToolTip');
        if (iconOf(view) === iconOf(before)) return;
        signal('NewIcon');
        signal('NewAttentionIcon');
        signal('NewStatus', statusOf(view));
      }),
    );

    // The panel may start after us, and forgets its icons when it restarts.
    const name = `org.kde.StatusNotifierItem-${process.pid}-1`;
    bus.call(DAEMON, 'RequestName', 'su', name, 0).catch(() => {});
    return bus
      .signals({ sender: DAEMON.destination, member: 'NameOwnerChanged' }, WATCHER.destination)
      .pipe(
        filter(([, , owner]) => owner !== ''),
        startWith(undefined),
      )
      .subscribe(() => bus.call(WATCHER, 'RegisterStatusNotifierItem', 's', name).catch(() => {}));
  });
}

export async function notify(bus: Bus, title: string, text: string): Promise<void> {
  const [abilities] = await bus.call(NOTIFICATIONS, 'GetCapabilities');
  const plain = oneLine(text, 1000);
  const body = (abilities as string[]).includes('body-markup')
    ? plain.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')
    : plain;
  const summary = oneLine(title, 200);
  await bus.call(NOTIFICATIONS, 'Notify', 'susssasa{sv}i', 'Inroad', 0, 'input-gaming', summary, body, [], [], -1);
}
