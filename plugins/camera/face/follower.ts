import type { Picture, Square } from '../picture.js';
import { apart } from './detector.js';
import { lookClosely, type Models, searchAreas } from './finder.js';
import type { Face } from './mesh.js';

/** Where a face is, in widths of the picture, so that it outlasts a change of the picture's size. */
export type Seat = Omit<Square, 'angle'>;

/** The mesh can go on seeing a face that has gone, so the detector is asked this often. */
const CHECK_MS = 120;
const LOOK_AROUND_MS = 1000;
/** A face that is somewhere new for this long, with nobody in the seat, is the player after a move. */
const MOVED_MS = 10_000;
/** Someone who has not been seen for this long has left. */
const LEFT_MS = 5000;

const scaled = ({ x, y, size }: Seat, by: number): Square => ({ x: x * by, y: y * by, size: size * by, angle: 0 });
const isNear = (a: Square | undefined, b: Square, within = 0.45): boolean =>
  a !== undefined && apart(a, b) < within && Math.abs(Math.log(a.size / b.size)) < 0.4;
const around = (square: Square): Square => ({ ...square, size: square.size * 1.6 });

interface Other {
  square: Square;
  seenAt: number;
  readonly since: number;
  /** It was seen at the same time as the player, so it is someone else. */
  onlooker: boolean;
}

/** Keeps to the player's face from one picture to the next. Faces are told apart only by where they are. */
export class Follower {
  #seat: Seat | undefined;
  #last: Square | undefined;
  #following = false;
  /** The face being followed was not found in the seat, and gives way to one that is. */
  #standIn = false;
  #seenAny = false;
  #others: Other[] = [];
  #checkedAt = 0;
  #lookedAt = 0;
  #searches = 0;

  constructor(
    private readonly models: Models,
    seat?: Seat,
  ) {
    this.#seat = seat;
  }

  /** A face is in view that is not taken for the player's. */
  get seesOthers(): boolean {
    return this.#others.length > 0;
  }

  /** Forgets the seat, so that the largest face is the player's. */
  startAgain(): void {
    this.#seat = this.#last = undefined;
    this.#following = this.#seenAny = false;
    this.#others = [];
    this.#searches = 0;
  }

  /** Makes the place of the face being followed the seat. */
  settle(width: number): Seat | undefined {
    if (!this.#last) return undefined;
    const { x, y, size } = scaled(this.#last, 1 / width);
    this.#standIn = false;
    this.#seat = { x, y, size };
    return this.#seat;
  }

  async see(picture: Picture, now: number): Promise<Face | undefined> {
    const seat = this.#seat && scaled(this.#seat, picture.width);
    this.#others = this.#others.filter(({ seenAt }) => now - seenAt < LEFT_MS);
    const followed = this.#following && this.#last && (await this.#follow(picture, this.#last, now));
    const face = followed || (await this.#search(picture, seat, now));
    this.#following = face !== undefined;
    if (!face) return undefined;
    this.#last = face.square;
    this.#seenAny = true;
    if (!seat) this.settle(picture.width);
    else if (isNear(seat, face.square)) this.#standIn = false;
    if (now - this.#lookedAt < LOOK_AROUND_MS) return face;

    this.#lookedAt = now;
    const all = await this.models.detect(picture, searchAreas(picture)[0]);
    const others = all.filter((square) => apart(face.square, square) > 0.3);
    const seated = this.#standIn && others.find((square) => isNear(seat, square));
    for (const square of others) if (square !== seated) this.#note(square, now).onlooker = true;
    if (!seated) return face;
    this.#note(face.square, now).onlooker = true;
    this.#last = seated;
    this.#following = false;
    return undefined;
  }

  async #follow(picture: Picture, last: Square, now: number): Promise<Face | undefined> {
    const face = await this.models.mesh(picture, last);
    if (!face || !isNear(last, face.square)) return undefined;
    if (now - this.#checkedAt < CHECK_MS) return face;
    this.#checkedAt = now;
    const found = await this.models.detect(picture, around(face.square));
    return found.some((square) => isNear(face.square, square)) ? face : undefined;
  }

  async #search(picture: Picture, seat: Square | undefined, now: number): Promise<Face | undefined> {
    const [whole, ...parts] = searchAreas(picture);
    const last = this.#last;
    // One area for each picture. A face that has just been lost is most likely where it was.
    if (this.#following) this.#searches = 0;
    const usual = [last ? around(last) : whole, whole, seat ? around(seat) : whole];
    const turn = this.#searches++;
    const area = usual[turn % 4] ?? parts[Math.floor(turn / 4) % parts.length] ?? whole;
    const found = (await this.models.detect(picture, area)).sort((a, b) => b.size - a.size);

    const isOnlooker = (square: Square): boolean =>
      this.#others.some((other) => other.onlooker && isNear(other.square, square, 0.25));
    const candidates = found.filter((square) => !isOnlooker(square));
    // Whoever is right in the seat is the player, so that no mistake here can lock them out.
    const own =
      found.find((square) => isNear(seat, square, 0.2)) ??
      candidates.find((square) => isNear(seat, square)) ??
      candidates.find((square) => isNear(last, square));
    const others = found.filter((square) => square !== own).map((square) => this.#note(square, now));
    const moved = others.find(({ onlooker, since }) => !onlooker && (!this.#seenAny || now - since >= MOVED_MS));
    const square = own ?? moved?.square;
    const face = square && (await lookClosely(this.models, picture, square));
    if (!face) return undefined;
    this.#others = this.#others.filter((other) => !isNear(face.square, other.square));
    this.#standIn ||= !own;
    this.#checkedAt = now;
    return face;
  }

  #note(square: Square, now: number): Other {
    const known = this.#others.find((other) => isNear(other.square, square));
    const other = Object.assign(known ?? { since: now, onlooker: false }, { square, seenAt: now });
    if (!known) this.#others.push(other);
    return other;
  }
}
