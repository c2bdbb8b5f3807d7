name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  # The workspace's rust-version. The snapshots of the public interface follow its rustdoc.
  RUSTUP_TOOLCHAIN: "1.95"
  # Makes a failing test leave its new snapshot behind, for the summary.
  INSTA_UPDATE: new

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # The interface is compared with that of each released commit.
          fetch-depth: 0
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt
      - uses: Swatinem/rust-cache@v2
      - name: Cache the official inputs
        uses: actions/cache@v4
        with:
          path: schemas/official
          key: official-${{ hashFiles('schemas/schemas.toml') }}
      - run: cargo xtask fetch
      - run: cargo xtask regen --check
      - run: .ci/run
      - name: Summarize the schema changes and pending snapshots
        if: ${{ !cancelled() && github.event_name == 'pull_request' }}
        run: .ci/summary.sh "$BASE" >> "$GITHUB_STEP_SUMMARY"
        env:
          BASE: ${{ github.event.pull_request.base.sha }}

  test:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install ${{ env.RUSTUP_TOOLCHAIN }} --profile minimal
      - uses: Swatinem/rust-cache@v2
      - run: cargo test --workspace --locked --no-fail-fast

  dependencies:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: EmbarkStudios/cargo-deny-action@v2
        with:
          rust-version: ${{ env.RUSTUP_TOOLCHAIN }}
