// npm's `prepare`: builds the package when it is packed or installed from git, but not when a checkout gets its own
// packages. Everything is written to standard error, since scripts read the output of `npm pack`.
import { execSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";

const { npm_command: command, npm_config_local_prefix: project } = process.env;
const inOwnCheckout = project !== undefined && existsSync(project) && realpathSync(project) === realpathSync(".");

if (!inOwnCheckout || ["pack", "publish", "link"].includes(command)) {
  // Flags of the outer command reach these through the environment.
  const local = "--global=false --location=project --dry-run=false --prefix=.";
  const stdio = ["ignore", 2, 2];
  if (!existsSync("node_modules/vite"))
    execSync(`npm ci --include=dev --ignore-scripts --no-audit --no-fund ${local}`, { stdio });
  execSync(`npm run build ${local}`, { stdio });
}
