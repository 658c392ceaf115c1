import fc from "fast-check";

const VALUES = [
  ["1.50", "1.50"],
  ["Fish & Chips", "Fish & Chips"],
  ["R&amp;D / a <> b", "R&D / a <> b"],
  ["to <ann@example.com>", "to <ann@example.com>"],
  ["", ""],
];

/** Each part gives its markup, and its events as `eventsOf` lists them. */
const field = (names) =>
  fc
    .tuple(
      fc.constantFrom(...names),
      fc.constantFrom(...VALUES),
      fc.boolean(),
      fc.constantFrom("", "\n", "\r\n  ", " "),
    )
    .map(([name, [written, value], closed, space]) => ({
      text: `<${name}>${written}${closed ? `</${name}>` : ""}${space}`,
      events: [`(${name.toLowerCase()}`, ...(value === "" ? [] : [`-${value}`]), `)${name.toLowerCase()}`],
    }));

const aggregate = (name, child, minLength = 0) =>
  fc
    .tuple(fc.array(child, { minLength, maxLength: 4 }), fc.constantFrom("", "\n  "))
    .map(([children, space]) => ({
      text: `<${name}>${space}${children.map(({ text }) => text).join("")}</${name}>${space}`,
      events: [
        `(${name.toLowerCase()}`,
        ...children.flatMap(({ events }) => events),
        `)${name.toLowerCase()}`,
      ],
    }));

const fields = field(["TRNAMT", "NAME", "MEMO", "CURDEF", "INTU.BID", "BANK.X", "OWN"]);
const own = aggregate(
  "BANK.PART",
  fc.oneof(fields, fields, aggregate("INNER", fields), aggregate("CURRENCY", fields)),
);
const transaction = aggregate("STMTTRN", fc.oneof(fields, fields, own, aggregate("STATUS", fields)), 1);

/** Statements with fields closed or not, empty or not, and with a bank's own fields and aggregates. */
export const statements = ["STMTRS", "STMTTRNRS", "BANKMSGSRSV1", "OFX"].reduce(
  (inner, name) =>
    inner.map(({ text, events }) => ({
      text: `${name === "OFX" ? "OFXHEADER:100\nVERSION:102\n\n" : ""}<${name}>${text}</${name}>`,
      events: [`(${name.toLowerCase()}`, ...events, `)${name.toLowerCase()}`],
    })),
  aggregate("BANKTRANLIST", fc.oneof(transaction, transaction, fields, own), 1),
);
