// Prints the transactions of an OFX bank statement, of version 1 or 2.
//
//   node examples/read-statement.js examples/statement.ofx
//
// To read it by another grammar, name that too, such as ofx160.dtd from Debian's libofx7.
import { loadDTD, readDocument } from "tagwright/node";

const [file, dtd] = process.argv.slice(2);
if (file === undefined) {
  console.error("usage: read-statement.js FILE [DTD]");
  process.exit(2);
}

const doc = await readDocument(file, { dtd: dtd === undefined ? "ofx" : loadDTD(dtd) });
const field = (parent, name) => parent.querySelector(name)?.textContent.trim() ?? "";

for (const transaction of doc.getIterator("stmttrn")) {
  const date = field(transaction, "dtposted").replace(/^(\d{4})(\d\d)(\d\d).*/, "$1-$2-$3");
  const about = [field(transaction, "name"), field(transaction, "memo")].filter(Boolean).join(": ");
  console.log(`${date} ${field(transaction, "trnamt").padStart(10)}  ${about}`);
}
console.log(`Balance: ${field(doc, "balamt")} ${field(doc, "curdef")}`);
