// Runs in Chromium, where `read` parses a page with scripting on. The function is sent as text, so it stands alone.

/**
 * Says for each job what is wrong with its output, or null. What is intended is the same job done through the DOM
 * on the input. `links` are the offsets just after each `<a`. An output comes as strings and ranges of the input.
 */
export function judgeInBrowser(input, links, results) {
  const NEW = "[data-job]";
  const FORMATTING = "b, big, code, em, font, i, nobr, s, small, strike, strong, tt, u";
  const all = (root, selector) => [...Element.prototype.querySelectorAll.call(root, selector)];
  const child = (root, name) => [...root.children].find(({ localName }) => localName === name);
  const nodesOf = (root, markup) => {
    const template = root.ownerDocument.createElement("template");
    template.innerHTML = markup;
    return template.content;
  };

  /** The jobs reach into a `noscript` too, so its raw text is parsed by itself and compared as a tree. */
  function load(html) {
    const root = read(html);
    // Whether a written `<head>` is heeded depends on what comes before it. The judge of the source sees that it stays.
    const head = child(root, "head");
    for (const name of head.getAttributeNames()) head.removeAttribute(name);
    for (const noscript of all(root, "noscript"))
      noscript.replaceChildren(nodesOf(root, noscript.textContent));
    return root;
  }

  /** New markup may land in formatting that is reopened for it, though not in a link. This takes it out. */
  function lift(root) {
    for (const element of all(root, NEW)) {
      while (element.previousSibling === null && element.parentElement.matches(FORMATTING)) {
        const parent = element.parentElement;
        parent.before(element);
        if (parent.firstChild === null) parent.remove();
      }
    }
    return root;
  }

  /** What a table pushes out lands just before it, and so in its wrapper. This takes it out. */
  function release(root) {
    for (const table of all(root, `${NEW} > table:last-of-type`)) {
      const wrapper = table.parentNode;
      while (wrapper.firstChild !== table) wrapper.before(wrapper.firstChild);
    }
    return root;
  }

  /** A tree as lines. White space is for the judge of the source: where it ends up depends on tags that are ignored. */
  function linesOf(node, lines = []) {
    if (node.nodeType === Node.TEXT_NODE) lines.push(...node.data.split(/[\t\n\f\r ]+/).filter(Boolean));
    if (node.nodeType !== Node.ELEMENT_NODE) return lines;
    const get = (type, key) => Reflect.get(type.prototype, key, node);
    const attributes = [...get(Element, "attributes")].map(({ name, value }) => ` ${name}=${value}`);
    const from = lines.push(`<${get(Element, "localName")}${attributes.sort().join("")}>`);
    for (const each of get(Node, "childNodes")) linesOf(each, lines);
    // Formatting is reopened for white space too.
    if (lines.length === from && Element.prototype.matches.call(node, FORMATTING)) lines.pop();
    else lines.push(`</${get(Element, "localName")}>`);
    return lines;
  }

  /** Two lists of nodes, without what they plainly have in common. */
  function narrow(first, second) {
    while (first[0]?.isEqualNode(second[0] ?? null)) for (const list of [first, second]) list.shift();
    while (first.at(-1)?.isEqualNode(second.at(-1) ?? null)) for (const list of [first, second]) list.pop();
    const isOnePair =
      first.length === 1 && second.length === 1 && first[0].cloneNode().isEqualNode(second[0].cloneNode());
    return isOnePair ? narrow([...first[0].childNodes], [...second[0].childNodes]) : [first, second];
  }

  function difference(expected, actual) {
    if (expected.isEqualNode(actual)) return null;
    for (const root of [expected, actual]) root.normalize();
    const [want, have] = narrow([expected], [actual]).map((nodes) => nodes.flatMap((node) => linesOf(node)));
    if (want.join("") === have.join("")) return null;
    const at = want.findIndex((line, index) => line !== have[index]);
    const show = (lines) =>
      lines
        .slice(Math.max(0, at - 2), at + 4)
        .map((line) => line.slice(0, 40))
        .join(" ");
    return `intended ${JSON.stringify(show(want))}, sees ${JSON.stringify(show(have))}`;
  }

  const original = load(input);
  const doctypeOf = (root) => (root.getAttribute("mode") === "BackCompat" ? "" : "<!DOCTYPE html>");
  /** Where HTML cannot express a tree, a browser has another after writing and reading it. */
  const reloaded = (root) => load(doctypeOf(root) + root.innerHTML);

  /** For each written link, the indexes among all links of the element and of its reopened copies. */
  function linkFamilies() {
    const numbered = [0, ...links].map((from, index) => input.slice(from, links[index]));
    const root = load(numbered.reduce((text, part, index) => `${text} data-link="${index}"${part}`));
    const families = new Map();
    for (const [index, link] of all(root, "a").entries()) {
      const key = link.getAttribute("data-link") ?? link;
      families.set(key, [...(families.get(key) ?? []), index]);
    }
    return families.values();
  }

  const JOBS = {
    attribute(root) {
      for (const link of all(root, "a")) link.setAttribute("rel", "nofollow");
    },
    scripts(root) {
      for (const script of all(root, "script")) script.remove();
    },
    images(root, markup) {
      for (const image of all(root, "img")) image.replaceWith(markup.cloneNode(true));
    },
    tables(root, markup) {
      for (const table of all(root, "table")) {
        const wrapper = markup.firstChild.cloneNode();
        table.replaceWith(wrapper);
        wrapper.append(table);
      }
    },
    afterLinks(root, markup, actual) {
      const [ours, theirs] = [all(root, "a"), all(actual, "a")];
      const allFollowed = theirs.every((link) => link.nextSibling?.matches?.(NEW));
      const hasCopies = !allFollowed || ours.length > links.length;
      // The written end tag of a link may be that of one of its copies.
      for (const family of hasCopies ? linkFamilies() : ours.map((_link, index) => [index])) {
        const followed = family.find((index) => theirs[index]?.nextSibling?.matches?.(NEW));
        ours[followed ?? family[0]].after(markup.cloneNode(true));
      }
    },
    head: (root, markup) => child(root, "head").append(markup),
    bodyStart: (root, markup) => child(root, "body")?.prepend(markup),
    bodyEnd: (root, markup) => child(root, "body")?.append(markup),
  };

  /** The trees that count as the intended one, the likeliest first. */
  function* intended({ job, markup, place }, actual) {
    const root = original.cloneNode(true);
    JOBS[job](root, nodesOf(root, markup), actual);
    yield root;
    yield reloaded(root);
    if (place === undefined) return;
    // A written tag marks the place, even if the browser began the element before it or goes on after it.
    const [before, after] = [input.slice(0, place), input.slice(place)];
    const nothingFollows = after.replace(/<\/[^>]*>|<!--.*?-->/gs, "").trim() === "";
    if (job !== "bodyEnd" || !nothingFollows) yield load(before + markup + after);
    if (job !== "bodyEnd") return;
    const closed = load(before);
    JOBS.bodyEnd(closed, nodesOf(closed, markup));
    yield load(doctypeOf(closed) + closed.innerHTML + after);
  }

  /**
   * A link that the parser ended early has its written end tag further on. So it is also right if the markup
   * follows a `</a>` each time, is an element outside any link, and leaves the rest of the tree as it was.
   */
  function followsEndTags(output, markup, actual) {
    const before = output.split(markup).slice(0, -1);
    const rest = actual.cloneNode(true);
    const added = all(rest, NEW).filter((element) => element.closest("a") === null);
    for (const element of added) element.remove();
    return (
      before.every((text) => /<\/a\s*>$/i.test(text.slice(-20))) &&
      added.length === [...linkFamilies()].length &&
      difference(original.cloneNode(true), rest) === null
    );
  }

  return results.map((result) => {
    const output = result.output
      .map((part) => (typeof part === "string" ? part : input.slice(...part)))
      .join("");
    const prepare = { afterLinks: lift, bodyEnd: lift, tables: release }[result.job] ?? ((root) => root);
    const actual = prepare(output === input ? original.cloneNode(true) : load(output));
    let first = null;
    for (const expected of intended(result, actual)) {
      const fault = difference(prepare(expected), actual);
      if (fault === null) return null;
      first ??= fault;
    }
    return result.job === "afterLinks" && followsEndTags(output, result.markup, actual) ? null : first;
  });
}
