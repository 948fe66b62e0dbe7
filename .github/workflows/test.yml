name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # It has no nvcc, so the tests of the CUDA back end are skipped.
    container: debian:12
    strategy:
      fail-fast: false
      matrix:
        command: [.ci/run, scripts/test --full]
    steps:
      - run: apt-get update -qq && apt-get install -y -qq git ca-certificates
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: ${{ matrix.command }}
