# A tag such as v1.2.3 makes a draft release with the packages of every system. Run by hand, it only builds them.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        # Each system packages itself, because npm installs only that system's sharp. FFmpeg needs the C library that it
        # was built with or a later one, so Linux is not the latest.
        os: [ubuntu-24.04, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    env:
      BRAID_FFMPEG: out/ffmpeg
      MACOSX_DEPLOYMENT_TARGET: '12.0'
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 22
          cache: npm
      - name: Check that the tag is the package's version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: npm ci

      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y nasm meson ninja-build pkg-config zlib1g-dev
      - if: runner.os == 'macOS'
        run: brew install nasm meson ninja pkgconf
      - if: runner.os == 'Windows'
        uses: msys2/setup-msys2@v2
        with:
          msystem: UCRT64
          install: git make diffutils
          pacboy: gcc:p nasm:p meson:p ninja:p pkgconf:p zlib:p
      - name: Build FFmpeg
        if: runner.os != 'Windows'
        run: bash scripts/build-ffmpeg.sh "$BRAID_FFMPEG" out/source
      - name: Build FFmpeg in MSYS2
        if: runner.os == 'Windows'
        shell: msys2 {0}
        run: bash scripts/build-ffmpeg.sh "$BRAID_FFMPEG" out/source
      - name: Read and write a clip with it
        run: |
          export PATH="$PWD/$BRAID_FFMPEG:$PATH"
          node dist/cli/braid.js encode assets/samples/fly-by.mp4 --frames 2 --psnr 30 -o out/trial
          node dist/cli/braid.js decode out/trial -o out/trial.mp4
          node dist/cli/braid.js decode out/trial -o out/trial.webm

      - if: runner.os == 'Linux'
        run: PATH="$PWD/$BRAID_FFMPEG:$PATH" npx vitest run && npm pack --ignore-scripts
      - name: Keep FFmpeg's source beside the packages
        run: tar -cf ffmpeg-source-${{ matrix.os }}.tar -C out source -C ../scripts build-ffmpeg.sh
      - run: npm run package
        env:
          BRAID_HOMEPAGE: ${{ github.server_url }}/${{ github.repository }}
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.os }}
          if-no-files-found: error
          path: |
            release/*.AppImage
            release/*.deb
            release/*.dmg
            release/*.exe
            *.tgz
            ffmpeg-source-*.tar

  draft:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
      - run: find . -type f -exec gh release create "$GITHUB_REF_NAME" --draft --generate-notes {} +
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
