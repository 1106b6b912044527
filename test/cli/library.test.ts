// Imports the built library, so `npm run build` must come first.
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { diagonal, expectClose, formula } from "../support.ts";

const { InputError, linkTo, parseCase, run } = createRequire(import.meta.url)("homogenization-lab");
const cell = { version: 1, study: "cell", micro: formula("2+cos(2*pi*y1)"), resolution: 64 };
const sweep = { ...cell, study: "resonance", resolution: 8, sizes: [1, 2, 3], methods: [{ kind: "dirichlet" }] };

test("an object, its text and its link run alike", async () => {
  const sources = [cell, JSON.stringify(cell), linkTo(parseCase(cell), "https://example.org/")];
  const [first, ...others] = await Promise.all(sources.map((source) => run(source)));
  expectClose(first.values.tensor, diagonal(Math.sqrt(3), 2), 3e-4);
  for (const { values } of others) expect(values).toEqual(first.values);
});

test("faults of structure, of meaning and of the settings are input errors", async () => {
  for (const faulty of [() => run({ ...cell, study: "cel" }), () => run(cell, { threads: 0 })])
    await expect(faulty()).rejects.toBeInstanceOf(InputError);
  const error = await run({ ...cell, micro: formula("2+") }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.place.path).toEqual(["micro", "a"]);
});

test("progress is told to the end, and an abort ends a run that would take hours", async () => {
  const shares = [];
  await run(sweep, { threads: 2, onProgress: ({ share }) => shares.push(share) });
  expect(shares).toHaveLength(3);
  expect(shares.at(-1)).toBeCloseTo(1, 12);
  const controller = new AbortController();
  const endless = { ...sweep, micro: { kind: "random" }, sizes: [16], samples: 100_000 };
  const settings = { threads: 1, signal: controller.signal, onProgress: () => controller.abort("enough") };
  await expect(run(endless, settings)).rejects.toBe("enough");
  await expect(run(cell, settings)).rejects.toBe("enough");
});
