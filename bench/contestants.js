// What each library does to one real page. Each entry loads its library and gives the work.

/** What the readers have seen. It keeps their reads from being optimized away, and shows that they read it all. */
export const seen = { attributes: 0, characters: 0, sum: 0 };

/** Reading a character makes the engine join a string that is still in pieces. */
export function touch(text) {
  if (text.length > 0) seen.sum += text.charCodeAt(text.length - 1);
}
function readText(text) {
  seen.characters += text.length;
  touch(text);
}
function readAttribute(name, value) {
  seen.attributes++;
  touch(name);
  touch(value);
}
function readRecord(attributes) {
  for (const name in attributes) readAttribute(name, attributes[name]);
}
function count() {
  seen.sum++;
}

const CALLBACKS = {
  async tagwright() {
    const { parse } = await import("tagwright");
    const handleStartTag = (tag) => {
      for (const [name, value] of tag.attributes) readAttribute(name, value);
    };
    return (page) => parse(page, { handleStartTag, handleEndTag: count, handleText: readText });
  },
  async htmlparser2() {
    const { Parser } = await import("htmlparser2");
    // Without `onopentag`, it builds no object for a tag's attributes.
    const handlers = {
      onopentagname: count,
      onattribute: readAttribute,
      onclosetag: count,
      ontext: readText,
    };
    return (page) => new Parser(handlers).end(page);
  },
};

/** The work of building a tree and reading all of it. It gives the tree, so that its memory can be measured. */
const reading = (parse, read) => (page) => {
  const tree = parse(page);
  read(tree);
  return tree;
};

async function nativeParser() {
  const parser = new (await import("domparser-rs")).DOMParser();
  return (page) => parser.parseFromString(page, "text/html");
}

const TREE = {
  async tagwright() {
    const { HTMLDocument } = await import("tagwright");
    const read = (parent) => {
      for (let node = parent.firstChild; node !== null; node = node.nextSibling) visit(node);
    };
    const visit = (node) => {
      if (node.type === "text") readText(node.text);
      if (node.type !== "element") return;
      for (const [name, value] of node.attributes) readAttribute(name, value);
      read(node);
    };
    return reading(
      (page) => HTMLDocument.parse(page),
      (doc) => {
        for (const node of doc.childNodes) visit(node);
        seen.sum += doc.getParagraphElement(doc.length >> 1).startOffset;
      },
    );
  },
  async html5parser() {
    const { parse } = await import("html5parser");
    const read = (nodes) => {
      for (const node of nodes) {
        if (node.type === "Text") readText(node.value);
        else if (!node.name.startsWith("!")) {
          for (const { name, value } of node.attributes) readAttribute(name.value, value?.value ?? "");
          if (node.body) read(node.body);
        }
      }
    };
    return reading((page) => parse(page, { scriptingEnabled: false }), read);
  },
  async "node-html-parser"() {
    const { parse } = await import("node-html-parser");
    const read = (node) => {
      if (node.nodeType === 3) return readText(node.text);
      readRecord(node.attributes);
      for (const child of node.childNodes) read(child);
    };
    // By default it also takes the content of `pre` and `noscript` for text.
    return reading((page) => parse(page, { blockTextElements: { script: true, style: true } }), read);
  },
  async htmlparser2() {
    const { parseDocument } = await import("htmlparser2");
    const read = (node) => {
      if (node.type === "text") readText(node.data);
      if (node.children === undefined) return;
      readRecord(node.attribs);
      for (const child of node.children) read(child);
    };
    return reading(parseDocument, read);
  },
  async parse5() {
    const { parse } = await import("parse5");
    const read = (node) => {
      if (node.nodeName === "#text") readText(node.value);
      if (node.attrs) for (const { name, value } of node.attrs) readAttribute(name, value);
      if (node.childNodes) for (const child of (node.content ?? node).childNodes) read(child);
    };
    return reading((page) => parse(page, { scriptingEnabled: false }), read);
  },
  async "domparser-rs"() {
    // Each node that crosses into JavaScript costs a wrapper, so the text is taken in one piece.
    return reading(await nativeParser(), (doc) => {
      for (const element of doc.querySelectorAll("*")) {
        for (const name of element.getAttributeNames()) readAttribute(name, element.getAttribute(name) ?? "");
      }
      readText(doc.documentElement.textContent);
    });
  },
};

