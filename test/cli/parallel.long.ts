// Runs the built command under GNU Parallel, as docs/clusters.md describes.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";

const BIN = resolve("dist/node/homlab.js");
const MONTE_CARLO = {
  version: 1,
  study: "resonance",
  micro: { kind: "random", seed: 7 },
  resolution: 4,
  sizes: [2, 4, 8],
  methods: [{ kind: "dirichlet" }, { kind: "periodic" }],
  samples: 40,
};

/** Notes its process id, and takes the case from standard input for shard 3 if the file `stall` is there. */
const JOB = `echo $$ > pid$1
[ $1 = 3 ] && [ -p stall ] && exec "$NODE" "$BIN" run - --shard $1/4 --out shards/$1.json 0<> stall
exec "$NODE" "$BIN" run case.json --shard $1/4 --threads 1 --out shards/$1.json`;

test("four shards under GNU Parallel, one killed and rerun, merge to the unsharded result", async () => {
  execFileSync(process.execPath, [".ci/parallel.js"], { stdio: "inherit" });
  const cwd = mkdtempSync(join(tmpdir(), "homlab-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const at = (name) => join(cwd, name);
  const options = { cwd, encoding: "utf8", env: { ...process.env, NODE: process.execPath, BIN, PARALLEL_HOME: cwd } };
  const homlab = (...args) => spawnSync(process.execPath, [BIN, ...args], options);
  const parallel = ["-j2", "--joblog", "log", "--resume-failed", "sh job.sh {}", ":::", "1", "2", "3", "4"];
  mkdirSync(at("shards"));
  writeFileSync(at("case.json"), JSON.stringify(MONTE_CARLO));
  writeFileSync(at("job.sh"), JOB);

  // Shard 3 waits for input that never comes, so the kill cannot be too late on any machine.
  execFileSync("mkfifo", ["stall"], options);
  const ended = once(spawn("parallel", parallel, { ...options, stdio: "ignore" }), "exit");
  const pid = await vi.waitFor(() => /^(\d+)\n/.exec(readFileSync(at("pid3"), "utf8"))[1], { timeout: 120_000 });
  process.kill(Number(pid), "SIGKILL");
  expect((await ended)[0]).toBe(1);
  expect(readdirSync(at("shards"))).toEqual(["1.json", "2.json", "4.json"]);
  const refused = homlab("merge", "shards");
  expect(refused).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("--shard 3/4") });

  rmSync(at("stall"));
  const written = statSync(at("shards/1.json")).mtimeMs;
  expect(spawnSync("parallel", parallel, options).status).toBe(0);
  expect(statSync(at("shards/1.json")).mtimeMs).toBe(written);
  expect(homlab("merge", "shards", "--out", "merged.json").status).toBe(0);

  const { measured: _measured, seconds: _seconds, ...whole } = JSON.parse(homlab("run", "case.json").stdout);
  const merged = JSON.parse(readFileSync(at("merged.json"), "utf8"));
  expect(whole.values.estimates).toHaveLength(6);
  for (const key of Object.keys(whole)) expect(merged[key]).toEqual(whole[key]);
  expect(homlab("link", "merged.json").stdout).toBe(homlab("link", "case.json").stdout);
});
