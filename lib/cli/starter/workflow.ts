// The GitHub workflow of a user's benchmark.

/** Checks out the branch that keeps the history, which lasts where a cache would not, or starts it. */
const FETCH_HISTORY = `if git ls-remote --exit-code --heads origin lmibench-history; then
  git fetch origin lmibench-history:lmibench-history
  git worktree add .history lmibench-history
else
  git worktree add --detach .history
  git -C .history switch --orphan lmibench-history
fi`;

const KEEP_HISTORY = `cd .history
git add history.csv
git -c user.name=lmibench -c user.email=lmibench@invalid commit -m "Add $GITHUB_SHA"
git push origin lmibench-history`;

const ON_MAIN = "github.ref_name == github.event.repository.default_branch";

const block = (script: string): string => `|\n${script.replace(/^/gm, " ".repeat(10))}`;

/** `install` is a script that puts `lmibench` and whatever the methods need on the path. */
export function workflow(install: string, denoVersion: string): string {
  return `name: benchmark

on:
  push:
    branches-ignore: [lmibench-history]
  pull_request:
  workflow_dispatch:

concurrency: benchmark-\${{ github.ref }}

jobs:
  measure:
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${denoVersion}
      - name: Install
        run: ${block(install)}
      - name: Fetch the history
        run: ${block(FETCH_HISTORY)}
      - name: Gate
        run: lmibench regress suite.ts --threshold 2% --history .history/history.csv
      - name: Keep the history
        if: \${{ !cancelled() && ${ON_MAIN} }}
        run: ${block(KEEP_HISTORY)}
      - name: Build the site
        run: ${
    block(
      "lmibench bench suite.ts --jobs 1 --out runs/main\nlmibench site runs --history .history/history.csv",
    )
  }
      - uses: actions/upload-pages-artifact@v3
        with:
          path: site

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
}
