import { expect, test } from "vitest";
import { EXPORT_KINDS, obstacleTo } from "../../src/io/export/catalogue.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { disc, formula } from "../support.ts";
import { exported, open } from "./support.ts";

const phases = [
  { a: 1, E: 1 },
  { a: 5, E: 5 },
];
const box = (...cells) => ({ kind: "box", size: cells.map(() => 1), cells });
const held = (value) => [{ on: "left", value }];
const cut = (dimension) => ({ from: Array(dimension).fill(0.1), to: Array(dimension).fill(0.9) });

const CASES = {
  "a bar": {
    study: "hmm",
    dimension: 1,
    micro: formula("2+cos(2*pi*y1)"),
    cut: cut(1),
    macro: { mesh: box(4), source: 1, boundary: held(0) },
  },
  "a graded plate": {
    study: "hmm",
    micro: disc("0.2+0.1*x1"),
    phases,
    cut: cut(2),
    macro: { mesh: box(2, 2), source: 1, boundary: held(0), time: { end: 0.1, step: 0.05 } },
  },
  "an elastic block": {
    study: "hmm",
    dimension: 3,
    physics: "elasticity",
    micro: disc(0.3, [0.5, 0.5, 0.5]),
    phases,
    cut: cut(3),
    macro: { mesh: box(1, 1, 1), element: "P1", source: [0, 1, 0], boundary: held([0, 0, 0]) },
  },
  "a fitted cell with a void": {
    physics: "elasticity",
    micro: { ...disc(0.3), element: "P1" },
    phases: [phases[0], { void: true }],
  },
  grains: { micro: { kind: "generated", pattern: "voronoi", count: 6 }, phases },
  "a random cell": { micro: { kind: "random" } },
  "a sweep of boxes": {
    study: "resonance",
    micro: formula("2+cos(2*pi*y1)"),
    sizes: [1, 2],
    methods: [{ kind: "dirichlet" }],
  },
};

test.each(Object.keys(CASES))(
  "every export that %s offers is written, and its meshes and pictures open again",
  async (name) => {
    const keys = { resolution: 8, ...CASES[name] };
    const document = parseCase({ version: 1, study: "cell", ...keys });
    for (const kind of EXPORT_KINDS.filter((candidate) => !obstacleTo(candidate, document))) {
      const { content, name: file } = await exported(keys, kind.of, kind.format);
      expect(typeof content === "string" ? content.replace(/>[\w+/=]+</g, "") : "", file).not.toMatch(/undefined|NaN/);
      const opens = {
        vti: "image",
        png: "image",
        svg: "drawing",
        json: "case",
        ...(document.dimension > 1 && { vtu: "mesh", msh: "mesh", zip: "mesh" }),
      }[kind.extension];
      expect(opens && open(content, file).kind, file).toBe(opens);
    }
  },
);
