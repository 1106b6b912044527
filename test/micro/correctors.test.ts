// Facts that tie the independent routes and methods together.
import { describe, expect, test } from "vitest";
import { symmetricSpectrum, transpose, weightedSum } from "../../src/linalg/dense.ts";
import { kernelOf } from "../../src/micro/filtered/kernel.ts";
import { METHOD_NAMES } from "../../src/micro/methods.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { inspectCase } from "../../src/studies/run.ts";
import { RATIO, sweep } from "../reference/resonance-cases.ts";
import { centred, kernel, windowTensors } from "../reference/wave-cases.ts";
import { diagonal, disc, expectClose, expectRefusal, formula, run } from "../support.ts";

const ALL = Object.keys(METHOD_NAMES).map((kind) => ({ kind }));
const SKEW = "3 + sin(2*pi*y1) + cos(2*pi*(y1+y2)) + 0.5*sin(4*pi*y2)";
const MEDIA = {
  conduction: { ...RATIO, resolution: 8 },
  "a drawing with voids": { micro: disc(0.3), phases: [{ a: 2 }, { void: true }], resolution: 8 },
  elasticity: { physics: "elasticity", micro: { kind: "formula", E: SKEW, nu: 0.3 }, resolution: 8 },
};

async function tensorsOf(keys, R, methods) {
  return (await sweep({ ...keys, sizes: [R], methods })).estimates.map(({ tensor }) => tensor);
}

test("a constant tensor is returned by every method", async () => {
  const a = [
    [2, 0.5],
    [0.5, 1],
  ];
  for (const tensor of await tensorsOf({ micro: formula(a), resolution: 8 }, 3.25, ALL)) expectClose(tensor, a, 1e-12);
});

describe.each(Object.entries(MEDIA))("%s", (_, keys) => {
  const plain = (kind, T, rest) => ({ kind, L: "R", q: 0, T, ...rest });

  test.each(["dirichlet", "periodic"])(
    "parabolic(T) = modified flux(2T) = modified energy(T) on a %s box",
    async (box) => {
      const methods = [
        plain("parabolic", 0.03, { box }),
        plain("modified", 0.06, { box }),
        plain("modified", 0.03, { box, form: "energy" }),
      ];
      const [parabolic, flux, energy] = await tensorsOf(keys, 2.75, methods);
      expectClose(flux, parabolic, 1e-8);
      expectClose(energy, parabolic, 1e-8);
    },
  );

  test("unfiltered, they fall from the arithmetic mean at T = 0 to the Dirichlet estimate", async () => {
    const times = [1e-13, 1e-3, 1e-2, 0.1, 100];
    const [dirichlet, ...chain] = await tensorsOf({ ...keys, tolerance: 1e-10 }, 2, [
      { kind: "dirichlet" },
      ...times.map((T) => plain("parabolic", T)),
    ]);
    expectClose(chain[0], (await run("cell", keys)).values.bounds.voigt, 1e-8);
    expectClose(chain[4], dirichlet, 1e-8);
    chain
      .slice(1)
      .forEach((later, k) =>
        expect(symmetricSpectrum(weightedSum([chain[k], later], [1, -1])).values[0]).toBeGreaterThan(0),
      );
  });

  test.each(["dirichlet", "periodic"])("all routes give the same estimate on a %s box", async (box) => {
    const modified = (rest) => ({ kind: "modified", T: 0.02, box, ...rest });
    const [lanczos, ...others] = await tensorsOf({ ...keys, tolerance: 1e-10 }, 2.25, [
      modified(),
      modified({ route: "lanczos-solve" }),
      modified({ route: "spectral" }),
    ]);
    for (const other of others) expectClose(other, lanczos, 1e-8);
    const [none, classical] = await tensorsOf({ ...keys, tolerance: 1e-10 }, 2.25, [
      modified({ route: "spectral", modes: 0 }),
      { kind: "oversampled", box },
    ]);
    expectClose(none, classical, 1e-8);
  });

  test("the three parts add up to the error", async () => {
    const methods = ALL.filter(({ kind }) => kind !== "filtered");
    const { estimates, reference } = await sweep({ ...keys, sizes: [6.25], center: [0.25, 0.5], methods, split: true });
    for (const { tensor, parts } of estimates) {
      expectClose(
        weightedSum([tensor, parts.truncation, parts.averaging, parts.boundary], [1, -1, -1, -1]),
        reference,
        1e-12,
      );
    }
    // Waves have not come in from the boundary, so the box agrees with one cell repeated; heat has only just arrived.
    const boundaryOf = (kind) => estimates[methods.findIndex((method) => method.kind === kind)].partErrors.boundary;
    expect(Math.max(boundaryOf("wave"), boundaryOf("wave-kernel"))).toBeLessThan(1e-5);
    expect(boundaryOf("parabolic")).toBeLessThan(0.01 * boundaryOf("oversampled"));
  });
});

