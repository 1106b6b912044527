import { product, range, threeAxes } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { brief } from "../../base/text.ts";
import { CellValues } from "../../fem/cell-values.ts";
import { addInternalForce, addStiffness } from "../../fem/kinematics.ts";
import { gaussRule } from "../../fem/quadrature.ts";
import { cubeOf } from "../../geometry/cells.ts";
import { Combination, type Term } from "../../kernels/combination.ts";
import { type Arena, heapDoubles } from "../../kernels/heap.ts";
import type { Address } from "../../kernels/kernels.ts";
import type { Matrix } from "../../linalg/dense.ts";
import { GridLayout } from "../../linalg/grid/layout.ts";
import { Stencil, type StencilEntry } from "../../linalg/grid/stencil.ts";
import type { Composition } from "../../materials/bounds.ts";
import type { Box, Medium, SampleSummary, SlowField } from "../medium/medium.ts";

/** One scalar per element, stored at the element's first node, that multiplies a fixed tensor at some Gauss points. */
export interface Channel {
  plane: Address;
  tensor: Matrix;
  points: number[];
}

/** About how much solver memory a box with this many elements per axis takes. */
export function boxBytes({ physics, law, pointsPerElement }: Medium, cells: readonly number[]): number {
  const { dimension, components, size } = physics;
  const stencilPlanes = (3 ** dimension * components ** 2 + components) / 2;
  const planes = 2 * stencilPlanes + law.basis.length * pointsPerElement + components * (2 * size + 11);
  return 8 * planes * product(cells.map((count) => count + 3));
}

function checkBoxFits(medium: Medium, cells: readonly number[]): void {
  const bytes = boxBytes(medium, cells);
  if (bytes <= LIMITS.boxBytes) return;
  const share = (LIMITS.boxBytes / bytes) ** (1 / cells.length);
  throw new InputError(
    `A box of ${cells.join(" × ")} elements needs about ${brief(bytes / 1e9)} GB, past the limit of ` +
      `${LIMITS.boxBytes / 1e9} GB. About ${cells.map((count) => Math.floor(0.98 * share * count)).join(" × ")} would fit.`,
    { path: ["resolution"] },
  );
}

/**
 * The Q1 stiffness K of a medium on a box, before any boundary condition, and the loads bʲ = −∫ Bᵀ D eʲ of the unit
 * strains. All elements are alike, so each coefficient of K and b is a fixed combination of shifted planes of moduli.
 * Build once for a box shape; `assemble` moves it to any place.
 */
export class BoxOperator {
  readonly medium: Medium;
  readonly layout: GridLayout;
  readonly spacing: number[];
  readonly volume: number;
  readonly stencil: Stencil;
  readonly loads: Address[];
  /** Tables of one element, and how far each of its corners is from the first. */
  readonly element: CellValues;
  readonly cornerShifts: number[];
  /** By modulus, then sampling point. */
  readonly channels: Channel[][];
  box: Box;
  slow!: SlowField;
  summary!: SampleSummary;
  private readonly outputs: Record<"stiffness" | "loads", { plane: Address; combination: Combination }[]>;

  constructor(
    arena: Arena,
    medium: Medium,
    size: readonly number[],
    cells: readonly number[],
    pointsPerElement = medium.pointsPerElement,
  ) {
    checkBoxFits(medium, cells);
    const { physics, law } = medium;
    const layout = new GridLayout(cells, physics.components);
    const cube = cubeOf(physics.dimension);
    this.medium = medium;
    this.layout = layout;
    this.box = { origin: size.map(() => 0), size, cells };
    this.spacing = size.map((length, axis) => length / cells[axis]);
    this.volume = product(size);
    this.element = new CellValues(cube, gaussRule(cube, 2));
    const corners = cube.corners.flatMap((corner) => corner.map((end, axis) => end * this.spacing[axis]));
    this.element.moveTo(corners, range(cube.corners.length));
    this.cornerShifts = cube.corners.map((corner) => layout.shift(corner));

    const planes = layout.newPlanes(arena, law.basis.length * pointsPerElement);
    this.channels = law.basis.map((tensor, k) =>
      range(pointsPerElement).map((q) => ({
        plane: planes + (k * pointsPerElement + q) * layout.pitch,
        tensor,
        points: pointsPerElement === 1 ? range(this.element.pointCount) : [q],
      })),
    );

    this.stencil = new Stencil(arena, layout);
    this.loads = range(physics.size).map(() => layout.newVector(arena));
    const channels = this.channels.flat();
    const matrices = channels.map((channel) => this.elementMatrix(channel));
    const stiffness = this.stencil.entries
      .filter(({ stored }) => stored)
      .map((entry) => {
        const terms = channels.flatMap(({ plane }, index) => this.stiffnessTerms(entry, plane, matrices[index]));
        return { plane: entry.plane, combination: new Combination(arena, terms) };
      });
    const loads = this.loads.flatMap((load, j) =>
      range(physics.components).map((component) => {
        const terms = channels.flatMap((channel) => this.forceTerms(channel, channel.tensor[j], component, -1));
        return { plane: load + component * layout.pitch, combination: new Combination(arena, terms) };
      }),
    );
    this.outputs = { stiffness, loads };
  }

