/** Serves a site to this machine alone. */
import { open } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { extname } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { InputError } from "../errors.js";
import { SITE_INDEX, type Site } from "./site.js";

const LOOPBACK = "127.0.0.1";

/** A page elsewhere can point a name of its own at this machine, and would then be let read the runs. */
const OWN_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".csv": "text/csv; charset=utf-8",
};

/** The first two let the playground share memory between threads. */
const HEADERS = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-store",
};

/** Packing pays through a tunnel from a cluster. Beyond this size (bytes) it would hold playback up on one machine. */
const MAX_PACKED = 2 ** 23;

/** Port 0 takes any free one. */
export function serveSite(site: Site, port: number): Promise<Server> {
  const server = createServer((request, response) => answer(site, request, response).catch(() => response.destroy()));
  return new Promise((resolve, reject) => {
    server.once("error", (error: NodeJS.ErrnoException) => {
      const reason = error.code === "EADDRINUSE" ? "is in use" : `cannot be opened (${error.code})`;
      reject(new InputError(`port ${port} ${reason}; choose another with --port`));
    });
    server.listen(port, LOOPBACK, () => resolve(server));
  });
}

async function answer(site: Site, request: IncomingMessage, response: ServerResponse): Promise<unknown> {
  const reply = (status: number, text: string, type = "text/plain"): unknown =>
    response.writeHead(status, { ...HEADERS, "Content-Type": type }).end(text);
  if (!OWN_HOST.test(request.headers.host ?? "")) return reply(403, "This viewer answers to localhost only.");
  if (request.method !== "GET" && request.method !== "HEAD") return reply(405, "This viewer only reads.");
  const path = `${request.url}`.split("?")[0].slice(1) || "index.html";
  if (path === SITE_INDEX) return reply(200, site.index(true), TYPES[".json"]);
  const file = site.fileAt(path);
  // A run replaces its files by rename, so the size and the bytes must come from one handle.
  const handle = file === undefined ? undefined : await open(file).catch(() => undefined);
  if (!handle) return reply(404, "There is no such file.");
  const isPacked = (await handle.stat()).size <= MAX_PACKED && /\bgzip\b/.test(`${request.headers["accept-encoding"]}`);
  response.writeHead(200, {
    ...HEADERS,
    "Content-Type": TYPES[extname(path)] ?? "application/octet-stream",
    ...(isPacked && { "Content-Encoding": "gzip" }),
  });
  const bytes = handle.createReadStream();
  return isPacked ? pipeline(bytes, createGzip({ level: 1 }), response) : pipeline(bytes, response);
}
