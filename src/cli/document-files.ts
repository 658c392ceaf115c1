import { resolve as absolute } from "node:path";
import { DTD } from "../dtd/dtd.js";
import { askResolver } from "../dtd/loader/scanner.js";
import { finderOf, isDocuments, type Request, resolverFor } from "../dtd/resolver.js";
import { UsageError } from "../errors.js";
import { allowingFiles } from "../node/allowed-files.js";
import { localPath } from "../node/entity-files.js";
import { STANDARD_INPUT } from "./files/inputs.js";
import type { CommandOptions } from "./options.js";
import type { Source } from "./session.js";
import type { Terminal } from "./terminal.js";

/** The options for one document: with the files that `--allow-files` gives it, and a word on those that it lacks. */
export function withDocumentFiles(
  options: CommandOptions,
  source: Source,
  terminal: Terminal,
): CommandOptions {
  const { allowFiles, dtd } = options;
  const document = absolute(source.path === STANDARD_INPUT ? "stdin" : source.path);
  const resolve =
    allowFiles === undefined ? options.resolve : allowingFiles(options.resolve, allowFiles, document);
  const said = new Set<string>();

  const missed = ({ publicId, systemId, base, name = "", isDTD }: Request): void => {
    const id = publicId ?? systemId ?? name;
    if (!isDocuments(base) || said.has(id)) return;
    said.add(id);
    const isFile = systemId !== undefined && localPath(systemId, document) !== undefined;
    let why = "--catalog names a catalog that has it, such as /etc/sgml/catalog";
    if (isFile && allowFiles !== undefined) why = "there is no such file below the folder of --allow-files";
    else if (isFile) why = "--allow-files FOLDER lets a document read the files below that folder";
    const message = `"${isFile ? systemId : id}" is not read; ${why}`;
    if (!isDTD) terminal.say(`${source.name}: warning: ${message}`);
    // Under the rules of HTML, an edit of such a document would go wrong.
    else if (dtd === DTD.get() && options.choosesDTD && name.toLowerCase() !== dtd.root)
      throw new UsageError("unresolved-doctype", `the DTD ${message}, or --dtd names the grammar`);
  };

  return {
    ...options,
    resolve: resolverFor({
      declaration: (publicId) => finderOf(resolve)?.declaration(publicId),
      find(request) {
        const found = askResolver(resolve, request);
        if (found === undefined) missed(request);
        return found;
      },
    }),
  };
}
