import base64 from "virtual:kernels";

/** A byte address in the kernels' memory. */
export type Address = number;

export type ElementSweep = (out: Address, x: Address, b: Address, plan: Address) => void;

/** The functions of `assembly/`, where each is documented. */
interface Kernels {
  memory: WebAssembly.Memory;
  dot(x: Address, y: Address, bytes: number): number;
  addScaled(y: Address, alpha: number, x: Address, bytes: number): void;
  scaleAndAdd(y: Address, beta: number, x: Address, bytes: number): void;
  conjugateStep(x: Address, r: Address, alpha: number, p: Address, q: Address, bytes: number): void;
  scaledProduct(out: Address, alpha: number, x: Address, y: Address, bytes: number): void;
  combine(out: Address, terms: Address, termCount: number, from: number, to: number): void;
  addMagnitudes(out: Address, x: Address, bytes: number): void;
  invert(x: Address, cutoff: number, bytes: number): void;
  scale(out: Address, alpha: number, x: Address, bytes: number): void;
  weightedDot(x: Address, y: Address, weights: Address, bytes: number): number;
  recur(w: Address, a: number, b: number, x: Address, c: number, y: Address, bytes: number): void;
  greatest(x: Address, bytes: number): number;
  greatestMagnitude(x: Address, bytes: number): number;
  stencilProduct(out: Address, x: Address, terms: Address, termCount: number, bytes: number): void;
  stencilResidual(out: Address, x: Address, b: Address, terms: Address, termCount: number, bytes: number): void;
  stencilRelax(
    out: Address,
    x: Address,
    b: Address,
    scale: Address,
    omega: number,
    terms: Address,
    termCount: number,
    bytes: number,
  ): void;
  slicedResidual(out: Address, x: Address, b: Address, scale: Address, slices: Address, bytes: number): void;
  sweepConduction2: ElementSweep;
  sweepElasticity2: ElementSweep;
  sweepConduction3: ElementSweep;
  sweepElasticity3: ElementSweep;
  narrow(out: Address, factor: number, doubles: Address, bytes: number): void;
  widen(doubles: Address, factor: number, singles: Address, bytes: number): void;
  cycle(level: Address, again: number, twice: number): void;
  stiffnessBounds(
    sums: Address,
    peaks: Address,
    bulks: Address,
    shears: Address,
    task: Address,
    corners: number,
    bytes: number,
  ): void;
  invertLesser(x: Address, y: Address, bytes: number): void;
  resample(out: Address, source: Address, plan: Address, adding: number): void;
  joinFaces(x: Address, base: Address, outer: number, count: number, slice: number, single: number): void;
  clearFaces(x: Address, outer: number, count: number, slice: number, single: number): void;
  raiseFaces(x: Address, outer: number, count: number, slice: number): void;
  interpolationWeights(toNext: Address, toPrevious: Address, back: Address, ahead: Address, plan: Address): void;
  restrict(coarse: Address, fine: Address, toNext: Address, toPrevious: Address, plan: Address): void;
  prolong(fine: Address, coarse: Address, toNext: Address, toPrevious: Address, plan: Address): void;
  coarsenStencil(task: Address, plan: Address): void;
  pointStrains(elements: Address, count: number, rows: number, u: Address, strains: Address, scratch: Address): void;
  assembleTangent(
    elements: Address,
    count: number,
    rows: number,
    symmetric: number,
    weights: Address,
    stresses: Address,
    tangents: Address,
    forces: Address,
    matrix: Address,
    scratch: Address,
  ): number;
  factorSupernodes(
    kind: number,
    values: Address,
    upper: Address,
    supernodes: Address,
    count: number,
    owner: Address,
    pivotFloors: Address,
    scratch: Address,
  ): number;
  solveSupernodes(kind: number, values: Address, upper: Address, supernodes: Address, count: number, x: Address): void;
  solveDense(matrix: Address, n: number, sidesAt: number, rowBytes: number): number;
}

const binary = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

/** This thread's one instance of the kernels. */
export const kernels = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as unknown as Kernels;
