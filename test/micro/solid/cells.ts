import { Arena } from "../../../src/kernels/heap.ts";
import { CellSystem } from "../../../src/micro/solid/cell-system.ts";
import { FullCell } from "../../../src/micro/solid/full-cell.ts";
import { blankResponse, resetResponse, worstImbalance } from "../../../src/micro/solid/model.ts";
import { solidCell } from "../../../src/micro/solid/solid-cell.ts";
import { parseCase } from "../../../src/studies/registry.ts";
import { image } from "../../support.ts";

export const METAL = { E: 100, nu: 0.3, plasticity: { kind: "linear", yield: 1, h: 2 } };
export const PORE8_ROWS = [
  "00000000",
  "00000000",
  "00011000",
  "00111100",
  "00111100",
  "00011000",
  "00000000",
  "00000000",
];
export const PORE8 = { physics: "elasticity", micro: image(...PORE8_ROWS), phases: [METAL, { void: true }] };

export function systemOf(keys, setting = {}, arena = new Arena()) {
  const document = parseCase({ version: 1, study: "cell", ...keys });
  return new CellSystem(arena, solidCell(document, [0, 0, 0].slice(0, document.dimension), setting), setting.pinned);
}

export function fullCell(keys, count = 1, options = {}, arena = new Arena()) {
  const scheme = { scheme: "monolithic", keep: "vectors", shareElastic: true, maxIterations: 20, ...options };
  return new FullCell(arena, systemOf(keys, options, arena), count, scheme);
}

/** Tries one strain for each point until all are in equilibrium. Nothing is committed. */
export function settle(model, strains, extrapolation = 0, tolerance = 1e-11) {
  const response = blankResponse(model);
  const trial = { strain: Float64Array.from(strains.flat()), tolerance, time: 1, step: 1 };
  for (let tries = 0; tries < 30; tries++) {
    model.trial(tries === 0 ? { ...trial, extrapolation } : trial, resetResponse(response));
    if (worstImbalance(response) <= tolerance) return response;
  }
  throw new Error(`No equilibrium: the imbalance is ${worstImbalance(response)}.`);
}

/** Commits equal steps from rest to these strains, and gives the last response. */
export function loadTo(model, strains, steps) {
  let response;
  for (let step = 1; step <= steps; step++) {
    const reached = strains.map((strain) => strain.map((entry) => (entry * step) / steps));
    response = settle(model, reached, 1);
    model.commit();
  }
  return response;
}
