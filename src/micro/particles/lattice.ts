// Rigid particles with six unknowns each, and the contacts between them, laid out for the SIMD kernels.
import { type Arena, heapDoubles } from "../../kernels/heap.ts";
import type { Address } from "../../kernels/kernels.ts";

export interface Contacts {
  nodeCount: number;
  /** The nodes I and J of each contact. In a periodic cell they may be the same. */
  first: ArrayLike<number>;
  second: ArrayLike<number>;
  /** n, the unit vector from I to J: three numbers for each. */
  normal: ArrayLike<number>;
  /** r, the distance from I to J. */
  length: ArrayLike<number>;
  area: ArrayLike<number>;
  /** c^I, from I to the contact: three numbers for each. The other arm is c^I − r n. */
  arm: ArrayLike<number>;
}

export interface LatticeOptions {
  /** A periodic cell has its macro strain among the unknowns. */
  cell?: boolean;
  /** From the cell's centre to each contact. With these, the curvature is among the unknowns too. */
  places?: ArrayLike<number>;
}

/** A node has three displacements, then three rotations. */
export const NODE_SIZE = 6;

// The records of `kernels/assembly/particles.ts`, in doubles.
const LINK = { frame: 4, length: 22, inverseLength: 24, origin: 26, size: 32 };
const CONTACT = { area: 6, size: 8 };
const KINDS = { specimen: 0, strained: 1, curved: 2, struts: 3 };
const SAME = 1e-9;

/** The contacts between one pair of nodes, which share a frame. The first of them stands for all. */
type Link = number[];

function linksOf({ nodeCount, first, second, normal, length, arm }: Contacts, places?: ArrayLike<number>): Link[] {
  const alike = (a: number, b: number): boolean => {
    for (let axis = 0; axis < 3; axis++) {
      const [i, j] = [3 * a + axis, 3 * b + axis];
      if (Math.abs(normal[i] * length[a] - normal[j] * length[b]) > SAME * length[a]) return false;
      if (places && Math.abs(places[i] - arm[i] - places[j] + arm[j]) > SAME * length[a]) return false;
    }
    return true;
  };
  const links: Link[] = [];
  const byNodes = new Map<number, Link[]>();
  for (let contact = 0; contact < length.length; contact++) {
    const key = first[contact] * nodeCount + second[contact];
    const known = byNodes.get(key) ?? byNodes.set(key, []).get(key)!;
    const link = known.find(([own]) => alike(own, contact));
    if (link) {
      link.push(contact);
    } else {
      links.push([contact]);
      known.push(links.at(-1)!);
    }
  }
  return links.sort((a, b) => b.length - a.length);
}

/** The same contacts, each running from its lesser node, so that all between two nodes can share a link. */
function oriented(contacts: Contacts): Contacts {
  const { nodeCount, length, area } = contacts;
  const [first, second] = [Int32Array.from(contacts.first), Int32Array.from(contacts.second)];
  const [normal, arm] = [Float64Array.from(contacts.normal), Float64Array.from(contacts.arm)];
  for (let contact = 0; contact < length.length; contact++) {
    if (first[contact] <= second[contact]) continue;
    [first[contact], second[contact]] = [second[contact], first[contact]];
    for (let at = 3 * contact; at < 3 * contact + 3; at++) {
      arm[at] -= length[contact] * normal[at];
      normal[at] = -normal[at];
    }
  }
  return { nodeCount, first, second, normal, length, area, arm };
}

/** n, e_M and e_L, right-handed. */
function frameOf(normal: ArrayLike<number>, contact: number): number[] {
  const [x, y, z] = [normal[3 * contact], normal[3 * contact + 1], normal[3 * contact + 2]];
  const across = Math.abs(z) < 0.9 ? [-y, x, 0] : [0, -z, y];
  const size = Math.hypot(...across);
  const [mx, my, mz] = across.map((entry) => entry / size);
  return [x, y, z, mx, my, mz, y * mz - z * my, z * mx - x * mz, x * my - y * mx];
}

/** Where component 0, 1 or 2 of a slot's strain or traction stands in its vector of doubles. */
export function entryOf(slot: number, component: number): number {
  return 6 * (slot >> 1) + 2 * component + (slot & 1);
}

/**
 * The geometry alone, which any number of bodies may share. Contacts are stored in slots, in an order of the lattice's
 * own; a few slots repeat a contact without its area, to fill a pair.
 */
