import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";
import { InputError } from "../base/errors.ts";

export const DEFAULT_PORT = 4173;

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".webmanifest": "application/manifest+json",
  ".webp": "image/webp",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".woff2": "font/woff2",
};

async function respond(
  folder: string,
  base: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const path = decodeURIComponent(new URL(request.url ?? "/", "http://localhost").pathname);
  if (base !== "/" && (path === "/" || `${path}/` === base)) {
    response.writeHead(302, { Location: base }).end();
    return;
  }
  const file = join(folder, path.slice(base.length) || "index.html");
  if (!path.startsWith(base) || !file.startsWith(folder + sep)) throw new Error("outside the site");
  const body = await readFile(file);
  response
    .writeHead(200, {
      "Content-Type": TYPES[extname(file)] ?? "application/octet-stream",
      "Cache-Control": path.startsWith(`${base}assets/`) ? "max-age=31536000, immutable" : "no-cache",
      "X-Content-Type-Options": "nosniff",
    })
    .end(body);
}

/** Serves the files of `folder` on loopback under the path `base`, and resolves to the address. */
export function serve(folder: string, port: number, base: string): Promise<string> {
  const server = createServer((request, response) => {
    respond(folder, base, request, response).catch(() => response.writeHead(404).end("Not found"));
  });
  return new Promise((resolve, reject) => {
    server.once("error", (error: NodeJS.ErrnoException) => {
      const problem = error.code === "EADDRINUSE" ? "is in use" : `cannot be opened (${error.code})`;
      reject(new InputError(`Port ${port} ${problem}. Choose another with --port.`));
    });
    server.listen(port, "127.0.0.1", () =>
      resolve(`http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`),
    );
  });
}
