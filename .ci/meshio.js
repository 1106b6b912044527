// Finds a Python with meshio and Pillow, against which the file readers and writers are tested. If there is none it
// installs Debian's packages, or else makes a virtual environment. Prints the interpreter.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const OWN = "node_modules/.cache/python";
const CANDIDATES = [process.env.HOMLAB_PYTHON, "/usr/bin/python3", "python3", "python", `${OWN}/bin/python`];

function findPython() {
  return CANDIDATES.find((python) => python && spawnSync(python, ["-c", "import meshio, PIL"]).status === 0);
}

function attempt(command) {
  spawnSync(command, {
    shell: true,
    stdio: ["ignore", 2, 2],
    env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
  });
  return findPython();
}

function installDebian() {
  if (!existsSync("/etc/debian_version")) return undefined;
  const apt = process.getuid() === 0 ? "apt-get" : "sudo -n apt-get";
  return attempt(`${apt} update -qq; ${apt} install -y -qq python3-meshio python3-pil`);
}

const python =
  findPython() ??
  installDebian() ??
  attempt(`python3 -m venv ${OWN} && ${OWN}/bin/pip install -q meshio pillow "numpy<2"`);
if (!python) {
  console.error(
    "meshio could not be installed. Install python3-meshio and python3-pil, or name a Python in HOMLAB_PYTHON.",
  );
  process.exit(1);
}
console.log(python);
