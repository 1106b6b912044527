import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { countOf, nodeAt, nodesOf } from "../../src/geometry/mesh.ts";
import { signedArea } from "../../src/geometry/polygon.ts";
import { readCase } from "../../src/io/case-file.ts";
import { EXPORT_KINDS, obstacleTo } from "../../src/io/export/catalogue.ts";
import { exportCase } from "../../src/io/export/export.ts";
import { brokenSheet } from "../../src/io/export/fracture.ts";
import { storedKeys, storedResultOf } from "../../src/io/stored/stored-result.ts";
import { buildMesh } from "../../src/macro/mesh-spec.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { runCase } from "../../src/studies/run.ts";
import { withFigureAdded, withFigureNamed, withNewPart, withoutFigure } from "../../src/ui/edits/drawing.ts";
import { notchBetween } from "../../src/ui/edits/figure.ts";
import { switchDimension, switchPhysics } from "../../src/ui/edits/physics.ts";
import { nextPin, withFractureSolver } from "../../src/ui/fracture/edits.ts";
import { magnificationOf, matchingFrame, momentOf, whereCompared } from "../../src/ui/fracture/film.ts";
import { pictureOf, scaleFor } from "../../src/ui/fracture/picture.ts";
import { cellFocus } from "../../src/ui/fracture/probe.ts";
import { comparedPlot, numbersIn } from "../../src/ui/sharing/compared.ts";
import { beam } from "../reference/adaptive-fracture-cases.ts";
import { expectClose } from "../support.ts";

const caseOf = (keys) => parseCase({ version: 1, study: "hmm", ...keys });
const areaOf = (mesh) =>
  sum(
    range(countOf(mesh.cells)).map((cell) => signedArea(Array.from(nodesOf(mesh.cells, cell), (n) => nodeAt(mesh, n)))),
  );

/** The forecast of a case, which is made once all its input has been checked. */
async function forecastOf(document) {
  let forecast;
  const controller = new AbortController();
  function onForecast(seconds) {
    forecast = seconds;
    controller.abort();
    controller.signal.throwIfAborted();
  }
  await runCase(document, { signal: controller.signal, onForecast }).catch((error) => {
    if (forecast === undefined) throw error;
  });
  return forecast;
}

test.each(["welcome", "fe-hmm", "mca-part-clusters", "nonlinear-hmm", "porous-flow", "wave-guide"])(
  "the part of %s becomes one that breaks, and runs unasked",
  async (name) => {
    const elastic = switchPhysics(readCase(readFileSync(`public/demos/${name}.json`, "utf8")), "elasticity");
    expect(await forecastOf(parseCase(withFractureSolver(elastic)))).toBeLessThan(20);
  },
);

test("the lead demo runs unasked", async () => {
  expect(await forecastOf(readCase(readFileSync("public/demos/adaptive-fracture.json", "utf8")))).toBeLessThan(20);
});

describe("a drawn part", () => {
  const tall = { type: "rectangle", corner: [0, 0], size: [1, 3] };
  const document = caseOf(beam({}, 100));

  test("stays one that breaks, and is pulled along its length if it has no loads", () => {
    const fresh = withNewPart(document, tall);
    expect([fresh.macro.solver, fresh.macro.fracture]).toEqual(["fracture", {}]);
    expect(withFractureSolver(fresh).macro.boundary).toEqual([
      { on: "part:1", value: [0, 0] },
      { on: "part:3", traction: [0, 1] },
    ]);
  });

  test("has a threshold that follows its material, unless one was chosen for that", () => {
    const elastic = { ...document, macro: { ...document.macro, solver: undefined, fracture: undefined } };
    expect(withFractureSolver(elastic).macro.fracture.threshold).toBeUndefined();
    const weak = caseOf(beam({ strength: 0.01, threshold: 1e-5 }));
    expect(withNewPart(weak, tall).macro.fracture).toEqual({});
  });

  test.each([
    ["on rollers", 1, { on: "left", value: [0, null] }],
    ["under loads that balance", 2, { on: "left", traction: [-1, 0] }],
  ])("%s is kept from drifting by the %i pins that are offered", async (_, count, left) => {
    const own = caseOf(beam({ pins: [] }, 100, { boundary: [left, { on: "right", traction: [1, 0] }] }));
    for (let added = 0; added < count; added++) {
      await expect(forecastOf(own)).rejects.toThrow(/support/);
      own.macro.fracture.pins.push(nextPin(own));
    }
    expect(await forecastOf(own)).toBeGreaterThan(0);
    expect(own.macro.fracture.pins.map(({ along }) => along).join("")).toHaveLength(2 * count - 1);
  });

  test("loses a V to a notch that is drawn from its edge", () => {
    const { macro } = withFigureAdded(withNewPart(document, tall), notchBetween([0, 1.5], [0.4, 1.5]), "cut");
    expectClose(areaOf(buildMesh(macro.mesh, 2, "P1")), 3 - (0.4 * (0.3 * 0.4)) / 2, 1e-6);
  });

  test("no longer breaks once it conducts, or is no longer plane", () => {
    const switched = [
      switchPhysics(document, "conduction"),
      switchDimension(document, 3),
      switchDimension(document, 1),
    ];
    expect(switched.map(({ macro }) => macro.solver ?? "continuous")).toEqual(Array(3).fill("continuous"));
  });

  test("carries its zone of grains along when the region is renamed or deleted", () => {
    expect(withFigureNamed(document, 1, "core").macro.fracture.zone).toBe("core");
    expect(withoutFigure(document, 1).macro.fracture.zone).toBeUndefined();
  });
});

