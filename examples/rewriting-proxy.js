// A small site, and a proxy that rewrites its replies as they pass. Both listen on this machine only.
//   node examples/rewriting-proxy.js [PORT]
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { createServer, get } from "node:http";
import { pipeline } from "node:stream";
import { html } from "tagwright/build";
import { createRewriteStream } from "tagwright/node";
import { HTMLRewriter } from "tagwright/rewrite";

const HOST = "127.0.0.1";

const rewriter = new HTMLRewriter()
  .on('a[href^="http:"]', {
    element(link) {
      link.setAttribute("href", link.getAttribute("href").replace("http:", "https:"));
      link.setAttribute("rel", "noopener");
    },
  })
  .on("body", { element: (body) => body.prepend(html`<p class="notice">Closed on Mondays</p>`) });

const report = (error) => error && console.error(error.message);

const site = createServer((_, response) => {
  response.setHeader("content-type", "text/html");
  pipeline(createReadStream(new URL("messy.html", import.meta.url)), response, report);
});
await once(site.listen(0, HOST), "listening");

const proxy = createServer((request, response) => {
  const upstream = get({ host: HOST, port: site.address().port, path: request.url }, (reply) => {
    // The length is about to change.
    const { "content-length": _, ...headers } = reply.headers;
    response.writeHead(reply.statusCode, headers);
    pipeline(reply, createRewriteStream(rewriter), response, report);
  });
  upstream.on("error", (error) => response.destroy(error));
});
await once(proxy.listen(Number(process.argv[2] ?? 8080), HOST), "listening");
console.log(`http://${HOST}:${proxy.address().port}/`);
