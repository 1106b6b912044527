// The cases of adaptive fracture, in GPa and µm.
import { range } from "../../src/base/arrays.ts";
import { run } from "../support.ts";

/** The paper's Table 1. */
export const GRAIN = { E: 384.6, nu: 0.237 };
export const COHESIVE = { strength: 1, energy: 0.035, exponent: 0.5 };

export const sitesOf = (columns, rows) =>
  range(rows).flatMap((j) =>
    range(columns).map((i) => [
      25 * (i + 0.25 + 0.5 * (j % 2) + 0.15 * Math.sin(7 * i + 3 * j)),
      25 * (j + 0.5 + 0.15 * Math.cos(5 * i + 11 * j)),
    ]),
  );

const PULLED = [
  { on: "left", value: [0, null] },
  { on: "right", traction: [1, 0] },
];

export const DRAWN_OUT = [PULLED[0], { on: "right", value: [1, null] }];

export const partOf = (mesh, fracture = {}, macro = {}, rest = {}) => ({
  physics: "elasticity",
  micro: { kind: "shapes" },
  phases: [GRAIN],
  macro: {
    mesh,
    element: "P1",
    solver: "fracture",
    boundary: PULLED,
    fracture: { ...COHESIVE, grainSize: 25, pins: [{ at: [0, 0], along: "y" }], ...fracture },
    ...macro,
  },
  ...rest,
});

/** Two grains in a row, with one boundary across the bar. */
export const bar = (fracture = {}, macro = {}) =>
  partOf(
    { kind: "box", size: [100, 10], cells: [4, 1] },
    {
      method: "direct",
      sites: [
        [25, 5],
        [75, 5],
      ],
      ...fracture,
    },
    macro,
    { phases: [{ ...GRAIN, nu: 0 }] },
  );

/** The grain of a site within y ≥ 0, by cutting a box with the bisectors to all other sites. */
function grainOf(sites, [x, y]) {
  let ring = [
    [0, 0],
    [1000, 0],
    [1000, 1000],
    [0, 1000],
  ];
  for (const [u, v] of sites) {
    const beyond = ([p, q]) => (p - x) ** 2 + (q - y) ** 2 - (p - u) ** 2 - (q - v) ** 2;
    ring = ring.flatMap((a, k, all) => {
      const b = all[(k + 1) % all.length];
      const share = beyond(a) / (beyond(a) - beyond(b));
      const crossing = beyond(a) * beyond(b) < 0 ? [a.map((own, axis) => own + share * (b[axis] - own))] : [];
      return [...(beyond(a) <= 0 ? [a] : []), ...crossing];
    });
  }
  return ring;
}

/** 6 × 4 grains, of which one at the lower edge is missing. */
export function strip(fracture = {}) {
  const sites = sitesOf(6, 4);
  const missing = grainOf(sites, sites[3]);
  const first = missing.findIndex(([, y], k) => y === 0 && missing.at(k - 1)[1] === 0);
  const notch = [...missing.slice(first), ...missing.slice(0, first)].toReversed();
  const outline = [[0, 0], ...notch, [150, 0], [150, 100], [0, 100]];
  return partOf({ kind: "polygon", outline, size: 25 }, { method: "direct", sites, ...fracture });
}

/** A beam whose square middle holds the grains, with a notch through a quarter of its height. */
export function beam(fracture = {}, height = 400, macro = {}) {
  const [length, half] = [2.5 * height, 1.25 * height];
  const notch = [
    [half - 10, -1],
    [half + 10, -1],
    [half, height / 4],
  ];
  const shapes = [
    { type: "rectangle", name: "beam", corner: [0, 0], size: [length, height] },
    { type: "rectangle", name: "middle", role: "region", corner: [half - height / 2, 0], size: [height, height] },
    { type: "path", name: "notch", role: "cut", points: notch },
  ];
  return partOf({ kind: "drawing", shapes, size: height / 5 }, { zone: "middle", ...fracture }, macro);
}

export async function broken(keys, options) {
  return (await run("hmm", keys, options)).values.fracture;
}

/** The steps, other than those with an adaptation, in which D falls . */
export function fallsOfDissipation({ path: { dissipated }, adaptations }) {
  const adapted = new Set(adaptations.map(({ step }) => step));
  const falls = (step) => dissipated[step] < dissipated[step - 1];
  return range(dissipated.length).filter((step) => !adapted.has(step) && falls(step));
}
