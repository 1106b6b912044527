import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readCase } from "../../src/io/case-file.ts";
import { samePosing } from "../../src/lessons/compare.ts";
import { fitOttosen, ottosen } from "../../src/materials/solid/ottosen.ts";
import { beam, lShape, prism } from "../../src/studies/concrete/specimens.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { calibrationPoints, surfacePoint } from "../../src/ui/concrete/ldpm/surface-bodies.ts";
import { contactBody, magnificationOf, scaleOfField } from "../../src/ui/concrete/particle-bodies.ts";
import { framedBounds, gripBodies } from "../../src/ui/concrete/hexahedra-bodies.ts";
import { withMove, withPartner, withSidesMoved } from "../../src/ui/concrete/specimen/spreaders.ts";
import { gripMarks } from "../../src/ui/concrete/specimen/grips.ts";
import { asPart, fromPart, withOutline } from "../../src/ui/concrete/specimen/stand-in.ts";
import { withSetting } from "../../src/ui/concrete/state.ts";
import { withFigureNamed, withNewPart, withVertexAdded } from "../../src/ui/edits/drawing.ts";
import { switchStudy } from "../../src/ui/edits/study.ts";
import { changesBetween, setUpOf } from "../../src/ui/sharing/case-text.ts";
import { citationsOf } from "../../src/ui/sharing/citations.ts";
import { comparedPlot } from "../../src/ui/sharing/compared.ts";
import { knobsOf } from "../../src/ui/sharing/knobs.ts";

const concrete = (keys = {}) => parseCase({ version: 1, study: "concrete", ...keys });

test.each(["welcome", "porous-flow", "multi-scale-hmm", "resonance"])(
  "a visit to concrete from %s loses nothing on either side",
  (name) => {
    const before = readCase(readFileSync(`public/demos/${name}.json`, "utf8"));
    const visited = withSetting(switchStudy(before, "concrete"), "facet", "lt", 120);
    const back = switchStudy(visited, before.study);
    expect({ ...back, drafts: undefined }).toEqual({ ...before, drafts: undefined });
    expect(switchStudy(back, "concrete")).toEqual(visited);
  },
);

test("a change of the mix starts from that of the experiment's paper", () => {
  expect(withSetting(concrete({ experiment: "paths" }), "mix", "cement", 500).mix).toMatchObject({
    cement: 500,
    da: 8,
  });
  expect(withSetting(concrete({ experiment: "prism" }), "mix", "cement", 300).mix.sieves).toHaveLength(6);
});

test("grips follow their sides as corners are added and shapes renamed, and go with the part", () => {
  const ell = lShape(200, 0.5);
  const split = fromPart(ell, withVertexAdded(asPart(ell), 0, 2, [150, 200]));
  expect(split.grips.map(({ on }) => on)).toEqual(["ell:7", "ell:3", "ell:4"]);
  expect(fromPart(ell, withFigureNamed(asPart(ell), 0, "knee")).grips[0]).toEqual({ on: "knee:6", move: [0, 0] });

  const bent = beam(300, 75, 25, 0.2);
  expect(fromPart(bent, withVertexAdded(asPart(bent), 0, 0, [100, 0])).grips).toEqual(bent.grips);
  const disc = { type: "circle", center: [0, 0], radius: 50 };
  expect(fromPart(bent, withNewPart(asPart(bent), disc))).toMatchObject({ thickness: 25, grips: [] });
});

test("a beam's supports are drawn under it and its loads over it", () => {
  expect(gripMarks(beam(300, 75, 25, 0.2)).map(({ at, out }) => [at[2], out[1]])).toEqual([
    [12.5, -1],
    [12.5, -1],
    [12.5, 1],
    [12.5, 1],
  ]);
});

test("edits keep a spreader whole: one move, and never one grip alone", () => {
  const names = (grips) => grips.map(({ spreader }) => spreader);
  const { grips } = beam(300, 75, 25, 0.2);
  expect(withMove(grips, [grips[3]], [null, -1]).map(({ move }) => move[1])).toEqual([0, 0, -1, -1]);
  expect(withPartner(grips, 2, -1).some((grip) => "spreader" in grip)).toBe(false);
  expect(withPartner(grips, 1, 3)[1]).toEqual({ at: [275, 0], move: [null, -0.2], spreader: "top" });
  expect(names(withPartner(grips, 2, 1))).toEqual([undefined, "spreader 1", "spreader 1", undefined]);

  const ell = lShape(200, 0.5);
  const sided = { ...ell, grips: withPartner([...ell.grips, { on: "ell:1", move: [0, 0] }], 2, 1) };
  const renamed = fromPart(sided, withFigureNamed(asPart(sided), 0, "knee")).grips;
  expect(renamed[2]).toEqual({ on: "knee:1", move: [0.5, null], spreader: "spreader 1" });
  expect(withSidesMoved(renamed, ["knee:3"], [2, null]).map(({ move }) => move[0])).toEqual([0, 2, 2]);
  expect(names(withSidesMoved(renamed, ["knee:3"], [null, null]))).toEqual([undefined, undefined]);
});

