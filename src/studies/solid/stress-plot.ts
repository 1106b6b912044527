// The stress-strain curves of one cell.
import { range } from "../../base/arrays.ts";
import { subscript } from "../../base/text.ts";
import { matrixOf, multiply, symmetricInverse, transpose } from "../../linalg/dense.ts";
import type { Physics } from "../../materials/laws.ts";
import { solidKinematics } from "../../materials/solid/phase-law.ts";
import type { Plot, Result, Series } from "../result.ts";
import type { PathRun, Reading } from "./runs.ts";

/** A row that does less than this share of the work of the busiest is left out. */
const IDLE = 0.02;

const MEASURES = {
  small: { symbol: "S", xLabel: "Mean strain", yLabel: "Mean stress" },
  nominal: { symbol: "P", xLabel: "Displacement gradient H", yLabel: "Nominal stress P" },
  green: { symbol: "S", xLabel: "Green strain", yLabel: "Second Piola stress" },
};

/** From H and P to the Green strain and the second Piola-Kirchhoff stress in Voigt order, which no rotation changes. */
function unturned({ dimension: d, labels }: Physics, { strain: H, stress: P }: Reading): Reading {
  const F = matrixOf(d, d, (i, j) => H[i * d + j] + Number(i === j));
  const C = multiply(transpose(F), F);
  const S = multiply(
    symmetricInverse(C),
    multiply(
      transpose(F),
      matrixOf(d, d, (i, j) => P[i * d + j]),
    ),
  );
  const indices = labels.map((label) => Array.from(label, (digit) => Number(digit) - 1));
  return {
    strain: indices.map(([i, j]) => (i === j ? (C[i][i] - 1) / 2 : C[i][j])),
    stress: indices.map(([i, j]) => S[i][j]),
  };
}

/** The busiest first. */
function workingRows(curve: readonly Reading[], size: number): number[] {
  const reach = (key: keyof Reading, row: number): number => Math.max(...curve.map((step) => Math.abs(step[key][row])));
  const work = range(size).map((row) => reach("strain", row) * reach("stress", row));
  const rows = range(size).toSorted((a, b) => work[b] - work[a]);
  return rows.filter((row, rank) => rank === 0 || work[row] > IDLE * work[rows[0]]);
}

export function stressPlot(
  runs: readonly PathRun[],
  physics: Physics,
  turning = false,
): Pick<Result, "plots" | "series"> {
  const measure = !runs[0].settings.finite ? "small" : turning ? "green" : "nominal";
  const { symbol, ...axes } = MEASURES[measure];
  const { size, labels } = solidKinematics(physics, measure === "nominal");
  const plot: Plot = { id: "load", title: "Stress and strain", ...axes };
  const curves = runs.map(({ steps }): Reading[] =>
    measure === "green" ? steps.map((step) => unturned(physics, step)) : steps,
  );
  const rows = workingRows(curves[0], size);
  const nameOf = (row: number): string => `${symbol}${subscript(labels[row])}`;
  const series = curves.flatMap((curve, k) =>
    rows.map((row, rank): Series => ({
      plot: plot.id,
      name: `${nameOf(row)}${runs.length > 1 ? `, ${runs[k].label}` : ""}`,
      ...(runs.length > 1 && { part: nameOf(row) }),
      group: runs.length > 1 ? k : rank,
      role: k === 0 ? "data" : "curve",
      x: [0, ...curve.map(({ strain }) => strain[row])],
      y: [0, ...curve.map(({ stress }) => stress[row])],
    })),
  );
  return { plots: [plot], series };
}
