/** Runs in the report. `data-row` ties source to a row of the tree, and `data-repair` a pin to its repair. */
export const SCRIPT = `
const [source, tree, repairs, note, ghosts] = ["source", "tree", "repairs", "note", "ghosts"].map((id) =>
  document.getElementById(id),
);
let current = null;

const levelOf = (row) => Number(row.getAttribute("aria-level"));
const isOpen = (row) => row.getAttribute("aria-expanded") === "true";

function parentOf(row) {
  let parent = row.previousElementSibling;
  while (parent && levelOf(parent) >= levelOf(row)) parent = parent.previousElementSibling;
  return parent;
}

function neighbour(row, direction) {
  do row = row[direction];
  while (row?.hidden);
  return row;
}

function setOpen(row, open) {
  if (!row.hasAttribute("aria-expanded") || isOpen(row) === open) return;
  row.setAttribute("aria-expanded", open);
  let closedAt = open ? Infinity : levelOf(row);
  for (let next = row.nextElementSibling; next && levelOf(next) > levelOf(row); next = next.nextElementSibling) {
    next.hidden = levelOf(next) > closedAt;
    if (!next.hidden) closedAt = isOpen(next) ? Infinity : levelOf(next);
  }
}

function bringIntoView(element, pane) {
  if (!element) return;
  const [box, view] = [element.getBoundingClientRect(), pane.getBoundingClientRect()];
  if (box.top < view.top || box.bottom > view.bottom) pane.scrollTop += box.top - view.top - view.height / 3;
}

function say(text) {
  note.replaceChildren(
    ...text.split("\`").map((part, index) => {
      if (index % 2 === 0) return part;
      return Object.assign(document.createElement("code"), { textContent: part });
    }),
  );
}

function clear() {
  for (const element of document.querySelectorAll(".selected")) element.classList.remove("selected");
  current?.removeAttribute("aria-selected");
  CSS.highlights?.clear();
}

function selectRow(row, from) {
  current = row;
  row.classList.add("selected");
  row.setAttribute("aria-selected", true);
  tree.setAttribute("aria-activedescendant", row.id);
  const closed = [];
  for (let above = row; above.hidden; ) closed.unshift((above = parentOf(above)));
  for (const ancestor of closed) setOpen(ancestor, true);
  const pieces = [...source.querySelectorAll('[data-row="' + row.dataset.row + '"]')].filter(
    (piece) => !row.querySelector("b") || !piece.matches(".text"),
  );
  for (const piece of pieces) piece.classList.add("selected");
  if (pieces.length > 0 && CSS.highlights) {
    const extent = new Range();
    extent.setStartAfter(pieces[0]);
    extent.setEndBefore(pieces.at(-1));
    CSS.highlights.set("content", new Highlight(extent));
  }
  if (from !== source) bringIntoView(pieces[0], source);
  bringIntoView(row, tree);
  tree.scrollLeft = Math.max(0, row.querySelector(".twisty").offsetLeft - tree.clientWidth / 2);
  say(row.dataset.note);
}

function selectRepair(index, from) {
  const selector = '[data-repair="' + index + '"]';
  for (const element of document.querySelectorAll(selector)) element.classList.add("selected");
  const pin = source.querySelector(selector);
  let piece = pin.nextElementSibling;
  while (piece?.matches(".pin")) piece = piece.nextElementSibling;
  const row = tree.querySelector(selector)?.parentElement;
  if (row) selectRow(row, source);
  else if (piece?.matches(".fault")) piece.classList.add("selected");
  if (from !== source) bringIntoView(pin, source);
  const item = repairs.children[index];
  bringIntoView(item, repairs);
  note.replaceChildren(...item.querySelector(".message").cloneNode(true).childNodes);
}

for (const pane of [source, tree, repairs]) {
  pane.addEventListener("click", ({ target }) => {
    if (target.matches("[aria-expanded] > .twisty")) return setOpen(target.parentElement, !isOpen(target.parentElement));
    const { repair, row, fault } = target.closest("[data-repair], [data-row], .ignored")?.dataset ?? {};
    if (!(repair ?? row ?? fault) && !target.matches(".ignored")) return;
    clear();
    if (repair) selectRepair(repair, pane);
    else if (row) selectRow(tree.children[row], pane);
    else if (fault) selectRepair(fault, pane);
    else say("This is part of no node.");
  });
}

const KEYS = {
  ArrowDown: () => neighbour(current, "nextElementSibling"),
  ArrowUp: () => neighbour(current, "previousElementSibling"),
  ArrowLeft: () => (isOpen(current) ? setOpen(current, false) : parentOf(current)),
  ArrowRight: () => setOpen(current, true),
};

tree.addEventListener("keydown", (event) => {
  if (!Object.hasOwn(KEYS, event.key)) return;
  event.preventDefault();
  const row = current ? KEYS[event.key]() : tree.firstElementChild;
  if (!row) return;
  clear();
  selectRow(row, tree);
});

ghosts.addEventListener("change", () => source.classList.toggle("bare", !ghosts.checked));
`;