  assemble(origin: readonly number[], slow: SlowField): void {
    const { layout } = this;
    const starts = this.channels.map((byPoint) => byPoint.map(({ plane }) => plane / 8));
    this.box = { ...this.box, origin };
    this.summary = this.medium.sample(this.box, slow, { data: heapDoubles(), starts, strides: layout.strides });
    this.slow = slow;
    this.assembleStiffness();
    this.assembleLoads();
  }

  /** From the moduli as they stand in the channels. */
  assembleStiffness(): void {
    for (const { plane, combination } of this.outputs.stiffness) combination.writeTo(plane, this.layout.planeBytes);
  }

  assembleLoads(): void {
    for (const { plane, combination } of this.outputs.loads) combination.writeTo(plane, this.layout.planeBytes);
  }

  /** The terms of one component of factor · ∫ Bᵀ σ, where σ is `stress` times the channel's scalar. */
  forceTerms(channel: Omit<Channel, "tensor">, stress: readonly number[], component: number, factor: number): Term[] {
    const { physics } = this.medium;
    const forces = new Float64Array(this.cornerShifts.length * physics.components);
    for (const q of channel.points) addInternalForce(forces, physics, this.element, q, stress);
    return this.cornerShifts.map((shift, corner) => ({
      weight: factor * forces[corner * physics.components + component],
      source: channel.plane - 8 * shift,
    }));
  }

  /** Visits the elements in order, each with the number of its first node. */
  forEachElement(visit: (node: number, element: number) => void): void {
    const [nx, ny, nz] = threeAxes(this.layout.cells);
    const [, rowStride, layerStride] = threeAxes(this.layout.strides, 0);
    for (let k = 0, element = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++) {
        for (let i = 0; i < nx; i++) visit(i + j * rowStride + k * layerStride, element++);
      }
    }
  }

  /** The moduli at the sampling points of the assembled box; equal neighbours are merged. */
  composition(): Composition {
    const heap = heapDoubles();
    const share = 1 / (product(this.layout.cells) * this.medium.pointsPerElement);
    const shares: number[] = [];
    const moduli: number[][] = this.channels.map(() => []);
    for (let q = 0; q < this.medium.pointsPerElement; q++) {
      const starts = this.channels.map((byPoint) => byPoint[q].plane / 8);
      this.forEachElement((node) => {
        const last = shares.length - 1;
        let same = last >= 0;
        for (let k = 0; same && k < starts.length; k++) same = heap[starts[k] + node] === moduli[k][last];
        if (same) {
          shares[last]++;
          return;
        }
        shares.push(1);
        for (let k = 0; k < starts.length; k++) moduli[k].push(heap[starts[k] + node]);
      });
    }
    return { shares: shares.map((count) => count * share), moduli };
  }

  private elementMatrix({ tensor, points }: Channel): Float64Array {
    const { physics } = this.medium;
    const ke = new Float64Array((this.cornerShifts.length * physics.components) ** 2);
    for (const q of points) addStiffness(ke, physics, this.element, q, tensor.flat());
    return ke;
  }

  private stiffnessTerms({ offset, row, column }: StencilEntry, plane: Address, ke: Float64Array): Term[] {
    const { corners } = this.element.type;
    const m = this.layout.components;
    return corners.flatMap((corner, a) => {
      const b = corners.findIndex((other) => other.every((end, axis) => end === corner[axis] + offset[axis]));
      if (b < 0) return [];
      const weight = ke[(a * m + row) * corners.length * m + b * m + column];
      return [{ weight, source: plane - 8 * this.cornerShifts[a] }];
    });
  }
}
