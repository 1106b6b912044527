import { describe, expect, test } from "vitest";
import { readCase, writeJson } from "../../src/io/case-file.ts";
import { readNetworkFile } from "../../src/io/network-file.ts";
import { Memo } from "../../src/studies/memo.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { inspectCase } from "../../src/studies/run.ts";
import { kit } from "../../src/studies/solid/network/kit.ts";
import { numbersOf } from "../../src/studies/vary/numbers.ts";
import { patchesOf } from "../../src/ui/neural/patches.ts";
import { cellOf, cook, FIBRE, MATRIX } from "../reference/fe2-neural-cases.ts";
import { expectClose, expectRefusal, image, refusal, run } from "../support.ts";

const CELL = cellOf(image("0000", "0110", "0110", "0000"));
const SMALL = { samples: 128, epochs: 150, depth: 3, width: 16, split: true };
const panel = (network = {}, keys = {}, rise = 1.4, cell = CELL) =>
  cook(cell, [2, 1], { model: "network", network: { ...SMALL, ...network }, ...keys }, rise);
const bytesOf = (text) => new TextEncoder().encode(text);

const first = await run("hmm", panel({ epochs: 2400 }, { compare: [{ model: "cell" }] }));
const { file } = first.measured.network;

test("beside FE², a run has its error in figures, as maps and as a histogram", () => {
  const [{ error, spotError, samples, solves }] = first.values.network.runs;
  const { maps } = first.measured.network;
  expect([samples, solves, first.warnings, first.notes]).toEqual([128, 32, [], []]);
  expect(error.mean).toBeLessThan(2.5);
  expect(spotError / error.mean).toSatisfy((ratio) => ratio > 1 / 3 && ratio < 3);
  expectClose(maps.own, maps.cell, 0.05);
  expectClose(maps.error.reduce((a, b) => a + b) / 18, error.mean, 1e-3);
  const { values } = first.structure.fields.find(({ id }) => id === "network-error");
  expectClose((values[0] + values[1]) / 2, error.mean, 1e-6);
  expectClose(
    first.series.find(({ plot }) => plot === "network-histogram").y.reduce((a, b) => a + b),
    200,
    1e-12,
  );
});

test("the patches of the points tile the part", () => {
  const areaOf = (patch) =>
    patch.reduce((all, [x, y], k) => all + (patch.at(k - 1)[0] * y - patch.at(k - 1)[1] * x) / 2, 0);
  const areas = patchesOf(first.structure).map(areaOf);
  expect(Math.min(...areas)).toBeGreaterThan(10);
  expectClose(
    areas.reduce((a, b) => a + b),
    48 * 30,
    1e-12,
  );
});

