// Runs the built command, so `npm run build` must come first, as it does in `npm test`.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { encode } from "fast-png";
import { expect, test } from "vitest";
import { diagonal, expectClose } from "../support.ts";

const BIN = JSON.parse(readFileSync("package.json", "utf8")).bin.homlab;
const homlab = (args, input) =>
  spawnSync(process.execPath, [BIN, ...args], { input, encoding: "utf8", maxBuffer: 1e8 });
const resultOf = (args, input) => JSON.parse(homlab(args, input).stdout);
const cell = { version: 1, study: "cell", micro: { kind: "formula", a: "2+cos(2*pi*y1)" }, resolution: 64 };

function saved(name, content) {
  const file = join(mkdtempSync(join(tmpdir(), "homlab-")), name);
  writeFileSync(file, content);
  return file;
}

test("a file, standard input and a link give the same result, under the promised keys", () => {
  const text = JSON.stringify(cell);
  const result = resultOf(["run", saved("case.json", text)]);
  expect(Object.keys(result)).toEqual(expect.arrayContaining(["values", "series", "checks", "warnings", "seconds"]));
  expectClose(result.values.tensor, diagonal(Math.sqrt(3), 2), 3e-4);
  const link = homlab(["link", "-", "--base", "https://example.org/lab/"], text).stdout.trim();
  expect(link).toMatch(/^https:\/\/example\.org\/lab\/#/);
  expect(resultOf(["run", link]).values).toEqual(result.values);
  expect(resultOf(["run", "-"], text).values).toEqual(result.values);
});

test("the lead demo passes its checks, with the same digits on one thread and on three", () => {
  expect(resultOf(["demos"])).toContainEqual({ name: "fe-hmm", title: expect.any(String), method: "fe-hmm" });
  const [one, three] = ["1", "3"].map((threads) => resultOf(["run", "--demo", "fe-hmm", "--threads", threads]));
  expect(three.values).toEqual(one.values);
  expect(one.checks[0]).toMatchObject({ computed: one.values.energy, expected: 0.2129, pass: true });
});

test("an image is told by its bytes, not its name, and imports to a case that runs", () => {
  const file = saved(
    "halves.tif",
    encode({ width: 4, height: 2, channels: 1, data: Uint8Array.of(1, 1, 2, 2, 1, 1, 2, 2) }),
  );
  const { stdout, stderr } = homlab(["import", file]);
  expect(JSON.parse(stdout).phases.map(({ name }) => name)).toEqual(["1", "2"]);
  expect(stderr).toMatch(/Phase 1: 2, 50.00 %/);
  expectClose(resultOf(["run", "-"], stdout).values.tensor, diagonal(1.818182, 5.5), 1e-6);
});

test.each([
  { ...cell, checks: [{ label: "wrong", value: "tensor.0.0", expected: 2, tolerance: 0.01 }] },
  { ...cell, micro: { kind: "formula", a: "sin(2*pi*y1)*sin(2*pi*y2) > 0.5 ? 1e18 : 1" } },
])("a failed check or an unconverged run prints its result and exits 1 (%#)", (document) => {
  const { status, stdout } = homlab(["run", "-"], JSON.stringify(document));
  expect([status, JSON.parse(stdout).values.tensor.length]).toEqual([1, 2]);
});

test.each([
  [
    ["run", "-"],
    JSON.stringify({ ...cell, micro: { kind: "formula", a: "2+cso(y1)" } }),
    /micro\.a: Unknown function "cso"/,
  ],
  [["run", "-"], "{", /not valid JSON/],
  [["run", "missing.json"], "", /no such file/],
  [["run", "https://example.org/#c1abcdef"], "", /cut short/],
  [["run", "--demo", "fe-hm"], "", /Did you mean "fe-hmm"/],
  [["run", "-", "--threads", "0"], "", /--threads takes a whole number/],
  [["run", "-", "--thread", "2"], "", /Unknown option --thread/],
  [["rnu"], "", /Did you mean "run"/],
])("%j exits 2 with one line", (args, input, message) => {
  const { status, stdout, stderr } = homlab(args, input);
  expect([status, stdout, stderr.trim().split("\n").length]).toEqual([2, "", 1]);
  expect(stderr).toMatch(message);
});

test("serve gives the site on loopback, and nothing beside it", async () => {
  const server = spawn(process.execPath, [BIN, "serve", "--port", "0"]);
  try {
    const [address] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String((await once(server.stdout, "data"))[0]));
    expect(await (await fetch(address)).text()).toContain("<title>Homogenization Lab</title>");
    expect((await fetch(`${address}..%2fnode/homlab.js`)).status).toBe(404);
    expect(homlab(["serve", "--port", new URL(address).port]).stderr).toMatch(/is in use/);
  } finally {
    server.kill();
  }
});
