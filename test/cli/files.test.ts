// Runs the built command, so `npm run build` must come first, as it does in `npm test`.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";
import { DAT, GMSH_4 } from "../io/samples.ts";
import { diagonal, expectClose, run, tensorOf } from "../support.ts";

const BIN = resolve(JSON.parse(readFileSync("package.json", "utf8")).bin.homlab);
const cwd = mkdtempSync(join(tmpdir(), "homlab-"));
const homlab = (line, input) =>
  spawnSync(process.execPath, [BIN, ...line.split(" ")], { cwd, input, encoding: "utf8" });
for (const [name, content] of Object.entries({ ...DAT, "box.msh": GMSH_4, "scan.raw": Buffer.of(0, 0, 9, 9, 9, 9) }))
  writeFileSync(join(cwd, name), content);

afterAll(() => rmSync(cwd, { recursive: true }));

test("a mesh imports to a case with its own names, which exports its tensor", async () => {
  const { stdout, stderr } = homlab("import box.msh");
  expect(stderr).toMatch(/Gmsh 4.1, text: 6 nodes, 2 triangles, 1 quad, box 2 × 1[^]*Phase 1: hard, 50.00 %/);
  expect(JSON.parse(stdout)).toMatchObject({
    study: "cell",
    micro: { period: [1, 0.5] },
    phases: [{ name: "soft" }, { name: "hard" }],
  });
  expectClose(await tensorOf(JSON.parse(stdout)), diagonal(1.818182, 5.5), 1e-6);
  expect(homlab("export - --out k.tex", stdout).status).toBe(0);
  expect(readFileSync(join(cwd, "k.tex"), "utf8")).toMatch(/1\.818182 & 0 \\\\\s+0 & 5\.500000/);
});

test("one of the .dat files brings the others, and as a part they solve at once", async () => {
  const document = JSON.parse(homlab("import Elements3.dat --as part").stdout);
  // A flux of 1 through a = 1 over a length of 2.
  expect((await run("hmm", { ...document, phases: [{ a: 1 }, { a: 1 }], resolution: 4 })).values.max).toBeCloseTo(2, 9);
});

test("flags say what a raw file does not", () => {
  expect(JSON.parse(homlab("import scan.raw --size 3x2 --axes yx").stdout).micro).toMatchObject({
    size: [3, 2],
    data: [0, 0, 1, 1, 1, 1],
  });
});

test.each([
  ["import scan.raw", /does not say its size/],
  ["import box.msh --threshold 3", /--threshold 3 does not apply to this mesh/],
  ["run box.msh", /is a mesh, not a case/],
  ["export --demo fe-hmm --format vtk", /Did you mean "vt[iu]"/],
])("homlab %s exits 2 with one line", (line, message) => {
  const { status, stdout, stderr } = homlab(line);
  expect([status, stdout, stderr.trim().split("\n")]).toEqual([2, "", [expect.stringMatching(message)]]);
});
