#!/usr/bin/env bash
# Installs lmibench as the README says, from a tarball and from a git URL, and uses it there.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Runs bench with its workers, the gate, solve with a proof, condition, check, a user's suite, a new benchmark and a user's script.
exercise() {
  "$@" bench --jobs 2 | grep "No bound was violated"
  "$@" regress
  "$@" generate bounded-real --out problem.dat-s
  "$@" solve problem.dat-s | grep "^feasible: x is strictly feasible"
  "$@" solve problem.dat-s --strict --out answer.sol --proof proof.json >solved.txt
  bash -c "$(sed -n 's/.*Check it with: //p' solved.txt)" | grep "^proved"
  "$@" condition problem.dat-s | grep "^μ is"
  "$@" solve problem.dat-s --method nesterov --precondition | grep "^feasible"
  "$@" check problem.dat-s answer.sol | grep "^holds"
  "$@" check problem.dat-s proof.json --strict | grep "^holds"
  "$@" generate linear --out rows.json
  "$@" solve rows.json --method highs | grep "^feasible"
  "$@" solve problem.dat-s --method clarabel | grep "^feasible"
  cp "$checkout/examples/own_family.ts" .
  "$@" bench own_family.ts --methods rescaled,highs,scs --out own | grep "highs  *3/3"
  # The manual's way from an empty folder to a site.
  "$@" init --python
  "$@" bench suite.ts --out runs/main | grep "^my-python  *8/8"
  "$@" regress suite.ts --update
  "$@" site runs
  grep -q my-python site/index.html
  "$@" figures runs/main --instance slab-seed1
  "$@" regress --update | grep "to regression.baseline.csv"
  bash -c "$(node -p 'require("./runs/main/manifest.json").command')" | grep "^Report"
  cat >script.mjs <<'SCRIPT'
import { generate, solve } from "lmibench";
const { status, strict } = solve(generate("lyapunov").problem);
const line = `${status} ${strict}`;
if (globalThis.document) document.title = line;
else console.log(line);
SCRIPT
  deno run script.mjs | grep -x "feasible true"
}

echo "From a tarball"
mkdir "$work/from tarball" && cd "$work/from tarball"
(cd "$checkout" && npx -y deno@2.9.6 task --quiet pack "$work/lmibench.tgz")
npm init --yes >/dev/null
npm install --silent deno@2.9.6 "$work/lmibench.tgz"
export PATH="$PWD/node_modules/.bin:$PATH"
exercise npx lmibench
node script.mjs | grep -x "feasible true"

echo "In a browser"
grep -q "^zod " node_modules/lmibench/lmibench.browser.js
deno bundle --quiet --platform browser --format iife --output bundle.js script.mjs
if grep -E "node_modules/(vega|highs|scs-solver)" bundle.js; then exit 1; fi
echo '<meta charset="utf-8"><script src="bundle.js"></script>' >page.html
flags=(--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update)
if [ "$(id -u)" = 0 ]; then flags+=(--no-sandbox); fi
chromium "${flags[@]}" --user-data-dir="$work/profile" --dump-dom page.html 2>/dev/null | grep -o "<title>feasible true"

echo "From a git URL"
mkdir "$work/from git" && cd "$work/from git"
git clone --quiet "file://$checkout" lmibench
(cd lmibench && DENO_INSTALL_ROOT="$work/from git" deno task --quiet install-command)
echo '{ "links": ["lmibench"], "imports": { "lmibench": "jsr:@lmibench/lmibench" } }' >deno.json
export PATH="$PWD/bin:$PATH"
exercise lmibench
