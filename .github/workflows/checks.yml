name: checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y coinor-csdp sdpa dsdp libopenblas0-pthread
      - run: deno task ok
      - run: deno task regress

  # The history is kept on a branch of its own. A cache is dropped after a week without use.
  history:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    concurrency: history
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - name: Fetch the history
        run: |
          if git ls-remote --exit-code --heads origin lmibench-history; then
            git fetch origin lmibench-history:lmibench-history
            git worktree add .history lmibench-history
          else
            git worktree add --detach .history
            git -C .history switch --orphan lmibench-history
          fi
      - run: deno task regress --history .history/history.csv
      - name: Keep the history
        if: ${{ !cancelled() }}
        run: |
          cd .history
          git add history.csv
          git -c user.name=lmibench -c user.email=lmibench@invalid commit -m "Add $GITHUB_SHA"
          git push origin lmibench-history
