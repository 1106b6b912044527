import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { linkTo } from "../../src/case/link.ts";
import { readCase } from "../../src/io/case-file.ts";
import { EXPORT_KINDS, obstacleTo } from "../../src/io/export/catalogue.ts";
import { exportCase } from "../../src/io/export/export.ts";
import { particlesToVtk } from "../../src/io/export/particles.ts";
import { caseJsonSchema } from "../../src/io/json-schema.ts";
import { readVtkXml } from "../../src/io/meshes/vtk-xml.ts";
import { storedKeys, storedResultOf } from "../../src/io/stored/stored-result.ts";
import { Instalments } from "../../src/studies/hmm/film-stream.ts";
import { complete } from "../../src/studies/hmm/instalment.ts";
import { SECTIONS } from "../../src/studies/concrete/schema.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { resultOf } from "../../src/studies/result.ts";
import { runCase } from "../../src/studies/run.ts";
import { mergeShares, runShard } from "../../src/studies/sharding.ts";

const concrete = (keys = {}) => parseCase({ version: 1, study: "concrete", experiment: "mix", ...keys });
const kindOf = (of, format) => EXPORT_KINDS.find((kind) => kind.of === of && kind.format === format);

test("a Fuller mix fills v_a (1 − (d0/da)^n) of its cube, to within one particle, along its sieve curve", async () => {
  const { values, series } = await runCase(concrete());
  const aggregate = 1 - 612 / 3150 - (0.4 * 612) / 1000 - 0.035;
  expect(values.aggregateFraction).toBeCloseTo(aggregate, 12);
  const excess = values.fraction - aggregate * (1 - 0.5 ** 0.42);
  expect(excess).toBeGreaterThanOrEqual(0);
  expect(excess * values.edge ** 3).toBeLessThan((Math.PI / 6) * 8 ** 3);
  const { x, y } = series.find(({ name }) => name === "Packed");
  x.forEach((size, at) => expect(Math.abs(y[at] - 100 * (size / 8) ** 0.42)).toBeLessThan(3));
});

test("a list of sieves gives each size its share of the aggregate's mass", async () => {
  const sieves = [
    { size: 4, share: 0.1 },
    { size: 8, share: 0.2 },
  ];
  const { values, series } = await runCase(concrete({ mix: { cement: 320, aggregateCement: 5.4, sieves } }));
  expect(values.aggregateFraction).toBeCloseTo(0.6, 12);
  expect(values.particles).toBe(198 + 50);
  expect(series[0].x).toEqual([4, 4, 8, 8]);
  expect(series[0].y.map(Math.round)).toEqual([70, 80, 80, 100]);
});

test.each([
  [{ cement: 400, aggregateCement: 6, sieves: [{ size: 8, share: 0.9 }] }, /cannot be packed/],
  [{ d0: 9 }, /smaller than the largest/],
  [{ cement: 2000 }, /no room for aggregate/],
  [{ d0: 0.01 }, /past the limit/],
])("the mix %j is refused with its cause", async (mix, message) => {
  await expect(runCase(concrete({ mix }))).rejects.toMatchObject({
    reason: expect.stringMatching(message),
    place: { path: ["mix"] },
  });
});

test("concrete ignores the material that it keeps for the other studies", async () => {
  const nested = { kind: "formula", a: "2+sin(y1)", nested: [{}] };
  const { values } = await runCase(concrete());
  expect((await runCase(concrete({ physics: "flow" }))).values).toEqual(values);
  expect((await runCase(concrete({ micro: nested, dimension: 1 }))).values).toEqual(values);
});

test("a link and the JSON Schema carry the study's keys", () => {
  const document = concrete({ experiment: "paths", facet: { lt: 120 }, paths: { sizes: [25, 50] }, seed: 7 });
  expect(readCase(linkTo(document, "https://example.org/"))).toEqual(document);
  const { oneOf } = caseJsonSchema();
  const own = oneOf.find(({ properties }) => properties.study.const === "concrete");
  expect(own.required).toEqual(["version", "study"]);
  expect(own.properties.seed.title).toBe("Seed");
});

