#!/bin/bash
# Builds a free FFmpeg and ffprobe from source, for the desktop packages: build-ffmpeg.sh PROGRAMS SOURCES
# The programs and their licences go to PROGRAMS. The source that the GPL asks for goes to SOURCES.
# It needs a C compiler, git, make, nasm, pkg-config, meson, ninja and zlib; on Windows, MSYS2's UCRT64 shell.
set -euo pipefail

FFMPEG_TAG=n8.1.2
VPX_TAG=v1.17.0
DAV1D_TAG=1.5.4
# x264 makes no releases.
X264_BRANCH=stable

mkdir -p "$1" "$2"
programs=$(cd "$1" && pwd)
sources=$(cd "$2" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
prefix=$work/prefix
jobs=$(getconf _NPROCESSORS_ONLN 2>/dev/null || nproc)
# Nothing is to be linked that the user's system may lack.
export PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig PKG_CONFIG_PATH=

# NAME ADDRESS TAG LICENCE: fetches a project, keeps its source and its licence, and enters it.
fetch() {
  git -c advice.detachedHead=false clone --quiet --depth 1 --branch "$3" "$2" "$work/$1"
  cd "$work/$1"
  git archive --prefix="$1/" --output="$sources/$1-$3-$(git rev-parse --short=12 HEAD).tar.gz" HEAD
  cp "$4" "$programs/LICENSE.$1.txt"
}

fetch x264 https://code.videolan.org/videolan/x264.git "$X264_BRANCH" COPYING
./configure --prefix="$prefix" --enable-static --enable-pic --disable-cli --disable-opencl
make -j"$jobs" install

fetch libvpx https://github.com/webmproject/libvpx.git "$VPX_TAG" LICENSE
./configure --prefix="$prefix" --enable-pic --disable-examples --disable-tools --disable-docs --disable-unit-tests
make -j"$jobs" install

fetch dav1d https://code.videolan.org/videolan/dav1d.git "$DAV1D_TAG" COPYING
meson setup build --prefix="$prefix" --libdir=lib --buildtype=release --default-library=static \
  -Denable_tools=false -Denable_tests=false
ninja -C build install

case $(uname -s) in
  MINGW* | MSYS*) suffix=.exe linking=-static ;;
  *) suffix='' linking='' ;;
esac
fetch ffmpeg https://github.com/FFmpeg/FFmpeg.git "$FFMPEG_TAG" COPYING.GPLv3
./configure --enable-gpl --enable-version3 --enable-libx264 --enable-libvpx --enable-libdav1d --enable-zlib \
  --disable-autodetect --disable-network --disable-ffplay --disable-doc --disable-debug \
  --pkg-config-flags=--static --extra-ldflags="$linking"
make -j"$jobs"

for program in ffmpeg ffprobe; do
  cp "$program$suffix" "$programs/"
  "$programs/$program$suffix" -hide_banner -L | grep 'GNU General Public License'
done
