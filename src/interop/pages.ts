// A plug-in such as rehype-document puts a page around a fragment, which the fragment's own document cannot hold.

import type { Element, Parents, Root, RootContent } from "hast";
import { HTMLDocument, type MarkupElement } from "../document/index.js";
import { grammarOptions } from "../document/internal.js";
import { Session } from "./session.js";

const EMPTY_PAGE = "<html><head></head><body></body></html>";

/** The new page, with the edited fragment as the content of its body. Null if the tree is no page around a fragment. */
export function pageAround(root: Root, session: Session): string | null {
  const { document: fragment, dialect } = session;
  const { tree } = fragment;
  if (!tree.isFragment || !tree.syntax.recoversLikeBrowser) return null;
  const html = childNamed(root, "html");
  const body = html && childNamed(html, "body");
  if (html === undefined || body === undefined) return null;
  session.apply({ type: "root", children: body.children });
  const page = HTMLDocument.parse(EMPTY_PAGE, grammarOptions(tree));
  new Session(page, dialect).apply(withChild(root, html, withChild(html, body, { ...body, children: [] })));
  page.setInnerHTML(page.body as MarkupElement, fragment.toHTML());
  return page.toHTML();
}

function childNamed({ children }: Parents, name: string): Element | undefined {
  const nodes: readonly RootContent[] = children ?? [];
  return nodes.find((child): child is Element => child?.type === "element" && child.tagName === name);
}

function withChild<Parent extends Parents>(parent: Parent, old: Element, child: Element): Parent {
  return { ...parent, children: parent.children.map((each) => (each === old ? child : each)) };
}
