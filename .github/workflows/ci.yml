name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    name: Lint, types and tests (${{ matrix.os }}, Node ${{ matrix.node }})
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        node: [20, 24]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: npm ci
      - run: npm run lint
      - run: npm run typecheck
      - run: npm test

  everything:
    name: Tools, installs, wine and the kernel (.ci/run)
    runs-on: ubuntu-latest
    timeout-minutes: 90
    # The kernel tests build their guest from Debian's packages, so this job runs in Debian 12, as root.
    container:
      image: node:20-bookworm
      # Tests kill processes, and the container needs an init to collect them.
      options: --init
    steps:
      - uses: actions/checkout@v5
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      # The checkout belongs to the runner's user, and git refuses another user's repository by default.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
