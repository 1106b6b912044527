// The aggregate of a mix in a periodic cube, and its sieve curve.
import { range, sum } from "../../base/arrays.ts";
import { uniformNumbers } from "../../base/random.ts";
import { aggregateFraction, sphereVolume } from "../../geometry/particles/grading.ts";
import { checkNodeCount, pack } from "../../geometry/particles/packing.ts";
import { type Result, resultOf, type Series } from "../result.ts";
import { boxOutline } from "./picture.ts";
import { recipeOf } from "./recipe.ts";
import type { ConcreteCase } from "./schema.ts";
import { mixOf } from "./settings.ts";
import type { MixKeys } from "./shared-schema.ts";

export interface MixValues {
  /** Of the cube, in mm. */
  edge: number;
  particles: number;
  smallest: number;
  largest: number;
  /** The shares of the volume that the particles fill, and that all aggregate does. */
  fraction: number;
  aggregateFraction: number;
}

/** The cube's edge in coarsest particles: the first that holds no more than `MOST_PARTICLES`. */
const EDGES = [6, 4, 3, 2];
const MOST_PARTICLES = 3000;
const CURVE_POINTS = 60;

function volumeOfAggregate(mix: MixKeys): number {
  const { cement, waterCement, aggregateCement, aggregateDensity, air, sieves } = mix;
  if (sieves) return (aggregateCement * cement) / aggregateDensity;
  return aggregateFraction({
    cement,
    waterToCement: waterCement,
    air,
    smallest: mix.d0,
    largest: mix.da,
    exponent: mix.fuller,
  });
}

/** The percentage that passes each size, from grains with their shares of the aggregate. The rest is finer than all. */
function staircase(grains: readonly { size: number; share: number }[]): Pick<Series, "x" | "y"> {
  const rising = grains.toSorted((a, b) => a.size - b.size);
  const [x, y]: number[][] = [[], []];
  let passing = 1 - sum(rising.map(({ share }) => share));
  rising.forEach(({ size, share }, at) => {
    if (size !== rising[at - 1]?.size) {
      x.push(size, size);
      y.push(100 * passing, 0);
    }
    passing += share;
    y[y.length - 1] = 100 * passing;
  });
  return { x, y };
}

function askedCurve({ sieves, d0, da, fuller }: MixKeys): Pick<Series, "x" | "y"> {
  if (sieves) return staircase(sieves);
  const x = range(CURVE_POINTS + 1).map((step) => d0 + ((da - d0) * step) / CURVE_POINTS);
  return { x, y: x.map((size) => 100 * (size / da) ** fuller) };
}

export async function run(document: ConcreteCase): Promise<Result<MixValues>> {
  const mix = mixOf(document);
  const recipe = recipeOf(document);
  const affordable = EDGES.find((times) => recipe.numberDensity * (times * recipe.largest) ** 3 <= MOST_PARTICLES);
  const edge = recipe.largest * (affordable ?? EDGES.at(-1)!);
  const [volume, max] = [edge ** 3, [edge, edge, edge]];
  checkNodeCount(recipe, volume, 0);
  const cube = { min: [0, 0, 0], max, volume, wraps: true };
  const { centres, diameters } = pack(recipe, cube, [], uniformNumbers(document.seed));
  const aggregate = volumeOfAggregate(mix);
  const values = {
    edge,
    particles: diameters.length,
    smallest: diameters.at(-1) ?? 0,
    largest: diameters.at(0) ?? 0,
    fraction: sum(diameters.map(sphereVolume)) / volume,
    aggregateFraction: aggregate,
  };
  const packed = staircase(diameters.map((size) => ({ size, share: sphereVolume(size) / (aggregate * volume) })));
  const geometry = {
    centres: Float32Array.from(centres.flat()),
    radii: Float32Array.from(diameters, (diameter) => diameter / 2),
    outline: boxOutline(max),
  };
  return resultOf(values, {
    plots: [{ id: "sieve", title: "Sieve curve", xLabel: "Sieve size, mm", yLabel: "Aggregate that passes, %" }],
    series: [
      { plot: "sieve", name: "Asked for", role: "curve", group: 0, ...askedCurve(mix) },
      { plot: "sieve", name: "Packed", role: "curve", group: 1, ...packed },
    ],
    concrete: { particles: [{ id: "mix", label: "Aggregate", geometry, fields: [] }] },
  });
}
