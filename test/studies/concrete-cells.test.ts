import { describe, expect, test } from "vitest";
import { bytesInUse } from "../../src/kernels/heap.ts";
import { applyMatrix } from "../../src/linalg/dense.ts";
import { expectClose, expectRefusal, run } from "../support.ts";

const paths = (keys, rest = {}, options = {}) =>
  run("concrete", { experiment: "paths", paths: { steps: 750, ...keys }, ...rest }, options);
const elastic = async (keys, rest = {}) => run("concrete", { experiment: "elastic", elastic: keys, ...rest });

describe("elastic constants", () => {
  test("a size that cannot be packed is left out with a warning, unless it is the only one", async () => {
    const { values, warnings } = await elastic({ sizes: [20, 8], samples: 2 });
    expect(values.elastic.sizes.map(({ size, samples }) => [size, samples])).toEqual([[20, 2]]);
    expect(warnings).toEqual([expect.stringMatching(/Of 8 mm, 2 of 2 cells are left out.*cannot be packed/)]);
    await expectRefusal(elastic({ sizes: [8] }), /cannot be packed into a width of 8 mm/);
  });

  test("the error bars are the scatter of the cells of the following seeds", async () => {
    const one = async (seed) => (await elastic({ sizes: [15], samples: 1 }, { seed })).values.elastic.E / 1000;
    const [first, second] = [await one(7), await one(8)];
    const [{ y, errors }] = (await elastic({ sizes: [15], samples: 2 }, { seed: 7 })).series;
    expectClose(y, [(first + second) / 2], 1e-12);
    expectClose(errors, [Math.abs(first - second) / Math.SQRT2], 1e-9);
  });
});

describe("load paths", () => {
  test("in tension cracks open, the energy balance closes, and each frame has its place on the curve", async () => {
    const before = bytesInUse();
    const { values, concrete, times, series, warnings } = await paths({});
    const [{ fields, displacement, trace, geometry }] = concrete.particles;
    const [{ x, y }] = series;
    const [{ last, slope, dissipated, opening }] = values.paths;
    expect([fields[0].frames.length, displacement.frames.length, trace.x.length]).toEqual([51, 51, times.length]);
    expect(fields[0].values.length).toBe(geometry.facets.length / 9);
    expect(trace.y).toEqual(trace.x.map((strain) => y[x.indexOf(strain)]));
    expect(Math.max(...fields[0].frames[1])).toBeLessThan(1e-12);
    // The widest crack takes up much of the 0.025 mm by which the cell has grown.
    expect(opening).toBeGreaterThan(0.01);
    const area = y.reduce((total, stress) => total + stress * x[1], (-last * x[1]) / 2);
    // The facets store more than an intact cell would under that stress, and less than if the cracks closed elastically.
    expect(area - dissipated).toBeGreaterThan(last ** 2 / (2 * slope));
    expect(area - dissipated).toBeLessThan((last * x.at(-1)) / 2);
    expect(values.imbalance).toBeLessThan(1e-5);
    expect(warnings).toEqual([]);
    expect(bytesInUse()).toBe(before);
  });

  test("a small load of the user's own gives the cell's elastic stress and couple stress", async () => {
    const [cell] = (await elastic({ sizes: [25], samples: 1 })).values.elastic.sizes;
    const strain = [1e-5, -2e-5, 0, 1e-5, 0, 2e-5];
    const strained = await paths({ loads: ["custom"], strain, steps: 1 });
    expectClose(strained.values.paths[0].stress, applyMatrix(cell.stiffness, strain), 1e-7);
    const curvature = [
      [1e-7, 0, 3e-7],
      [0, 0, 0],
      [-2e-7, 0, 0],
    ];
    const bent = await paths({ loads: ["custom"], strain: strain.map(() => 0), curvature, steps: 1 });
    expectClose(bent.values.paths[0].coupleStress.flat(), applyMatrix(cell.curvatureStiffness, curvature.flat()), 1e-7);
    expect(bent.plots.map(({ id }) => id)).toEqual(["custom", "stresses", "couples"]);
  });

  test.each([
    [/ends before its peak/, { reach: 0.05, steps: 1 }, {}],
    [/peaks within its first few points/, { reach: 20, steps: 1 }, {}],
    [/too fast to be static/, { loads: ["compression"], reach: 20, steps: 1 }, {}],
    [/poor sample of the mix/, { steps: 1 }, { rve: { size: 15 } }],
  ])("a doubtful run warns that it %s", async (warning, keys, rest) => {
    expect((await paths(keys, rest)).warnings).toContainEqual(expect.stringMatching(warning));
  });

  test.each([
    [/paths.strain: .*not zero/, { loads: ["custom"] }, {}],
    [/paths.sizes: .*facets, past the limit/, { sizes: [250, 300] }, {}],
    [/mix: .*particles and surface nodes, past the limit/, { sizes: [1000] }, {}],
    [/facet.lt: .*longest distance/, {}, { facet: { lt: 5 } }],
  ])("a bad case is refused with %s", (message, keys, rest) => expectRefusal(paths(keys, rest), message));
});

test.each(["elastic", "paths", "surface"])(
  "%s forecasts its time, reports progress, and can be cancelled",
  async (experiment) => {
    const controller = new AbortController();
    const before = bytesInUse();
    let forecast = 0;
    const options = {
      signal: controller.signal,
      onForecast: (seconds) => (forecast = seconds),
      onProgress: ({ share }) => share > 0 && controller.abort(),
    };
    await expect(run("concrete", { experiment }, options)).rejects.toThrow(/abort/i);
    expect(forecast).toBeGreaterThan(0);
    expect(bytesInUse()).toBe(before);
  },
);
