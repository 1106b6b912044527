// The page's side of the service worker: has the site stored, and learns of newer builds.
import { VERSION } from "./version.ts";

const CHECK_EVERY_MS = 3_600_000;

/** The build that a worker has stored whole, if any. Being asked, it also drops the builds that no tab runs. */
function storedVersion(worker: ServiceWorker): Promise<string | undefined> {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(undefined, [port2]);
  return new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data)));
}

interface Listeners {
  /** The lab has been stored in this browser for the first time. */
  onStored(): void;
  /** The build that a reload would bring, if it is another than this tab's. */
  onUpdate(version: string | undefined): void;
}

/** Rejects where service workers are forbidden. */
export async function watchForUpdates({ onStored, onUpdate }: Listeners): Promise<void> {
  // The reader of a page that embeds the lab has not asked for all of it.
  if (!VERSION || window.top !== window || !navigator.locks) return;
  const registration = await navigator.serviceWorker.register("sw.js");
  let firstVisit = !registration.active;

  /** Unless the worker is known to be the host's latest, another build may as well be an older one. */
  async function compare(isLatest: boolean): Promise<void> {
    const version = registration.active && (await storedVersion(registration.active));
    if (!version) return;
    document.documentElement.dataset.offline = "ready";
    if (isLatest) onUpdate(version === VERSION ? undefined : version);
    if (firstVisit) onStored();
    firstVisit = false;
  }

  async function check(): Promise<void> {
    if (document.hidden) return;
    const asked = navigator.onLine && (await registration.update().then(Boolean, () => false));
    if (!registration.installing && !registration.waiting) await compare(asked);
  }

  navigator.serviceWorker.addEventListener("controllerchange", () => void compare(true));
  document.addEventListener("visibilitychange", check);
  addEventListener("online", check);
  setInterval(check, CHECK_EVERY_MS);
  await check();
}
