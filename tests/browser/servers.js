// Servers on 127.0.0.1 that last as long as a file of tests. Each gives the address of its site.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import readline from "node:readline";

const MEDIA_TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

/** A plain static host, which does not know what WebAssembly is. */
export async function host(folder, prefix) {
  const server = http.createServer((request, response) => {
    const file = path.join(folder, new URL(request.url, "http://localhost").pathname.slice(prefix.length));
    if (!request.url.startsWith(prefix) || !fs.existsSync(file)) return response.writeHead(404).end();
    const type = MEDIA_TYPES[path.extname(file)] ?? "application/octet-stream";
    response.writeHead(200, { "Content-Type": type, Connection: "close" }).end(fs.readFileSync(file));
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${server.address().port}${prefix}`;
}

export async function serve(course) {
  const command = process.env.WHYTYPE ?? "target/debug/whytype";
  const server = spawn(command, ["serve", course, "--port", "0"], { stdio: ["ignore", "pipe", "ignore"] });
  process.on("exit", () => server.kill());
  for await (const line of readline.createInterface({ input: server.stdout })) {
    const address = line.match(/http:\S+/)?.[0];
    if (!address) continue;
    server.unref();
    server.stdout.resume().unref();
    return address;
  }
  assert.fail("`whytype serve` ended");
}