test("a view is framed round the grips, wherever the film takes them", () => {
  const bounds = { min: [0, 0, 0], max: [40, 80, 40] };
  const marks = gripMarks(prism(40, 80));
  const pulled = 0.02 * magnificationOf({ values: Float32Array.of(0, 0.02, 0) }, bounds);
  const heights = gripBodies(marks, bounds).flatMap(({ skin }) => [...skin.points].filter((_, at) => at % 3 === 1));
  const { min, max } = framedBounds(bounds, marks);
  expect(min[1]).toBeCloseTo(Math.min(...heights), 4);
  expect(max[1]).toBeGreaterThanOrEqual(Math.max(...heights) + pulled);
  expect(max[1]).toBeLessThan(110);
});

test("an imported outline becomes the specimen, which keeps its thickness", () => {
  const square = (from, to) => [
    [from, from],
    [to, from],
    [to, to],
    [from, to],
  ];
  const mesh = { kind: "polygon", outline: square(0, 100), holes: [square(25, 50)], size: 5 };
  const place = { section: "prism", presets: { plain: prism(40, 80) } };
  const shapes = [
    { role: "add", points: mesh.outline },
    { role: "cut", points: mesh.holes[0] },
  ];
  expect(withOutline(concrete(), place, mesh).prism.specimen).toMatchObject({ shapes, thickness: 40, grips: [] });
  expect(() => withOutline(concrete(), place, { ...mesh, holes: Array(100).fill(mesh.holes[0]) })).toThrow(
    /at most 100/,
  );
});

test("only cracked facets are drawn, midway between their particles, on one scale for the whole film", () => {
  const geometry = {
    centres: Float32Array.of(0, 0, 0, 2, 0, 0),
    contacts: Int32Array.of(0, 1, 0, 1),
    facets: Float32Array.of(1, 0, 0, 1, 1, 0, 1, 0, 1, 1, 0, 0, 1, -1, 0, 1, 0, -1),
  };
  const frames = [Float32Array.of(0.001, 0.02), Float32Array.of(0, 0.1)];
  const scale = scaleOfField({ id: "opening", values: frames[1], frames }, 0.1);
  expect(scale.range).toEqual([expect.closeTo(-2, 6), expect.closeTo(-1, 6)]);
  const { skin, paint } = contactBody(
    geometry,
    Float32Array.of(0, 0, 0, 3, 0, 0),
    { label: "w", values: frames[0] },
    scale,
  );
  expect([...skin.points]).toEqual([1.5, 0, 0, 1.5, -1, 0, 1.5, 0, -1]);
  expect(paint.values[0]).toBeCloseTo(Math.log10(0.02), 6);
  const bounds = { min: [0, 0, 0], max: [60, 80, 0] };
  expect(magnificationOf({ values: Float32Array.of(0.01, -0.05) }, bounds)).toBe(100);
});

test("the drawn Ottosen surface and its marked points have f = 0", () => {
  const limits = { tension: 2.35, compression: 20.1, biaxial: 22.11 };
  const surface = fitOttosen(limits);
  const drawn = [-30, -5, 0, 1 / surface.c1].flatMap((xi) =>
    [0, 0.4, 1.05, 4].map((theta) => surfacePoint(surface, xi, theta)),
  );
  for (const point of [...drawn, ...calibrationPoints(limits)])
    expect(ottosen(surface, [...point, 0, 0, 0])).toBeCloseTo(0, 9);
});

test("a pinned load curve is drawn under the present one", () => {
  const plots = [{ id: "tension", xLabel: "Strain", yLabel: "Stress" }];
  const peaking = (peak) => ({
    plots,
    series: [{ plot: "tension", name: "25 mm", role: "curve", x: [0, 1], y: [0, peak] }],
  });
  expect(comparedPlot(peaking(4), peaking(3)).series.map(({ y }) => y[1])).toEqual([4, 3]);
});

test("reports, pins, embeds and lessons know only what the experiment reads", () => {
  const document = concrete({ experiment: "paths", structure: { threshold: 2 } });
  expect(setUpOf(document).map(({ name }) => name)).toEqual([
    "Study",
    "Experiment",
    "Mix",
    "Seed",
    "Facet",
    "RVE",
    "Paths",
  ]);
  expect(changesBetween(document, withSetting(document, "facet", "alpha", 0.5))).toEqual([
    { name: "Shear ratio α", text: "0.25 → 0.5" },
  ]);
  const knobs = knobsOf(document).map(({ path }) => path);
  expect(knobs).toEqual(expect.arrayContaining(["experiment", "seed", "mix.da", "facet.lt", "rve.size", "rve.kind"]));
  expect(knobs.filter((path) => /^(?:micro|tolerance|dimension|physics|structure|mix\.aggregate)/.test(path))).toEqual(
    [],
  );
  expect(samePosing(document, concrete({ facet: {} }))).toBe(true);
  expect(samePosing(document, concrete({ seed: 2 }))).toBe(false);
  expect(citationsOf(document).map(({ reference }) => reference)).toEqual([expect.stringMatching(/Rezakhani.*2017/)]);
});
