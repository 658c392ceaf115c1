import type { MarkupElement } from "../elements/element.js";
import { isHTMLElement } from "../model/html.js";
import type { Memory, Test } from "../model/memory.js";
import { parentElement } from "../model/traversal.js";
import type { HTMLDocument } from "../public/document.js";

/** The source from a form's start tag to the `</form>` that came too late to end it. */
interface Reach {
  readonly form: MarkupElement;
  readonly start: number;
  readonly end: number;
}

const isForm: Test = (element) => isHTMLElement(element, "form");

/**
 * Finds the form of a control. Broken nesting can end a form early, as in `<table><form><tr>`, and a browser
 * then still gives it the controls up to its `</form>`. Many older pages depend on that.
 */
export class FormOwners {
  private readonly reaches: readonly Reach[];

  constructor(
    private readonly document: HTMLDocument,
    forms: readonly MarkupElement[],
    private readonly memory: Memory,
  ) {
    const cutShort = document.tree.syntax.recoversLikeBrowser
      ? forms.filter((form) => form.endTagRange === null)
      : [];
    this.reaches = cutShort.length === 0 ? [] : reachesOf(cutShort, document.toHTML());
  }

  of(control: MarkupElement): MarkupElement | null {
    const id = control.getAttribute("form");
    if (id === null) return this.reaching(control) ?? this.memory.nearest(control, parentElement, isForm);
    const named = this.document.getElement(id);
    return isHTMLElement(named, "form") ? named : null;
  }

  private reaching(control: MarkupElement): MarkupElement | null {
    const { reaches } = this;
    if (reaches.length === 0) return null;
    const { start } = control.sourceRange;
    let low = 0;
    for (let high = reaches.length; high - low > 1; ) {
      const middle = (low + high) >>> 1;
      if (reaches[middle].start <= start) low = middle;
      else high = middle;
    }
    return reaches[low].start <= start && start < reaches[low].end ? reaches[low].form : null;
  }
}

function reachesOf(forms: readonly MarkupElement[], source: string): Reach[] {
  // Comments and scripts are matched only to be passed over.
  const endTag = /<!--[\s\S]*?(?:-->|$)|<script[\s>][\s\S]*?(?:<\/script|$)|(<\/form[\s/>])/gi;
  const reaches = forms.map((form) => {
    const { start } = form.sourceRange;
    endTag.lastIndex = start;
    let match = endTag.exec(source);
    while (match !== null && match[1] === undefined) match = endTag.exec(source);
    return { form, start, end: match?.index ?? source.length };
  });
  return reaches.sort((a, b) => a.start - b.start);
}
