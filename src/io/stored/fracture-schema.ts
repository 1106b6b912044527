// A breaking part as it comes from a file: every index and length is checked before a view relies on it.
import * as z from "zod";
import { index } from "../../case/schema-tools.ts";
import type {
  FractureFilm,
  FractureFrame,
  FracturePictures,
  FractureRunValues,
  FractureStage,
  FractureValues,
} from "../../studies/hmm/fracture/values.ts";
import { MISFIT, real, reals } from "./common-schema.ts";
import { floats } from "./structure-schema.ts";

const integers = z.instanceof(Int32Array);

function allOf<Key extends string, Schema>(schema: Schema, ...keys: Key[]): Record<Key, Schema> {
  return Object.fromEntries(keys.map((key) => [key, schema])) as Record<Key, Schema>;
}

const pathSchema = z.object({
  ...allOf(reals, "factor", "force", "displacement", "work", "stored", "dissipated", "damageWork"),
  ...allOf(reals, "crackLength", "unknowns", "resolved", "meshError", "indicator"),
  softenedLength: reals.optional(),
});

const adaptationSchema = z.object({
  step: index,
  kind: z.enum(["refine", "zoom"]),
  cause: z.enum(["estimate", "indicator", "unstable", "crack"]),
  ...allOf(real, "triangles", "dissipationJump", "forceJump"),
});

const runSchema: z.ZodType<FractureRunValues> = z
  .object({
    method: z.enum(["adaptive", "direct", "fe2"]),
    outcome: z.enum(["running", "failed", "limit", "stopped"]),
    reason: z.string().max(1000).optional(),
    path: pathSchema,
    peak: z.object({ step: index, ...allOf(real, "factor", "force", "displacement", "resolved", "unknowns") }),
    adaptations: z.array(adaptationSchema),
    steps: index,
    ...allOf(real, "dissipated", "crackLength", "unknowns", "growths", "cutBacks", "iterations", "secantSteps"),
  })
  .refine(({ path, steps }) => Object.values(path).every(({ length }) => length === steps + 1), MISFIT);

/** `values.fracture` */
export const fractureValuesSchema: z.ZodType<FractureValues> = z.object({
  driven: z.enum(["force", "displacement"]),
  grains: real,
  settings: z.object(allOf(real, "grainSize", "strength", "energy", "threshold", "smallest", "cellSize")),
  law: z.object(allOf(real, "finalOpening", "stiffness", "crackDamage")),
  runs: z.array(runSchema).min(1).max(2),
  gap: z.object(allOf(real, "peak", "dissipated", "crackLength")).optional(),
});

/** `measured.fracture` */
export const fractureMeasuredSchema = z.object({ seconds: reals });

function connects(coordinates: Float32Array, nodes: Int32Array): boolean {
  return coordinates.every(Number.isFinite) && nodes.every((node) => node >= 0 && 2 * node + 1 < coordinates.length);
}

function stageHolds({ coarse, fine }: FractureStage): boolean {
  return (
    coarse.triangles.length === 3 * coarse.kinds.length &&
    fine.triangles.length === 3 * fine.grains.length &&
    connects(coarse.coordinates, coarse.triangles) &&
    [fine.triangles, fine.interfaces].every((nodes) => connects(fine.coordinates, nodes))
  );
}

function frameHolds({ coarse, fine, stage: number }: FractureFrame, stages: readonly FractureStage[]): boolean {
  const stage = stages[number];
  return (
    stage !== undefined &&
    coarse.displacement.length === stage.coarse.coordinates.length &&
    [coarse.indicator, coarse.error, coarse.damage, coarse.stress].every(
      ({ length }) => length === stage.coarse.kinds.length,
    ) &&
    coarse.strain.length === stage.coarse.triangles.length &&
    fine.displacement.length === stage.fine.coordinates.length &&
    4 * fine.damage.length === stage.fine.interfaces.length &&
    fine.stress.length === stage.fine.grains.length
  );
}

const stageSchema = z.object({
  coarse: z.object({ coordinates: floats, triangles: integers, kinds: z.instanceof(Uint8Array) }),
  fine: z.object({ coordinates: floats, ...allOf(integers, "triangles", "grains", "interfaces") }),
});

const frameSchema = z.object({
  step: index,
  stage: index,
  coarse: z.object(allOf(floats, "displacement", "indicator", "error", "damage", "strain", "stress")),
  fine: z.object(allOf(floats, "displacement", "damage", "stress")),
});

const filmSchema: z.ZodType<FractureFilm> = z
  .object({ stages: z.array(stageSchema).min(1), frames: z.array(frameSchema).min(1) })
  .refine(({ stages, frames }) => stages.every(stageHolds) && frames.every((own) => frameHolds(own, stages)), MISFIT);

/** `fracture` of the result */
export const fracturePicturesSchema: z.ZodType<FracturePictures> = z.object({
  films: z.array(filmSchema),
  orientations: floats,
});

/** Whether there is a film for each run, of steps that the run took, and a time for each frame of the first. */
export function filmsHold({ runs }: FractureValues, { films }: FracturePictures, times: readonly number[]): boolean {
  return (
    films.length === runs.length &&
    times.length === films[0].frames.length &&
    films.every(({ frames }, run) => frames.every(({ step }) => step <= runs[run].steps))
  );
}
