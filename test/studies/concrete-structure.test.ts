import { setImmediate } from "node:timers/promises";
import { expose } from "comlink";
import { describe, expect, test } from "vitest";
import { bytesInUse } from "../../src/kernels/heap.ts";
import { BAR, beam, SMALL_BEAM } from "../../src/studies/concrete/specimens.ts";
import { Memo } from "../../src/studies/memo.ts";
import { Helper } from "../../workers/helper.ts";
import { WorkerPool } from "../../workers/pool.ts";
import { expectClose, expectRefusal, run } from "../support.ts";

const structure = (keys, options, rest) =>
  run("concrete", { experiment: "structure", structure: { realizations: 1, steps: 200, ...keys }, ...rest }, options);
const rectangle = (name, corner, size, role = "add") => ({ type: "rectangle", name, role, corner, size });
const SMALL_CELLS = { rve: { size: 12.5 } };
const SHORT_BAR = { ...BAR, shapes: [rectangle("bar", [0, 0], [37.5, 12.5])], thickness: 12.5 };
const small = (keys, options) => structure({ specimen: SHORT_BAR, ...keys }, options, SMALL_CELLS);

/** Its helpers live on this thread. */
async function withPool(threads, work) {
  const helpers = [];
  const spawn = () => {
    const { port1, port2 } = new MessageChannel();
    helpers.push(new Helper(new Memo(0)));
    expose(helpers.at(-1), port2);
    return { endpoint: port1, death: new Promise(() => undefined), terminate: () => port1.close() };
  };
  const pool = new WorkerPool(threads, { spawn, breathe: () => setImmediate() });
  try {
    return await work(pool, helpers);
  } finally {
    pool.close();
    for (const helper of helpers) helper.arena.release();
  }
}

