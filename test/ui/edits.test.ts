import { expect, test } from "vitest";
import { parseCase } from "../../src/studies/registry.ts";
import { runCase } from "../../src/studies/run.ts";
import { switchMicroKind, withoutPhase } from "../../src/ui/edits/material.ts";
import { compares, offCentre } from "../../src/ui/edits/methods.ts";
import { switchDimension, switchPhysics } from "../../src/ui/edits/physics.ts";
import { switchStudy } from "../../src/ui/edits/study.ts";
import { figure, readNumber } from "../../src/ui/format.ts";
import { disc, image, rectangle } from "../support.ts";

const part = parseCase({
  version: 1,
  study: "hmm",
  micro: disc(0.3),
  phases: [{ a: 1 }, { a: 5 }],
  resolution: 8,
  macro: {
    mesh: {
      kind: "polygon",
      outline: rectangle(4, 2),
      holes: [
        [
          [1, 1],
          [1.5, 1],
          [1, 1.5],
        ],
        [
          [3, 1],
          [3.5, 1],
          [3, 1.5],
        ],
      ],
      size: 0.5,
    },
    boundary: [
      { on: "left", value: 1 },
      { on: "outline:2", flux: 2 },
      { on: "hole2", value: 3 },
    ],
  },
});

test("going through the other studies and back loses nothing", () => {
  const { drafts, ...back } = ["resonance", "cell", "hmm"].reduce(
    (document, study) => switchStudy(document, study),
    part,
  );
  expect(back).toEqual(part);
  expect(Object.keys(drafts).toSorted()).toEqual(["cell", "resonance"]);
});

test("every switch of study, physics, kind and dimension gives a case that runs", async () => {
  for (const kind of ["shapes", "pixels", "formula"]) {
    for (const physics of ["conduction", "elasticity"]) {
      const changed = switchPhysics(switchMicroKind(part, kind), physics);
      const line = switchDimension(changed, 1);
      for (const document of [changed, line, switchDimension(line, 2), switchStudy(line, "resonance")]) {
        expect((await runCase(parseCase({ ...document, resolution: 8 }))).converged).toBe(true);
      }
    }
  }
});

test("removing a phase renumbers the later ones", () => {
  const document = parseCase({
    version: 1,
    study: "cell",
    micro: image("0121"),
    phases: [{ a: 1 }, { a: 2 }, { a: 3 }],
  });
  expect(withoutPhase(document, 1)).toMatchObject({ micro: { data: [0, 0, 1, 0] }, phases: [{ a: 1 }, { a: 3 }] });
});

test("typed numbers are read as people write them, and figures keep four digits", () => {
  expect(["1,5", " −2e-3 ", ".5", "0,125"].map(readNumber)).toEqual([1.5, -0.002, 0.5, 0.125]);
  expect(["1,000", "", "0x10", "1e999"].map((text) => typeof readNumber(text))).toEqual([
    "string",
    "string",
    "string",
    "string",
  ]);
  expect([2, 0.000123456, 123456, -0.5].map((value) => figure(value))).toEqual([
    "2.000",
    "1.235e-4",
    "1.235e5",
    "-0.5000",
  ]);
});

test("a sweep keeps its methods in another dimension, and no shared knob merges its curves", () => {
  const methods = [1, 3].map((q) => ({ kind: "parabolic", q }));
  const sweep = { ...switchStudy(part, "resonance"), methods };
  expect(switchDimension(sweep, 1).methods).toEqual(methods);
  expect([compares(methods, "q"), compares(methods, "L")]).toEqual([true, false]);
  expect(compares([methods[0], { kind: "modified", q: 5 }], "q")).toBe(false);
});

test("the advisor offers another centre only while the boxes sit on the origin", () => {
  const sweep = switchStudy(part, "resonance");
  expect(offCentre(sweep)).toEqual([0.125, 0.375]);
  expect(offCentre({ ...sweep, center: [0.3, 0] })).toBeUndefined();
});