test("RKC2 nears the exact time integral at second order, in the tensor and in the corrector", async () => {
  const parabolic = (rest) => ({ kind: "parabolic", L: 4.25, T: 0.02, ...rest });
  const [exact, ...stepped] = await tensorsOf({ ...RATIO, resolution: 16 }, 6.5, [
    parabolic(),
    ...[0.1, 0.03, 0.01].map((theta) => parabolic({ route: "rkc", theta })),
  ]);
  [2e-3, 2e-4, 4e-5].forEach((bound, k) => expect(Math.abs(stepped[k][0][0] - exact[0][0])).toBeLessThan(bound));

  const methods = [
    { kind: "parabolic", T: 0.02, route: "rkc", theta: 0.003 },
    { kind: "modified", T: 0.02 },
  ];
  const document = parseCase({ version: 1, study: "resonance", ...RATIO, resolution: 8, sizes: [3], methods });
  const [integrated, modified] = await Promise.all(
    [0, 1].map(
      async (method) =>
        (await inspectCase(document, { estimate: { method, R: 3 }, strain: [1, 0] })).micro.fields.find(
          ({ id }) => id === "corrector",
        ).values,
    ),
  );
  expectClose([...integrated], [...modified], 1e-4);
});

test("for plane elasticity too, the new correctors leave the classical one far behind", async () => {
  const methods = [
    { kind: "dirichlet" },
    { kind: "regularised", k: 2, q: 5 },
    { kind: "parabolic", q: 5 },
    { kind: "modified", q: 5 },
  ];
  const { estimates } = await sweep({ ...MEDIA.elasticity, sizes: [14.25], methods });
  [10, 100, 100].forEach((gain, k) => expect(estimates[k + 1].error).toBeLessThan(estimates[0].error / gain));
});

test("in 1D the oversampled estimate is the harmonic mean over the box, and the filtered problem gives 1/∫(μ/a)", async () => {
  const keys = { dimension: 1, micro: centred("1/(2 + cos(2*pi*y1))"), resolution: 2000, tolerance: 1e-10 };
  const [narrow, smooth, filtered] = await tensorsOf(keys, 1.5, [
    { kind: "oversampled", q: 0, L: 0.3 },
    { kind: "oversampled", q: 4 },
    { kind: "filtered", q: 1 },
  ]);
  const x = 1.5 * Math.PI;
  expectClose(
    [narrow, smooth],
    [1, 1].map(() => 1 / (2 + Math.sin(x) / x)),
    1e-6,
  );
  expectClose(filtered, 1 / (2 + (3 * (Math.sin(x) - x * Math.cos(x))) / x ** 3), 1e-6);
});

test("scaling a by c, and T by 1/c or for waves 1/√c, scales the estimate by c", async () => {
  const methodsFor = (c) => [
    ...["regularised", "parabolic", "modified"].map((kind) => ({ kind, T: 0.02 / c })),
    ...["wave", "wave-kernel"].map((kind) => ({ kind, L: 1.5, T: 1.3 / Math.sqrt(c) })),
  ];
  const [plain, scaled] = await Promise.all(
    [1, 7].map((c) =>
      tensorsOf({ micro: formula(`${c}*(${SKEW})`), resolution: 8, tolerance: 1e-10 }, 4.5, methodsFor(c)),
    ),
  );
  expectClose(
    scaled,
    plain.map((tensor) => weightedSum([tensor], [7])),
    1e-9,
  );
});

test("swapping the axes swaps the tensor, and parabolic and energy forms are symmetric", async () => {
  const swapped = SKEW.replace(/y[12]/g, (name) => (name === "y1" ? "y2" : "y1"));
  const methods = ALL.map((method) => ({ ...method, L: 2, T: method.kind.startsWith("wave") ? 1 : 0.02 }));
  const [own, mirrored] = await Promise.all(
    [SKEW, swapped].map((a) => tensorsOf({ micro: formula(a), resolution: 8, tolerance: 1e-10 }, 4.25, methods)),
  );
  expectClose(
    mirrored,
    own.map((tensor) => tensor.toReversed().map((row) => row.toReversed())),
    1e-8,
  );
  for (const kind of ["parabolic", "regularised", "wave-kernel"]) {
    const tensor = own[ALL.findIndex((method) => method.kind === kind)];
    expect(tensor).toEqual(transpose(tensor));
  }
});

