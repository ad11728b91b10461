# This workflow has never been run. Expect to adjust it on its first use.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's packages, as root.
    container: golang:1.26-bookworm
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

  grafana:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: docker compose up --detach --build
      - run: curl --fail --retry 60 --retry-delay 2 --retry-all-errors http://127.0.0.1:3000/api/health
      - run: npm run smoke -- http://127.0.0.1:3000
      - if: failure()
        run: docker compose logs
