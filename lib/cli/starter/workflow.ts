// The GitHub workflow of a user's benchmark.
import type { Placement } from "./placement.ts";

/** Checks out the branch that keeps the history, which lasts where a cache would not, or starts it. */
function fetchHistory(branch: string): string {
  return `if git ls-remote --exit-code --heads origin ${branch}; then
  git fetch origin ${branch}:${branch}
  git worktree add .history ${branch}
else
  git worktree add --detach .history
  git -C .history switch --orphan ${branch}
fi`;
}

function keepHistory(branch: string): string {
  return `cd .history
git add history.csv
git -c user.name=lmibench -c user.email=lmibench@invalid commit -m "Add $GITHUB_SHA"
git push origin ${branch}`;
}

const PEERS = ["coinor-csdp", "sdpa", "dsdp", "libopenblas0-pthread"];

const ON_MAIN = "github.ref_name == github.event.repository.default_branch";

const PUBLISH = `
  publish:
    if: ${ON_MAIN}
    needs: measure
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: \${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v4
`;

const block = (script: string): string => `|\n${script.replace(/^/gm, " ".repeat(10))}`;

export interface WorkflowOptions {
  /** A script that puts `lmibench` on the path. */
  readonly install: string;
  readonly withPython: boolean;
}

export function workflow(
  { folder, suffix, publisher }: Placement,
  { install, withPython }: WorkflowOptions,
): string {
  const branch = `lmibench-history${suffix}`;
  const packages = [
    `sudo apt-get update && sudo apt-get install -y ${PEERS.join(" ")}`,
    ...withPython ? ['python3 -c "import numpy" || sudo apt-get install -y python3-numpy'] : [],
  ];
  return `name: benchmark${suffix}

on:
  push:
    branches-ignore: ["lmibench-history*"]
  pull_request:
  workflow_dispatch:

concurrency: benchmark${suffix}-\${{ github.ref }}

jobs:
  measure:
    runs-on: ubuntu-latest
    permissions:
      contents: write
    defaults:
      run:
        working-directory: ${JSON.stringify(folder || ".")}
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${Deno.version.deno}
      - name: Install
        run: ${block(install)}
      - name: Install the other solvers
        run: ${block(packages.join("\n"))}
      - name: Fetch the public files
        run: lmibench public-data suite.ts
      - name: Fetch the history
        run: ${block(fetchHistory(branch))}
      - name: Gate
        run: lmibench regress suite.ts --threshold 2% --history .history/history.csv
      - name: Keep the history
        if: \${{ !cancelled() && ${ON_MAIN} }}
        run: ${block(keepHistory(branch))}
      - name: Build the site
        run: ${
    block(
      "lmibench bench suite.ts --jobs 1 --out runs/main\nlmibench site runs --history .history/history.csv",
    )
  }
      - uses: actions/${publisher ? "upload-artifact@v4" : "upload-pages-artifact@v3"}
        with:
          path: ${JSON.stringify(folder ? `${folder}/site` : "site")}
${publisher ? "" : PUBLISH}`;
}
