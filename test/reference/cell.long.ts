import { test } from "vitest";
import { diagonal, disc, expectClose, image, tensorOf } from "../support.ts";

test("a disc on a million pixels nears its converged conductivity", async () => {
  const tensor = await tensorOf({ micro: disc(0.309019362), phases: [{ a: 1 }, { a: 10 }], resolution: 1021 });
  expectClose(tensor, diagonal(1.652036, 1.652036), 1e-3);
});

test("a square a million times stiffer stays accurate on a grid too large for the direct solver", async () => {
  const tensor = await tensorOf({
    micro: image("0000", "0110", "0110", "0000"),
    phases: [{ a: 1 }, { a: 1e6 }],
    resolution: 1000,
  });
  expectClose(tensor, diagonal(1.732048, 1.732048), 1e-4);
});
