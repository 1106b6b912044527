// The materials of a cell case or a structure in one form: a medium, the model of its windows, and where those lie.
import { filled } from "../../../base/arrays.ts";
import { Space } from "../../../fem/space.ts";
import type { Arena } from "../../../kernels/heap.ts";
import { materialPointsOf } from "../../../macro/continuous/steady.ts";
import { physicsOf } from "../../../materials/laws.ts";
import { buildMedium, perAxis } from "../../../micro/medium/build.ts";
import { NestedMedium } from "../../../micro/nested/medium.ts";
import type { Sampling } from "../../../micro/window/window-model.ts";
import type { Case } from "../../registry.ts";
import { meshOfCase } from "../macro-run.ts";
import { Materials } from "../materials.ts";
import type { HmmCase } from "../schema.ts";
import { WindowTable } from "../windows.ts";

export interface FirstLevel {
  medium: NestedMedium;
  sampling: Sampling;
  epsilon: number;
  /** Its number among a structure's materials. */
  material: number;
  /** How many windows there are, and a point for each different one. */
  count: number;
  centres: number[][];
}

/** The one periodic, Dirichlet or Neumann cell of a case that has no structure. */
export function unitCellOf(document: Case): FirstLevel {
  const { dimension } = document;
  const [kind, at] = document.study === "cell" ? [document.coupling, document.at] : ["periodic" as const];
  return {
    medium: buildMedium(document) as NestedMedium,
    sampling: { size: 1, method: { kind }, frozen: true, aligned: true },
    epsilon: 1,
    material: 0,
    count: 1,
    centres: [perAxis(at ?? filled(dimension, 0), dimension, ["at"])],
  };
}

/** Those of the nested materials that fill some of the structure. */
export function firstLevelsOf(document: HmmCase, arena: Arena): FirstLevel[] {
  const { sampling, epsilon, dimension } = document;
  const mesh = meshOfCase(document);
  const points = materialPointsOf(new Space(mesh, physicsOf(document)));
  const materials = new Materials(document, arena);
  const numbers = materials.ofPoints(mesh, points);
  return [...new Set(numbers)].flatMap((material) => {
    const { medium, model } = materials.get(material);
    if (!(medium instanceof NestedMedium) || !model) return [];
    const coordinates = points.coordinates.filter((_, at) => numbers[Math.floor(at / dimension)] === material);
    const count = coordinates.length / dimension;
    const own = new Int32Array(count).fill(material);
    const { centres } = new WindowTable({ count, coordinates }, materials, own, sampling.reuse);
    return [{ medium, sampling, epsilon, material, count, centres }];
  });
}
