// The toughness of the clustered cell against the direction of the load, and against the size of the sample:
// in windows cut from the cell, and in random cells of the same mixture.
import { filled, range, unflatten } from "../../../base/arrays.ts";
import { withArena } from "../../../kernels/heap.ts";
import { damageLaw } from "../../../materials/solid/damage.ts";
import { ClusterModel } from "../../../micro/clusters/cluster-model.ts";
import { type Database, databaseOf, trainedFeatures } from "../../../micro/clusters/database.ts";
import { type PixelCell, windowOf } from "../../../micro/clusters/pixel-cell.ts";
import { mixtureOf, randomCell } from "../../../micro/clusters/random-cell.ts";
import { type Fracture, Ray } from "../../../micro/damage/toughness.ts";
import type { Addition } from "../../additions.ts";
import type { Series } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import type { SolidSettings } from "../settings.ts";
import { type Prepared, rayStep, wantedOf } from "./offline.ts";
import { scaOf } from "./settings.ts";

/** In degrees, from shear through uniaxial and biaxial strain to the opposite shear. */
const ANGLES = range(13).map((k) => 15 * k - 45);
/** The cell is cut into so many windows along each side, of which so many are tried. */
const CUTS = [4, 2];
const MAX_WINDOWS = 8;
const LEAST_PIXELS = 4;
/** The particles of the random cells, and the cells of each size. */
const PARTICLES = [6, 24, 96];
const SAMPLES = 4;

export interface SurveyValues {
  directions?: (Fracture & { angle: number })[];
  sizes?: (Fracture & { side: number })[];
  random?: (Fracture & { particles: number })[];
}

export function surveys(
  prepared: Prepared,
  settings: SolidSettings,
  context: RunContext,
): Addition & { found: SurveyValues } {
  const { cell, database, damage } = prepared;
  const { directions, sizes, random, medium, training, seed, starts } = scaOf(settings);
  const found: SurveyValues = {};
  if (!damage.some(Boolean)) return { found };
  const laws = damage.map((own) => own && damageLaw(own));
  const tell = (): void => context.progress({ share: 1, label: "Finding the toughness" });
  const broken = (own: PixelCell, clusters: Database, angle: number): Fracture =>
    withArena((arena) => {
      const turn = (angle * Math.PI) / 180;
      const direction = [Math.cos(turn), Math.sin(turn), ...filled(cell.physics.size - 2, 0)];
      return new Ray(new ClusterModel(arena, own, clusters, 1, medium), rayStep(damage, direction), tell).fracture(
        laws,
      );
    });
  const windowsOf = (cuts: number): PixelCell[] => {
    const shape = cell.shape.map((count) => Math.floor(count / cuts));
    const all = cuts ** shape.length;
    const tried = Math.min(...shape) < LEAST_PIXELS ? 0 : Math.min(all, MAX_WINDOWS);
    // A stride that shares no factor with the cuts scatters the windows.
    const firsts = range(tried).map((k) => unflatten((7 * k) % all, filled(shape.length, cuts)));
    const windows = firsts.map((first) =>
      windowOf(
        cell,
        first.map((k, axis) => k * shape[axis]),
        shape,
      ),
    );
    return windows.filter(({ materialOf }) => materialOf.some((material) => laws[cell.materials[material].phase]));
  };
  const trained = (own: PixelCell): Database =>
    databaseOf(own, trainedFeatures(own, training, tell), wantedOf(own, { settings }), { seed, starts, onWork: tell });

  if (directions) found.directions = ANGLES.map((angle) => ({ angle, ...broken(cell, database, angle) }));
  if (sizes) {
    const parts = CUTS.flatMap((cuts) =>
      windowsOf(cuts).map((own) => ({ side: 1 / cuts, ...broken(own, trained(own), 0) })),
    );
    found.sizes = [...parts, { side: 1, ...broken(cell, database, 0) }];
  }
  const mixture = random ? mixtureOf(cell) : undefined;
  if (mixture) {
    found.random = PARTICLES.flatMap((particles) =>
      range(SAMPLES).map((sample) => {
        const own = randomCell(cell, mixture, particles, SAMPLES * seed + sample);
        return { particles, ...broken(own, trained(own), 0) };
      }),
    );
  }
  const seriesOf = <Own extends Fracture>(
    plot: string,
    list: Own[],
    x: (own: Own) => number,
    role: Series["role"],
  ): Series => {
    const failed = list.filter((own) => own.failed);
    return { plot, name: "Toughness", role, x: failed.map(x), y: failed.map(({ toughness }) => toughness) };
  };
  const yLabel = "Toughness ∫ σ : dε";
  const isShort = Object.values(found).some((list: Fracture[]) => list.some(({ failed }) => !failed));
  return {
    found,
    plots: [
      {
        id: "sca-directions",
        title: "Toughness against the direction",
        xLabel: "θ in degrees, for ε = e (cos θ, sin θ)",
        yLabel,
        logY: true,
      },
      {
        id: "sca-sizes",
        title: "Toughness against the size",
        xLabel: "Side of the window, in cells",
        yLabel,
        logX: true,
      },
      {
        id: "sca-random",
        title: "Toughness of random cells",
        xLabel: `${cell.shape.length === 2 ? "Discs" : "Spheres"} in the cell`,
        yLabel,
        logX: true,
      },
    ].filter((_, k) => [directions, sizes, mixture][k]),
    series: [
      found.directions && seriesOf("sca-directions", found.directions, ({ angle }) => angle, "data"),
      found.sizes && seriesOf("sca-sizes", found.sizes, ({ side }) => side, "points"),
      found.random && seriesOf("sca-random", found.random, ({ particles }) => particles, "points"),
    ].filter((own) => own !== undefined),
    warnings: [
      isShort && "Some cells of the toughness study were not seen to fail, and are left out of its plot.",
      random && !mixture && "No random cells were made: the cell has no inclusions, or too many to place as discs.",
    ].filter((warning) => typeof warning === "string"),
  };
}
