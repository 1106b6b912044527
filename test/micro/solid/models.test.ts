import { physicsOf } from "../../../src/materials/laws.ts";
import { isotropicSolidLaw } from "../../../src/materials/solid/phase-law.ts";
import { PlainModel } from "../../../src/micro/solid/plain-model.ts";
import { disc, image } from "../../support.ts";
import { fullCell, METAL, PORE8 } from "./cells.ts";
import { conformsAsNonlinearModel } from "./conformance.ts";

const TABLE = {
  kind: "table",
  points: [
    [0, 1],
    [0.004, 1.2],
    [0.01, 1.3],
    [0.5, 3],
  ],
};
const POWER = { kind: "ramberg-osgood", yield: 1, n: 7, alpha: 0.4 };
const PLANE = [0.02, -0.004, 0.012];
const SPACE = [0.02, -0.004, 0.001, 0.003, -0.005, 0.012];
const GRADIENT_3D = [0.12, 0.05, -0.02, -0.03, -0.06, 0.04, 0.01, 0.02, -0.04];

const plain = (dimension, plane, plasticity, finite) => (count) => {
  const physics = physicsOf({ physics: "elasticity", dimension, plane });
  return new PlainModel(isotropicSolidLaw({ ...METAL, plasticity }, [], { physics, finite }, []), count);
};

const small = { ...PORE8, micro: image("0000", "0110", "0100", "0000") };
const fibres = {
  ...small,
  phases: [
    { ...METAL, plasticity: TABLE },
    { E: 900, nu: 0.2 },
  ],
};
const voxels = { kind: "pixels", size: [3, 2, 2], data: [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0] };
const cell = (keys, options) => (count) => fullCell(keys, count, options);

const MODELS = {
  "plain linear hardening": { make: plain(2, "strain", METAL.plasticity), strain: PLANE },
  "a plain table in plane stress": { make: plain(2, "stress", TABLE), strain: PLANE },
  "plain Ramberg-Osgood in 3D": { make: plain(3, "strain", POWER), strain: SPACE },
  "plain finite strain in plane stress": { make: plain(2, "stress", POWER, true), strain: [0.3, 0.2, -0.1, -0.05] },
  "plain finite strain in 3D": { make: plain(3, "strain", TABLE, true), strain: GRADIENT_3D },
  "plain finite strain with equal stretches": { make: plain(2, "strain", TABLE, true), strain: [0.1, 0, 0, 0.1] },
  "the monolithic cell": { make: cell(small), strain: PLANE },
  "the monolithic cell with its factor": { make: cell(small, { keep: "factor" }), strain: PLANE },
  "the monolithic cell that keeps nothing": { make: cell(small, { keep: "nothing" }), strain: PLANE },
  "the staggered cell": { make: cell(small, { scheme: "staggered", shareElastic: false }), strain: PLANE },
  "a B-bar cell": { make: cell(fibres, { bBar: true }), strain: PLANE },
  "a cell in plane stress": { make: cell({ ...fibres, plane: "stress" }), strain: PLANE },
  "a fitted cell": { make: cell({ ...fibres, micro: { ...disc(0.25), element: "P2" }, resolution: 4 }), strain: PLANE },
  "a cell in 3D": { make: cell({ ...PORE8, dimension: 3, micro: voxels }), strain: SPACE },
  "a cell at finite strain": {
    make: cell(small, { finite: true, scheme: "staggered" }),
    strain: [0.04, 0.03, -0.01, 0],
  },
  "a cell of a formula": {
    make: cell({ physics: "elasticity", micro: { kind: "formula", E: "2+sin(2*pi*y1)", nu: 0.3 }, resolution: 4 }),
    strain: PLANE,
    remembers: false,
  },
};

for (const [name, model] of Object.entries(MODELS)) conformsAsNonlinearModel(name, model);
