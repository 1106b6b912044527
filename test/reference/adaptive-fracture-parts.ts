// The pieces of adaptive fracture, built without a study.
import { polycrystalOf } from "../../src/geometry/grains/polycrystal.ts";
import { Arena } from "../../src/kernels/heap.ts";
import { CohesiveLaw, CohesiveResponse } from "../../src/materials/cohesive.ts";
import { GrainCell } from "../../src/micro/grains/grain-cell.ts";
import { Grains } from "../../src/micro/grains/grains.ts";
import { COHESIVE, GRAIN, sitesOf } from "./adaptive-fracture-cases.ts";

export const LAW = new CohesiveLaw(COHESIVE);

export function responseOf(normal, tangential, before = 0, law = LAW) {
  const response = new CohesiveResponse();
  law.respond(response, normal, tangential, before, "full");
  return response;
}

const MU = GRAIN.E / (2 * (1 + GRAIN.nu));
const LAMBDA = (2 * MU * GRAIN.nu) / (1 - 2 * GRAIN.nu);
export const ISOTROPIC = [
  [LAMBDA + 2 * MU, LAMBDA, 0],
  [LAMBDA, LAMBDA + 2 * MU, 0],
  [0, 0, MU],
];
export const ORTHOTROPIC = [
  [500, 120, 0],
  [120, 300, 0],
  [0, 0, 110],
];

export function nineGrains(divisions, stiffness = ISOTROPIC) {
  const crystal = polycrystalOf(sitesOf(3, 3), { min: [0, 0], max: [75, 75] }, 1);
  return new GrainCell(new Arena(), new Grains(crystal, stiffness), 75, divisions, LAW);
}
