export const STYLE = `
:root {
  color-scheme: light dark;
  --paper: light-dark(#ffffff, #15181d);
  --chrome: light-dark(#f5f6f8, #1d2127);
  --rule: light-dark(#dcdfe5, #323843);
  --ink: light-dark(#1d232b, #dde2ea);
  --faint: light-dark(#66707e, #929cab);
  --tag: light-dark(#1552a8, #82b4ff);
  --implied: light-dark(#0b7261, #5fd4bb);
  --implied-wash: light-dark(#e4f6f1, #15332e);
  --fault: light-dark(#c32f27, #ff8f87);
  --fault-wash: light-dark(#fdeceb, #402122);
  --selected: light-dark(#ffe08a, #5c4a10);
  --content: light-dark(#fff6d9, #302b19);
  --mono: 13px/1.7 ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
* { box-sizing: border-box; }
body {
  display: grid; grid-template: auto minmax(0, 1fr) auto auto / minmax(0, 1fr);
  height: 100dvh; margin: 0; background: var(--paper); color: var(--ink); font: 14px/1.45 system-ui, sans-serif;
}
code { font: var(--mono); line-height: 1; color: var(--tag); }

header { display: flex; flex-wrap: wrap; gap: 2px 16px; align-items: baseline; padding: 12px 16px; }
h1 { margin: 0; font-size: 17px; overflow-wrap: anywhere; }
header p { flex: 1 0 auto; margin: 0; color: var(--faint); }
header label { cursor: pointer; accent-color: var(--implied); }
h2 {
  margin: 0; padding: 6px 16px; border-block: 1px solid var(--rule); background: var(--chrome);
  color: var(--faint); font-size: 11px; letter-spacing: .06em; text-transform: uppercase;
}

main { display: grid; grid-template: minmax(0, 1fr) / minmax(0, 3fr) minmax(0, 2fr); }
section { display: grid; grid-template: auto minmax(0, 1fr) / minmax(0, 1fr); }
section + section { border-left: 1px solid var(--rule); }
.pane { position: relative; padding: 8px 0; overflow: auto; font: var(--mono); outline-offset: -2px; contain: strict; }

#source { tab-size: 4; }
.line { position: relative; min-height: 1.7em; padding: 0 16px 0 64px; white-space: pre-wrap; overflow-wrap: anywhere; }
.line::before {
  content: attr(data-line); position: absolute; left: 0; width: 50px;
  color: var(--faint); opacity: .7; text-align: right; white-space: pre;
}
.line > [data-row], .line > .ignored, .pin { cursor: pointer; }
.line > [data-row]:hover, [role=treeitem]:hover, button:hover { background: var(--content); }
.tag { color: var(--tag); }
.comment, .attributes { color: var(--faint); }
.ignored { color: var(--faint); text-decoration: line-through; }
.fault { background: var(--fault-wash); box-shadow: 0 2px var(--fault); }
.ghost::before, .pin::before { content: attr(data-text); }
.ghost, .badge { border-radius: 4px; background: var(--implied-wash); color: var(--implied); white-space: pre; }
.ghost { display: inline-block; margin: 0 1px; padding: 0 3px; outline: 1px dashed; outline-offset: -1px; font-size: 12px; line-height: 1.45; }
header .ghost { padding: 1px 8px; font-size: 13px; }
.bare .ghost { width: 0; margin: 0; padding: 0; visibility: hidden; overflow: clip; }
.pin {
  display: inline-block; min-width: 16px; margin: 0 2px; padding: 0 4px; border-radius: 8px; vertical-align: 1px;
  background: var(--fault); color: var(--paper); font: bold 10px/16px system-ui, sans-serif; text-align: center;
}

[role=treeitem] {
  --indent: calc(var(--depth) * 16px);
  width: max-content; min-width: calc(100% + var(--indent)); padding: 0 16px 0 calc(8px + var(--indent)); white-space: pre; cursor: pointer;
}
[role=treeitem], [role=treeitem]:hover {
  background-image: repeating-linear-gradient(90deg, transparent 0 7px, var(--rule) 7px 8px, transparent 8px 16px);
  background-position: 8px 0; background-size: var(--indent) 100%; background-repeat: no-repeat;
}
.twisty { display: inline-block; width: 16px; color: var(--faint); text-align: center; }
[aria-expanded=true] > .twisty::before { content: "▾"; }
[aria-expanded=false] > .twisty::before { content: "▸"; }
.implied { color: var(--implied); }
.badge { padding: 1px 6px; font: 11px system-ui, sans-serif; }
.tag ~ .badge { background: none; padding: 1px 2px; }

#note { min-height: 41px; margin: 0; padding: 10px 16px; border-top: 1px solid var(--rule); overflow-wrap: anywhere; }
#repairs { max-height: 24dvh; overflow: auto; }
button {
  display: grid; grid-template-columns: 40px 72px 1fr auto; gap: 0 8px; align-items: baseline; justify-items: start;
  width: 100%; padding: 4px 16px; border: 0; background: none; color: inherit; font: inherit; text-align: left;
  cursor: pointer; outline-offset: -2px; overflow-wrap: anywhere;
}
.place, .code { color: var(--faint); font: var(--mono); font-size: 12px; }

.selected:not(.pin) { background-color: var(--selected) !important; }
.pin.selected { outline: 3px solid var(--selected); }
::highlight(content) { background-color: var(--content); }

@media (max-width: 760px) {
  main { grid-template: repeat(2, minmax(0, 1fr)) / minmax(0, 1fr); }
  section + section { border-left: 0; }
  button { grid-template-columns: 28px 56px 1fr; }
  .code { display: none; }
}
`;
