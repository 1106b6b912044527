// Which points of a run have the same cell.
import type { SharedCase } from "../../case/shared-schema.ts";
import { buildMedium } from "../../micro/medium/build.ts";
import type { Medium } from "../../micro/medium/medium.ts";
import { plainKit } from "./cell-kit.ts";
import { type Site, type SolidKit, solidKit } from "./kits.ts";
import type { SolidSettings } from "./settings.ts";

/** The materials of a case by number. A fault within `using` names that material's entry. */
export interface SolidMaterials {
  /** The whole case, from which another thread makes the same materials. */
  document: SharedCase;
  using<T>(number: number, work: (material: { document: SharedCase; medium: Medium }) => T): T;
  isPlain(number: number): boolean;
}

/** A site as plain data. */
export interface Group {
  material: number;
  at: number[];
  /** Their numbers among all points of the run. */
  points: number[];
  coordinates: Float64Array;
  weights: Float64Array;
  sizes?: Float64Array;
  prepared?: unknown;
}

/** The one material of a cell study. */
export function ownMaterial(document: SharedCase): SolidMaterials {
  let medium: Medium | undefined;
  return {
    document,
    using: (_, work) => work({ document, medium: (medium ??= buildMedium(document)) }),
    isPlain: () => false,
  };
}

/** `numbers` has the material of each point. */
export function groupsOf(
  materials: SolidMaterials,
  numbers: ArrayLike<number>,
  coordinates: Float64Array,
  weights: Float64Array,
  sizes?: Float64Array,
): Group[] {
  const d = materials.document.dimension;
  const placeOf = (point: number): number[] => [...coordinates.subarray(point * d, (point + 1) * d)];
  const alike = new Map<string, number[]>();
  for (let point = 0; point < numbers.length; point++) {
    const { dependence } = materials.using(numbers[point], ({ medium }) => medium);
    const key = `${numbers[point]} ${placeOf(point).map((x, axis) => (dependence[axis].slow ? x.toPrecision(13) : ""))}`;
    if (!alike.has(key)) alike.set(key, []);
    alike.get(key)!.push(point);
  }
  return Array.from(alike.values(), (points) => ({
    material: numbers[points[0]],
    at: placeOf(points[0]),
    points,
    coordinates: Float64Array.from(points.flatMap(placeOf)),
    weights: Float64Array.from(points, (point) => weights[point]),
    sizes: sizes && Float64Array.from(points, (point) => sizes[point]),
  }));
}

export async function kitOf(
  materials: SolidMaterials,
  { material }: Group,
  { model }: SolidSettings,
): Promise<SolidKit> {
  const kit = await solidKit(model);
  return materials.isPlain(material) ? (kit.plain ?? plainKit) : kit;
}

export function atSite<T>(
  materials: SolidMaterials,
  group: Group,
  settings: SolidSettings,
  work: (site: Site) => T,
): T {
  const { material, at, points, coordinates, weights, sizes } = group;
  return materials.using(material, ({ document, medium }) =>
    work({
      document,
      whole: materials.document,
      medium,
      at,
      settings,
      count: points.length,
      coordinates,
      weights,
      sizes,
    }),
  );
}
