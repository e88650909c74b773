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
      # Each run saves its history under a new key, and starts from the latest one.
      - uses: actions/cache@v4
        with:
          path: history.csv
          key: history-${{ runner.os }}-${{ github.sha }}
          restore-keys: history-${{ runner.os }}-
      - run: deno task regress --history history.csv
      - if: always() && runner.os == 'Linux'
        uses: actions/upload-artifact@v4
        with:
          name: history
          path: history.csv
