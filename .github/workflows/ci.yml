# Types, lint and all tests, by the script that a developer can run too.
name: CI

on:
  push:
    branches: ['**']
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    container:
      image: node:22-bookworm
      # An init reaps the processes that tests orphan, and Chromium wants more shared memory than the default.
      options: --init --shm-size 2g
    steps:
      - uses: actions/checkout@v6
        with:
          # A test installs the package from this checkout's git URL.
          fetch-depth: 0
          persist-credentials: false
      - name: Let git use a checkout that belongs to another user
        run: git config --system --add safe.directory '*'
      - run: bash .ci/run
      - if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: test-results
          path: test-results
          if-no-files-found: ignore
