import { InputError } from "../base/errors.ts";
import { type Address, kernels } from "./kernels.ts";

const PAGE = 65536;
const ALIGNMENT = 64;

interface Block {
  start: Address;
  end: Address;
}

/** Unused blocks below `top`, in order of address. The first page stays unused, so that 0 can mean "none". */
const gaps: Block[] = [];
let top: Address = PAGE;
/** Memory from here on has never been handed out, so it is still zero. */
let untouched: Address = PAGE;
let allDoubles = new Float64Array(kernels.memory.buffer);

/** The whole memory as doubles; entry `address / 8`. Like every view, it is valid only until the next allocation. */
export function heapDoubles(): Float64Array {
  return allDoubles;
}

export function doublesAt(address: Address, length: number): Float64Array {
  return new Float64Array(allDoubles.buffer, address, length);
}

export function clearAt(address: Address, bytes: number): void {
  allDoubles.fill(0, address / 8, (address + bytes) / 8);
}

export function copyAt(to: Address, from: Address, bytes: number): void {
  allDoubles.copyWithin(to / 8, from / 8, (from + bytes) / 8);
}

/** Bytes handed out and not yet released. */
export function bytesInUse(): number {
  return gaps.reduce((total, gap) => total - (gap.end - gap.start), top - PAGE);
}

function growTo(end: Address): void {
  const missing = end - allDoubles.byteLength;
  if (missing <= 0) return;
  // Growing is slow and untouched pages cost nothing, so take a generous step where one is to be had.
  for (const bytes of [Math.max(missing, Math.min(allDoubles.byteLength, 2 ** 28), 2 ** 24), missing]) {
    try {
      kernels.memory.grow(Math.ceil(bytes / PAGE));
      allDoubles = new Float64Array(kernels.memory.buffer);
      return;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  throw new InputError("The solver ran out of memory. Lower the resolution or the sampling size, or coarsen the mesh.");
}

function take(bytes: number): Block {
  const index = gaps.findIndex((gap) => gap.end - gap.start >= bytes);
  const start = index < 0 ? top : gaps[index].start;
  const end = start + bytes;
  if (index < 0) {
    growTo(end);
    top = end;
  } else if (end === gaps[index].end) {
    gaps.splice(index, 1);
  } else {
    gaps[index].start = end;
  }
  clearAt(start, Math.min(end, untouched) - start);
  untouched = Math.max(untouched, end);
  return { start, end };
}

function giveBack({ start, end }: Block): void {
  const after = gaps.findIndex((gap) => gap.start >= end);
  let index = after < 0 ? gaps.length : after;
  const merged = { start, end };
  if (gaps[index]?.start === end) merged.end = gaps.splice(index, 1)[0].end;
  if (gaps[index - 1]?.end === start) merged.start = gaps.splice(--index, 1)[0].start;
  if (merged.end === top) top = merged.start;
  else gaps.splice(index, 0, merged);
}

/** Owns blocks of the kernels' memory, zeroed when handed out, and releases them together. */
export class Arena {
  private readonly blocks: Block[] = [];
  private readonly cleanups: (() => void)[] = [];

  get bytes(): number {
    return this.blocks.reduce((total, { start, end }) => total + end - start, 0);
  }

  /** For memory that is held elsewhere but is to go with this. */
  onRelease(cleanup: () => void): void {
    this.cleanups.push(cleanup);
  }

  doubles(count: number): Address {
    const block = take(Math.max(1, Math.ceil((8 * count) / ALIGNMENT)) * ALIGNMENT);
    this.blocks.push(block);
    return block.start;
  }

  /** Stores 32-bit integers or addresses. */
  integers(values: ArrayLike<number>): Address {
    const address = this.doubles(Math.ceil(values.length / 2));
    new Int32Array(allDoubles.buffer, address, values.length).set(values);
    return address;
  }

  release(): void {
    for (const cleanup of this.cleanups.splice(0)) cleanup();
    for (const block of this.blocks.splice(0).toReversed()) giveBack(block);
  }
}

export function withArena<T>(work: (arena: Arena) => T): T {
  const arena = new Arena();
  try {
    return work(arena);
  } finally {
    arena.release();
  }
}
