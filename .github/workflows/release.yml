name: Release

on:
  push:
    tags: ["v*"]

jobs:
  build:
    strategy:
      matrix:
        include:
          # A binary needs a C library as new as the one it was built with, so it is built in an older system's container.
          - { os: ubuntu-24.04, container: "almalinux:8", target: x86_64-unknown-linux-gnu, binary: isomarch }
          - { os: macos-latest, target: aarch64-apple-darwin, binary: isomarch }
          # With its C runtime linked in, it needs no Visual C++ redistributable.
          - { os: windows-latest, target: x86_64-pc-windows-msvc, binary: isomarch.exe, flags: -C target-feature=+crt-static }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 120
    defaults:
      run:
        shell: bash
    env:
      RUSTFLAGS: ${{ matrix.flags }}
      CARGO_PROFILE_RELEASE_STRIP: symbols
      BINARY: target/${{ matrix.target }}/release/${{ matrix.binary }}
    steps:
      - if: matrix.container
        run: |
          dnf install -y gcc git pkgconf-pkg-config tar
          curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs | sh -s -- -y --default-toolchain none
          echo "$HOME/.cargo/bin" >> "$GITHUB_PATH"
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal --target ${{ matrix.target }} && rustup default 1.95
      - run: cargo build --locked --release --target ${{ matrix.target }}
      - run: '"$BINARY" count octahedron-16'
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: ${{ env.BINARY }}
          if-no-files-found: error

  # All three are packed on Linux, so that the scripts need run nowhere else.
  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - uses: actions/download-artifact@v4
        with:
          path: binaries
      - run: for binary in binaries/*/*; do scripts/package "$(basename "$(dirname "$binary")")" "$binary" downloads; done
      - run: gh release create "$GITHUB_REF_NAME" downloads/* --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
