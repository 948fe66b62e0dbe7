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
    container:
      image: debian:12
      # For the mounts of the Debian 13 root.
      options: --privileged
    strategy:
      fail-fast: false
      matrix:
        command:
          - .ci/run
          - scripts/test --full
          - scripts/test-on debian-13
          - scripts/test-on arm64
          - scripts/test-on windows
    steps:
      - run: apt-get update -qq && apt-get install -y -qq git ca-certificates
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: ${{ matrix.command }}
