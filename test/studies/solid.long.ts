import { setImmediate } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { bytesInUse } from "../../src/kernels/heap.ts";
import { cantilever, PORE8 } from "../reference/fe2-cases.ts";
import { image, run } from "../support.ts";
import { poolOf } from "../workers/pools.ts";

describe("threads", () => {
  // Its many short steps are forecast to be worth sharing, and soon grow.
  const shared = cantilever(
    { steps: 300, adaptive: true, path: [6], finite: true },
    {},
    { ...PORE8, micro: image("000", "010", "000") },
  );

  test("the number of threads changes no bit, cut-backs included, and their cells are freed", async () => {
    const before = bytesInUse();
    const pool = poolOf(3);
    const [alone, together] = [await run("hmm", shared), await run("hmm", shared, { pool })];
    pool.close();
    expect([alone, together].map(({ measured }) => measured.solid.threads)).toEqual([[1], [3]]);
    expect(alone.values.solid.runs[0].cutBacks).toBeGreaterThan(0);
    expect(together.values).toEqual(alone.values);
    expect(together.structure).toEqual(alone.structure);
    expect(bytesInUse()).toBe(before);
  });

  test("a thread that dies ends the run with a word on its cells", async () => {
    let jobs = 0;
    const pool = poolOf(2, (die) => (++jobs === 3 ? new Promise(() => die(new Error("gone"))) : undefined));
    await expect(run("hmm", shared, { pool })).rejects.toThrow(/cells that it held are lost/);
    pool.close();
  });

  test("a cancel is heard between two iterations", async () => {
    const controller = new AbortController();
    const pool = poolOf(1);
    const onProgress = () => void setImmediate().then(() => controller.abort());
    await expect(run("hmm", shared, { pool, signal: controller.signal, onProgress })).rejects.toThrow(/abort/);
  });
});
