# Builds the Python wheels and the command line for Linux, macOS and Windows, and attaches them to the release of a tag.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: write

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: macos-latest, target: x86_64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - run: rustup target add ${{ matrix.target }}
      - name: Add the licenses of the crates that are linked in
        run: |
          cargo vendor --locked --quiet target/crates
          (cd target/crates && find . -maxdepth 2 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' \) -exec tail -n +1 {} +) > python/licenses/LICENSE-CRATES
      - name: Build the command line
        run: |
          cargo build --release --locked --target ${{ matrix.target }} --target-dir target/program
          mkdir release heteroclinic-${{ matrix.target }}
          cp target/program/${{ matrix.target }}/release/heteroclinic${{ matrix.suffix }} python/licenses/* heteroclinic-${{ matrix.target }}
          tar -czf release/heteroclinic-${{ matrix.target }}.tar.gz heteroclinic-${{ matrix.target }}
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: auto
          args: --release --locked --manifest-path python/Cargo.toml --out wheels
      - run: cp wheels/*.whl release
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: release

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
