import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { withValue } from "../../src/base/paths.ts";
import { readCase } from "../../src/io/case-file.ts";
import { METHOD_NAMES } from "../../src/micro/methods.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { runCase } from "../../src/studies/run.ts";
import { outputLabel } from "../../src/studies/vary/labels.ts";
import { embedAddress, labAddress, snippetOf } from "../../src/ui/sharing/addresses.ts";
import { changesBetween, setUpOf } from "../../src/ui/sharing/case-text.ts";
import { citationsOf } from "../../src/ui/sharing/citations.ts";
import { comparedPlot, comparedRows, numbersIn } from "../../src/ui/sharing/compared.ts";
import { choiceKnobs, knobsOf } from "../../src/ui/sharing/knobs.ts";
import { LONGEST_CODED_LINK, qrCodeOf } from "../../src/ui/sharing/qr-code.ts";

const demo = (name) => readCase(readFileSync(`public/demos/${name}.json`, "utf8"));
const laminate = (a) =>
  parseCase({
    version: 1,
    study: "cell",
    micro: { kind: "pixels", size: [2, 2], data: [0, 1, 0, 1] },
    phases: [{ a: 1 }, { name: "Ply", a }],
  });

test("a pinned laminate differs from the next by the change of its two means", async () => {
  const numbers = async (document) =>
    numbersIn({ study: {}, cell: { shown: { document, result: await runCase(document) } } });
  const rows = comparedRows(await numbers(laminate(3)), await numbers(laminate(9)));
  expect(rows.slice(0, 2)).toMatchObject([
    { name: "Conductivity k₁₁", change: expect.closeTo(1.8 - 1.5, 6) },
    { name: "Conductivity k₂₂", change: expect.closeTo(5 - 2, 6) },
  ]);
  expect(rows.slice(2).map(({ change }) => change)).toEqual([0, 0]);
});

test("a load curve is compared by its plot, and its points are named by their step", () => {
  const document = parseCase({ ...laminate(3), physics: "elasticity", test: {} });
  const values = {
    test: {
      stress: [
        [0, 0, 0],
        [1, 2, 3],
      ],
      variables: { plastic: 0.1 },
    },
  };
  expect([...numbersIn({ cell: {}, study: { shown: { document, result: { values } } } }).values()]).toEqual([0.1]);
  expect(outputLabel(document, "test.stress.1.2")).toBe("Stress 12 at step 2");
});

test("the changes between two cases are named, and words about a case are none", () => {
  const welcome = demo("welcome");
  const changes = (path, value, before = welcome) =>
    changesBetween(before, withValue(before, path, value)).map(({ name, text }) => `${name}: ${text}`);
  expect(changes(["phases", 1, "a"], 30)).toEqual(["Conductivity of Fibre: 12 → 30"]);
  expect(changes(["micro", "shapes", 2, "center"], [0.5, 0.5])).toEqual([
    "Centre of circle 3: (0.84, 0.76) → (0.5, 0.5)",
  ]);
  expect(changes(["micro", "shapes", 2], undefined)).toEqual(["Shapes: 3 → 2"]);
  expect(changes(["micro"], { kind: "formula", a: "2" })).toContain("Kind of microstructure: shapes → formula");
  expect(changes(["notes"], "Other words")).toEqual([]);
  const image = withValue(laminate(3), ["micro"], { kind: "pixels", size: [8, 8], data: Array(64).fill(0) });
  expect(changes(["micro", "data", 5], 1, image)).toEqual(["Phases of the pixels or elements: 1 of 64 changed"]);
});

test("curves are laid over each other only on the same axes", () => {
  const result = (xLabel, y) => ({
    plots: [{ id: "vary", xLabel, yLabel: "k" }],
    series: [{ plot: "vary", name: "k", group: 0, x: [1], y }],
  });
  expect(comparedPlot(result("r", [1]), result("r", [2])).series).toMatchObject([
    { name: "Pinned: k", y: [1] },
    { name: "k", y: [2] },
  ]);
  expect(comparedPlot(result("r", [1]), result("a", [2]))).toBeUndefined();
});

test("every demo has a set-up in words, papers to cite and knobs, and can be compared with any other", () => {
  const demos = readdirSync("public/demos").map((file) => demo(file.replace(".json", "")));
  demos.forEach((document, index) => {
    const words = JSON.stringify([setUpOf(document), changesBetween(demos.at(index - 1), document), knobsOf(document)]);
    expect(words, document.title).not.toMatch(/undefined|\[object|NaN/);
    expect(citationsOf(document).length, document.title).toBeGreaterThan(0);
    for (const { path, options } of choiceKnobs(document))
      for (const { value } of options ?? [{ value: true }])
        expect(() => parseCase(withValue(document, path, value))).not.toThrow();
  });
});

test("the papers follow the study, the physics and the sampling method", () => {
  const authors = (document) => citationsOf(document).map(({ reference }) => /\w{3,}/.exec(reference)[0]);
  expect(authors(demo("bracket"))).toEqual(["Abdulle", "Eidel", "Laishram"]);
  expect(authors(demo("welcome"))).toEqual(["Abdulle"]);
  for (const kind of Object.keys(METHOD_NAMES).filter((own) => own !== "periodic"))
    expect(authors(withValue(demo("welcome"), ["sampling", "method"], { kind })).length, kind).toBeGreaterThan(1);
});

test("a snippet escapes its title, and an embed's address leads back to the whole lab", () => {
  const options = { controls: "chosen", knobs: ["micro.shapes.*.radius", "physics"], theme: "dark" };
  const address = embedAddress("https://example.org/lab/?lesson=bounds#c1abc", options);
  expect(address).toBe("https://example.org/lab/?embed=chosen&controls=micro.shapes.*.radius,physics&theme=dark#c1abc");
  expect(labAddress(address, "c1def")).toBe("https://example.org/lab/#c1def");
  expect(snippetOf(address, `"><script>a&b`, 600)).toContain('title="&quot;&gt;&lt;script&gt;a&amp;b"');
});

test("the longest link takes the largest QR code, of 177 modules and a margin, and a longer one has none", () => {
  expect(qrCodeOf("a".repeat(LONGEST_CODED_LINK)).size).toBe(177 + 8);
  expect(qrCodeOf("a".repeat(LONGEST_CODED_LINK + 1))).toBeUndefined();
});
