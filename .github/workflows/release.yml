name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

env:
  RUSTUP_TOOLCHAIN: "1.95"

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      matrix:
        include:
          - { os: ubuntu-22.04, platform: linux-x86_64, program: ifc }
          - { os: macos-latest, platform: macos-arm64, program: ifc }
          - { os: windows-latest, platform: windows-x86_64, program: ifc.exe }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: cargo build --release --locked -p ifc-cli
      - run: target/release/ifc validate ifc-model/samples/house-ifc4.ifc
      - name: Pack the command with its licences
        run: |
          mkdir ifc
          cp "target/release/${{ matrix.program }}" LICENSE-APACHE LICENSE-MIT NOTICE CHANGELOG.md ifc
          tar -czf "ifc-$GITHUB_REF_NAME-${{ matrix.platform }}.tar.gz" ifc
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: ifc-*.tar.gz

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - name: Draft the release
        run: gh release create "$GITHUB_REF_NAME" ifc-*.tar.gz --draft --verify-tag --notes "See CHANGELOG.md."
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
