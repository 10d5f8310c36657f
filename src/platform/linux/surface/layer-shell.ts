import { type Area, hasArea } from '../../screens.js';
import type { Pixels, Screen, Surface, SurfaceEvents } from '../../surface.js';
import { WaylandClient } from './wayland-client.js';

const COMPOSITOR = { surface: 0, region: 1 };
const SURFACE = { destroy: 0, attach: 1, damage: 2, inputRegion: 5, commit: 6, scale: 8 };
const LAYER = { size: 0, anchor: 1, exclusiveZone: 2, acknowledge: 6, destroy: 7 };
const PART = { destroy: 0, position: 1 };
const POOL = { buffer: 0, destroy: 1 };
const [OVERLAY_LAYER, TOP_LEFT, ARGB] = [3, 1 | 4, 0];
const OUTPUT_SCALE_EVENT = 3;
const CLEAR: Pixels = { width: 1, height: 1, bytes: new Uint8Array(4) };
/** The version of each that is needed. */
const GLOBALS = new Map(
  Object.entries({
    wl_compositor: 3,
    wl_subcompositor: 1,
    wl_shm: 1,
    zwlr_layer_shell_v1: 1,
    zxdg_output_manager_v1: 1,
  }),
);

interface Output {
  readonly id: number;
  screen: { -readonly [K in keyof Screen]-?: Screen[K] };
  described: boolean;
}

interface Pane {
  readonly surface: number;
  /** Its role: a layer surface, or a part of one. */
  readonly role: number;
  buffer?: number;
}

/**
 * One clear pixel in the overlay layer, with a subsurface for each name, since only those have a set order. With no
 * input region and no keyboard, they are only pictures.
 */
class LayerShell implements Surface {
  readonly translucent = true;
  readonly globals = new Map<string, number>();
  readonly #outputs = new Map<number, Output>();
  readonly #panes = new Map<string, Pane>();
  readonly #registry: number;
  /** Nothing may be drawn on it until the compositor has answered. */
  #anchor: (Pane & { readonly output: Output }) | undefined;
  #changing: NodeJS.Immediate | undefined;

