import { describe, expect, test } from "vitest";
import { range, sum } from "../../../src/base/arrays.ts";
import { particleCell } from "../../../src/geometry/particles/cell.ts";
import { fullerRecipe } from "../../../src/geometry/particles/grading.ts";
import { pointAt } from "../../../src/geometry/particles/mesh.ts";
import { boxSpecimen, particleSpecimen } from "../../../src/geometry/particles/specimen.ts";
import { cross, dot, moved, scaled } from "../../../src/geometry/space-vectors.ts";
import { withArena } from "../../../src/kernels/heap.ts";
import { applyMatrix, inner, symmetricSpectrum, transpose } from "../../../src/linalg/dense.ts";
import { elasticLaw, ParticleBody } from "../../../src/micro/particles/body.ts";
import { elasticLimit, uniaxialLoad } from "../../../src/micro/particles/elastic-limits.ts";
import { FacetModel } from "../../../src/micro/particles/facet-model.ts";
import { curvatureStiffness, elasticResponses, homogenize } from "../../../src/micro/particles/rve-elastic.ts";
import { CellLoading } from "../../../src/micro/particles/rve-loading.ts";
import { pointDisplacements } from "../../../src/studies/concrete/facet-picture.ts";
import { SECTIONS } from "../../../src/studies/concrete/schema.ts";
import { FULLER_MIX } from "../../geometry/particle-support.ts";
import { expectClose } from "../../support.ts";

const recipe = fullerRecipe(FULLER_MIX);
const MATERIAL = SECTIONS.facet.parse({});
const STRAIN = [3e-6, -2e-6, 1e-6, 4e-6, -1e-6, 2e-6];
const GAMMA = [
  [3e-6, 1e-6, -0.5e-6],
  [1e-6, -2e-6, 2e-6],
  [-0.5e-6, 2e-6, 1e-6],
];
const CURVATURE = [1, -2, 3, 0.5, 2, -1, 1.5, 1, -3].map((entry) => 1e-7 * entry);
const vectorOf = (values, at) => Array.from(values.subarray(3 * at, 3 * at + 3));

function withModel(mesh, work, material = {}) {
  return withArena((arena) => work(new FacetModel(arena, mesh, { ...MATERIAL, ...material }, { curved: true }), arena));
}

function elasticBody(arena, { lattice, law }, unknowns) {
  const body = new ParticleBody(arena, lattice, elasticLaw(arena, lattice, law.elasticity));
  body.q.set(unknowns);
  body.respond();
  return body;
}

const strainsOf = (body) => range(body.lattice.count).map((facet) => body.lattice.vectorAt(body.strain, facet));

describe("the facets of a specimen", () => {
  const mesh = particleSpecimen(recipe, boxSpecimen([15, 12, 18]), 1);
  const unknownsOf = (motion) => range(mesh.nodeCount).flatMap((node) => motion(pointAt(mesh, node)));

  test("have no strain in rigid motion", () =>
    withModel(mesh, (model, arena) => {
      const spin = [0.2, -0.1, 0.3];
      const body = elasticBody(
        arena,
        model,
        unknownsOf((x) => [...moved([1, 2, 3], cross(spin, x)), ...spin]),
      );
      expect(Math.max(...strainsOf(body).map((strain) => Math.hypot(...strain)))).toBeLessThan(1e-14);
    }));

  test("have the strain n·γ when U = γ x", () =>
    withModel(mesh, (model, arena) => {
      const body = elasticBody(
        arena,
        model,
        unknownsOf((x) => [...applyMatrix(GAMMA, x), 0, 0, 0]),
      );
      const { count, normals } = model.facets;
      expectClose(
        strainsOf(body),
        range(count).map((facet) => applyMatrix(GAMMA, vectorOf(normals, facet))),
        1e-12,
      );
    }));

  test("find the volumetric strain of a displacement, and harden by it", () =>
    withModel(mesh, (model, arena) => {
      const body = model.law.newBody(arena);
      body.q.set(unknownsOf((x) => [...scaled(x, -0.005), 0, 0, 0]));
      body.respond();
      const { count, normals } = model.facets;
      const normal = range(count).map((f) => dot(model.lattice.vectorAt(body.traction, f), vectorOf(normals, f)));
      expectClose(
        normal,
        range(count).map(() => -(150 + (0.005 - 0.0025) * 24_000)),
        1e-9,
      );
    }));
});

