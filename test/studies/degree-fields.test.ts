// What is drawn, stored and exported of a solution of high degree.
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { boundaryFaces, cutFaces, isMeshLine, vectorAt } from "../../src/geometry/mesh-faces.ts";
import { nodeAt, outlineOf } from "../../src/geometry/mesh.ts";
import { distance } from "../../src/geometry/polygon.ts";
import { storedKeys, storedResultOf } from "../../src/io/stored/stored-result.ts";
import { buildMesh } from "../../src/macro/mesh-spec.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { runCase } from "../../src/studies/run.ts";
import { partSkin, valuesOn } from "../../src/ui/space/part-bodies.ts";
import { drawnMesh } from "../../src/ui/viewport/fine-surface.ts";
import { exported, measures, open } from "../io/support.ts";
import { box, drawing, heat, SECTOR } from "../macro/parts.ts";
import { expectClose, formula, run } from "../support.ts";

/** Pure bending with ν = 0 and E = 2: σ₁₁ = x₂, and the energy density is x₂²/4. */
function bent(element, dimension = 2) {
  const along = (first, rest) => range(dimension).map((axis) => (axis ? rest(axis) : first));
  const boundary = [
    { on: "left", value: along(0, () => 0) },
    { on: "right", traction: along("x2", () => 0) },
  ];
  const macro = { mesh: box(...along(2, () => 1)), element, boundary };
  return {
    study: "hmm",
    dimension,
    physics: "elasticity",
    micro: { kind: "formula", E: 2, nu: 0 },
    resolution: 1,
    macro,
  };
}
const fieldOf = ({ fields }, id) => fields.find((field) => field.id === id);

describe.each(["P2", "P3", "P4", "Q2", "Q3", "Q4"])("in %s", (element) => {
  test("the picture of a bent beam has its stress, energy and shape between the nodes too", async () => {
    const { structure } = await run("hmm", { ...bent(element), compare: { homogenized: true } });
    for (const solution of [structure, structure.companion]) {
      const { coordinates, sampled, surface } = drawnMesh(solution.mesh);
      const points = range(coordinates.length / 2).map((point) => [...coordinates.subarray(2 * point, 2 * point + 2)]);
      expectClose(
        [...sampled(fieldOf(solution, "stress11")).values],
        points.map(([, y]) => y),
        1e-6,
      );
      if (element !== "P2")
        expectClose(
          [...sampled(fieldOf(solution, "energy")).values],
          points.map(([, y]) => (y * y) / 4),
          1e-6,
        );
      expectClose(
        [...surface(solution.displacement, 1).points],
        points.flatMap(([x, y]) => [x + (x * y) / 2, y - (x * x) / 4]),
        1e-6,
      );
    }
    const { values } = fieldOf(structure, "energy");
    expectClose(sum(values) / values.length, 1 / 12, 1e-6);
  });

  test("the lines of a picture run along the cells' curved sides and nowhere else", () => {
    const mesh = buildMesh(drawing([SECTOR], 1, { mapped: [1, 4] }), 2, element);
    const { points, lines } = drawnMesh(mesh).surface();
    const at = (end) => [...points.subarray(2 * lines[end], 2 * lines[end] + 2)];
    const length = sum(range(lines.length / 2).map((line) => distance(at(2 * line), at(2 * line + 1))));
    const diagonals = element[0] === "P" ? 8 * Math.sqrt(5 - 4 * Math.cos(Math.PI / 8)) : 0;
    expectClose(length, 1.5 * Math.PI + 8 + diagonals, 1e-4);
    const outline = outlineOf(mesh, 0).map((node) => nodeAt(mesh, node));
    expect(Math.max(...outline.map((point, k) => distance(point, outline.at(k - 1))))).toBeLessThan(
      0.51 * Math.sqrt(5 - 4 * Math.cos(Math.PI / 8)),
    );
  });

  test("a cut cube shows the lines of its cells alone", () => {
    const lengthIn = (mesh) => {
      const faces = cutFaces(mesh, boundaryFaces(mesh), { axis: 2, level: 0.4, side: 1 }).filter(
        ({ facet }) => facet === undefined,
      );
      const sides = faces.flatMap((face) => face.corners.map((corner, k) => [face, corner, face.corners.at(k - 1)]));
      return sum(
        sides
          .filter((side) => isMeshLine(...side))
          .map(([, a, b]) => distance(vectorAt(a, mesh.coordinates), vectorAt(b, mesh.coordinates))),
      );
    };
    expectClose(
      lengthIn(buildMesh(box(1, 1, 1), 3, element)),
      lengthIn(buildMesh(box(1, 1, 1), 3, `${element[0]}1`)),
      1e-12,
    );
  });

  test.each(["vtu", "msh"])("its %s file opens again with the curved area", async (format) => {
    const macro = { mesh: drawing([SECTOR], 1, { mapped: [1, 8] }), element, boundary: [{ on: "all", value: 0 }] };
    const { content, remarks } = await exported(
      { study: "hmm", micro: formula(1), resolution: 1, macro },
      "structure",
      format,
    );
    const { mesh } = open(content);
    const p = Number(element[1]);
    expect(mesh.nodes).toHaveLength((p + 1) * (8 * p + 1));
    // The eight chords alone would miss 6.4e-3 of it.
    expectClose(sum(Object.values(measures(mesh))), 0.75 * Math.PI, 1.7e-3);
    expect(/degree 1 between its nodes/.test(remarks.join())).toBe(p > 2);
  });
});

test.each(["P3", "Q2"])(
  "a solid of %s shows its stress within the cells, and is stored and read back whole",
  async (element) => {
    const document = parseCase({ version: 1, ...bent(element, 3), compare: { homogenized: true } });
    const result = await runCase(document);
    const { mesh } = result.structure;
    const part = partSkin(cutFaces(mesh, boundaryFaces(mesh), { axis: 1, level: 0.8, side: 1 }), mesh.coordinates);
    const { on, values, within } = fieldOf(result.structure, "stress11");
    expectClose(
      [...valuesOn(part, on, values, within)],
      part.corners.map((corner) => vectorAt(corner, mesh.coordinates)[1]),
      1e-6,
    );
    const file = JSON.parse(JSON.stringify(storedKeys(document, result, { release: "1", shards: 1, seconds: 0 })));
    expect(storedResultOf(file, document).result.structure).toEqual(result.structure);
  },
);

test("the .dat files hold the cells between the nodes", async () => {
  const { content } = await exported(bent("Q3"), "structure", "dat");
  const lineCount = (name) =>
    String(Buffer.from(unzipSync(content)[name]))
      .trim()
      .split("\n").length;
  expect(["Coordinates.dat", "Elements4.dat", "Dirichlet.dat"].map(lineCount)).toEqual([28, 18, 4]);
});

test.each(["P2", "Q3"])(
  "with %s on curved cells, the budget finds the macro error and a resolved solution agrees",
  async (element) => {
    const value = "sin(2*x1)*cos(x2)";
    const macro = {
      mesh: drawing([SECTOR], 0.5, { mapped: [2, 4] }),
      element,
      source: `5*${value}`,
      boundary: [{ on: "all", value }],
    };
    const compare = { split: true, resolved: true, elements: 2 };
    const { errors, comparison } = await heat(macro, { exact: { value }, epsilon: 0.1, compare });
    expectClose(comparison.split.macro, errors.L2, 0.3);
    expect(comparison.resolved.L2).toBeLessThan(errors.L2 + 5e-3);
  },
);
