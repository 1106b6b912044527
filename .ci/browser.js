// Installs a browser for the tests if there is none: Debian's Chromium where that is possible, else Playwright's.
// The long tests also get Debian's Firefox.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { findBrowser, findFirefox } from "./find-browser.js";

function attempt(command) {
  spawnSync(command, { shell: true, stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
}

function installFromDebian(packages) {
  if (!existsSync("/etc/debian_version")) return;
  const apt = process.getuid() === 0 ? "apt-get" : "sudo -n apt-get";
  attempt(`${apt} update -qq; ${apt} install -y -qq ${packages}`);
}

if (process.env.npm_lifecycle_event === "test:long" && !findFirefox()) installFromDebian("firefox-esr");
if (!findBrowser()) installFromDebian("chromium fonts-dejavu-core");
if (!findBrowser()) attempt("npx playwright install chromium");
if (!findBrowser()) {
  console.error("No browser could be installed. Install Chromium or Chrome, or name one in HOMLAB_BROWSER.");
  process.exit(1);
}
