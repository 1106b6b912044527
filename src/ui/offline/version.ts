/** The build that this tab runs. The development server has none. */
export const VERSION = document.documentElement.dataset.version;

/** Keeps the service worker from dropping this build's files, until the tab is closed or reloaded. */
export async function holdVersion(): Promise<void> {
  if (!VERSION) return;
  const cacheName = `homlab ${new URL(".", location.href)} ${VERSION}`;
  try {
    navigator.serviceWorker.onmessage = ({ ports }) => ports[0]?.postMessage(cacheName);
    await navigator.locks.request(cacheName, { mode: "shared" }, () => new Promise(() => {}));
  } catch {
    // An insecure page or a sandboxed frame has no service worker.
  }
}
