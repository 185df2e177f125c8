import type { AddressInfo } from "node:net";
import { InputError } from "../errors.js";
import { Site } from "../io/site.js";
import { serveSite } from "../io/site-server.js";

export interface ViewFlags {
  readonly port?: string;
  readonly static?: string;
  readonly open?: boolean;
}

/** Tried first, so that a saved address goes on working. */
const DEFAULT_PORT = 8642;

export async function view(folders: readonly string[], flags: ViewFlags): Promise<void> {
  const { port } = flags;
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 2 ** 16))
    throw new InputError(`--port must be a whole number from 0 to 65535, but is "${port}"`);
  const site = await Site.of(folders);
  if (flags.static !== undefined) {
    site.write(flags.static);
    console.error(`The site is in ${flags.static}. Put that folder on any web host; it does not open from file://.`);
    return;
  }
  const server = await (port === undefined
    ? serveSite(site, DEFAULT_PORT).catch(() => serveSite(site, 0))
    : serveSite(site, Number(port)));
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  console.error(`The ${folders.length > 0 ? "viewer" : "playground"} is at ${address} until you press Ctrl-C.`);
  if (flags.open === false || !process.stderr.isTTY) return;
  const { default: open } = await import("open");
  // Without a desktop there is no browser to start, and the address above is all that is needed.
  await open(address).then(
    (opener) => opener.on("error", () => {}),
    () => {},
  );
}
