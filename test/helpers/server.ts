import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";

/** Runs a local HTTP server until the test ends, and returns its address. */
export async function serve(answer) {
  const server = createServer(answer).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
}
