// What is read off each wave at the end, and how far they are from each other.
import { extent } from "../../../base/arrays.ts";
import { Sampler } from "../../../fem/sampler.ts";
import { inner } from "../../../linalg/dense.ts";
import { normsOf } from "../../../macro/continuous/errors.ts";
import type { Compared, ComparisonValues } from "../comparisons.ts";
import type { Distance } from "../distance.ts";
import type { Companions } from "./companions.ts";
import type { RunningWave } from "./running.ts";
import type { CompanionName, WaveFigures, WaveValues } from "./values.ts";

/** A wave's values at the points; where they miss its mesh, those of `fallback`. */
function valuesAt({ spec, march }: RunningWave, points: ArrayLike<number>, fallback: Float64Array): Float64Array {
  const { mesh } = spec.problem.space;
  const sampler = new Sampler(mesh, march.u, 1);
  const [value, gradient] = [new Float64Array(1), new Float64Array(mesh.dimension)];
  return fallback.map((given, point) => {
    if (!sampler.find(points, point * mesh.dimension)) return given;
    sampler.read(value, gradient, 0);
    return value[0];
  });
}

/** Measured on the mesh of `other`, which is the finer if they differ. */
function distanceBetween(wave: RunningWave, other: RunningWave): Distance {
  const { space } = other.spec.problem;
  const reference = other.march.u.slice();
  const own = wave.spec.problem.space === space ? wave.march.u : valuesAt(wave, space.mesh.coordinates, reference);
  const gap = normsOf(
    space,
    own.map((value, i) => value - reference[i]),
  );
  const size = normsOf(space, reference);
  return { L2: gap.L2 / (size.L2 || 1), H1: gap.H1 / (size.H1 || 1), absoluteL2: gap.L2 };
}

/** √(UᵀAU) */
export function energyNorm({ march: { u, system } }: RunningWave): number {
  return Math.sqrt(Math.max(0, inner(u, system.times("stiffness", u))));
}

/** `thickness` is that of a 2D part. */
export function figuresOf(
  own: RunningWave,
  companions: Companions,
  probes: readonly number[][],
  thickness: number,
): { figures: WaveFigures; beside: WaveValues["beside"]; comparison: ComparisonValues } {
  const { resolved } = companions;
  const others = Object.entries(companions) as [CompanionName, RunningWave][];
  const fromResolved = new Map<RunningWave, Distance>();
  for (const wave of [own, ...Object.values(companions)])
    if (resolved && wave !== resolved) fromResolved.set(wave, distanceBetween(wave, resolved));

  const ofWave = (wave: RunningWave): WaveFigures => ({
    unknowns: wave.spec.problem.space.size,
    steps: wave.spec.steps,
    energy: wave.energies.at(-1)! * thickness,
    ...(fromResolved.has(wave) && { fromResolved: fromResolved.get(wave)!.L2 }),
    probes: probes.length > 0 ? [...valuesAt(wave, probes.flat(), new Float64Array(probes.length).fill(NaN))] : [],
  });
  const compared = (other: RunningWave): Compared => {
    const [min, max] = extent(other.march.u);
    const gap = other === resolved ? fromResolved.get(own)! : distanceBetween(own, other);
    return { ...gap, energy: energyNorm(other) * Math.sqrt(thickness), min, max };
  };
  const beside = Object.fromEntries(others.map(([name, wave]) => [name, ofWave(wave)]));
  const comparison: ComparisonValues = {};
  for (const name of ["homogenized", "arithmetic", "harmonic"] as const)
    if (companions[name]) comparison[name] = compared(companions[name]);
  if (resolved) {
    const [unknowns, homogenizedL2] = [beside.resolved.unknowns, beside.homogenized?.fromResolved];
    comparison.resolved = { ...compared(resolved), unknowns, homogenizedL2 };
  }
  return { figures: ofWave(own), beside, comparison };
}