test("partial results bring each geometry and each frame once, also when a picture comes in between", () => {
  const geometry = { centres: new Float32Array(6), radii: new Float32Array(2), outline: new Float32Array() };
  const reels = { a: [1, 2, 3], b: [4, 5, 6], c: [7, 8, 9] };
  const frames = Object.fromEntries(Object.entries(reels).map(([id, own]) => [id, own.map((x) => Float32Array.of(x))]));
  const after = (count, ids) => {
    const field = (id) => ({
      id: "opening",
      label: "w",
      on: "cells",
      values: frames[id][0],
      frames: frames[id].slice(0, count),
    });
    const particles = ids.map((id) => ({ id, label: id, geometry, fields: [field(id)] }));
    return resultOf({}, { times: [0, 1, 2], concrete: { particles } });
  };
  const instalments = new Instalments();
  const sent = [after(1, ["a", "c"]), after(2, ["a", "c"]), after(3, ["a", "b", "c"])].map((whole) =>
    structuredClone(instalments.next(whole)),
  );
  expect(sent[1].concrete.particles.map((own) => [own.geometry, own.fields[0].frames.length])).toEqual([
    [undefined, 1],
    [undefined, 1],
  ]);
  sent.forEach((next, at) => complete(next, sent[at - 1] ?? next));
  expect(sent[2].concrete).toEqual(after(3, ["a", "b", "c"]).concrete);
});

test("concrete exports its particles, its plots and itself, and no other study has particles", async () => {
  const document = concrete();
  const offered = (own) => new Set(EXPORT_KINDS.filter((kind) => !obstacleTo(kind, own)).map(({ of }) => of));
  expect([...offered(document)]).toEqual(["particles", "series", "case"]);
  expect(offered(parseCase({ version: 1, study: "cell", micro: document.micro }))).not.toContain("particles");

  const { values } = await runCase(document);
  const { content } = await exportCase({ document, kind: kindOf("particles", "csv"), load: 0 });
  const diameters = content
    .trim()
    .split("\r\n")
    .slice(1)
    .map((row) => Number(row.split(",").at(-1)));
  const volume = diameters.reduce((total, diameter) => total + (Math.PI / 6) * diameter ** 3, 0);
  expect(volume / values.edge ** 3).toBeCloseTo(values.fraction, 6);
});

test("an exported hexahedron has VTK's order of corners", () => {
  const nodes = Float32Array.from([0, 1, 2, 3, 4, 5, 6, 7].flatMap((bits) => [bits & 1, (bits >> 1) & 1, bits >> 2]));
  const geometry = { nodes, cells: Int32Array.of(0, 1, 2, 3, 4, 5, 6, 7) };
  const hexahedra = [{ id: "one/two", label: "One", geometry, attachedAt: Int32Array.of(3), fields: [] }];
  const files = unzipSync(particlesToVtk({ particles: [], hexahedra }));
  expect(Object.keys(files)).toEqual(["one-two-hexahedra.vtu"]);
  expect(strFromU8(files["one-two-hexahedra.vtu"])).toContain('NumberOfPoints="8" NumberOfCells="1"');
  const mesh = readVtkXml(files["one-two-hexahedra.vtu"], {});
  expect(mesh.cells[0].map((node) => mesh.nodes[node].join(""))).toEqual("000 100 110 010 001 101 111 011".split(" "));
});

test("a size study gives the same values in shards, and its merged file opens again", async () => {
  const document = concrete({ experiment: "elastic", elastic: { sizes: [15, 18], samples: 2 } });
  const shares = [await runShard(document, { index: 1, count: 2 }), await runShard(document, { index: 2, count: 2 })];
  const merged = await mergeShares(document, shares);
  expect(merged.values).toEqual((await runCase(document)).values);
  const { result } = storedResultOf(storedKeys(document, merged, { release: "1", shards: 2, seconds: 0 }), document);
  expect([result.values, result.series]).toEqual([merged.values, merged.series]);
});

test("every constant of the facets and struts is refused by name if it is absurd", () => {
  const constants = [
    ...Object.keys(SECTIONS.facet.shape).map((key) => ["facet", key]),
    ...Object.keys(SECTIONS.lattice.shape).flatMap((key) => (key === "creep" ? [] : [["lattice", key]])),
    ["strut", "length"],
    ["strut", "mortar"],
  ];
  for (const [section, key] of constants) {
    const parsed = (value) => () => parseCase({ version: 1, study: "concrete", [section]: { [key]: value } });
    // Those that may be 0 may be tiny, and the run compares `lt` with the distances between the particles.
    const mayVanish = SECTIONS[section].shape[key].safeParse(0).success || key === "lt";
    for (const value of mayVanish ? [1e300] : [1e300, 1e-300]) {
      expect(parsed(value)).toThrow(new RegExp(`^${section}\\.${key}: `));
    }
  }
  for (const mix of [{ d0: 1e-300 }, { da: 1e300 }, { aggregateDensity: 1e-300 }]) {
    expect(() => parseCase({ version: 1, study: "concrete", mix })).toThrow(`mix.${Object.keys(mix)}: `);
  }
  expect(() => parseCase({ version: 1, study: "concrete", facet: { E0: 6e10 } })).toThrow(
    /facet\.E0: .* at most 10000000/,
  );
});