describe("the wave micro model", () => {
  test.each([
    [1, 1],
    [3, 5],
    [5, 5],
    [9, 2],
    [15, 12],
  ])("the kernel K^{%i,%i} has unit mass and that many vanishing moments", (p, q) => {
    const k = kernelOf(p, q);
    // The substitution x = sin θ makes the integrand periodic, so the midpoint rule is exact to rounding.
    const angles = Array.from({ length: 4000 }, (_, n) => Math.PI * ((n + 0.5) / 4000 - 0.5));
    for (let order = 0; order <= p; order++) {
      const moment = angles.reduce(
        (total, angle) => total + (Math.sin(angle) ** order * k(Math.sin(angle)) * Math.cos(angle) * Math.PI) / 4000,
        0,
      );
      expect(Math.abs(moment - Number(order === 0))).toBeLessThan(p > 9 ? 1e-10 : 1e-12);
    }
  });

  const layers = { dimension: 1, micro: formula("1.1 + 0.5*cos(2*pi*y1)"), resolution: 40 };
  const inBox = (delta, rest) =>
    windowTensors(layers, { size: 2 * delta, method: kernel(3, 5, { L: 8.6, ...rest }) })[0][0][0];

  test("once δ ≥ η + τ√β, neither the box nor its coupling matters", () => {
    const far = inBox(14);
    expect(Math.abs(inBox(5.25) - far)).toBeGreaterThan(1e-4);
    expect(Math.abs(inBox(7.25) - far)).toBeLessThan(1e-6);
    expectClose(
      [
        inBox(9.75),
        inBox(9.75, { box: "periodic" }),
        windowTensors(layers, { method: kernel(3, 5, { eta: 4.3 }) })[0][0][0],
      ],
      [far, far, far],
      1e-12,
    );
  });

  test("a box that is made too small says so", async () => {
    const macro = { mesh: { kind: "box", size: [1], cells: [2] }, boundary: [{ on: "all", value: 0 }] };
    const warningsAt = async (reach) =>
      (await run("hmm", { ...layers, macro, sampling: { method: kernel(3, 5, { eta: 3, reach }) } })).warnings;
    expect(await warningsAt(1)).toEqual([]);
    expect(await warningsAt(0.6)).toEqual([expect.stringMatching(/Waves from the boundary reach/)]);
  });

  test("layers in 2D give the 1D result across and the kernel mean along", () => {
    const sampling = { size: 12, method: kernel(3, 5, { L: 5, box: "periodic" }) };
    const [[[across]]] = windowTensors({ ...layers, resolution: 16 }, sampling);
    const k = kernelOf(3, 5);
    const points = Array.from({ length: 4000 }, (_, n) => (n + 0.5) / 2000 - 1);
    const along = points.reduce((total, x) => total + (k(x) * (1.1 + 0.5 * Math.cos(5 * Math.PI * x))) / 2000, 0);
    expectClose(windowTensors({ micro: layers.micro, resolution: 16 }, sampling)[0], diagonal(across, along), 1e-5);
  });

  test.each(["dirichlet", "periodic"])(
    "the micro error is of order 2 for linear elements and 6 for cubic ones (%s)",
    (box) => {
      const errorOf = (resolution, degree) =>
        windowTensors({ ...layers, resolution }, { method: kernel(3, 9, { eta: 24, degree, box }) })[0][0][0] -
        Math.sqrt(0.96);
      for (const degree of [1, 3]) expectClose(Math.log2(errorOf(10, degree) / errorOf(20, degree)), 2 * degree, 0.03);
    },
  );
});

test.each([
  [{ methods: [{ kind: "modified", L: 5 }] }, /methods\[0\]\.L: .*L = 5 does not fit in the box R = 3/],
  [{ methods: [{ kind: "parabolic", L: "R" }] }, /With L = R .* give T/],
  [{ methods: [{ kind: "parabolic", T: "2*TO" }] }, /methods\[0\]\.T: Unknown name "TO".*Did you mean "T0"/],
  [{ methods: [{ kind: "parabolic", route: "spectral" }] }, /takes the routes lanczos, rkc/],
  [{ methods: [{ kind: "oversampled", L: 1e-4 }] }, /too small for the mesh/],
  [{ methods: [{ kind: "filtered" }], ...MEDIA["a drawing with voids"] }, /cannot be posed with voids/],
  [
    { methods: [{ kind: "modified", route: "spectral" }], sizes: [3, 9] },
    /spectral route's limit .* up to R = 4.25 would fit/,
  ],
  [{ methods: [{ kind: "dirichlet" }], samples: 5 }, /Only a random medium/],
])("refusal %#", (keys, message) =>
  expectRefusal(run("resonance", { ...MEDIA.conduction, sizes: [3], ...keys }), message),
);