describe.each([
  ["paired", 15],
  ["wall-free", 20],
  ["wall-free", 11],
])("a %s cell of %d mm", (kind, size) => {
  const mesh = particleCell(recipe, size, kind, 4);

  test("has a bulk modulus of E0/3 with frozen fluctuations, and a lower one without", () =>
    withModel(mesh, (model, arena) => {
      const frozen = new Float64Array(model.lattice.size).fill(1, model.lattice.macroAt, model.lattice.macroAt + 3);
      const stress = elasticBody(arena, model, frozen).stress(mesh.volume);
      expectClose((stress[0][0] + stress[1][1] + stress[2][2]) / 9, 20_000, 1e-10);
      expect(homogenize(model).bulk).toBeLessThan(20_000);
    }));

  test("has a symmetric, positive stiffness in strain and in curvature", () =>
    withModel(mesh, (model) => {
      for (const stiffness of [homogenize(model).stiffness, curvatureStiffness(model)]) {
        expectClose(stiffness, transpose(stiffness), 1e-8);
        expect(symmetricSpectrum(stiffness).values[0]).toBeGreaterThan(0);
      }
    }));

  test("in equilibrium has σ:γ + μ:κ equal to the work on its facets", () =>
    withModel(mesh, (model, arena) => {
      const load = [...STRAIN, ...CURVATURE];
      const [{ unknowns, stresses }] = elasticResponses(model, [load]);
      expectClose(inner(stresses, load), (2 * elasticBody(arena, model, unknowns).storedEnergy()) / mesh.volume, 1e-8);
    }));

  test("has a symmetric stress once its moments balance", () =>
    withModel(mesh, (model, arena) => {
      const stress = elasticBody(arena, model, elasticResponses(model, [STRAIN])[0].unknowns).stress(mesh.volume);
      expectClose(stress, transpose(stress), 1e-8);
    }));

  test("is drawn with the motion that gives its facets their strain", () =>
    withModel(mesh, (model, arena) => {
      const [{ unknowns }] = elasticResponses(model, [[...STRAIN, ...CURVATURE]]);
      const displacements = pointDisplacements(mesh, unknowns);
      const { count, points, lengths, firstArms, secondArms } = model.facets;
      const motionAt = (point, arm) => {
        const y = moved(pointAt(mesh, point), mesh.period, -0.5);
        const own = vectorOf(unknowns, 2 * mesh.nodeOf[point] + 1);
        const rotation = own.map((angle, j) => angle + sum(y.map((place, i) => place * CURVATURE[3 * i + j])));
        return moved(vectorOf(displacements, point), cross(rotation, arm));
      };
      const jumps = range(count).map((f) => {
        const [first, second] = [firstArms, secondArms].map((arms, end) =>
          motionAt(points[2 * f + end], vectorOf(arms, f)),
        );
        return scaled(moved(second, first, -1), 1 / lengths[f]);
      });
      expectClose(jumps, strainsOf(elasticBody(arena, model, unknowns)), 1e-5);
    }));
});

describe("a cell", () => {
  const mesh = particleCell(recipe, 20, "wall-free", 1);

  test("with α = 1 has E a little under E0, and hardly any lateral contraction", () =>
    withModel(
      particleCell(recipe, 35, "wall-free", 1),
      (model) => {
        const { E, nu } = homogenize(model);
        expect(E / 60_000).toBeLessThanOrEqual(1);
        expect(E / 60_000).toBeGreaterThan(0.9);
        expect(Math.abs(nu)).toBeLessThan(0.03);
      },
      { alpha: 1 },
    ));

  test("follows its elastic line exactly, however fast it is loaded", () =>
    withModel(mesh, (model, arena) => {
      const loading = new CellLoading(arena, model, [2e-5, null, null]);
      loading.advanceTo(1, 3);
      const [axial, ...lateral] = loading.stresses.slice(0, 3);
      expectClose(loading.stresses.slice(0, 6), loading.elastic.stresses.slice(0, 6), 1e-8);
      expect(Math.hypot(...lateral)).toBeLessThan(1e-8 * axial);
    }));

  test("is 5 % below its elastic line at the elastic limit, which scales with the strength", () => {
    const limitOf = (material) =>
      withModel(
        mesh,
        (model, arena) => {
          const [limit] = elasticLimit(model, uniaxialLoad(0, 1)).stress;
          const loading = new CellLoading(arena, model, uniaxialLoad(0, 1));
          loading.advanceTo(limit / loading.elastic.stresses[0], 600);
          expect(loading.stresses[0] / limit).toBeCloseTo(0.95, 2);
          return limit;
        },
        material,
      );
    expectClose(limitOf({ sigmaT: 0.0345, E0: 7 }), limitOf({}) / 100, 1e-4);
  });
});
