// Keeps each build of the site in a cache of its own, for as long as it is the newest or a tab runs it. A tab names its
// build by holding a lock with the name of that cache (version.ts). This is a classic script, so it imports nothing.

/** Filled in by vite-plugin.ts. `files` lacks the page itself. */
declare const HOMLAB_BUILD: { version: string; files: string[] };

interface Tab {
  url: string;
  postMessage(message: unknown, transfer: Transferable[]): void;
}

interface WorkerEvent {
  waitUntil(work: Promise<unknown>): void;
}

interface WorkerEvents {
  install: WorkerEvent;
  activate: WorkerEvent;
  message: WorkerEvent & { ports: MessagePort[] };
  fetch: { request: Request; clientId: string; respondWith(response: Promise<Response>): void };
}

/** What is used of a service worker's globals, whose own types cannot be loaded beside those of the page. */
const worker = self as unknown as {
  registration: ServiceWorkerRegistration;
  clients: {
    claim(): Promise<void>;
    get(id: string): Promise<Tab | undefined>;
    matchAll(options: { includeUncontrolled: boolean }): Promise<Tab[]>;
  };
  skipWaiting(): Promise<void>;
  addEventListener<Name extends keyof WorkerEvents>(name: Name, listener: (event: WorkerEvents[Name]) => void): void;
};

const { version, files } = HOMLAB_BUILD;
const { scope } = worker.registration;
/** Caches and locks belong to the whole origin, where there may be other labs. */
const PREFIX = `homlab ${scope} `;
const OWN_CACHE = PREFIX + version;
/** How long the host or a tab is waited for, before the stored build answers instead. */
const PATIENCE_MS = 3000;
/** Few enough to leave room for what the user asks for meanwhile. */
const DOWNLOADS_AT_ONCE = 4;

function pathOf(address: string): string | undefined {
  return address.startsWith(scope) ? address.slice(scope.length).replace(/[?#].*/, "") : undefined;
}

const isPage = (path: string | undefined): boolean => path === "" || path === "index.html";
/** Such a name changes with the content, so any build's copy will do. */
const isHashed = (path: string): boolean => path.startsWith("assets/");

function inTime<T>(answer: Promise<T>): Promise<T | undefined> {
  return Promise.race([answer, new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS))]);
}

function stored(path: string, cacheName?: string): Promise<Response | undefined> {
  return caches.match(scope + path, { cacheName, ignoreVary: true }).catch(() => undefined);
}

/** Refuses what a host sends in place of a missing file, and the page of another build. */
async function download(
  path: string,
  cache: RequestCache = isHashed(path) ? "default" : "no-cache",
): Promise<Response> {
  const response = await fetch(scope + path, { cache });
  const genuine = isPage(path)
    ? (await response.clone().text()).includes(version)
    : path.endsWith(".html") || !response.headers.get("Content-Type")?.includes("text/html");
  if (!response.ok || !genuine) {
    // The browser may remember a refusal from a time when the host was half updated.
    if (cache === "default") return download(path, "reload");
    throw new Error(`The host lacks ${path || "the page"} of build ${version}.`);
  }
  // A response that remembers a redirect cannot answer a visit.
  return response.redirected ? new Response(response.body, response) : response;
}

/** The page is stored last, so a cache that has it is whole. */
async function storeBuild(): Promise<void> {
  if (await stored("", OWN_CACHE)) return;
  const cache = await caches.open(OWN_CACHE);
  const waiting = [...files];
  async function storeInTurn(): Promise<void> {
    for (let path = waiting.pop(); path; path = waiting.pop()) {
      const known = isHashed(path) ? await stored(path) : undefined;
      await cache.put(scope + path, known ?? (await download(path)));
    }
  }
  await Promise.all(Array.from({ length: DOWNLOADS_AT_ONCE }, storeInTurn));
  await cache.put(scope, await download(""));
}

async function locksOfTabs(): Promise<LockInfo[]> {
  const { held = [] } = await navigator.locks.query();
  return held.filter(({ name }) => name?.startsWith(PREFIX));
}

async function dropUnusedBuilds(): Promise<void> {
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== OWN_CACHE);
  const tabs = (await worker.clients.matchAll({ includeUncontrolled: true })).filter(({ url }) => isPage(pathOf(url)));
  const locks = await locksOfTabs();
  // A tab that is still starting has not yet said which build it runs.
  if (locks.length < tabs.length || worker.registration.installing || worker.registration.waiting) return;
  await Promise.all(
    others.filter((name) => !locks.some((lock) => lock.name === name)).map((name) => caches.delete(name)),
  );
}

/** The host comes first, since a link may have been made with a newer build than the stored one. */
async function answerVisit(request: Request): Promise<Response> {
  const fresh = fetch(request, { cache: "no-cache" });
  const timely = await inTime(fresh.catch(() => undefined));
  return timely && timely.status < 500 ? timely : ((await stored("", OWN_CACHE)) ?? fresh);
}

/** A lock does not tell which tab holds it, so a tab is asked while tabs differ. */
async function cacheOfTab(clientId: string): Promise<string | undefined> {
  const names = (await locksOfTabs()).map(({ name }) => name);
  const tab = new Set(names).size > 1 && (await worker.clients.get(clientId));
  if (!tab) return names[0];
  const { port1, port2 } = new MessageChannel();
  tab.postMessage(undefined, [port2]);
  return inTime(new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data))));
}

/** A demo or a thumbnail keeps its name from build to build, so a tab gets that of its own. */
async function answerFile(request: Request, path: string, clientId: string): Promise<Response> {
  if (isHashed(path)) return (await stored(path)) ?? fetch(request);
  const own = await stored(path, (await cacheOfTab(clientId)) ?? OWN_CACHE);
  return own ?? fetch(request).catch(async () => (await stored(path)) ?? Response.error());
}

// No tab has to wait or reload for this worker, since it serves the older builds too.
worker.addEventListener("install", (event) => event.waitUntil(storeBuild().then(() => worker.skipWaiting())));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));

// A tab asks which build is stored. The cache may have been cleared meanwhile, by the browser or another page.
worker.addEventListener("message", (event) => {
  async function answer(): Promise<void> {
    await Promise.allSettled([worker.clients.claim(), storeBuild(), dropUnusedBuilds()]);
    event.ports[0].postMessage((await stored("", OWN_CACHE)) && version);
  }
  event.waitUntil(answer());
});

const ownFolders = new Set(files.map((path) => path.split("/")[0]));

worker.addEventListener("fetch", (event) => {
  const { request, clientId } = event;
  const path = pathOf(request.url);
  if (request.method !== "GET" || path === undefined) return;
  if (isPage(path)) event.respondWith(answerVisit(request));
  else if (ownFolders.has(path.split("/")[0])) event.respondWith(answerFile(request, path, clientId));
});

export type {};
