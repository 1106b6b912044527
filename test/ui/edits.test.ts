import { expect, test } from "vitest";
import { parseCase } from "../../src/studies/registry.ts";
import { runCase } from "../../src/studies/run.ts";
import { switchMicroKind, withoutPhase } from "../../src/ui/edits/material.ts";
import { compares, offCentre } from "../../src/ui/edits/methods.ts";
import { switchDimension, switchPhysics } from "../../src/ui/edits/physics.ts";
import * as structure from "../../src/ui/edits/structure.ts";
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

/** The conditions, by the corner at which their edge starts. */
function conditionsOf(document) {
  const rings = structure.ringsOf(document);
  const entries = structure
    .edgesOfStructure(document)
    .map((edge) => [rings[edge.start.ring][edge.start.vertex].join(), structure.conditionOn(document, edge)]);
  return Object.fromEntries(entries.filter(([, condition]) => Object.keys(condition).length > 0));
}

test("conditions stay on their edges as corners and holes come and go", () => {
  const before = conditionsOf(part);
  expect(before).toMatchObject({ "0,2": { value: 1 }, "4,0": { flux: 2 }, "3,1": { value: 3 } });
  expect(conditionsOf(structure.withVertexAdded(part, 0, 1, [5, 1]))).toEqual({ ...before, "5,1": { flux: 2 } });
  expect(conditionsOf(structure.withoutVertex(structure.withVertexAdded(part, 0, 0, [2, -1]), 0, 1))).toEqual(before);
  expect(conditionsOf(structure.withoutHole(part, 1))).toEqual(before);
  expect(conditionsOf(structure.withVertexAt(part, 0, 0, [-1, 0]))).toEqual(before);
});

test("setting one edge of a group leaves the rest of the group as it was", () => {
  const changed = structure.withCondition(part, structure.edgesOfStructure(part), ["hole2:1"], { flux: 7 });
  expect(conditionsOf(changed)).toEqual({ ...conditionsOf(part), "3,1": { flux: 7 } });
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
