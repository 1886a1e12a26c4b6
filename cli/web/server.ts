/** Serves the playground on loopback. Every answer is in memory before it listens, so no request can name a file. */
import { readdirSync, readFileSync } from "node:fs";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { UsageError } from "../../interpreter/index.js";
import { errorCode, reasonOf } from "../host/descriptors.js";

const LOOPBACK = "127.0.0.1";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
};

/** The content of each path. */
export type Site = Map<string, Uint8Array | string>;

export function siteIn(folder: string): Site {
  try {
    return new Map(readdirSync(folder).map((name) => [`/${name}`, readFileSync(join(folder, name))]));
  } catch (error) {
    throw new UsageError(`cannot read the playground in \`${folder}\`: ${reasonOf(error)}`);
  }
}

function answer(site: Site, { headers, method, url = "" }: IncomingMessage, response: ServerResponse): void {
  const send = (status: number, type: string, body: Uint8Array | string): void => {
    const fixed = { "X-Content-Type-Options": "nosniff", "Cache-Control": "no-store", Allow: "GET, HEAD" };
    response.writeHead(status, { "Content-Type": `${type}; charset=utf-8`, ...fixed }).end(body);
  };
  const path = url.replace(/\?.*/s, "").replace(/^\/$/, "/index.html");
  const content = site.get(path);
  // A site that points its own name at this machine must not be able to read the user's program.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? ""))
    send(403, "text/plain", "Use 127.0.0.1 or localhost.\n");
  else if (method !== "GET" && method !== "HEAD") send(405, "text/plain", "Only GET and HEAD are allowed.\n");
  else if (content === undefined) send(404, "text/plain", "Not found.\n");
  else send(200, TYPES[extname(path)] ?? "text/plain", content);
}

/** Port 0 is any that is free. */
export function serve(site: Site, port: number): Promise<{ server: Server; address: string }> {
  const http = require("node:http") as typeof import("node:http");
  const server = http.createServer((request, response) => answer(site, request, response));
  return new Promise((resolve, reject) => {
    server.once("error", (error) => {
      const reason = errorCode(error) === "EADDRINUSE" ? "it is in use" : reasonOf(error);
      reject(new UsageError(`cannot listen on port ${port}: ${reason}; choose another with --port`));
    });
    server.listen(port, LOOPBACK, () =>
      resolve({ server, address: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/` }),
    );
  });
}
