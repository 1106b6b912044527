// Cell problems with known answers: closed forms, and values from independent converged computations.
import { describe, expect, test } from "vitest";
import { tensorBounds } from "../../src/materials/bounds.ts";
import { isotropicLaw, physicsOf } from "../../src/materials/laws.ts";
import { disc, expectClose, formula, image, imageOf, relativeError, run, tensorOf } from "../support.ts";

const elasticity = { physics: "elasticity" };
const planeStress = { physics: "elasticity", plane: "stress" };
const elastic = (E, nu) => ({ kind: "formula", E, nu });
const layered = (where) => elastic(`${where} ? 10 : 1`, `${where} ? 0.3 : 0.2`);

describe("laminates", () => {
  test("laminate-conduction", async () => {
    const tensor = await tensorOf({ micro: formula("y1 < 0.3 ? 10 : 1"), resolution: 10 });
    expectClose(
      tensor,
      [
        [1.3698630137, 0.0],
        [0.0, 3.7],
      ],
      1e-8,
    );
  });

  test("laminate-plane-strain", async () => {
    const tensor = await tensorOf({ ...elasticity, micro: layered("y1 < 0.3"), resolution: 10 });
    expectClose(
      tensor,
      [
        [1.53307052124, 0.465396408235, 0.0],
        [0.465396408235, 4.16715101587, 0.0],
        [0.0, 0.0, 0.568828213879],
      ],
      1e-8,
    );
  });

  test("laminate-plane-stress", async () => {
    const tensor = await tensorOf({ ...planeStress, micro: layered("y2 < 0.3"), resolution: 10 });
    expectClose(
      tensor,
      [
        [3.77564707565, 0.3289003289, 0.0],
        [0.3289003289, 1.43000143, 0.0],
        [0.0, 0.0, 0.568828213879],
      ],
      1e-8,
    );
  });

  test("laminate-3d", async () => {
    const tensor = await tensorOf({
      ...elasticity,
      dimension: 3,
      micro: layered("y3 < 0.3"),
      resolution: 10,
      tolerance: 1e-9,
    });
    expectClose(
      tensor,
      [
        [4.16715101587, 1.27612537484, 0.465396408235, 0.0, 0.0, 0.0],
        [1.27612537484, 4.16715101587, 0.465396408235, 0.0, 0.0, 0.0],
        [0.465396408235, 0.465396408235, 1.53307052124, 0.0, 0.0, 0.0],
        [0.0, 0.0, 0.0, 0.568828213879, 0.0, 0.0],
        [0.0, 0.0, 0.0, 0.0, 0.568828213879, 0.0],
        [0.0, 0.0, 0.0, 0.0, 0.0, 1.44551282051],
      ],
      1e-8,
    );
  });

  test("laminate-45deg-conduction", async () => {
    const tensor = await tensorOf({
      micro: imageOf(200, 200, (i, j) => (i + j + 1) % 200 < 100),
      phases: [{ a: 1 }, { a: 10 }],
    });
    expectClose(
      tensor,
      [
        [3.65909090909, -1.84090909091],
        [-1.84090909091, 3.65909090909],
      ],
      1e-2,
    );
  });

  test("laminate-rotated-plane-strain", async () => {
    const tensor = await tensorOf({
      ...elasticity,
      micro: imageOf(200, 200, (i, j) => (i + 2 * j + 1.5) % 200 < 80),
      phases: [
        { E: 1, nu: 0.2 },
        { E: 10, nu: 0.3 },
      ],
    });
    expectClose(
      tensor,
      [
        [3.99450931511, 1.08229803, -1.0779163317],
        [1.08229803, 1.92649758762, -0.300758153296],
        [-1.0779163317, -0.300758153296, 1.16577384605],
      ],
      1e-2,
    );
  });
});