describe("the result of a small notched beam", () => {
  const document = caseOf(beam({ compare: true, threshold: 0.003, step: 0.3, until: 0.6, divisions: 1 }, 150));
  /** The beam, less the part of the notch that lies in it. */
  const AREA = 375 * 150 - (20 * 37.5 ** 2) / 38.5 / 2;
  let result;
  beforeAll(async () => void (result = await runCase(document)));

  test("is drawn without gap or overlap in every frame, and tells what lies under a point", () => {
    const { films, orientations } = result.fracture;
    const scale = scaleFor("indicator", films[0], 0.003);
    const look = { map: "indicator", scale, magnification: 0, mesh: true, theme: "light", orientations };
    const pictures = films[0].frames.map((_, index) => pictureOf(momentOf(films[0], index), look));
    for (const { layers } of pictures) {
      const areas = layers.flatMap(({ surface: { points, triangles } }) =>
        range(triangles.length / 3).map((cell) =>
          signedArea(Array.from(triangles.subarray(3 * cell, 3 * cell + 3), (n) => [points[2 * n], points[2 * n + 1]])),
        ),
      );
      expectClose(sum(areas), AREA, 1e-5);
    }
    const kindsAt = (point) => [pictures[0], pictures.at(-1)].map(({ find }) => find(point)?.kind);
    expect(kindsAt([20, 70])).toEqual(["linear", "linear"]);
    expect(kindsAt([188, 45])).toEqual(["celled", "grain"]);
    expect(kindsAt([187.5, 5])).toEqual([undefined, undefined]);
    expect(magnificationOf(films[0])).toBeGreaterThanOrEqual(20);
  });

  test("opens a cell up to the last frame before its zoom-in, and none in the linear part", () => {
    const [film] = result.fracture.films;
    const { times } = cellFocus(film, [188, 45]).history;
    const zooms = result.values.fracture.runs[0].adaptations.filter(({ kind }) => kind === "zoom");
    expect(zooms.map(({ step }) => step)).toContain(times.at(-1) + 1);
    expect(cellFocus(film, [20, 70])).toBeUndefined();
  });

  test("pairs the start, the peak and the end with those of the direct run", () => {
    const { runs } = result.values.fracture;
    const film = result.fracture.films[1];
    const marks = ({ peak, steps }) => [0, peak.step, steps];
    expect(marks(runs[0]).map((step) => film.frames[matchingFrame(runs, step, film)].step)).toEqual(marks(runs[1]));
  });

  test("is pinned by its load curve and its peak", () => {
    const names = comparedPlot(result, result).series.map(({ name }) => name);
    expect(names).toEqual(["Pinned: Adaptive", "Adaptive"]);
    const numbers = numbersIn({ study: { shown: { document, result } }, cell: {} });
    expect(numbers.get("Peak force")).toBe(Math.max(...result.values.fracture.runs[0].path.force));
  });

  test("is exported with its grains and their damage, and with no unit cell", async () => {
    expectClose(areaOf(brokenSheet(result.fracture).mesh), AREA, 1e-5);
    const kinds = EXPORT_KINDS.filter((kind) => !obstacleTo(kind, document));
    expect(new Set(kinds.map(({ of }) => of))).toEqual(new Set(["structure", "series", "case"]));
    const exported = async (format) => {
      const kind = kinds.find((own) => own.of === "structure" && own.format === format);
      return (await exportCase({ document, kind, load: 0, solved: { document, result } })).content;
    };
    expect(String(Buffer.from(await exported("vtu")))).toMatch(/"grain"[^]*"principal_stress"/);
    const rows = (await exported("csv-boundaries")).trim().split("\n").slice(1);
    const broken = rows.map((row) => row.split(",").map(Number)).filter(([, , , , damage]) => damage === 1);
    const length = sum(broken.map(([x1, y1, x2, y2]) => Math.hypot(x2 - x1, y2 - y1)));
    expect(length).toBeGreaterThan(0);
    expect(length).toBeLessThanOrEqual(result.values.fracture.runs[0].crackLength * (1 + 1e-5));
  });

  test("comes back whole from a file, but not with a frame that misfits its mesh", () => {
    const reread = (own) =>
      storedResultOf(storedKeys(document, own, { release: "1", shards: 1, seconds: 0 }), document);
    expect(reread(result).result.values).toEqual(result.values);
    const spoilt = structuredClone(result);
    spoilt.fracture.films[0].frames.at(-1).stage = 0;
    expect(reread(spoilt)).toMatch(/do not fit/);
  });
});

test("runs without a common crack are said to be compared at their ends", () => {
  expect(whereCompared(0)).toBe("at the ends of the runs");
  expect(whereCompared(2.5)).toMatch(/^at a crack length of 2\.5/);
});
