import { expect, test } from "vitest";
import { Arena, bytesInUse, doublesAt } from "../../src/kernels/heap.ts";
import { disc, randomNumbers, run } from "../support.ts";

test("blocks come zeroed, never overlap, and all return whatever the order of release", () => {
  const before = bytesInUse();
  const next = randomNumbers(3);
  const live = [];
  for (let step = 1; step < 400; step++) {
    const arena = new Arena();
    const count = 1 + Math.floor(30000 * next());
    const address = arena.doubles(count);
    expect(doublesAt(address, count).every((value) => value === 0)).toBe(true);
    doublesAt(address, count).fill(step);
    live.push({ arena, address, count, step });
    if (next() < 0.45) live.splice(Math.floor(next() * live.length), 1)[0].arena.release();
  }
  for (const { arena, address, count, step } of live) {
    expect(doublesAt(address, count).every((value) => value === step)).toBe(true);
    arena.release();
  }
  expect(bytesInUse()).toBe(before);
});

test("a run gives its memory back, also when it is refused", async () => {
  const before = bytesInUse();
  await run("resonance", {
    micro: disc(0.3),
    phases: [{ a: 1 }, { a: 9 }],
    resolution: 8,
    sizes: [1, 3],
    methods: [{ kind: "neumann" }],
  });
  await expect(run("cell", { micro: { kind: "formula", a: "y1 - 0.5" } })).rejects.toThrow(/positive/);
  expect(bytesInUse()).toBe(before);
});
