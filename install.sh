#!/bin/sh
# Builds ips and installs its executable, man page, shell completions, libraries, header, pkg-config file and CMake
# package. For Linux.
set -eu

usage="usage: $0 [--prefix FOLDER] [--from FOLDER]
  --prefix FOLDER  where to install; /usr/local unless given. DESTDIR, if set, goes before it.
  --from FOLDER    build nothing, and take the files of an earlier build, such as target/release"

root=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
prefix=/usr/local
built=
while [ $# -gt 0 ]; do
    case $1:${2:+given} in
        --prefix:given) prefix=$2 && shift ;;
        --from:given) built=$2 && shift ;;
        --prefix=?*:*) prefix=${1#*=} ;;
        --from=?*:*) built=${1#*=} ;;
        --help:* | -h:*) echo "$usage" && exit 0 ;;
        *) echo "$usage" >&2 && exit 2 ;;
    esac
    shift
done

if [ -z "$built" ]; then
    target=${CARGO_TARGET_DIR:-$root/target}
    cargo build --release --locked --manifest-path "$root/Cargo.toml" --target-dir "$target"
    built=$target/release
fi
for file in ips libips.so libips.a; do
    [ -f "$built/$file" ] || { echo "error: $built/$file is missing" >&2 && exit 1; }
done

version=$(sed -n 's/^version = "\(.*\)"$/\1/p' "$root/Cargo.toml")
major=${version%%.*}
into=${DESTDIR:-}$prefix

# Installs a template under the folder given, with the version filled in.
install_template() {
    sed "s/@VERSION@/$version/g; s/@MAJOR@/$major/g" "$root/cbindings/install/$1.in" >"$2/$1"
    chmod 644 "$2/$1"
}

# Installs what the executable prints for --generate, as the file given.
install_generated() {
    mkdir -p "$(dirname "$2")"
    "$built/ips" --generate "$1" >"$2"
    chmod 644 "$2"
}

umask 022
mkdir -p "$into/bin" "$into/include" "$into/lib/pkgconfig" "$into/lib/cmake/ips" "$into/share/doc/ips"
install -m 755 "$built/ips" "$into/bin/ips"
install_generated man "$into/share/man/man1/ips.1"
install_generated bash "$into/share/bash-completion/completions/ips"
install_generated zsh "$into/share/zsh/site-functions/_ips"
install_generated fish "$into/share/fish/vendor_completions.d/ips.fish"
install -m 644 "$root/include/ips.h" "$into/include/ips.h"
install -m 644 "$root/LICENSE" "$into/share/doc/ips/LICENSE"
install -m 644 "$built/libips.a" "$into/lib/libips.a"
install -m 755 "$built/libips.so" "$into/lib/libips.so.$version"
ln -sf "libips.so.$version" "$into/lib/libips.so.$major"
ln -sf "libips.so.$major" "$into/lib/libips.so"
install_template ips.pc "$into/lib/pkgconfig"
install_template ips-config.cmake "$into/lib/cmake/ips"
install_template ips-config-version.cmake "$into/lib/cmake/ips"
echo "Installed ips $version under $into"
