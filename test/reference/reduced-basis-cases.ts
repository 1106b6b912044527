// The examples of Abdulle and Bai (2012), section 5.
import { Arena } from "../../src/kernels/heap.ts";
import { loadKits } from "../../src/studies/hmm/choices/kits.ts";
import { Materials } from "../../src/studies/hmm/materials.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { diagonal, formula } from "../support.ts";

const A = ["x1^2 + 0.2 + (x2+1)*(sin(2*pi*y1)+2)", "x2^2 + 0.05 + (x1*x2+1)*(sin(2*pi*y2)+2)"];
const B = ["3*x1 + x2^2 + 0.5", "exp(-x1-x2)*(cos(2*pi*y1)+2)"];
const [ACROSS, UP] = ["y1", "y2"].map((y) => `abs(frac(${y}) - 0.5) < 1/6`);

export const AFFINE = formula(diagonal(...A));
export const BLOCKS = formula(
  diagonal(...A.map((a, i) => `${ACROSS} && ${UP} ? x1 + x2 + 1 : ${ACROSS} || ${UP} ? ${B[i]} : ${a}`)),
);
export const NONAFFINE = formula(
  diagonal(
    "((x1^2 + sin(2*pi*y1) + 1.2)*(x1*x2 + sin(4*pi*y1) + 1.5))^(-1/2)",
    "1/((x1*x2 + sin(5*pi*frac(y2)) + 1.2)*(x2^2*cos(2*pi*y2) + x1 + 1.5))",
  ),
);

const [P, Q] = ["1/(sin(6*pi*x2) + 1.6)", "3*(cos(pi*x3) + 1.5*x1^2 + 1.1)"];
export const RESIN = formula(
  diagonal(`${P} + ${Q}*(sin(4*pi*y1)+1.1)`, `${P} + ${Q}*(cos(pi*frac(y2))+1.2)`, `2*${P} + ${Q}*(cos(6*pi*y3)+1.2)`),
);
export const LEAD_FRAME = formula(
  diagonal(...[1, 2, 3].map((i) => `400*exp(20*hypot(x1,x2)) + 400*(cos(pi*x3)+1.5)*(cos(2*pi*y${i})+1.1)`)),
);

/** The unit square with f = 1, held on two opposite sides. */
export function square(micro, resolution, reducedBasis = {}, { cells = 4, element = "P1", ...rest } = {}) {
  return {
    micro,
    resolution,
    sampling: { aligned: true, model: "reduced-basis", reducedBasis },
    macro: {
      mesh: { kind: "box", size: [1, 1], cells: [cells, cells] },
      element,
      source: 1,
      boundary: [{ on: ["left", "right"], value: 0 }],
    },
    probes: [[0.5, 0.5]],
    ...rest,
  };
}

/** Works with the micro model of a case's material. */
export async function withModel(keys, work, material = 0) {
  const document = parseCase({ version: 1, study: "hmm", ...keys });
  await loadKits(document);
  const arena = new Arena();
  try {
    return await work(new Materials(document, arena).get(material).model);
  } finally {
    arena.release();
  }
}
