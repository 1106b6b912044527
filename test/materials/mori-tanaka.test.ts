import { expect, test } from "vitest";
import { identity, weightedSum } from "../../src/linalg/dense.ts";
import { isotropicLaw, physicsOf } from "../../src/materials/laws.ts";
import { hillTensor, moriTanaka } from "../../src/materials/mori-tanaka.ts";
import { diagonal, expectClose } from "../support.ts";

const heat = (dimension) => physicsOf({ physics: "conduction", dimension, plane: "strain" });
const solid = (dimension, plane = "strain") => physicsOf({ physics: "elasticity", dimension, plane });
const upright = (...radii) => ({ radii, axes: identity(radii.length) });
const round = (dimension) => upright(...[1, 1, 1].slice(0, dimension));

function material(physics, ...parameters) {
  const law = isotropicLaw(physics);
  const moduli = new Float64Array(law.basis.length);
  law.convert(Float64Array.from(parameters), moduli);
  return weightedSum(law.basis, moduli);
}

function composite(physics, matrix, inclusion, fraction, shape) {
  const tensor = inclusion ? material(physics, ...inclusion) : weightedSum([identity(physics.size)], [0]);
  return moriTanaka(physics, material(physics, ...matrix), [{ fraction, tensor, shape }]);
}

test.each([2, 3])("round inclusions of three materials in %iD follow Maxwell Garnett", (d) => {
  const parts = [
    [0.2, 10],
    [0.1, 0],
    [0.15, 0.5],
  ];
  const polarisation = parts.reduce((total, [f, a]) => total + (f * (a - 2)) / (a + 2 * (d - 1)), 0);
  const expected = (2 * (1 + (d - 1) * polarisation)) / (1 - polarisation);
  const families = parts.map(([fraction, a]) => ({
    fraction,
    tensor: weightedSum([identity(d)], [a]),
    shape: round(d),
  }));
  expectClose(moriTanaka(heat(d), material(heat(d), 2), families), weightedSum([identity(d)], [expected]), 1e-12);
});

test.each([1.5, 20, 500])("an ellipse and a spheroid of aspect %d have the known depolarisation factors", (aspect) => {
  expectClose(
    hillTensor(heat(2), identity(2), upright(aspect, 1)),
    diagonal(1 / (1 + aspect), aspect / (1 + aspect)),
    1e-10,
  );
  const e = Math.sqrt(1 - aspect ** -2);
  const along = ((1 - e * e) / e ** 3) * (Math.atanh(e) - e);
  const across = (1 - along) / 2;
  expectClose(hillTensor(heat(3), identity(3), upright(aspect, 1, 1)), diagonal(along, across, across), 1e-6);
  const g = Math.sqrt(aspect ** 2 - 1);
  const flat = ((1 + g * g) / g ** 3) * (g - Math.atan(g));
  expectClose(hillTensor(heat(3), identity(3), upright(aspect, aspect, 1))[2][2], flat, 1e-6);
});

test("a disc in an anisotropic matrix is an ellipse in stretched coordinates", () => {
  expectClose(hillTensor(heat(2), diagonal(9, 1), round(2)), diagonal(1 / 12, 1 / 4), 1e-10);
});

test("stiff discs and spheres give the lower Hashin-Shtrikman moduli", () => {
  const plane = composite(solid(2), [1, 0.3], [10, 0.2], 0.3, round(2));
  expectClose([(plane[0][0] + plane[0][1]) / 2, plane[2][2]], [1.3981289, 0.593761078], 1e-8);
  const space = composite(solid(3), [1, 0.3], [10, 0.2], 0.3, round(3));
  expectClose([(space[0][0] + 2 * space[0][1]) / 3, space[5][5]], [1.24330118, 0.64985015], 1e-8);
});

test("a sheet with round holes has E = (1 − f)/(1 + 2f), whatever its Poisson's ratio", () => {
  for (const nu of [0, 0.3, 0.5]) {
    const [[c11, c12]] = composite(solid(2, "stress"), [1, nu], undefined, 0.2, round(2));
    expect(c11 - c12 ** 2 / c11).toBeCloseTo(0.8 / 1.4, 12);
  }
});

test("aligned fibres have the plane-strain moduli across them, and Hashin and Rosen's shear along them", () => {
  const c = composite(solid(3), [1, 0.3], [10, 0.2], 0.3, upright(1, 1, Infinity));
  const [soft, stiff] = [1 / 2.6, 10 / 2.4];
  const axial = (soft * (1.3 * stiff + 0.7 * soft)) / (0.7 * stiff + 1.3 * soft);
  expectClose([(c[0][0] + c[0][1]) / 2, c[5][5], c[3][3]], [1.3981289, 0.593761078, axial], 1e-8);
});

test("layers give the exact laminate", () => {
  const expected = [
    [2.447552, 1.048951, 0],
    [1.048951, 6.493506, 0],
    [0, 0, 0.699301],
  ];
  expectClose(composite(solid(2), [1, 0.3], [10, 0.3], 0.5, upright(1, Infinity)), expected, 1e-6);
});
