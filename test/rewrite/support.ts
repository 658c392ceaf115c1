import { createRequire } from "node:module";
import { HTMLRewriter } from "../../src/rewrite/index.js";

const Peer = createRequire(import.meta.url)("html-rewriter-wasm").HTMLRewriter;

export const HTML = { html: true };

/** Rewrites with one rule. A function stands for an `element` handler. */
export const rewrite = (input, selector, handlers, options?) =>
  new HTMLRewriter(options)
    .on(selector, typeof handlers === "function" ? { element: handlers } : handlers)
    .transform(input);

/** The bytes that html-rewriter-wasm gives, once `register` has added the handlers. */
export async function byPeer(bytes, register) {
  const chunks = [];
  const peer = new Peer((chunk) => chunks.push(Buffer.from(chunk)));
  try {
    register(peer);
    await peer.write(bytes);
    await peer.end();
  } finally {
    peer.free();
  }
  return Buffer.concat(chunks);
}

export const streamOf = (chunks) =>
  new ReadableStream({
    start(controller) {
      for (const chunk of chunks) controller.enqueue(chunk);
      controller.close();
    },
  });

export async function chunksIn(stream) {
  const chunks = [];
  for await (const chunk of stream) chunks.push(chunk);
  return chunks;
}

/** The input in pieces of these lengths, which are used in turn. */
export function cut(input, lengths) {
  const pieces = [];
  for (let at = 0; at < input.length; at += pieces.at(-1).length) {
    pieces.push(input.slice(at, at + lengths[pieces.length % lengths.length]));
  }
  return pieces;
}

export async function inPieces(rewriter, input, lengths) {
  const chunks = await chunksIn(rewriter.transform(streamOf(cut(input, lengths))));
  return typeof input === "string" ? chunks.join("") : Buffer.concat(chunks);
}
