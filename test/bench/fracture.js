// The notched beam of 250 grains, broken adaptively and directly.
import { rounded, runFresh } from "./runners.js";

const SHAPES = [
  { type: "rectangle", name: "beam", corner: [0, 0], size: [1000, 400] },
  { type: "rectangle", name: "middle", role: "region", corner: [300, 0], size: [400, 400] },
  {
    type: "path",
    name: "notch",
    role: "cut",
    points: [
      [490, -1],
      [510, -1],
      [500, 100],
    ],
  },
];

const BEAM = {
  version: 1,
  study: "hmm",
  physics: "elasticity",
  micro: { kind: "shapes" },
  phases: [{ E: 384.6, nu: 0.237 }],
  macro: {
    mesh: { kind: "drawing", shapes: SHAPES, size: 80 },
    element: "P1",
    solver: "fracture",
    boundary: [
      { on: "left", value: [0, null] },
      { on: "right", traction: [1, 0] },
    ],
    fracture: {
      zone: "middle",
      grainSize: 25,
      strength: 1,
      energy: 0.035,
      pins: [{ at: [0, 0], along: "y" }],
      compare: true,
    },
  },
};

function adaptiveAgainstDirect() {
  const { values, measured } = runFresh(BEAM);
  const { runs, gap } = values.fracture;
  const { seconds } = measured.fracture;
  const rowOf = ({ steps, peak, unknowns, dissipated }, index) => ({
    seconds: rounded(seconds[index]),
    "over direct": rounded(seconds[index] / seconds[1]),
    steps,
    "unknowns at the peak": peak.unknowns,
    "at the end": unknowns,
    "peak, GPa": Number(peak.factor.toPrecision(4)),
    D: Number(dissipated.toPrecision(4)),
    ...(index === 0 && {
      "peak gap, % (10)": rounded(100 * gap.peak),
      "D gap, % (20)": rounded(100 * gap.dissipated),
    }),
  });
  return Object.fromEntries(runs.map((run, index) => [run.method, rowOf(run, index)]));
}

export const SECTIONS = {
  fracture: ["A notched beam of 250 grains, to failure on one thread; both runs within 180 s", adaptiveAgainstDirect],
};
