/** The report's style sheet. The page loads nothing from anywhere. */
export const STYLE = `
:root { color-scheme: light; --ink: #17212b; --soft: #566573; --line: #dde3e9; --accent: #1d4f7a; }
* { box-sizing: border-box; }
body { margin: 0; background: #f5f7f9; color: var(--ink); font: 16px/1.5 system-ui, sans-serif; }
main { max-width: 66rem; margin: 0 auto; padding: 2rem 1rem; }
h1 { margin: 0 0 1rem; font-size: 1.75rem; line-height: 1.2; }
h2 { margin: 0; font-size: 1.1rem; line-height: 1.3; }
h1, h2, p, li, th { overflow-wrap: anywhere; }
.verdict { margin: 0 0 1.25rem; padding: 1rem 1.25rem; border-left: 4px solid #2a7d5b; border-radius: 6px; background: #e7f4ee; }
.verdict.exposed { border-color: #b3261e; background: #fdecea; font-weight: 600; }
.cards { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fit, minmax(min(100%, 26rem), 1fr)); }
section { min-width: 0; padding: 1.25rem; border: 1px solid var(--line); border-radius: 8px; background: white; }
.wide { grid-column: 1 / -1; }
main > section { margin-top: 1rem; }
.about, .notes, footer { color: var(--soft); font-size: 0.85rem; }
.about { margin: 0.15rem 0 0.75rem; }
.notes { margin: 0.5rem 0 0; padding: 0; list-style: none; }
.warning { margin: 0 0 0.75rem; padding: 0.5rem 0.75rem; border-left: 4px solid #b7791f; border-radius: 4px; background: #fdf6e7; font-size: 0.9rem; }
.figure { margin: 0 0 0.25rem; color: var(--accent); font-size: 1.75rem; font-weight: 600; line-height: 1.2; }
.figure small { color: var(--soft); font-size: 0.9rem; font-weight: 400; }
section > svg { display: block; width: 100%; max-width: 34rem; height: auto; }
summary { color: var(--accent); font-size: 0.85rem; cursor: pointer; }
pre { margin: 0.5rem 0 0; overflow-x: auto; font-size: 0.8rem; }
table { width: 100%; margin-top: 0.5rem; border-collapse: collapse; font-size: 0.9rem; }
th, td { padding: 0.35rem 0.75rem 0.35rem 0; border-top: 1px solid var(--line); font-weight: 400; text-align: left; }
thead th { border: 0; color: var(--soft); overflow-wrap: normal; }
td { font-variant-numeric: tabular-nums; white-space: nowrap; }
.sheet { overflow-x: auto; }
.sheet table { font-size: 0.85rem; }
.sheet th { overflow-wrap: normal; }
.sheet thead th { vertical-align: bottom; }
.inner { padding-left: 1rem; color: var(--soft); }
.legend { margin: 0; font-size: 0.85rem; }
.legend span { margin-right: 1rem; }
.legend i { display: inline-block; width: 1.1rem; height: 0.2rem; margin-right: 0.35rem; vertical-align: middle; }
.spending td:last-child { width: 30%; padding-right: 0; }
.bar { display: block; height: 0.7rem; border-radius: 2px; background: #8fb8da; }
footer { margin-top: 1.25rem; }
@media (max-width: 34rem) { .sheet td { white-space: normal; } section { padding: 1rem 0.75rem; } }
@media print { body { background: none; } section { break-inside: avoid; } }
`;