describe("smooth media", () => {
  /** On the stated mesh within the stated tolerance, and within 1e-5 after Richardson extrapolation. */
  async function expectConvergence(keys, [resolution, tolerance], expected) {
    const coarse = await tensorOf({ ...keys, resolution, tolerance: 1e-8 });
    const fine = await tensorOf({ ...keys, resolution: 2 * resolution, tolerance: 1e-8 });
    expectClose(coarse, expected, tolerance);
    expectClose(
      fine.map((row, i) => row.map((entry, j) => (4 * entry - coarse[i][j]) / 3)),
      expected,
      1e-5,
    );
  }

  test("cosine-laminate", async () => {
    const keys = { micro: formula("2+cos(2*pi*y1)") };
    await expectConvergence(
      keys,
      [64, 3e-4],
      [
        [1.732051, 0.0],
        [0.0, 2.0],
      ],
    );
  });

  test("cosine-laminate-rotated", async () => {
    const keys = { micro: formula("2+cos(2*pi*(y1+2*y2))") };
    await expectConvergence(
      keys,
      [64, 8e-4],
      [
        [1.94641, -0.1071797],
        [-0.1071797, 1.785641],
      ],
    );
  });

  test("separable-product", async () => {
    const keys = { micro: formula("(2+sin(2*pi*y1))*(3+2*cos(2*pi*y2))") };
    await expectConvergence(
      keys,
      [64, 7e-4],
      [
        [5.196152, 0.0],
        [0.0, 4.472136],
      ],
    );
  });

  test("self-dual-exponential", async () => {
    const keys = { micro: formula("exp(2*sin(2*pi*y1)*sin(2*pi*y2))") };
    await expectConvergence(
      keys,
      [64, 9e-4],
      [
        [1.0, 0.0],
        [0.0, 1.0],
      ],
    );
  });

  test("smooth-anisotropic", async () => {
    const keys = { micro: formula("3+sin(2*pi*y1)+cos(2*pi*(y1+y2))+0.5*sin(4*pi*y2)") };
    await expectConvergence(
      keys,
      [64, 2e-4],
      [
        [2.723876, -0.09614343],
        [-0.09614343, 2.85985],
      ],
    );
  });

  test("smooth-ratio", async () => {
    const keys = { micro: formula("(2+1.5*sin(2*pi*y1))/(2+1.5*cos(2*pi*y2))+(2+sin(2*pi*y2))/(2+1.5*cos(2*pi*y1))") };
    await expectConvergence(
      keys,
      [64, 6e-4],
      [
        [2.388653, -0.00032109],
        [-0.00032109, 2.570355],
      ],
    );
  });

  test("smooth-3d", async () => {
    const keys = { dimension: 3, micro: formula("3+sin(2*pi*y1)*cos(2*pi*y2)+cos(2*pi*(y2+y3))") };
    await expectConvergence(
      keys,
      [16, 2e-3],
      [
        [2.956356, 0.0, 0.0],
        [0.0, 2.86762, -0.08801484],
        [0.0, -0.08801484, 2.912699],
      ],
    );
  });

  test("smooth-plane-strain", async () => {
    const keys = { ...elasticity, micro: elastic("3+sin(2*pi*y1)+cos(2*pi*(y1+y2))", 0.3) };
    await expectConvergence(
      keys,
      [64, 3e-4],
      [
        [3.59044, 1.562863, -0.05551293],
        [1.562863, 3.794414, -0.05625815],
        [-0.05551293, -0.05625815, 1.061426],
      ],
    );
  });

  test("smooth-plane-stress", async () => {
    const keys = { ...planeStress, micro: elastic("exp(sin(2*pi*y1)*cos(2*pi*y2))", "0.25+0.1*sin(2*pi*y2)") };
    await expectConvergence(
      keys,
      [64, 4e-4],
      [
        [1.00475, 0.2921508, 0.0],
        [0.2921508, 1.009426, 0.0],
        [0.0, 0.0, 0.4117286],
      ],
    );
  });

  test("smooth-elasticity-3d", async () => {
    const tensor = await tensorOf({
      ...elasticity,
      dimension: 3,
      micro: elastic("3+sin(2*pi*y1)*cos(2*pi*y2)+cos(2*pi*(y2+y3))", 0.3),
      resolution: 12,
    });
    expectClose(
      tensor,
      [
        [3.898351, 1.628426, 1.619879, -0.02940839, 0.0, 0.0],
        [1.628426, 3.751124, 1.638173, -0.04898696, 0.0, 0.0],
        [1.619879, 1.638173, 3.82676, -0.04934451, 0.0, 0.0],
        [-0.02940839, -0.04898696, -0.04934451, 1.117334, 0.0, 0.0],
        [0.0, 0.0, 0.0, 0.0, 1.103412, -0.0337022],
        [0.0, 0.0, 0.0, 0.0, -0.0337022, 1.110151],
      ],
      5e-3,
    );
  });

  test("keller-duality", async () => {
    const tensor = await tensorOf({
      micro: formula("1/(3+sin(2*pi*y1)+cos(2*pi*(y1+y2))+0.5*sin(4*pi*y2))"),
      resolution: 64,
    });
    expectClose(
      tensor,
      [
        [0.3500841, -0.01235676],
        [-0.01235676, 0.36756],
      ],
      2e-3,
    );
  });
});

