import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { HippofitError } from "../../../error.js";

const LOOPBACK = "127.0.0.1";
/** Any port, as a tunnel may change it. A site that points its own name at this address sends that name. */
const OWN_HOST = /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/i;

const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy": "frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
};

/** Serves one page until the process ends, and gives its address. Other users of the machine cannot guess the path. */
export async function servePage(page: string, port: number): Promise<string> {
  const path = `/${crypto.randomUUID()}`;
  const bytes = Buffer.from(page);
  const server = createServer((request, response) => {
    const [status, refusal] = refusalOf(request, path) ?? [200];
    const type = `text/${refusal ? "plain" : "html"}; charset=utf-8`;
    response.writeHead(status, { ...HEADERS, "Content-Type": type, Allow: "GET, HEAD" }).end(refusal ?? bytes);
  });
  await once(server.listen(port, LOOPBACK), "listening").catch((cause: NodeJS.ErrnoException) => {
    const reason = cause.code === "EADDRINUSE" ? "it is in use" : cause.message;
    const message = `Cannot serve on port ${port}: ${reason}. Leave --port out, or write the page with --out.`;
    throw new HippofitError("cannot-serve", message, { cause });
  });
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}${path}`;
}

function refusalOf({ headers, method, url }: IncomingMessage, path: string): [number, string] | undefined {
  if (!OWN_HOST.test(headers.host ?? "")) return [403, `This page is served only as ${LOOPBACK} or localhost.\n`];
  if (url !== path) return [404, "Nothing is here. Use the whole address that hippofit app printed.\n"];
  return method === "GET" || method === "HEAD" ? undefined : [405, "This page can only be read.\n"];
}