describe("adaptive hexahedra", () => {
  test("a plate that loses a row of nodes to its neighbour still bears load", async () => {
    const grips = SMALL_BEAM.grips.map(({ at, move }) => ({ at, move }));
    const keys = { specimen: { ...SMALL_BEAM, grips }, threshold: 1e6 };
    const { values } = await structure(keys, undefined, { rve: { size: 30 } });
    const { gripLoads, lastLoad } = values.adaptive;
    expect(Math.min(...gripLoads.slice(2)) / lastLoad).toBeGreaterThan(0.2);
  });

  test("with insertion disabled the run is plain elastic FE", async () => {
    const { values, series, warnings } = await small({ threshold: 1e6 });
    const stiffness = (values.cell.E * 12.5 ** 2) / 37.5;
    expectClose(
      series[0].y,
      series[0].x.map((displacement) => stiffness * displacement),
      1e-6,
    );
    expect(values.adaptive).toMatchObject({ enriched: 0, updates: 0, crack: null });
    expectClose(values.adaptive.energy.external, (stiffness * 0.04 ** 2) / 2, 1e-6);
    expect(warnings.join()).toMatch(/still rising/);
  });

  test("with the criterion forced it is the classical scheme", async () => {
    const { values } = await small({ threshold: 0, baselines: ["everywhere"] });
    expect(values.adaptive).toEqual(values.everywhere);
    expect(values.insertions.map(({ step }) => step)).toEqual([1, 1, 1]);
  });

  test("an element gets its RVE when its stress reaches the limit times the threshold", async () => {
    const { values } = await small({ threshold: 0.8, steps: 1000 });
    const [{ displacement }] = values.insertions;
    const reached = (0.8 * values.cell.tension * 37.5) / values.cell.E;
    expect(displacement).toBeGreaterThanOrEqual(reached);
    expect(displacement).toBeLessThan(reached + 0.04 / 1000);
  });

  test("any number of threads gives the same numbers and pictures", async () => {
    // Enough work in a step for a second thread to be called in.
    const specimen = { ...SHORT_BAR, shapes: [rectangle("bar", [0, 0], [100, 12.5])] };
    const keys = { specimen, substeps: 100, baselines: ["particles"] };
    const alone = await small(keys);
    await withPool(3, async (pool, helpers) => {
      const shared = await small(keys, { pool });
      expect(helpers.map(({ arena }) => arena.bytes > 0)).toEqual([true, true]);
      expect(shared.values).toEqual(alone.values);
      const openings = ({ concrete }) => concrete.particles.map(({ id, fields }) => [id, fields[0].values.join()]);
      expect(openings(shared)).toEqual(openings(alone));
    });
  });

  test("every picture has every frame, and partial results hold the first of the very same frames", async () => {
    const partials = [];
    const hold = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, partials.length < 2 ? 30 : 0);
    const options = { onPartial: (partial) => partials.push(partial), onProgress: hold };
    const { concrete, times } = await small({ baselines: ["everywhere", "particles"] }, options);
    const pictures = [...concrete.hexahedra, ...concrete.particles];
    expect(pictures.map(({ id }) => id)).toEqual(["adaptive", "everywhere", "rve-0", "rve-1", "rve-2", "particles"]);
    for (const { fields, displacement, trace } of pictures) {
      for (const { frames } of [...fields, displacement]) expect(frames).toHaveLength(times.length);
      expectClose(trace.x, times, 1e-12);
    }
    const { frames } = concrete.particles[1].fields[0];
    expect(Math.max(...frames[concrete.hexahedra[0].attachedAt[1] - 1])).toBe(0);
    expect(Math.max(...frames.at(-1))).toBe(concrete.hexahedra[0].fields[0].values[1]);
    const early = partials[0].concrete.hexahedra[0].displacement.frames;
    expect(early.length).toBeLessThan(times.length);
    expect(early.at(-1)).toBe(concrete.hexahedra[0].displacement.frames[early.length - 1]);
  });

  test("a run that is cancelled ends, and frees its memory", async () => {
    const [controller, before] = [new AbortController(), bytesInUse()];
    const onProgress = ({ share }) => share > 0.3 && controller.abort();
    await expect(small({ baselines: ["particles"] }, { signal: controller.signal, onProgress })).rejects.toThrow(
      /abort/,
    );
    expect(bytesInUse()).toBe(before);
  });

  test("it warns of a staircase, of small cells, and of bending within one element", async () => {
    const shapes = [rectangle("beam", [0, 0], [150, 12.5]), rectangle("notch", [70, -1], [3, 4], "cut")];
    const specimen = { ...beam(150, 12.5, 12.5, 0.01, 12.5), shapes };
    const { warnings } = await small({ specimen });
    for (const pattern of [/staircase/, /less than 3 times the largest aggregate/, /three elements across/]) {
      expect(warnings.join()).toMatch(pattern);
    }
  });

  test("it warns of a slanted side, even if its ends lie on the grid and no volume is lost", async () => {
    const points = [
      [0, 0],
      [37.5, 0],
      [37.5, 12.5],
      [25, 12.5],
      [0, 25],
    ];
    const specimen = {
      ...SHORT_BAR,
      shapes: [{ type: "path", name: "bar", role: "add", points }],
      grips: [
        { on: "bar:5", move: [0, null] },
        { on: "bar:2", move: [1e-4, null] },
      ],
    };
    expect((await small({ specimen })).warnings.join()).toMatch(/staircase of it with 100 %/);
  });

  test("it warns of a peak within the first few steps, and of a threshold above 1", async () => {
    const grips = [BAR.grips[0], { on: "bar:2", move: [0.3, null] }];
    const { warnings } = await small({ specimen: { ...SHORT_BAR, grips }, threshold: 2 });
    expect(warnings.join()).toMatch(/Adaptive: the peak came after only \d+ steps/);
    expect(warnings.join()).toMatch(/threshold of 2, .* too high/);
  });

  test("the least of thresholds gives every element its RVE at once", async () => {
    const { values, warnings, notes } = await small({ threshold: 1e-300 });
    expect(values.insertions.map(({ step }) => step)).toEqual([1, 1, 1]);
    expect([...warnings, ...notes].join()).not.toMatch(/threshold|holds? the specimen back/);
  });

  test("each grip has its part of the load, and one that holds the specimen back is told of", async () => {
    const grips = [
      { on: "bar:4", move: [1e-4, null] },
      { on: "bar:2", move: [4e-4, null] },
    ];
    const { values, notes } = await small({ specimen: { ...SHORT_BAR, grips }, baselines: ["particles"] });
    const force = (values.cell.E * 12.5 ** 2 * 3e-4) / 37.5;
    expectClose(values.adaptive.gripLoads, [-force / 4, force], 1e-6);
    const { gripLoads, lastLoad } = values.particles;
    expectClose(gripLoads, [-lastLoad / 3, (4 * lastLoad) / 3], 1e-5);
    expect(notes.filter((note) => /hold the specimen back/.test(note))).toHaveLength(2);
    expect(notes.join()).not.toMatch(/tail/);
  });

  test("grips on a spreader take equal forces in both models, however unlike their places", async () => {
    const grips = [
      { on: "bar:4", move: [0, 0] },
      { at: [25, 12.5], move: [null, -1e-4], spreader: "top" },
      { on: "bar:2", move: [null, -1e-4], spreader: "top" },
    ];
    const specimen = { ...SHORT_BAR, shapes: [rectangle("bar", [0, 0], [50, 12.5])], grips };
    const { values, notes } = await small({ specimen, baselines: ["particles"] });
    for (const { gripLoads, lastLoad, energy } of [values.adaptive, values.particles]) {
      expectClose(gripLoads, [0, lastLoad / 2, lastLoad / 2], 1e-3);
      expectClose(energy.external, (lastLoad * 1e-4) / 2, 1e-4);
      expect(energy.imbalance).toBeLessThan(1e-9);
    }
    expect(notes.join()).not.toMatch(/hold the specimen back/);
  });

  test("the full model's slope is elastic even where a single layer of hexahedra feels no bending", async () => {
    const slopeAfter = async (deflection) => {
      const grips = [
        { on: "bar:4", move: [0, 0] },
        { on: "bar:2", move: [null, deflection] },
      ];
      const { values } = await small({ specimen: { ...SHORT_BAR, grips }, baselines: ["particles"] });
      return values.particles.slope;
    };
    expectClose(await slopeAfter(0.1), await slopeAfter(1e-4), 1e-6);
  });

  test("it names the models that have not reached their peak", async () => {
    const { warnings } = await small({ threshold: 1e6, baselines: ["everywhere"] });
    expect(warnings.join()).toContain("still rising at the end (Adaptive)");
  });

  test("it warns of loading that is too fast", async () => {
    const { warnings } = await small({ specimen: beam(300, 37.5, 25, 3, 12.5), substeps: 1 });
    expect(warnings.join()).toMatch(/Adaptive: .*aise structure\.steps/);
  });
});

