// npm's `prepare`: builds the package when it is packed or installed from git, but not when a checkout gets its own
// packages. Everything is written to standard error, since scripts read the output of `npm pack`.
import { execSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";

const { npm_command: command, npm_config_local_prefix: project, npm_config_global_prefix: prefix } = process.env;
const here = realpathSync(".");
const leadsHere = (path) => path !== undefined && existsSync(path) && realpathSync(path) === here;

/**
 * In a global install from git, npm links its temporary clone into the package's place, unpacks the package through
 * that link, and deletes the clone. A real folder in place of the link keeps the package.
 */
function unlinkClone() {
  if (!prefix || !basename(here).startsWith("git-clone")) return;
  const place = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", process.env.npm_package_name);
  if (!leadsHere(place)) return;
  unlinkSync(place);
  mkdirSync(place);
}

// For a git install this script runs twice: when the clone gets its packages, and when it is packed.
if (!leadsHere(project) || ["pack", "publish", "link"].includes(command)) {
  unlinkClone();
  // Flags of the outer command reach these through the environment.
  const local = "--global=false --location=project --dry-run=false --prefix=.";
  const stdio = ["ignore", 2, 2];
  if (!existsSync("node_modules/vite"))
    execSync(`npm ci --include=dev --ignore-scripts --no-audit --no-fund ${local}`, { stdio });
  execSync(`npm run build ${local}`, { stdio });
}
