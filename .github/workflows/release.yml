name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    container: debian:12
    strategy:
      matrix:
        include:
          - name: linux
            has_cuda: true
            command: scripts/archive && cpack --config build-package/CPackConfig.cmake
            files: |
              build-package/*.tar.xz
              build-package/*.deb
          - name: wheel
            has_cuda: true
            command: scripts/wheel
            files: build-wheel/dist/*.whl
          - name: windows
            command: scripts/test-on windows
            files: build-windows/*.zip
    steps:
      - run: apt-get update -qq && apt-get install -y -qq git ca-certificates bzip2 dpkg-dev file g++ libopenmpi-dev
      - uses: actions/checkout@v4
      - if: matrix.has_cuda
        uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
      - if: matrix.has_cuda
        run: |
          micromamba create --yes --prefix /opt/cuda --override-channels --channel conda-forge cuda-nvcc-impl=12.9 cuda-nvrtc-dev=12.9 cuda-cudart-static=12.9
          echo CUDA_PATH=/opt/cuda >>"$GITHUB_ENV"
      - run: ${{ matrix.command }}
        env:
          GREENBROT_PAGE: https://${{ github.repository_owner }}.github.io/${{ github.event.repository.name }}/
          GREENBROT_NEEDS_CUDA: ${{ matrix.has_cuda }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: ${{ matrix.files }}
          if-no-files-found: error

  attach:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: files
          merge-multiple: true
      - run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --generate-notes
          gh release upload --clobber "$GITHUB_REF_NAME" files/*
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
