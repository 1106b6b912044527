// A static host whose sites can be replaced, and which can go down.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { test as base } from "./lab.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

class Host {
  /** The folder that is served under each path. */
  sites = { "/courses/lab/": "dist/site" };
  down = false;
  /** Files that are answered with the page, as some hosts do for whatever they lack. */
  lacking = /^$/;
  requests = [];

  async respond(request, response) {
    if (this.down) return request.socket.destroy();
    const { pathname } = new URL(request.url, this.origin);
    if (!request.url.startsWith("/")) return response.writeHead(403).end();
    this.requests.push(pathname);
    const [path] = Object.keys(this.sites)
      .filter((own) => pathname.startsWith(own))
      .toSorted((a, b) => b.length - a.length);
    const file = (!this.lacking.test(pathname) && pathname.slice(path?.length)) || "index.html";
    const body = path && (await readFile(join(this.sites[path], file)).catch(() => undefined));
    // The browser's own cache must not stand in for the lab's.
    const headers = { "Content-Type": TYPES[extname(file)] ?? "application/octet-stream", "Cache-Control": "no-store" };
    response.writeHead(body ? 200 : 404, headers).end(body);
  }
}

export const test = base.extend({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads the fixtures that are needed from this pattern.
  host: async ({}, provide) => {
    const host = new Host();
    const server = createServer((request, response) => host.respond(request, response));
    await once(server.listen(0, "127.0.0.1"), "listening");
    host.origin = `http://127.0.0.1:${server.address().port}`;
    host.site = `${host.origin}/courses/lab/`;
    await provide(host);
    server.close().closeAllConnections();
  },
});
