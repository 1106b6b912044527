// The two sides of the benchmark: a fresh `homlab run`, and the NumPy and SciPy baseline of cell_scipy.py.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

const HERE = import.meta.dirname;
export const HOMLAB = `${HERE}/../../dist/node/homlab.js`;

const python = [process.env.PYTHON, "/usr/bin/python3", "python3"].find(
  (candidate) => candidate && spawnSync(candidate, ["-c", "import scipy"]).status === 0,
);
if (!python) {
  console.error("The baseline needs Python with SciPy (Debian: python3-scipy). Set PYTHON to choose an interpreter.");
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), "homlab-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

/** The case that make_case.py prints for these words. */
export function workload(words) {
  return JSON.parse(
    execFileSync(python, ["-B", `${HERE}/make_case.py`, ...words.split(" ")], { encoding: "utf8", maxBuffer: 1e9 }),
  );
}

const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...inherited } = process.env;
const env = { ...inherited, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };

function saved(document) {
  const file = join(folder, "case.json");
  writeFileSync(file, JSON.stringify(document));
  return file;
}

/** The baseline in a new process. Like the lab's, its time leaves out starting up and reading the file. */
export function runFreshBaseline(document, method = "fft") {
  return JSON.parse(
    execFileSync(python, ["-B", `${HERE}/cell_scipy.py`, saved(document), method], { env, encoding: "utf8" }),
  );
}

/** One Python process on one thread, which stays warm from case to case. */
export function startBaseline() {
  const loop =
    "import json, sys, cell_scipy\nfor line in sys.stdin: print(json.dumps(cell_scipy.homogenize(*json.loads(line))), flush=True)";
  const child = spawn(python, ["-B", "-c", loop], { cwd: HERE, env, stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return {
    async solve(document, method = "fft") {
      child.stdin.write(`${JSON.stringify([document, method])}\n`);
      return JSON.parse((await lines.next()).value);
    },
    stop: () => child.stdin.end(),
  };
}

const REPORT_MEMORY =
  "data:text/javascript,process.on('exit', () => console.error('\\n' + process.resourceUsage().maxRSS))";

/** Runs a case, or the demo of that name, in a new process. `megabytes` is the most that the process held. */
export function runFresh(document, threads = 1) {
  const source = typeof document === "string" ? ["--demo", document] : [saved(document)];
  const command = ["--import", REPORT_MEMORY, HOMLAB, "run", ...source, "--threads", String(threads)];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8", maxBuffer: 1e9 });
  if (status !== 0) throw new Error(`homlab ended with ${status}: ${stderr}`);
  return { ...JSON.parse(stdout), megabytes: Number(stderr.trim().split("\n").at(-1)) / 1e3 };
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const rounded = (value) => Number(value.toPrecision(3));

/** Runs the contenders in turn, `rounds` times. Gives each one's last outcome, with the median of its seconds. */
export async function takingTurns(rounds, contenders) {
  const outcomes = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, run] of contenders.entries()) outcomes[index].push(await run());
  }
  return outcomes.map((own) => ({ ...own.at(-1), seconds: median(own.map(({ seconds }) => seconds)) }));
}
