export const STYLE: string = `
:root { color-scheme: light dark; --ink: #1b1f24; --soft: #565f6b; --paper: #fff; --tint: #f3f5f7; --rule: #d5dae0; --link: #0b62a4; }
@media screen and (prefers-color-scheme: dark) {
  :root { --ink: #e6e9ed; --soft: #a4adb8; --paper: #14171b; --tint: #1f242a; --rule: #39414b; --link: #7cc0f2; }
}
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 70rem; padding: 1rem 1rem 3rem; font: 16px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper); overflow-wrap: anywhere; }
h1 { font-size: 1.7rem; line-height: 1.2; margin: 1rem 0 .4rem; }
h2 { font-size: 1.3rem; margin: 2.6rem 0 .6rem; padding-top: .8rem; border-top: 1px solid var(--rule); }
h3 { font-size: 1.05rem; margin: 1.5rem 0 .5rem; }
p, li { max-width: 50rem; }
.question { font-size: 1.15rem; margin: 0 0 1.2rem; }
header ul { margin-top: 0; }
header figure { margin-bottom: .8rem; }
li { margin: .45rem 0; }
ul { padding-left: 1.2rem; }
a { color: var(--link); }
nav { display: flex; flex-wrap: wrap; gap: .1rem 1rem; margin: .8rem 0; font-size: .92rem; }
.soft, figcaption, footer { color: var(--soft); font-size: .9rem; }
.grid { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(26rem, 100%), 1fr)); gap: 1.4rem 2.2rem; align-items: start; margin-bottom: 1.6rem; }
.grid > * { min-width: 0; }
.view { display: flex; flex-wrap: wrap; gap: 0 1.6rem; }
.view > label { flex-basis: 100%; min-width: 0; }
.view fieldset { border: 0; padding: 0; margin: 0 0 .4rem; font-size: .9rem; }
.view legend { padding: 0; font-weight: 600; }
.view fieldset label { display: inline-block; margin-right: .7rem; }
.view input { margin: 0; }
#convergence .grid { grid-template-columns: minmax(0, 52rem); }
figure { margin: 0; break-inside: avoid; }
figure h4 { margin: 0 0 .3rem; font-size: 1rem; }
.plot svg { display: block; width: 100%; height: auto; }
.legend { display: flex; flex-wrap: wrap; gap: 0 .7rem; margin: .2rem 0 .4rem; }
.legend button { border: 0; padding: .15rem 0; background: none; font-size: .85rem; text-align: left; }
.legend svg { vertical-align: middle; margin-right: .3rem; }
.legend [aria-pressed=false] { opacity: .45; text-decoration: line-through; }
button, select, input { font: inherit; color: inherit; background: var(--paper); max-width: 100%; }
select, input { border: 1px solid var(--rule); border-radius: 4px; padding: .3rem .5rem; margin: .2rem 0 .6rem; }
.live button { cursor: pointer; }
button.link { border: 0; padding: 0; background: none; color: var(--link); text-decoration: underline; }
body:not(.live) .needs-script, [hidden] { display: none; }
.scroll { overflow-x: auto; }
#rows .scroll { max-height: 34rem; overflow-y: auto; }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem .6rem; text-align: right; white-space: nowrap; overflow-wrap: normal; }
th { border-bottom: 1px solid var(--ink); position: sticky; top: 0; background: var(--paper); }
.over th { position: static; text-align: center; border: solid var(--paper); border-width: 0 .6rem; box-shadow: inset 0 -1px var(--rule); }
.over th:empty { box-shadow: none; }
th button { border: 0; padding: 0; font-weight: inherit; }
th[aria-sort=ascending] button::after { content: " ▲"; }
th[aria-sort=descending] button::after { content: " ▼"; }
tbody tr:nth-child(even) { background: var(--tint); }
.t { text-align: left; }
#provenance td:last-child { white-space: normal; min-width: 16rem; }
pre { background: var(--tint); padding: .7rem; white-space: pre-wrap; font-size: .88rem; }
dl { display: grid; grid-template-columns: minmax(5rem, max-content) minmax(55%, 1fr); gap: .2rem 1rem; font-size: .92rem; }
dt { color: var(--soft); }
dd { margin: 0; }
footer { margin-top: 3rem; }
#tip { position: fixed; z-index: 1; pointer-events: none; white-space: pre; font-size: .85rem; padding: .3rem .5rem; background: var(--paper); border: 1px solid var(--rule); border-radius: 4px; }
@media (max-width: 30rem) { th, td { padding: .25rem .35rem; } th, td:first-child { white-space: normal; } table { font-size: .82rem; } }
@media print {
  body { font-size: 11pt; max-width: none; }
  nav, .needs-script, .saves { display: none !important; }
  .grid { grid-template-columns: 1fr 1fr; }
  .scroll, #rows .scroll { overflow: visible; max-height: none; }
  table { font-size: 7.5pt; }
  th, td { white-space: normal; position: static; padding: .1rem .3rem; }
  h2, h3 { break-after: avoid; }
}
`;