describe("inclusions", () => {
  test.each([
    ["checkerboard-4", 4, [2.012999, 2.005724, 2.002523]],
    ["checkerboard-10", 10, [3.323187, 3.254968, 3.215927]],
  ])("%s", async (_, contrast, onMeshes) => {
    const keys = { micro: image("01", "10"), phases: [{ a: 1 }, { a: contrast }] };
    const [a, b, c] = await Promise.all(
      [32, 64, 128].map(async (resolution) => (await tensorOf({ ...keys, resolution }))[0][0]),
    );
    expectClose([a, b, c], onMeshes, 2e-6);
    expectClose(c - (c - b) ** 2 / (c - 2 * b + a), Math.sqrt(contrast), 2e-3);
  });

  test("obnosov-square", async () => {
    const tensor = await tensorOf({
      micro: image("0000", "0110", "0110", "0000"),
      phases: [{ a: 1 }, { a: 10 }],
      resolution: 128,
    });
    expectClose(
      tensor,
      [
        [1.54421999, 0.0],
        [0.0, 1.54421999],
      ],
      2e-3,
    );
  });

  test("disc-conduction-f0.3", async () => {
    const tensor = await tensorOf({ micro: disc(0.309019362), resolution: 256, phases: [{ a: 1 }, { a: 10 }] });
    expectClose(
      tensor,
      [
        [1.652036, 0.0],
        [0.0, 1.652036],
      ],
      1e-2,
    );
  });

  test("disc-conduction-f0.5", async () => {
    const tensor = await tensorOf({ micro: disc(0.39894228), resolution: 256, phases: [{ a: 1 }, { a: 50 }] });
    expectClose(
      tensor,
      [
        [2.914594, 0.0],
        [0.0, 2.914594],
      ],
      1e-2,
    );
  });

  test("hole-conduction", async () => {
    const tensor = await tensorOf({ micro: disc(0.309019362), resolution: 256, phases: [{ a: 1 }, { void: true }] });
    expectClose(
      tensor,
      [
        [0.53758, 0.0],
        [0.0, 0.53758],
      ],
      1e-2,
    );
  });

  test("disc-conduction-dirichlet", async () => {
    const tensor = await tensorOf({
      micro: disc(0.309019362),
      resolution: 256,
      phases: [{ a: 1 }, { a: 10 }],
      coupling: "dirichlet",
    });
    expectClose(
      tensor,
      [
        [1.671433, 0.0],
        [0.0, 1.671433],
      ],
      1e-2,
    );
  });

  test("disc-conduction-neumann", async () => {
    const tensor = await tensorOf({
      micro: disc(0.309019362),
      resolution: 256,
      phases: [{ a: 1 }, { a: 10 }],
      coupling: "neumann",
    });
    expectClose(
      tensor,
      [
        [1.631473, 0.0],
        [0.0, 1.631473],
      ],
      1e-2,
    );
  });

  test("disc-plane-strain", async () => {
    const tensor = await tensorOf({
      ...elasticity,
      micro: disc(0.309019362),
      resolution: 256,
      phases: [
        { E: 1, nu: 0.3 },
        { E: 10, nu: 0.2 },
      ],
    });
    expectClose(
      tensor,
      [
        [2.044945, 0.7522876, 0.0],
        [0.7522876, 2.044945, 0.0],
        [0.0, 0.0, 0.5594837],
      ],
      1e-2,
    );
  });

  test("hole-plane-stress", async () => {
    const tensor = await tensorOf({
      ...planeStress,
      micro: disc(0.252313252),
      resolution: 256,
      phases: [{ E: 1, nu: 0.3 }, { void: true }],
    });
    expectClose(
      tensor,
      [
        [0.6582771, 0.1746534, 0.0],
        [0.1746534, 0.6582771, 0.0],
        [0.0, 0.0, 0.1826836],
      ],
      1e-2,
    );
  });

  test("hill-equal-shear", async () => {
    const tensor = await tensorOf({
      ...elasticity,
      micro: disc(0.309019362),
      resolution: 128,
      phases: [
        { E: 2.5, nu: 0.25 },
        { E: 2.9, nu: 0.45 },
      ],
    });
    expectClose(
      tensor,
      [
        [3.8372093, 1.8372093, 0.0],
        [1.8372093, 3.8372093, 0.0],
        [0.0, 0.0, 1.0],
      ],
      3e-3,
    );
  });
});

