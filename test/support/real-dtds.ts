import { existsSync } from "node:fs";
import { DTD } from "../../src/dtd/index.js";
import { loadDTD } from "../../src/node/load-dtd.js";

export const CATALOG = "/etc/sgml/catalog";
export const OFX = "/usr/share/libofx7/libofx/dtd/ofx160.dtd";
const HTML = "/usr/share/sgml/html/dtd/4.01";
const DOCBOOK = "/usr/share/sgml/docbook/dtd/4.5";
const DOCBOOK_XML = "/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd";

export const REAL_DTD_PACKAGES = "Debian's sgml-data, docbook, docbook-xml and libofx7";
export const hasRealDTDs = [CATALOG, OFX, HTML, `${DOCBOOK}/docbook.dtd`, DOCBOOK_XML].every((path) =>
  existsSync(path),
);

function once(make) {
  let made;
  return () => {
    made ??= make();
    return made;
  };
}

const loaded = (path) => once(() => loadDTD(path, { catalogs: [CATALOG] }));

/** Real DTDs, each with the DOCTYPE and the SGML declaration that tell another parser of it. */
export const realDTDs = [
  {
    name: "HTML 4.01 Strict, the official DTD",
    dtd: loaded(`${HTML}/strict.dtd`),
    root: "html",
    doctype: '<!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 4.01//EN">\n',
    declaration: `${HTML}/HTML4.decl`,
  },
  {
    name: "HTML 4.01 Transitional, the bundled DTD",
    dtd: () => DTD.get("html401-transitional"),
    root: "html",
    doctype: '<!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN">\n',
    declaration: `${HTML}/HTML4.decl`,
  },
  {
    name: "DocBook 4.5",
    dtd: loaded(`${DOCBOOK}/docbook.dtd`),
    root: "chapter",
    doctype: '<!DOCTYPE chapter PUBLIC "-//OASIS//DTD DocBook V4.5//EN">\n',
    declaration: `${DOCBOOK}/docbook.dcl`,
  },
  {
    name: "DocBook XML 4.5",
    dtd: loaded(DOCBOOK_XML),
    root: "chapter",
    doctype: `<!DOCTYPE chapter PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "${DOCBOOK_XML}">\n`,
    declaration: "/usr/share/sgml/declaration/xml.dcl",
  },
  // This file is a whole DOCTYPE, so OFX documents have none.
  { name: "OFX 1.6", dtd: loaded(OFX), root: "ofx", doctype: "", prolog: OFX },
];