/** The contestants for a job that loads, edits and writes, given the edit in each of the three interfaces. */
function editors(edit) {
  const cheerio = (options) => async () => {
    const { load } = await import("cheerio");
    return (page) => {
      const $ = load(page, options);
      edit.cheerio($);
      return $.html();
    };
  };
  return {
    async tagwright() {
      const { HTMLDocument } = await import("tagwright");
      return (page) => {
        const doc = HTMLDocument.parse(page);
        edit.tagwright(doc);
        return doc.toHTML();
      };
    },
    cheerio: cheerio({ scriptingEnabled: false }),
    "cheerio on htmlparser2": cheerio({ xml: { xmlMode: false } }),
    "cheerio on htmlparser2, not decoding": cheerio({ xml: { xmlMode: false, decodeEntities: false } }),
    async "domparser-rs"() {
      const parse = await nativeParser();
      return (page) => {
        const doc = parse(page);
        edit.dom(doc);
        return doc.outerHTML;
      };
    },
  };
}

const CLUTTER = "script, style, img";
const links = (elements) => elements.filter(({ tagName }) => tagName === "a");
const isAppended = (node) => node.tagName === "i" && node.childNodes[0]?.value === "x";

/** The rows. `done(before, after)` says, from the elements of a page and of its output, whether an edit was made. */
export const WORK = {
  callbacks: { title: "callbacks", libraries: CALLBACKS },
  tree: { title: "tree", libraries: TREE },
  attribute: {
    title: "load, set `rel` on every link, write",
    libraries: editors({
      tagwright(doc) {
        for (const link of doc.querySelectorAll("a")) doc.setAttribute(link, "rel", "nofollow");
      },
      cheerio: ($) => $("a").attr("rel", "nofollow"),
      dom(doc) {
        for (const link of doc.querySelectorAll("a")) link.setAttribute("rel", "nofollow");
      },
    }),
    done: (_before, after) =>
      links(after).every(({ attrs }) =>
        attrs.some(({ name, value }) => name === "rel" && value === "nofollow"),
      ),
  },
  append: {
    title: "load, append `<i>x</i>` to every link, write",
    libraries: editors({
      tagwright(doc) {
        for (const link of doc.querySelectorAll("a")) {
          try {
            doc.insertBeforeEnd(link, "<i>x</i>");
          } catch (error) {
            // The other links are still edited and timed, and the page counts as not done.
            if (error.code !== "inexpressible-edit") throw error;
          }
        }
      },
      // Given a string, it would parse it again for each link. Given nodes, it copies them.
      cheerio: ($) => $("a").append($("<i>x</i>")),
      dom(doc) {
        for (const link of doc.querySelectorAll("a")) link.insertAdjacentHTML("beforeend", "<i>x</i>");
      },
    }),
    done: (before, after) =>
      after.filter(isAppended).length - before.filter(isAppended).length >=
      new Set(links(before).map(({ attrs }) => attrs)).size,
  },
  remove: {
    title: "load, remove every script, style and image, write",
    libraries: editors({
      tagwright(doc) {
        for (const element of doc.querySelectorAll(CLUTTER)) doc.removeElement(element);
      },
      cheerio: ($) => $(CLUTTER).remove(),
      dom(doc) {
        for (const element of doc.querySelectorAll(CLUTTER)) element.remove();
      },
    }),
    done: (_before, after) => !after.some(({ tagName }) => CLUTTER.split(", ").includes(tagName)),
  },
};