test("leaving the training range warns, even if the load comes back", async () => {
  const { values, warnings } = await run("hmm", panel({}, { path: [1, 0] }, 5));
  expect(values.network.runs[0].outside).toBeGreaterThan(0);
  expect(warnings[0]).toMatch(/leaves the network's training range of ±0.04 at \d+ of 18 points/);
});

test("a poor network is found out without FE², and so is a range that is far too wide", async () => {
  expect((await run("hmm", panel({ epochs: 4 }))).warnings.join()).toMatch(/is off by about/);
  expect((await run("hmm", panel({ range: 1, odd: true }))).warnings.join()).toMatch(
    /off by about .* narrow that to about 0.0\d/,
  );
});

test("the losses stream, and a run can be cancelled in the middle of its training", async () => {
  const controller = new AbortController();
  const drawn = [];
  const onPartial = ({ series }) => {
    const curve = series.find(({ plot }) => plot === "network-losses");
    if (curve && drawn.at(-1) !== curve.x.length && drawn.push(curve.x.length) === 2) controller.abort();
  };
  await expect(run("hmm", panel({ epochs: 1e5 }), { signal: controller.signal, onPartial })).rejects.toThrow(/abort/);
  expect(drawn[1]).toBeGreaterThan(drawn[0]);
});

test("another load takes the network that is at hand, and another material does not", async () => {
  const memo = new Memo(0);
  const kept = async (document) => (await run("hmm", document, { memo })).measured.network.seconds.kept;
  const stiffer = { ...CELL, phases: [{ ...MATRIX, saturation: 0.07 }, FIBRE] };
  expect([await kept(panel()), await kept(panel({}, {}, 1)), await kept(panel({}, {}, 2, stiffer))]).toEqual([
    false,
    true,
    false,
  ]);
});

test("the test machine takes a network under mixed control, and shows the true cell", async () => {
  const path = [{ strain: [0.02, null, 0.02], steps: 2 }];
  const keys = { path, model: "network", network: { saved: file }, compare: [{ model: "cell" }] };
  const { values, structure } = await run("cell", { ...CELL, test: keys });
  expect(values.network.runs[0].solves).toBe(0);
  expect(values.test.runs[0].error).toBeLessThan(0.03);
  expect(structure.fields[0]).toMatchObject({ id: "intensity", frames: { length: 3 } });
});

test("a picked point opens the true cell", async () => {
  const history = { times: [1], strains: [[0, 0, 0.04]] };
  const document = parseCase({ version: 1, study: "hmm", ...panel({}, {}, 2, cellOf(image("00", "11"))) });
  const { values } = await inspectCase(document, { strain: [], at: [24, 40], history });
  expectClose(values.stress[0][2], 17.0939576, 1e-7);
});

test("each material of a part gets a network of its own, and one file holds them", async () => {
  const document = panel();
  const tip = { type: "rectangle", name: "tip", role: "region", corner: [24, 0], size: [30, 70] };
  document.macro.mesh.shapes.push(tip);
  document.materials = [{ in: "tip", micro: image("00", "11"), phases: [MATRIX, { ...MATRIX, E: 3000 }] }];
  const { values, measured } = await run("hmm", document);
  expect(measured.network.file.networks).toHaveLength(2);
  document.macro.solid.network = { saved: measured.network.file };
  const again = await run("hmm", document);
  expect([again.values.network.runs[0].solves, again.values.solid.force]).toEqual([0, values.solid.force]);
});

test.each([
  ["samples", [32, 128], ["NN-AD", "NN-2"]],
  ["beta", [0.01, 100], ["NN-AD"]],
  ["size", [4], ["1 layer", "2 layers", "4 layers"]],
  ["activation", [16], ["swish", "tanh", "sigmoid"]],
])("a study over %s solves with each of its networks", async (over, values, curves) => {
  const keys = { compare: [{ model: "cell" }] };
  const result = await run("hmm", panel({ study: { over, values } }, keys));
  const { study, runs } = result.values.network;
  expect(study.map(({ curve, value }) => [curve, value])).toEqual(
    curves.flatMap((curve) => values.map((value) => [curve, value])),
  );
  expect(new Set(study.map(({ error }) => error)).size).toBe(study.length);
  expect(study.some(({ error }) => error === runs[0].error.mean)).toBe(over !== "size");
});

test("steps grow, stay and shrink by the paper's counts of iterations", () => {
  const { growth, cut, first: start } = kit.stepRule({}, { adaptive: true });
  expect([start, cut, ...[5, 6, 15, 16].map(growth)]).toEqual([1e-3, 0.3, 1.2, 1, 1, 0.3]);
});

test("a step that needs more iterations than are allowed is tried again, shorter", async () => {
  const { values } = await run("hmm", panel({ saved: file }, { steps: 1, maxIterations: 3 }));
  expect(values.solid.runs[0].cutBacks).toBeGreaterThan(0);
  expectClose(values.solid.force.at(-1), first.values.solid.force.at(-1), 1e-7);
});

test("two networks get the iterations that they need, and a run that fails names the network", async () => {
  const { values } = await run("hmm", panel({ architecture: "pair" }));
  expect(values.solid.runs[0]).toMatchObject({ complete: true, cutBacks: 0 });
  await expectRefusal(run("hmm", panel({ architecture: "pair" }, { maxIterations: 2 })), /because the network is poor/);
});

const PLASTIC = { E: 100, plasticity: { kind: "linear", yield: 1 } };

test.each([
  ["a plastic phase", panel({}, {}, 2, { ...CELL, phases: [PLASTIC, FIBRE] }), /depends on its history/],
  ["a graded cell", panel({}, {}, 2, { ...CELL, phases: [MATRIX, { E: "1e4 + x1" }] }), /changes from place to place/],
  ["finite strain", panel({}, { finite: true }), /small strain/],
  ["half a neuron", panel({ study: { over: "size", values: [2.5] } }), /study\.values\[0\]: Expected a whole number/],
  [
    "a saturating plastic phase",
    cook({ ...CELL, phases: [{ ...PLASTIC, saturation: 1 }, FIBRE] }, [1, 1]),
    /takes no "plasticity"/,
  ],
  [
    "no saturation strain",
    cook({ ...CELL, phases: [{ ...MATRIX, saturation: 0 }, FIBRE] }, [1, 1]),
    /saturation: .* above 0/,
  ],
])("%s is refused", (_name, document, message) => expectRefusal(run("hmm", document), message));

describe("a saved network", () => {
  const text = writeJson(file);

  test("gives the same result to the last digit, without sampling", async () => {
    const { values, warnings } = await run(
      "hmm",
      cook(CELL, [2, 1], { model: "network", network: { saved: readNetworkFile(bytesOf(text)) } }, 1.4),
    );
    expect([values.solid.force, values.network.runs[0].solves, warnings]).toEqual([first.values.solid.force, 0, []]);
  });

  test.each([
    ["cell", panel({ saved: file }, {}, 2, cellOf(image("0000", "0110", "0100", "0000")))],
    ["element", panel({ saved: file }, { bBar: true })],
    ["range", panel({ saved: file, range: 0.05 })],
  ])("is not used with another %s", async (_name, document) => {
    const { values, warnings } = await run("hmm", document);
    expect(values.network.runs[0].solves).toBeGreaterThan(0);
    expect(warnings.join()).toMatch(/so a new one was trained/);
  });

  test("is read from UTF-16, from a Markdown fence, and from a whole result", () => {
    expect(readNetworkFile(bytesOf(["```json", text, "```"].join("\n")))).toEqual(file);
    expect(readNetworkFile(Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"))).toEqual(file);
    expect(readNetworkFile(bytesOf(JSON.stringify({ measured: first.measured })))).toEqual(file);
  });

  test("offers no weights to a sweep", () => {
    const paths = numbersOf(parseCase({ version: 1, study: "hmm", ...panel({ saved: file }) })).map(({ path }) => path);
    expect(paths.filter((path) => path.includes("saved"))).toEqual([]);
  });

  test.each([
    ["", /is empty/],
    ["null", /no saved network/],
    ['{"version": 1, "study": "cell"}', /no saved network/],
    [text.slice(0, 900), /network is not valid JSON/],
    [text.replace('"version": 1', '"version": 2'), /has version 2/],
    [text.replace(/"weights": \[[^,]+,/, '"weights": ['), /stress\.weights: The list needs 659 numbers, and has 658/],
    [text.replace(/"weights": \[[^,]+,/, '"weights": [1e999,'), /stress\.weights\[0\]/],
    [text.replace(/"deviation": \[[^,]+,/, '"deviation": [0,'), /deviation\[0\]: This must be above 0/],
    [text.replace("[3,16,16,16,3]", "[3,16,16,16,4]"), /from 3 inputs to 3 outputs/],
    [text.replace("[3,16,16,16,3]", "[3,1e9,16,16,3]"), /at most 256/],
    [text.replace('"swish"', '"relu"'), /"relu" is not known/],
  ])("is refused if it is damaged: %#", (damaged, message) =>
    expectRefusal(() => readNetworkFile(bytesOf(damaged)), message),
  );

  test("is checked in a case too, and is told from a case", async () => {
    const { place } = await refusal(run("hmm", panel({ saved: { ...file, networks: [] } })));
    expect(place.path).toEqual(["macro", "solid", "network", "saved", "networks"]);
    await expectRefusal(() => readCase(text), /This is a trained network/);
  });
});