test("facets that would reharden before their pores collapse are refused", () =>
  expect(() => structure({}, undefined, { facet: { kappaC0: 0.5 } })).toThrow(/facet\.kappaC0: .* at least 1/));

describe("a structure is refused", () => {
  const [pinned, roller, left, right] = SMALL_BEAM.grips;
  const load = { at: left.at, move: left.move };
  const gripped = (...grips) => ({ ...SMALL_BEAM, grips });
  const drawn = (...shapes) => ({ ...SMALL_BEAM, shapes: [...SMALL_BEAM.shapes, ...shapes] });

  test.each([
    ["without a load", gripped(pinned, roller), /grips: Nothing loads the specimen/],
    ["as a mechanism", gripped(pinned, load), /grips: .* rigid body/],
    ["for a grip without a place", gripped({ move: [0, 1] }), /grips\[0\]: A grip needs either/],
    ["for an unknown side", gripped({ on: "bean:1", move: [0, 1] }), /grips\[0\]\.on: .*Did you mean "beam:1"/],
    ["for a point off the outline", gripped({ at: [100, 37], move: [0, 1] }), /at: .* not on the outline.*\(100, 0\)/],
    [
      "for grips that disagree",
      gripped({ on: "beam:3", move: [null, 0] }, load),
      /grips\[1\]: The grips on "beam:3" and at \(.* differently along y/,
    ],
    [
      "for a grip in a hole that the hexahedra lose",
      {
        ...drawn(rectangle("hole", [146, 36], [8, 3], "cut")),
        grips: [pinned, roller, { at: [150, 36], move: [0, -1] }],
      },
      /grips\[2\]\.at: The hexahedra lose .*\(150, 36\)/,
    ],
    ["for a spreader on one grip", gripped(pinned, roller, left), /grips\[2\]\.spreader: No other grip .*"top"/],
    [
      "for two moves of a spreader",
      gripped(pinned, roller, left, { ...right, move: [0, -1] }),
      /\[3\]\.move: The grips at \(125, 75\) and at \(175, 75\) .*same move/,
    ],
    [
      "for a spreader's plate that touches a grip off the spreader",
      gripped(pinned, roller, left, right, { ...load, at: [115, 75] }),
      /\[4\]: The grips at \(125, 75\) and at \(115, 75\) share .* spreader .*Part them/,
    ],
    ["for a spreader that tips over", gripped(pinned, left, right), /grips: .* rigid body/],
    ["in pieces", drawn(rectangle("gap", [155, -1], [15, 80], "cut")), /falls into pieces/],
    ["if it is too large", beam(1e5, 1e4, 50, 1), /1,600,000.* the most is 20,000/],
    ["if it moves absurdly far", beam(300, 75, 25, 1e4), /times as far as it takes to crack/],
  ])("%s", (_, specimen, message) => expectRefusal(structure({ specimen, steps: undefined }), message));
});
