// Installs GNU Parallel, under which sharded runs are tested, if it is not there.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

/** moreutils has another program of this name. */
const found = () => spawnSync("parallel", ["--version"], { encoding: "utf8" }).stdout?.startsWith("GNU parallel");

if (!found() && existsSync("/etc/debian_version")) {
  const apt = `${process.getuid() === 0 ? "" : "sudo -n "}env DEBIAN_FRONTEND=noninteractive apt-get`;
  spawnSync(`${apt} update -qq; ${apt} install -y -qq parallel`, { shell: true, stdio: ["ignore", 2, 2] });
}
if (!found()) {
  console.error("GNU Parallel could not be installed. Install the package named parallel.");
  process.exit(1);
}
