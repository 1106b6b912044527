// Times the lab against the NumPy and SciPy baseline in cell_scipy.py, taking turns, and prints ratios.
// Usage: npm run bench [-- WORDS], which runs the workloads whose name contains the words.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { createInterface } from "node:readline";
import { parseCase, runCase } from "../../dist/node/library.js";

const HERE = import.meta.dirname;
const HOMLAB = `${HERE}/../../dist/node/homlab.js`;
const AGREEMENT = 5e-6;
const WORKLOADS = [
  { name: "conduction 2 128 100", rounds: 21, target: 2 },
  { name: "conduction 2 512 100", rounds: 5 },
  { name: "elasticity 2 256 100", rounds: 5 },
];

const python = [process.env.PYTHON, "/usr/bin/python3", "python3"].find(
  (candidate) => candidate && spawnSync(candidate, ["-c", "import scipy"]).status === 0,
);
if (!python) {
  console.error("The baseline needs Python with SciPy (Debian: python3-scipy). Set PYTHON to choose an interpreter.");
  process.exit(2);
}

/** One Python process on one thread that solves each case that it is sent, so that it is as warm as the lab. */
function startBaseline() {
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...inherited } = process.env;
  const loop =
    "import json, sys, cell_scipy\nfor line in sys.stdin: print(json.dumps(cell_scipy.homogenize(json.loads(line))), flush=True)";
  const env = { ...inherited, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  const child = spawn(python, ["-B", "-c", loop], { cwd: HERE, env, stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return {
    async solve(text) {
      child.stdin.write(text);
      return JSON.parse((await lines.next()).value);
    },
    stop: () => child.stdin.end(),
  };
}

function workloadCase(name) {
  return execFileSync(python, [`${HERE}/make_case.py`, ...name.split(" ")], { encoding: "utf8", maxBuffer: 1e9 });
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function compare(baseline, { name, rounds, target }) {
  const text = workloadCase(name);
  const document = parseCase(JSON.parse(text));
  const [ours, theirs] = [[], []];
  let difference = 0;
  for (let round = -Math.ceil(rounds / 4); round < rounds; round++) {
    const reference = await baseline.solve(text);
    const start = performance.now();
    const { values } = await runCase(document);
    if (round < 0) continue;
    ours.push(performance.now() - start);
    theirs.push(1000 * reference.seconds);
    const [got, wanted] = [values.tensor.flat(), reference.tensor.flat()];
    difference = Math.max(...got.map((entry, at) => Math.abs(entry - wanted[at]))) / Math.max(...wanted);
  }
  if (!(difference <= AGREEMENT)) process.exitCode = 1;
  return {
    workload: name,
    "lab, ms": Number(median(ours).toPrecision(3)),
    "baseline, ms": Number(median(theirs).toPrecision(3)),
    "times faster": Number((median(theirs) / median(ours)).toPrecision(3)),
    target: target ?? "",
    "tensors differ by": difference.toExponential(1),
  };
}

/** The opening sweep as a user meets it: a fresh process on two threads, against warm baseline solves. */
async function compareSweep(baseline) {
  const text = workloadCase("conduction 2 512 100");
  const [ours, theirs] = [[], []];
  for (let round = 0; round < 5; round++) {
    theirs.push((await baseline.solve(text)).seconds);
    const options = { encoding: "utf8", maxBuffer: 1e9, stdio: ["ignore", "pipe", "ignore"] };
    ours.push(
      JSON.parse(execFileSync(process.execPath, [HOMLAB, "run", "--demo", "resonance", "--threads", "2"], options))
        .seconds,
    );
  }
  const [lab, unit] = [ours, theirs].map(median);
  return {
    "lab, s": Number(lab.toPrecision(3)),
    "baseline, s": Number(unit.toPrecision(3)),
    "baseline solves": Number((lab / unit).toPrecision(3)),
    "at most": 10,
  };
}

const wanted = ({ name }) => name.includes(process.argv.slice(2).join(" "));
const baseline = startBaseline();
const rows = [];
for (const workload of WORKLOADS.filter(wanted)) rows.push(await compare(baseline, workload));
console.log("Cells: medians, warm, one thread each");
console.table(rows);
if (wanted({ name: "sweep" })) {
  console.log("The opening sweep on two threads, against one baseline solve of conduction 2 512 100");
  console.table([await compareSweep(baseline)]);
}
baseline.stop();
