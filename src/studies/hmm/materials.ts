// The materials of a structure, and which of them fills each cell. Number 0 is the case's own; the listed ones follow.
import { filled, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { suggest } from "../../base/text.ts";
import { BASE_REGION, countOf, type Mesh } from "../../geometry/mesh.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { MaterialPoints } from "../../macro/continuous/steady.ts";
import type { Estimate } from "../../micro/estimator.ts";
import { buildMedium } from "../../micro/medium/build.ts";
import { isAperiodic, type Medium } from "../../micro/medium/medium.ts";
import { type Mean, meanTensor } from "../../micro/window/means.ts";
import { type MicroModel, solverKitOf } from "./choices/kits.ts";
import { extentOf } from "./extent.ts";
import { atMoment, changesInTime } from "./moment.ts";
import type { HmmCase } from "./schema.ts";
import { microModelOf } from "./windows.ts";

export interface Material {
  /** The case as if this material filled all of it. */
  document: HmmCase;
  medium: Medium;
  /** A plain material has none. */
  model?: MicroModel;
}

export function hasUnitCells(used: readonly Material[]): boolean {
  return used.every(({ document }) => !isAperiodic(document.micro));
}

/** The medium itself at points that run by point and then axis, with y = x/ε. A void has a tensor of zeros. */
export function tensorsOfMedium(medium: Medium, coordinates: ArrayLike<number>, epsilon: number): Float64Array {
  const { dimension, size } = medium.physics;
  const count = coordinates.length / dimension;
  const x = range(dimension).map((axis) =>
    new Float64Array(count).map((_, point) => coordinates[point * dimension + axis]),
  );
  const moduli = medium.moduliAt(
    x.map((along) => along.map((value) => value / epsilon)),
    x,
  );
  const tensors = new Float64Array(count * size * size);
  medium.law.basis.forEach((part, k) => {
    const entries = part.flat();
    for (let at = 0; at < tensors.length; at++)
      tensors[at] += moduli[k][Math.floor(at / entries.length)] * entries[at % entries.length];
  });
  return tensors;
}

function caseOf(document: HmmCase, number: number): HmmCase {
  if (number === 0) return document;
  const { plain, micro, phases = [], resolution } = document.materials![number - 1];
  if (plain?.void) throw new InputError("A region cannot be void. Cut it out of the part.", { path: ["phases", 0] });
  if (plain) {
    const uniform = { kind: "shapes" as const, background: 0, shapes: [], aperiodic: false };
    return { ...document, micro: uniform, phases: [plain], resolution: 1 };
  }
  if (!micro) throw new InputError('A material needs "micro", or "plain".', { path: ["micro"] });
  return { ...document, micro, phases, resolution };
}

/** Pixels per period, by dimension, from which the means of a cell with a mesh of its own are taken. */
const MEAN_PIXELS = [4096, 512, 64];

/** Builds each material when it is first needed. One that changes in time is taken as it is at the end. */
export class Materials {
  readonly document: HmmCase;
  private readonly arena: Arena;
  private readonly built: Material[] = [];
  private readonly inPixels: Medium[] = [];

  constructor(document: HmmCase, arena: Arena) {
    this.document = document;
    this.arena = arena;
  }

  /** Those of the same case with some keys changed. */
  with(changes: Partial<HmmCase>): Materials {
    return new Materials({ ...this.document, ...changes }, this.arena);
  }

  get(number: number): Material {
    return (this.built[number] ??= this.blaming(number, () => this.build(number)));
  }

  /** Works with one material, so that a fault names that one's entry in the case. */
  using<T>(number: number, work: (material: Material) => T): T {
    const material = this.get(number);
    return this.blaming(number, () => work(material));
  }

  /** Points of one material with equal keys have the same tensor. */
  keyAt(number: number, x: readonly number[]): string {
    const { model, medium } = this.get(number);
    return model ? model.keyAt(x) : x.filter((_, axis) => medium.dependence[axis].slow).join();
  }

  tensorAt(number: number, x: readonly number[], inFull = false): Estimate {
    return this.using(number, ({ model, medium }) => {
      if (model) return ((inFull && model.inFull) || model).tensorAt(x);
      const { size } = medium.physics;
      const entries = tensorsOfMedium(medium, x, 1);
      const tensor = range(size).map((row) => [...entries.subarray(row * size, (row + 1) * size)]);
      return { tensor, converged: true, iterations: 0, warnings: [] };
    });
  }

  /** The mean of a material over its window at x. */
  meanAt(number: number, x: readonly number[], mean: Mean): Estimate {
    return this.using(number, ({ document, medium: own }) => {
      const { sampling, epsilon, dimension } = document;
      const medium = own.meshable
        ? (this.inPixels[number] ??= buildMedium({
            ...document,
            resolution: MEAN_PIXELS[dimension - 1],
            unsymmetric: own.law.unsymmetric,
          }))
        : own;
      medium.u = own.u;
      const size = medium.period.map((length) => length * sampling.size);
      const perElement = medium.pixelated ? 1 : (medium.degree ?? 1);
      const cells = medium.resolution.map((count) => perElement * Math.max(1, Math.round(count * sampling.size)));
      const origin = size.map((side, axis) => (sampling.aligned ? 0 : x[axis] / epsilon - side / 2));
      const tensor = meanTensor(medium, { origin, size, cells }, x, mean);
      if (tensor) return { tensor, converged: true, iterations: 0, warnings: [] };
      throw new InputError("The harmonic mean of a material with voids is zero, so it gives no solution.", {
        path: ["compare", "harmonic"],
      });
    });
  }

  /** The material of each cell. Where entries name the same region, the later holds. */
  ofCells(mesh: Mesh): Int32Array {
    const names = mesh.regionNames ?? [BASE_REGION];
    const ofRegion = filled(names.length, 0);
    this.document.materials?.forEach((entry, index) => {
      for (const name of [entry.in].flat()) {
        if (!names.includes(name))
          throw new InputError(`The part has no region named "${name}". ${suggest(name, names)}`, {
            path: ["materials", index, "in"],
          });
        ofRegion[names.indexOf(name)] = index + 1;
      }
    });
    return new Int32Array(countOf(mesh.cells)).map((_, cell) => ofRegion[mesh.regions?.[cell] ?? 0]);
  }

  ofPoints(mesh: Mesh, { count, cellStart }: MaterialPoints): Int32Array {
    const numbers = new Int32Array(count);
    this.ofCells(mesh).forEach((number, cell) => numbers.fill(number, cellStart[cell], cellStart[cell + 1]));
    return numbers;
  }

  private build(number: number): Material {
    const { document: whole } = this;
    const document = caseOf(changesInTime(whole, number) ? atMoment(whole, whole.macro.time!.end) : whole, number);
    if (this.document.materials?.[number - 1]?.plain) {
      const own = solverKitOf(whole.macro)?.microModel?.(document, this.arena);
      return { document, medium: own?.medium ?? buildMedium(document) };
    }
    return {
      document,
      ...microModelOf(document, this.arena, () => extentOf(whole, number, (mesh) => this.ofCells(mesh))),
    };
  }

  private blaming<T>(number: number, work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (number === 0 || !(error instanceof InputError)) throw error;
      const { path = [], point } = error.place;
      if (!["micro", "phases", "resolution"].includes(String(path[0]))) throw error;
      const entry = this.document.materials![number - 1];
      const within = entry.plain ? ["plain", ...path.slice(2)] : path;
      const reason = entry.plain ? error.reason.replace(/ in phase 0\b/, "") : error.reason;
      throw new InputError(`In "${[entry.in].flat().join('", "')}": ${reason}`, {
        path: ["materials", number - 1, ...within],
        point,
      });
    }
  }
}
