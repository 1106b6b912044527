import { filled, product, range, threeAxes } from "../../base/arrays.ts";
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
import { ElementGrid } from "../../linalg/grid/elements.ts";
import type { IsotropicModuli } from "../../linalg/grid/geometric.ts";
import { GridLayout } from "../../linalg/grid/layout.ts";
import { multigridPlanes } from "../../linalg/grid/multigrid.ts";
import type { GridOperator } from "../../linalg/grid/solver.ts";
import { Stencil, type StencilEntry } from "../../linalg/grid/stencil.ts";
import type { Composition } from "../../materials/bounds.ts";
import { nearestIsotropic } from "../../materials/constants.ts";
import { isotropicLaw } from "../../materials/laws.ts";
import type { Box, Medium, SampleSummary, SlowField } from "../medium/medium.ts";

/** One scalar per element, stored at the element's first node, that multiplies a fixed tensor at some Gauss points. */
export interface Channel {
  plane: Address;
  tensor: Matrix;
  points: number[];
}

type Coupling = Pick<StencilEntry, "offset" | "row" | "column">;

interface Output {
  plane: Address;
  combination: Combination;
}

/** Whether the operator can be applied from its moduli alone. */
function isMatrixFree({ physics, law }: Medium, pointsPerElement: number): boolean {
  return law.isotropic && pointsPerElement === 1 && physics.dimension > 1;
}

/** About how much solver memory a box with this many elements per axis takes, for a classical solve or for any. */
export function boxBytes(medium: Medium, cells: readonly number[], classical = true): number {
  const {
    physics: { dimension, components, size },
    law,
    pointsPerElement,
  } = medium;
  const cycle = multigridPlanes(dimension, components);
  const stencil = classical && dimension > 1 ? (isMatrixFree(medium, pointsPerElement) ? 0 : cycle / 2) : cycle;
  const planes = stencil + (law.basis.length * pointsPerElement + 2) + components * ((classical ? 1 : 2) * size + 6);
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
export class BoxOperator implements GridOperator {
  readonly medium: Medium;
  readonly layout: GridLayout;
  readonly spacing: number[];
  readonly volume: number;
  /** Tables of one element, and how far each of its corners is from the first. */
  readonly element: CellValues;
  readonly cornerShifts: number[];
  /** By modulus, then sampling point. */
  readonly channels: Channel[][];
  box: Box;
  slow!: SlowField;
  summary!: SampleSummary;
  private readonly arena: Arena;
  private readonly elements: ElementGrid | undefined;
  /** By unit strain, then component. */
  private readonly loadTerms: Combination[][];
  /** These are made when first asked for. */
  private formed: { stencil: Stencil; outputs: Output[] } | undefined;
  private storedLoads: Address[] | undefined;
  private diagonals: Combination[] | undefined;
  private isotropicPart: Output[] | undefined;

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

    this.arena = arena;
    if (isMatrixFree(medium, pointsPerElement)) this.elements = new ElementGrid(arena, layout, this.spacing, planes);
    this.loadTerms = range(physics.size).map((j) =>
      range(physics.components).map(
        (component) =>
          new Combination(
            arena,
            this.channels.flat().flatMap((channel) => this.forceTerms(channel, channel.tensor[j], component, -1)),
          ),
      ),
    );
  }

  get loads(): Address[] {
    if (!this.storedLoads) {
      this.storedLoads = this.loadTerms.map(() => this.layout.newVector(this.arena));
      this.assembleLoads();
    }
    return this.storedLoads;
  }

  writeLoad(j: number, out: Address): void {
    const { pitch, planeBytes } = this.layout;
    this.loadTerms[j].forEach((terms, component) => terms.writeTo(out + component * pitch, planeBytes));
  }

  get stencil(): Stencil {
    if (!this.formed) {
      const stencil = new Stencil(this.arena, this.layout);
      const stored = stencil.entries.filter((entry) => entry.stored);
      const outputs = this.stiffnessOf(stored).map((combination, index) => ({
        plane: stored[index].plane,
        combination,
      }));
      this.formed = { stencil, outputs };
      this.assembleStiffness();
    }
    return this.formed.stencil;
  }

  /** out = K x */
  apply(out: Address, x: Address): void {
    (this.elements ?? this.stencil).apply(out, x);
  }

  /** out = b − K x */
  residual(out: Address, x: Address, b: Address): void {
    (this.elements ?? this.stencil).residual(out, x, b);
  }

  /** Writes the diagonal of K into a vector. */
  writeDiagonal(out: Address): void {
    const { dimension, components, pitch, planeBytes } = this.layout;
    this.diagonals ??= this.stiffnessOf(
      range(components).map((row) => ({ offset: filled(dimension, 0), row, column: row })),
    );
    this.diagonals.forEach((diagonal, component) => diagonal.writeTo(out + component * pitch, planeBytes));
  }

  /** Each element's mean tensor, projected onto the isotropic ones. */
  isotropicModuli(): IsotropicModuli {
    const { channels, layout, arena, summary } = this;
    const { physics, law } = this.medium;
    const signed = law.isotropic ? summary.least.length : 1;
    const greatest = Math.max(...summary.greatest.slice(0, signed));
    const contrast = greatest / Math.min(...summary.least.slice(0, signed));
    if (this.elements) return { planes: channels[0][0].plane, greatest, contrast };
    if (!this.isotropicPart) {
      const planes = layout.newPlanes(arena, Math.min(2, layout.components));
      this.isotropicPart = isotropicLaw(physics).basis.map((_, k) => {
        const terms = channels.flatMap((byPoint) =>
          byPoint.map(({ plane, tensor }) => ({
            weight: nearestIsotropic(physics, tensor)[k] / byPoint.length,
            source: plane,
          })),
        );
        return { plane: planes + k * layout.pitch, combination: new Combination(arena, terms) };
      });
    }
    this.write(this.isotropicPart);
    return { planes: this.isotropicPart[0].plane, greatest, contrast };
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
    if (this.formed) this.write(this.formed.outputs);
  }

  assembleLoads(): void {
    this.storedLoads?.forEach((load, j) => this.writeLoad(j, load));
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
    if (this.summary.composition) return this.summary.composition;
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

  private write(outputs: readonly Output[]): void {
    for (const { plane, combination } of outputs) combination.writeTo(plane, this.layout.planeBytes);
  }

  private stiffnessOf(entries: readonly Coupling[]): Combination[] {
    const channels = this.channels.flat();
    const matrices = channels.map((channel) => this.elementMatrix(channel));
    return entries.map(
      (entry) =>
        new Combination(
          this.arena,
          channels.flatMap(({ plane }, index) => this.stiffnessTerms(entry, plane, matrices[index])),
        ),
    );
  }

  private elementMatrix({ tensor, points }: Channel): Float64Array {
    const { physics } = this.medium;
    const ke = new Float64Array((this.cornerShifts.length * physics.components) ** 2);
    for (const q of points) addStiffness(ke, physics, this.element, q, tensor.flat());
    return ke;
  }

  private stiffnessTerms({ offset, row, column }: Coupling, plane: Address, ke: Float64Array): Term[] {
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