describe("bounds", () => {
  /** Reuss, Hashin-Shtrikman lower and upper, and Voigt, for 30 % of the second material. */
  function boundsOf(kind, dimension, materials) {
    const physics = physicsOf({ physics: kind, dimension, plane: "strain" });
    const law = isotropicLaw(physics);
    const byPhase = materials.map((parameters) => {
      const moduli = new Float64Array(law.basis.length);
      law.convert(Float64Array.from(parameters), moduli);
      return moduli;
    });
    const moduli = law.basis.map((_, k) => byPhase.map((own) => own[k]));
    const { reuss, voigt, hashinShtrikman } = tensorBounds(physics, law, { shares: [0.7, 0.3], moduli });
    return [reuss, hashinShtrikman.lower, hashinShtrikman.upper, voigt];
  }

  test("bounds-conduction", () => {
    const [plane, space] = [2, 3].map((d) => boundsOf("conduction", d, [[1], [10]]).map((bound) => bound[0][0]));
    expectClose(plane, [1.36986301, 1.65060241, 2.71676301, 3.7], 1e-8);
    expectClose(space, [1.36986301, 1.87096774, 3.07692308, 3.7], 1e-8);
  });

  test("bounds-elasticity", () => {
    const [plane, space] = [2, 3].map((d) =>
      boundsOf("elasticity", d, [
        [1, 0.3],
        [10, 0.2],
      ]),
    );
    expectClose(
      plane.map((c) => (c[0][0] + c[0][1]) / 2),
      [1.2966805, 1.3981289, 1.94954128, 2.75641026],
      1e-8,
    );
    expectClose(
      plane.map((c) => c[2][2]),
      [0.528541226, 0.593761078, 0.909440435, 1.51923077],
      1e-8,
    );
    expectClose(
      space.map((c) => (c[0][0] + 2 * c[0][1]) / 3),
      [1.11856823, 1.24330118, 1.7669532, 2.25],
      1e-8,
    );
    expectClose(
      space.map((c) => c[5][5]),
      [0.528541226, 0.64985015, 1.10195904, 1.51923077],
      1e-8,
    );
  });

  test("a cell reports the Hashin-Shtrikman bounds only if its tensor is isotropic", async () => {
    const phases = [{ a: 1 }, { a: 10 }];
    const round = await run("cell", { micro: disc(0.309019362), phases, resolution: 256 });
    expect(relativeError(round.values.bounds.hashinShtrikman.lower[0][0], 1.65060241)).toBeLessThan(1e-3);
    expect((await run("cell", { micro: image("01"), phases })).values.bounds.hashinShtrikman).toBeUndefined();
  });
});

