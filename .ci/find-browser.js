import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "chrome.exe"];
const USUAL_PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

function onPath(names) {
  return names.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)));
}

/** The browser for the tests: the one named by HOMLAB_BROWSER or CHROME_PATH, one on PATH, or Playwright's own. */
export function findBrowser() {
  const chosen = process.env.HOMLAB_BROWSER || process.env.CHROME_PATH;
  if (chosen && !existsSync(chosen)) throw new Error(`The browser setting names ${chosen}, which does not exist.`);
  return chosen || [...onPath(NAMES), ...USUAL_PLACES, chromium.executablePath()].find((path) => existsSync(path));
}

/** The Firefox named by HOMLAB_FIREFOX, or one on PATH or in its usual place. */
export function findFirefox() {
  const usual = ["/Applications/Firefox.app/Contents/MacOS/firefox", "C:\\Program Files\\Mozilla Firefox\\firefox.exe"];
  return (
    process.env.HOMLAB_FIREFOX || [...onPath(["firefox-esr", "firefox"]), ...usual].find((path) => existsSync(path))
  );
}
