# This workflow has been checked against its schema, but has not been run.
name: CI
on: [push, pull_request]
permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    # .ci/run installs Debian 12's packages, as root.
    container: rust:1.95-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: rustup component add clippy rustfmt
      - run: .ci/run

  elsewhere:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      # The tests compare the header with a generated one, line ends included.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"
      - name: Build and test the wheel
        run: |
          pip wheel --no-deps --wheel-dir target/wheel .
          pip install target/wheel/ilsq-*.whl
          python -c 'import ilsq; assert ilsq.solve_box([[2]], [9], 0, 3).points == 3'
      - name: Use MinGW, which the Makefile expects
        if: runner.os == 'Windows'
        run: |
          rustup default stable-x86_64-pc-windows-gnu
          echo CC=gcc >> "$GITHUB_ENV"
      - run: make -C c_examples
      # With CI=true, a test that lacks a tool such as Octave would fail instead of skipping.
      - run: CI=false cargo test