describe("exact discretisations", () => {
  const phases = [
    { a: 1, E: 1, nu: 0.3 },
    { a: 10, E: 10, nu: 0.2 },
  ];
  const pixels8 = image("11000000", "11100010", "01110000", "00111000", "00011001", "10000001", "00100000", "01100100");
  const voxels4 = {
    ...image("1100100000000010", "1100011000000000", "0000011000110000", "0001000000111001"),
    size: [4, 4, 4],
  };

  test.each(
    Object.entries({
      "pixels8-conduction-periodic": [
        [1.9021090211, 0.183099803214],
        [0.183099803214, 2.24288861674],
      ],
      "pixels8-conduction-dirichlet": [
        [2.43421051452, 0.180405611528],
        [0.180405611528, 2.6046482144],
      ],
      "pixels8-conduction-neumann": [
        [1.80148303708, 0.139834697059],
        [0.139834697059, 1.88737470816],
      ],
      "pixels8-elasticity-periodic": [
        [2.24422806788, 0.839695988151, 0.0479226310211],
        [0.839695988151, 2.45407705155, 0.0454515709502],
        [0.0479226310211, 0.0454515709502, 0.709973960593],
      ],
      "pixels8-elasticity-dirichlet": [
        [2.66169212931, 0.872937275117, 0.0688439569738],
        [0.872937275117, 2.81865794074, 0.0550905424543],
        [0.0688439569738, 0.0550905424543, 0.935392045294],
      ],
      "pixels8-elasticity-neumann": [
        [2.15012136276, 0.833094432549, 0.0575590122552],
        [0.833094432549, 2.20244782071, 0.034119910427],
        [0.0575590122552, 0.034119910427, 0.667531227445],
      ],
      "voxels4-conduction-periodic": [
        [2.52928666126, 0.190874558268, 0.32023162243],
        [0.190874558268, 2.41802677584, 0.362846822182],
        [0.32023162243, 0.362846822182, 2.43567912168],
      ],
      "voxels4-conduction-dirichlet": [
        [3.0439372642, 0.186874584145, 0.143183561466],
        [0.186874584145, 2.87163754152, 0.182817368368],
        [0.143183561466, 0.182817368368, 3.04581169536],
      ],
      "voxels4-conduction-neumann": [
        [1.95088836214, 0.164977172914, 0.191663183572],
        [0.164977172914, 1.82755400768, 0.164466845886],
        [0.191663183572, 0.164466845886, 1.98810566988],
      ],
      "voxels4-elasticity-periodic": [
        [2.67343419844, 0.861699706022, 0.881254787832, 0.0712719486351, 0.143432780475, 0.0623557488862],
        [0.861699706022, 2.56891770252, 0.87914158051, 0.132938016065, 0.0746470527433, 0.056719961811],
        [0.881254787832, 0.87914158051, 2.56091732997, 0.143047850295, 0.145805873117, 0.0477619098606],
        [0.0712719486351, 0.132938016065, 0.143047850295, 0.880816794352, 0.0723092978228, 0.0934760356587],
        [0.143432780475, 0.0746470527433, 0.145805873117, 0.0723092978228, 0.914311624515, 0.116999922443],
        [0.0623557488862, 0.056719961811, 0.0477619098606, 0.0934760356587, 0.116999922443, 0.889766103244],
      ],
      "voxels4-elasticity-dirichlet": [
        [3.35219494555, 0.981080711747, 1.01274319534, 0.05252440567, 0.0669936911669, 0.0988698166113],
        [0.981080711747, 3.13675737579, 0.984622144684, 0.0670504274522, 0.049258777933, 0.0762570918786],
        [1.01274319534, 0.984622144684, 3.3476691658, 0.0930471438079, 0.0729769034889, 0.0491817568833],
        [0.05252440567, 0.0670504274522, 0.0930471438079, 1.1689663089, 0.0609590763651, 0.0478166926317],
        [0.0669936911669, 0.049258777933, 0.0729769034889, 0.0609590763651, 1.20995833531, 0.0657230921344],
        [0.0988698166113, 0.0762570918786, 0.0491817568833, 0.0478166926317, 0.0657230921344, 1.16016218771],
      ],
      "voxels4-elasticity-neumann": [
        [2.17852018189, 0.788378059434, 0.802466270412, 0.0241763078793, 0.0569636164684, 0.050007388838],
        [0.788378059434, 2.08105110865, 0.792130673233, 0.0366161239972, 0.0102411664527, 0.0407462848587],
        [0.802466270412, 0.792130673233, 2.18772710844, 0.053528780334, 0.0625555525756, 0.0194586012082],
        [0.0241763078793, 0.0366161239972, 0.053528780334, 0.665884738269, 0.0504907913042, 0.0449102644048],
        [0.0569636164684, 0.0102411664527, 0.0625555525756, 0.0504907913042, 0.69049881979, 0.0523365815665],
        [0.050007388838, 0.0407462848587, 0.0194586012082, 0.0449102644048, 0.0523365815665, 0.658307291564],
      ],
    }),
  )("%s", async (id, expected) => {
    const [grid, physics, coupling] = id.split("-");
    const micro = grid === "pixels8" ? pixels8 : voxels4;
    expectClose(await tensorOf({ dimension: micro.size.length, physics, coupling, micro, phases }), expected, 1e-8);
  });
});