  constructor(
    private readonly client: WaylandClient,
    private readonly events: SurfaceEvents,
  ) {
    this.#registry = client.registry((opcode, body) => {
      if (opcode === 0) this.#found(body.readUInt32LE(0), body.toString('utf8', 8, 7 + body.readUInt32LE(4)));
      else if (this.#outputs.delete(body.readUInt32LE(0))) this.#changed();
    });
  }

  /** Wayland has no primary screen, so the one at the origin is taken for it. */
  get screens(): Screen[] {
    const screens = [...this.#outputs.values()].map(({ screen }) => ({
      ...screen,
      primary: screen.left === 0 && screen.top === 0,
    }));
    return screens.filter(hasArea);
  }

  put(name: string, area: Area, pixels?: Pixels): void {
    const { client } = this;
    const holds = ({ screen }: Output): boolean =>
      area.left >= screen.left &&
      area.left < screen.left + screen.width &&
      area.top >= screen.top &&
      area.top < screen.top + screen.height;
    const output = [...this.#outputs.values()].find(holds);
    if (!output) return;
    if (this.#anchor?.output !== output) this.#dropAnchor();
    this.#anchor ??= this.#makeAnchor(output);
    const pane = this.#panes.get(name) ?? this.#makePart(this.#anchor);
    this.#panes.set(name, pane);
    client.send(pane.role, PART.position, [area.left - output.screen.left, area.top - output.screen.top]);
    if (pixels) this.#draw(pane, pixels, output.screen.density);
    this.#commit();
  }

  remove(name: string): void {
    const pane = this.#panes.get(name);
    if (pane) this.#destroy(pane, PART.destroy);
    this.#panes.delete(name);
    // With nothing of ours on it, the compositor can hand the screen straight to a game.
    if (this.#panes.size === 0) this.#dropAnchor();
    else this.#commit();
  }

  flush(): Promise<void> {
    return this.client.roundTrip();
  }

  #found(name: number, kind: string): void {
    const { client } = this;
    const version = GLOBALS.get(kind);
    if (version) {
      this.globals.set(kind, client.make());
      client.send(this.#registry, 0, [name, kind, version, this.#global(kind)]);
    } else if (kind === 'wl_output') {
      const screen = { left: 0, top: 0, width: 0, height: 0, primary: false, density: 1 };
      const id = client.make((opcode, body) => {
        if (opcode === OUTPUT_SCALE_EVENT) screen.density = Math.max(1, body.readInt32LE(0));
        this.#changed();
      });
      client.send(this.#registry, 0, [name, kind, 2, id]);
      this.#outputs.set(name, { id, screen, described: false });
    }
    if (this.globals.has('zxdg_output_manager_v1')) for (const output of this.#outputs.values()) this.#describe(output);
  }

  /** Only this gives the size in the compositor's own units, which a fractional scale makes no round share of the pixels. */
  #describe(output: Output): void {
    if (output.described) return;
    output.described = true;
    const id = this.client.make((opcode, body) => {
      if (opcode === 0) Object.assign(output.screen, { left: body.readInt32LE(0), top: body.readInt32LE(4) });
      if (opcode === 1) Object.assign(output.screen, { width: body.readInt32LE(0), height: body.readInt32LE(4) });
      this.#changed();
    });
    this.client.send(this.#global('zxdg_output_manager_v1'), 1, [id, output.id]);
  }

  #changed(): void {
    clearImmediate(this.#changing);
    this.#changing = setImmediate(this.events.changed);
  }

  #global(kind: string): number {
    return this.globals.get(kind) ?? 0;
  }

  #makeSurface(): number {
    const { client } = this;
    const [surface, region] = [client.make(), client.make()];
    client.send(this.#global('wl_compositor'), COMPOSITOR.surface, [surface]);
    client.send(this.#global('wl_compositor'), COMPOSITOR.region, [region]);
    client.send(surface, SURFACE.inputRegion, [region]);
    client.send(region, 0);
    return surface;
  }

  #makeAnchor(output: Output): Pane & { readonly output: Output } {
    const { client } = this;
    const surface = this.#makeSurface();
    const role = client.make((opcode, body) => {
      if (this.#anchor !== anchor) return;
      if (opcode !== 0) {
        this.#dropAnchor();
        return this.#changed();
      }
      client.send(role, LAYER.acknowledge, [body.readInt32LE(0)]);
      if (!anchor.buffer) this.#draw(anchor, CLEAR, 1);
    });
    const anchor: Pane & { readonly output: Output } = { surface, role, output };
    client.send(this.#global('zwlr_layer_shell_v1'), 0, [role, surface, output.id, OVERLAY_LAYER, 'inroad']);
    client.send(role, LAYER.anchor, [TOP_LEFT]);
    client.send(role, LAYER.size, [1, 1]);
    // So that it is at the screen's corner, and not at that of what panels leave.
    client.send(role, LAYER.exclusiveZone, [-1]);
    client.send(surface, SURFACE.commit);
    return anchor;
  }

  #makePart(anchor: Pane): Pane {
    const pane = { surface: this.#makeSurface(), role: this.client.make() };
    this.client.send(this.#global('wl_subcompositor'), 1, [pane.role, pane.surface, anchor.surface]);
    return pane;
  }

  #dropAnchor(): void {
    for (const pane of this.#panes.values()) this.#destroy(pane, PART.destroy);
    this.#panes.clear();
    if (this.#anchor) this.#destroy(this.#anchor, LAYER.destroy);
    this.#anchor = undefined;
  }

  #destroy({ role, surface, buffer }: Pane, opcode: number): void {
    this.client.send(role, opcode);
    this.client.send(surface, SURFACE.destroy);
    if (buffer) this.client.send(buffer, 0);
  }

  /** A part's changes show when its anchor is committed. */
  #commit(): void {
    if (this.#anchor?.buffer) this.client.send(this.#anchor.surface, SURFACE.commit);
  }

  #draw(pane: Pane, { width, height, bytes }: Pixels, density: number): void {
    const { client } = this;
    const [old, pool] = [pane.buffer, client.make()];
    client.send(this.#global('wl_shm'), 0, [pool, bytes.length], bytes);
    pane.buffer = client.make();
    client.send(pool, POOL.buffer, [pane.buffer, 0, width, height, width * 4, ARGB]);
    client.send(pool, POOL.destroy);
    client.send(pane.surface, SURFACE.scale, [density]);
    client.send(pane.surface, SURFACE.attach, [pane.buffer, 0, 0]);
    client.send(pane.surface, SURFACE.damage, [0, 0, width, height]);
    client.send(pane.surface, SURFACE.commit);
    if (old) client.send(old, 0);
  }
}

/** Gives nothing if the compositor has no layer shell. */
export async function openLayerShell(env: NodeJS.ProcessEnv, events: SurfaceEvents): Promise<Surface | undefined> {
  const client = new WaylandClient(env, events.lost);
  const shell = new LayerShell(client, events);
  // The first brings the list, and the second what each screen says of itself.
  await client.roundTrip();
  await client.roundTrip();
  if (shell.globals.size === GLOBALS.size) return shell;
  client.close();
  return undefined;
}
