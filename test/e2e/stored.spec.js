import { execFileSync } from "node:child_process";
import { expect } from "@playwright/test";
import { test } from "./lab.js";

const homlab = (args, input) =>
  execFileSync(process.execPath, ["dist/node/homlab.js", ...args], { input, stdio: "pipe" });

function merged(keys) {
  const text = JSON.stringify({ version: 1, title: "From a cluster", resolution: 4, ...keys });
  const shards = ["1/2", "2/2"].map((shard) => homlab(["run", "-", "--shard", shard, "--threads", "1"], text));
  return homlab(["merge", "-"], Buffer.concat(shards));
}

const micro = { kind: "formula", a: "2+cos(2*pi*y1)" };
const macro = { mesh: { kind: "box", size: [1, 1], cells: [4, 4] }, source: 1, boundary: [{ on: "all", value: 0 }] };
const CASES = {
  "Monte Carlo run": {
    study: "resonance",
    micro: { kind: "random" },
    sizes: [2, 4],
    methods: [{ kind: "dirichlet" }],
    samples: 6,
  },
  sweep: {
    study: "cell",
    micro: { kind: "shapes", shapes: [{ type: "circle", center: [0.5, 0.5], radius: 0.3 }] },
    phases: [{ a: 1 }, { a: 5 }],
    vary: { path: "phases.1.a", values: [1, 2, 4] },
  },
  structure: { study: "hmm", micro, epsilon: 0.013, macro },
};

for (const [name, keys] of Object.entries(CASES)) {
  test(`@long a merged ${name} shows its stored result until it is edited, and again after undo`, async ({
    lab,
    page,
  }) => {
    const notice = page.getByText(/Loaded from merged.json, not solved here: .* of 2 shards/);
    await lab.dropFile("merged.json", merged(keys));
    await expect(lab.box("Title")).toHaveValue("From a cluster");
    await lab.settled();
    await expect(notice).toBeVisible();

    await lab.box("Elements per period").fill("6");
    await page.keyboard.press("Enter");
    await lab.settled();
    await expect(notice).toBeHidden();
    await lab.button("Undo").click();
    await expect(notice).toBeVisible();
  });
}

test("a merged file whose case was changed opens as a case alone", async ({ lab, page }) => {
  const file = JSON.parse(merged(CASES.structure));
  await lab.dropFile("merged.json", Buffer.from(JSON.stringify({ ...file, case: { ...file.case, resolution: 8 } })));
  await expect(page.getByText(/The result in merged.json is not used.*changed after the run/)).toBeVisible();
  await lab.settled();
  await expect(page.getByText(/not solved here/)).toBeHidden();
});