export class Lattice {
  readonly contacts: Contacts;
  readonly cell: boolean;
  readonly curved: boolean;
  /** Where the macro strain stands among the unknowns, in Voigt order. The curvature κ follows it, by rows. */
  readonly macroAt: number;
  /** How many unknowns there are. */
  readonly size: number;
  readonly slotCount: number;
  readonly contactOf: Int32Array;
  readonly slotOf: Int32Array;
  readonly record: Address;

  constructor(arena: Arena, contacts: Contacts, { places, cell = places !== undefined }: LatticeOptions = {}) {
    this.contacts = contacts;
    this.cell = cell;
    this.curved = places !== undefined;
    this.macroAt = NODE_SIZE * contacts.nodeCount;
    this.size = this.macroAt + 16;

    const { first, second, normal, length, area, arm } = oriented(contacts);
    const links = linksOf({ ...contacts, first, second, normal, arm }, places);
    const pairCount = Math.ceil(links.length / 2);
    this.slotCount = links.reduce((slots, link, index) => slots + (index % 2 ? 0 : 2 * link.length), 0);
    this.contactOf = new Int32Array(this.slotCount);
    this.slotOf = new Int32Array(length.length);
    const linksAt = arena.doubles(LINK.size * pairCount);
    const contactsAt = arena.doubles((CONTACT.size * this.slotCount) / 2);
    const heap = heapDoubles();
    const integers = new Int32Array(heap.buffer);
    let struts = links.length === length.length;
    for (let pair = 0, start = 0; pair < pairCount; start += 2 * links[2 * pair++].length) {
      const at = linksAt / 8 + LINK.size * pair;
      const span = links[2 * pair].length;
      integers[2 * at + 4] = 48 * span;
      for (let lane = 0; lane < 2; lane++) {
        const link = links[2 * pair + lane] ?? [];
        const leader = link[0] ?? links[2 * pair][0];
        const frame = frameOf(normal, leader);
        integers[2 * at + 2 * lane] = 8 * NODE_SIZE * first[leader];
        integers[2 * at + 2 * lane + 1] = 8 * NODE_SIZE * second[leader];
        frame.forEach((entry, index) => (heap[at + LINK.frame + 2 * index + lane] = entry));
        heap[at + LINK.length + lane] = length[leader];
        heap[at + LINK.inverseLength + lane] = 1 / length[leader];
        for (let axis = 0; places && axis < 3; axis++) {
          heap[at + LINK.origin + 2 * axis + lane] = places[3 * leader + axis] - arm[3 * leader + axis];
        }
        for (let index = 0; index < span; index++) {
          const slot = start + 2 * index + lane;
          const contact = (this.contactOf[slot] = link[index] ?? leader);
          const own = contactsAt / 8 + CONTACT.size * (slot >> 1) + lane;
          for (let entry = 0; entry < 9; entry++) {
            heap[own + 2 * Math.floor(entry / 3)] += frame[entry] * arm[3 * contact + (entry % 3)];
          }
          struts &&= Math.abs(heap[own + 2]) + Math.abs(heap[own + 4]) < 1e-13 * length[contact];
          if (index >= link.length) continue;
          heap[own + CONTACT.area] = area[contact];
          this.slotOf[contact] = slot;
        }
      }
    }
    const kind = KINDS[places ? "curved" : cell ? "strained" : struts ? "struts" : "specimen"];
    this.record = arena.integers([kind, linksAt, linksAt + 8 * LINK.size * pairCount, contactsAt, 8 * this.macroAt]);
  }

  get count(): number {
    return this.slotOf.length;
  }

  /** The size of a vector of strains or tractions. */
  get tripleBytes(): number {
    return 24 * this.slotCount;
  }

  /** Stores a number for each slot, as a law's kernel wants its constants. */
  bySlot(arena: Arena, valueOf: (contact: number) => number): Address {
    const address = arena.doubles(this.slotCount);
    const heap = heapDoubles();
    this.contactOf.forEach((contact, slot) => (heap[address / 8 + slot] = valueOf(contact)));
    return address;
  }

  /** One contact's entry of a vector of strains or tractions, along x, y and z, for the n that was given. */
  vectorAt(triples: Address, contact: number): number[] {
    const { first, second, normal } = this.contacts;
    const sign = first[contact] <= second[contact] ? 1 : -1;
    const frame = frameOf(
      [0, 1, 2].map((axis) => sign * normal[3 * contact + axis]),
      0,
    );
    const [N, M, L] = [0, 1, 2].map(
      (component) => heapDoubles()[triples / 8 + entryOf(this.slotOf[contact], component)],
    );
    return [0, 1, 2].map((axis) => sign * (N * frame[axis] + M * frame[3 + axis] + L * frame[6 + axis]));
  }
}
