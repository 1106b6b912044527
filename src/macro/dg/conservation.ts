// The numerical flux σ = {Πu}·n − μ [u], under which every element balances its source.
import { sum } from "../../base/arrays.ts";
import type { HeatBalance } from "../exchange.ts";
import type { Forms, Setting } from "./forms.ts";

export interface Conservation {
  /** By face, −∫ σ: the heat that crosses it along its normal. */
  heat: Float64Array;
  /** By cell: the heat that leaves it, and that less its source. */
  outflow: Float64Array;
  residual: Float64Array;
  /** By cell, the root mean square of the jumps on its sides. */
  jumps: Float64Array;
  /** The greatest residual, over the greatest heat that an element makes or passes on. */
  imbalance: number;
  /** The same if σ were the mean flux alone, without the penalty term. */
  imbalanceOfMean: number;
  /** (Σ H_e⁻¹ ∫ [u]²)^½, where [u] is u − g on a held face. */
  jumpNorm: number;
  /** What the faces add to the square of the energy norm. */
  energy: number;
  balance: HeatBalance;
}

const greatestOf = (values: Float64Array): number => values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

/** `rise` is the solution less the level of the Robin boundaries. Nothing here reads the matrix, so it tests the solve. */
export function conservationOf(setting: Setting, forms: Forms, alpha: number, rise: Float64Array): Conservation {
  const { faceValues, data, source } = setting;
  const { faces, pointCount, nodeCount: n, unknowns, jump, flux, dS, sizes, volumes } = faceValues;
  const heat = new Float64Array(faces.length);
  const [outflow, byPenalty, squares, rims] = [0, 1, 2, 3].map(() => new Float64Array(volumes.length));
  const balance = { source: sum(source), flux: 0, held: 0, lost: 0 };
  const totals = { jump: 0, energy: 0 };

  faces.forEach(({ plus, minus }, face) => {
    const m = faceValues.moveTo(face, forms.fluxes);
    const mu = alpha * forms.weights[face];
    let [penalised, square, area] = [0, 0, 0];
    for (let q = 0, point = face * pointCount; q < pointCount; q++, point++) {
      let gap = -data.value[point];
      let mean = 0;
      for (let i = 0; i < m; i++) {
        gap += jump[q * m + i] * rise[unknowns[i]];
        mean += flux[q * m + i] * rise[unknowns[i]];
      }
      if (minus || data.held[face]) {
        heat[face] += (mu * gap - mean) * dS[point];
        penalised += mu * gap * dS[point];
        totals.energy += (mu * gap - 2 * mean) * gap * dS[point];
        square += gap * gap * dS[point];
        area += dS[point];
      } else {
        const lost = (data.transfer[point] * gap - data.supply[point]) * dS[point];
        heat[face] += lost - data.flux[point] * dS[point];
        balance.lost += lost;
        balance.flux += data.flux[point] * dS[point];
      }
    }
    if (data.held[face]) balance.held -= heat[face];
    totals.jump += square / sizes[face];
    for (let side = 0; side < m / n; side++) {
      const { cell } = side ? minus! : plus;
      outflow[cell] += side ? -heat[face] : heat[face];
      byPenalty[cell] += side ? -penalised : penalised;
      squares[cell] += square;
      rims[cell] += area;
    }
  });

  const made = outflow.map((_, cell) => sum(source.subarray(cell * n, (cell + 1) * n)));
  const residual = outflow.map((leaving, cell) => leaving - made[cell]);
  // Where nothing flows, the fluxes are themselves rounding, so they are measured against what the values could drive.
  const idle = 1e-6 * greatestOf(forms.bulk) * greatestOf(rise);
  const scale = Math.max(greatestOf(heat), greatestOf(made), idle) || 1;
  return {
    heat,
    outflow,
    residual,
    jumps: squares.map((square, cell) => Math.sqrt(square / (rims[cell] || 1))),
    imbalance: greatestOf(residual) / scale,
    imbalanceOfMean: greatestOf(residual.map((own, cell) => own - byPenalty[cell])) / scale,
    jumpNorm: Math.sqrt(totals.jump),
    energy: totals.energy,
    balance,
  };
}
