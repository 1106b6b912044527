// The load paths of a cell (Rezakhani, Zhou and Cusatis 2017, §3.1.2), and the curve that each is shown by.
import { filled } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { type CellLoad, CURVATURE_SIZE, STRAIN_SIZE } from "../../../micro/particles/rve-elastic.ts";
import type { Plot } from "../../result.ts";
import type { Section } from "../schema.ts";
import type { LoadName } from "./values.ts";

export interface LoadPath {
  name: string;
  /** At the end. */
  load: CellLoad;
  /** The curve: its abscissa at the end, and its ordinate for σ and μ. */
  end: number;
  height(stresses: readonly number[]): number;
  plot: Plot;
  /** Whether it is meant to pass a peak. */
  softens: boolean;
}

/** κ₁₃, which bends the cell about z, among the entries of a load. */
const BENDING = STRAIN_SIZE + 2;
/** The strains at the end of each path; in bending, that of the cell's faces. */
const ENDS = { tension: 1e-3, compression: 0.01, confined: 0.02, hydrostatic: 0.02, bending: 2e-3 };

export function isCurved(load: CellLoad): boolean {
  return load.slice(STRAIN_SIZE).some((value) => value !== 0);
}

function customPath({ strain, curvature, reach }: Section<"paths">, size: number): LoadPath {
  const given = [...(strain ?? filled(STRAIN_SIZE, null)), ...(curvature?.flat() ?? [])];
  const load = given.map((value) => (value === null ? null : reach * value));
  // A curvature counts as the strain that it gives the cell's faces.
  const end = Math.hypot(...load.map((value, entry) => (value ?? 0) * (entry < STRAIN_SIZE ? 1 : size / 2)));
  if (end === 0) {
    throw new InputError("A load of your own needs a strain or a curvature that is not zero.", {
      path: ["paths", "strain"],
    });
  }
  return {
    name: "Own load",
    load,
    end,
    height: (stresses) => load.reduce<number>((work, value, entry) => work + (value ?? 0) * stresses[entry], 0) / end,
    plot: { id: "custom", title: "Own load", xLabel: "Size of the strain", yLabel: "Stress along the strain, MPa" },
    softens: false,
  };
}

export function loadPath(id: LoadName, keys: Section<"paths">, size: number): LoadPath {
  if (id === "custom") return customPath(keys, size);
  const strain = keys.reach * ENDS[id];
  const path = (
    name: string,
    load: CellLoad,
    height: LoadPath["height"],
    xLabel: string,
    yLabel: string,
  ): LoadPath => ({
    name,
    load,
    end: strain,
    height,
    plot: { id, title: name, xLabel, yLabel },
    softens: id === "tension" || id === "compression",
  });
  switch (id) {
    case "tension":
      return path("Tension", [strain, null, null], ([xx]) => xx, "Strain γ₁₁", "Stress σ₁₁, MPa");
    case "compression":
      return path("Unconfined compression", [-strain, null, null], ([xx]) => -xx, "Strain −γ₁₁", "Stress −σ₁₁, MPa");
    case "confined":
      return path("Confined compression", [-strain], ([xx]) => -xx, "Strain −γ₁₁", "Stress −σ₁₁, MPa");
    case "hydrostatic": {
      const pressure = ([xx, yy, zz]: readonly number[]): number => -(xx + yy + zz) / 3;
      return path("Hydrostatic compression", filled(3, -strain), pressure, "Each normal strain, −γ", "Pressure, MPa");
    }
    case "bending": {
      const end = strain / (size / 2);
      const load = [...filled(STRAIN_SIZE, null), ...filled(CURVATURE_SIZE, 0)].with(BENDING, end);
      const labels = ["Curvature κ₁₃, 1/mm", "Couple stress μ₁₃, N/mm"] as const;
      return { ...path("Bending", load, (stresses) => stresses[BENDING], ...labels), end };
    }
  }
}
